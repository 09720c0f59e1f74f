/**
 * Leaps over the iterations of a long loop, exactly.
 *
 * One period of the loop (a few iterations) is run to see how far each variable moves. The next is
 * run with each variable as `value + slope·t`, standing for period `t` from here. If that takes
 * period `t` to period `t + 1`, it does so for every `t` up to the first at which some comparison
 * would come out differently, and the run goes on from there.
 */
import type { While } from "../syntax/tree";
import { visitStatements } from "../syntax/walk";
import type { Instruction, Loop } from "./instructions";
import type { Machine } from "./machine";
import type { Slots } from "./memory";
import { Probe } from "./probe";
import type { Value } from "./values";

/** When a run next tries to leap in one loop. Each failure doubles the wait. */
export interface Schedule {
  countdown: number;
  /** Since the last leap. */
  failures: number;
  /** Which of the periods to try. */
  turn: number;
}

const FIRST_WAIT = 48;
/** Tried in turn. A loop that looks at `x % 5` repeats itself only every fifth iteration. */
const PERIODS = [1, 2, 12, 1, 120, 1, 4200];
const STEPS_PER_ATTEMPT = 50_000;
const WORTHWHILE_LEAP = 8n;
/** What a step with drifting values costs beyond a plain one. */
const PROBE_SURCHARGE = 2;

/** Counts one visit to the loop's head. */
export function isDue(machine: Machine, loop: Loop): boolean {
  const schedule = (machine.schedules[loop.number] ??= {
    countdown: machine.accelerates ? FIRST_WAIT : Infinity,
    failures: 0,
    turn: 0,
  });
  return --schedule.countdown < 0;
}

/** Runs the loop of `test` for a while, leaping if it can, and gives the next instruction. */
export function accelerate(
  machine: Machine,
  test: Instruction,
  slots: Slots,
): Instruction | undefined {
  const loop = test.loop!;
  const schedule = machine.schedules[loop.number]!;
  machine.steps--;
  schedule.countdown = Infinity;
  const written = writtenSlots(loop.statement, slots, machine);
  if (!written) return test;
  const attempt = new Attempt(machine, test, written, PERIODS[schedule.turn % PERIODS.length]);
  if (attempt.leap() >= WORTHWHILE_LEAP) {
    schedule.countdown = 2;
    schedule.failures = 0;
  } else {
    schedule.countdown = FIRST_WAIT * 2 ** Math.min(schedule.failures++, 12);
    schedule.turn++;
  }
  return attempt.next;
}

/** Undefined when the loop has effects beyond its variables. */
function writtenSlots(loop: While, slots: Slots, machine: Machine): number[] | undefined {
  const written = new Set<number>();
  let isPure = true;
  visitStatements(loop, (statement) => {
    const { kind } = statement;
    if (kind === "assign" || kind === "declare") written.add(slots.of(statement.target.variable));
    else if (kind === "print") isPure &&= !machine.options.print;
    else isPure &&= !["assignCell", "declareArray", "call", "return"].includes(kind);
  });
  return isPure ? [...written] : undefined;
}

class Attempt {
  next: Instruction | undefined;
  private readonly deadline: number;

  constructor(
    private readonly machine: Machine,
    private readonly test: Instruction,
    private readonly written: readonly number[],
    private readonly period: number,
  ) {
    this.next = test;
    this.deadline = Math.min(machine.stepLimit, machine.steps + STEPS_PER_ATTEMPT);
  }

  /** Gives the number of periods leapt over. */
  leap(): bigint {
    const { machine, written } = this;
    const earlier = this.snapshot();
    if (!this.runPeriod(1)) return 0n;
    const start = this.snapshot();
    const probe = new Probe(machine);
    const slopes = start.map((value, position) => probe.distance(earlier[position], value));
    if (!slopes.every((slope) => slope !== undefined)) return 0n;

    written.forEach((slot, position) => {
      if (slopes[position]) machine.values[slot] = probe.drift(start[position]!, slopes[position]);
    });
    machine.tracker = probe;
    const repeats =
      this.runPeriod(1 + PROBE_SURCHARGE) &&
      this.snapshot().every(
        (value, position) =>
          probe.slopeOf(value) === slopes[position] &&
          probe.distance(start[position], value && probe.strip(value)) === slopes[position],
      );
    machine.tracker = probe.outer;
    for (const slot of written) machine.values[slot] &&= probe.strip(machine.values[slot]);
    if (!repeats) return 0n;

    const { horizon } = probe;
    if (horizon === undefined) return machine.stop(this.test.statement, "endless");
    written.forEach((slot, position) => {
      if (!slopes[position]) return;
      const distance = slopes[position] * horizon;
      machine.values[slot] = machine.calculate(
        "+",
        start[position]!,
        distance,
        this.test.statement,
      );
    });
    return horizon - 1n;
  }

  private snapshot(): (Value | undefined)[] {
    return this.written.map((slot) => this.machine.values[slot]);
  }

  /** False when the run leaves the loop first, or takes too long. */
  private runPeriod(stepCost: number): boolean {
    const { machine, test } = this;
    for (let iterations = 0; iterations < this.period;) {
      if (machine.steps >= this.deadline) return false;
      machine.steps += stepCost;
      this.next = this.next!.run(machine);
      if (this.next === test) iterations++;
      else if (!isInside(this.next?.loop, test.loop!)) return false;
    }
    return true;
  }
}

function isInside(inner: Loop | undefined, loop: Loop): boolean {
  while (inner && inner !== loop) inner = inner.outer;
  return inner === loop;
}
