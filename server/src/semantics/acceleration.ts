/**
 * Leaps over the iterations of a long loop, exactly.
 *
 * One period of the loop (a few iterations) is run to see how far each variable moves. The next is
 * run with each variable as `value + slope·t`, standing for period `t` from here. If that takes
 * period `t` to period `t + 1`, it does so for every `t` up to the first at which some comparison
 * would come out differently, and the run goes on from there.
 */
import type { ArithmeticOp, ComparisonOp, While } from "../syntax/tree";
import { visitStatements } from "../syntax/walk";
import type { Instruction, Loop } from "./instructions";
import { min } from "./integers";
import type { Machine } from "./machine";
import type { Slots } from "./memory";
import type { Range, Site } from "./run";
import { plain, type Tracked, type Tracker, type Value } from "./values";

/** When a run next tries to leap in one loop. Each failure doubles the wait. */
export interface Schedule {
  countdown: number;
  failures: number;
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
  const attempt = new Attempt(machine, test, written, PERIODS[schedule.failures % PERIODS.length]);
  if (attempt.leap() >= WORTHWHILE_LEAP) schedule.countdown = 2;
  else schedule.countdown = FIRST_WAIT * 2 ** Math.min(schedule.failures++, 12);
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
    const slopes = start.map((value, position) => slopeBetween(earlier[position], value));
    if (!slopes.every((slope) => slope !== undefined)) return 0n;

    const probe = new Probe(machine);
    const at = (position: number, t: bigint): bigint =>
      plain(start[position]!) + slopes[position] * t;
    written.forEach((slot, position) => {
      if (slopes[position]) machine.values[slot] = probe.drift(at(position, 0n), slopes[position]);
    });
    machine.tracker = probe;
    const repeats =
      this.runPeriod(1 + PROBE_SURCHARGE) &&
      this.snapshot().every((value, position) =>
        slopes[position]
          ? probe.slopeOf(value) === slopes[position] && plain(value!) === at(position, 1n)
          : value === start[position],
      );
    machine.tracker = probe.outer;
    for (const slot of written) machine.values[slot] &&= probe.strip(machine.values[slot]);
    if (!repeats) return 0n;

    const { horizon } = probe;
    if (horizon === undefined) return machine.stop(this.test.statement, "endless");
    written.forEach((slot, position) => {
      if (slopes[position]) machine.values[slot] = at(position, horizon);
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

function slopeBetween(before: Value | undefined, after: Value | undefined): bigint | undefined {
  if (before === after) return 0n;
  return typeof before === "bigint" && typeof after === "bigint" ? after - before : undefined;
}

function isInside(inner: Loop | undefined, loop: Loop): boolean {
  while (inner && inner !== loop) inner = inner.outer;
  return inner === loop;
}

/** Stands for `value + slope·t`. */
class Drift implements Tracked {
  constructor(
    readonly value: bigint,
    readonly slope: bigint,
    readonly probe: Probe,
  ) {}
}

/** Finds how many periods go like this one. Values that others track pass through to `outer`. */
class Probe implements Tracker {
  /** Every period before this one takes the same path; undefined when all do. */
  horizon: bigint | undefined;
  readonly outer: Tracker | undefined;
  /** A leap records no choices, and a witness may only leave out those at its end. */
  private readonly mayChoose: boolean;

  constructor(machine: Machine) {
    this.outer = machine.tracker;
    this.mayChoose = machine.choosesByDefault;
  }

  drift(value: bigint, slope: bigint): Value {
    return slope === 0n ? value : new Drift(value, slope, this);
  }

  /** Undefined for a value that another tracker follows. */
  slopeOf(value: Value | undefined): bigint | undefined {
    if (typeof value === "bigint") return 0n;
    return value instanceof Drift && value.probe === this ? value.slope : undefined;
  }

  strip(value: Value): Value {
    return this.slopeOf(value) ? plain(value) : value;
  }

  unknown(value: bigint, origin: string | number, range?: Range<Value>): Value {
    if (!this.mayChoose) this.limit(1n);
    const settled = range && { low: this.settle(range.low), high: this.settle(range.high) };
    return this.outer?.unknown(value, origin, settled) ?? value;
  }

  arithmetic(op: ArithmeticOp, left: Value, right: Value, result: bigint): Value {
    const a = this.slopeOf(left);
    const b = this.slopeOf(right);
    if (a === undefined || b === undefined) {
      return this.outer!.arithmetic(op, this.settle(left), this.settle(right), result);
    }
    if (op === "+" || op === "-") return this.drift(result, op === "+" ? a + b : a - b);
    if (op === "*" && (a === 0n || b === 0n)) {
      return this.drift(result, a * plain(right) + b * plain(left));
    }
    if (op !== "*" && b === 0n && a % plain(right) === 0n) {
      // Truncation is regular only on one side of zero.
      this.keepSign(plain(left), a);
      return op === "/" ? this.drift(result, a / plain(right)) : result;
    }
    this.limit(1n);
    return result;
  }

  decide(op: ComparisonOp, left: Value, right: Value, site: Site): void {
    const a = this.slopeOf(left);
    const b = this.slopeOf(right);
    if (a === undefined || b === undefined) {
      return this.outer!.decide(op, this.settle(left), this.settle(right), site);
    }
    const gap = plain(left) - plain(right);
    const slope = a - b;
    if (slope === 0n) return;
    if (op === "==") this.limit(1n);
    else if (op === "!=") {
      if (gap % slope === 0n && -gap / slope > 0n) this.limit(-gap / slope);
    } else if (op === ">" || op === ">=") this.keepNatural(op === ">" ? gap - 1n : gap, slope);
    else this.keepNatural(op === "<" ? -gap - 1n : -gap, -slope);
  }

  pin(value: Tracked, site: Site): void {
    if (this.slopeOf(value) === undefined) this.outer!.pin(value, site);
    else this.limit(1n);
  }

  /** Forgets the drift of a value, and with it all hope of a leap if it had one. */
  private settle(value: Value): Value {
    if (this.slopeOf(value)) this.limit(1n);
    return this.strip(value);
  }

  private keepSign(value: bigint, slope: bigint): void {
    if (value >= 0n) this.keepNatural(value, slope);
    else this.keepNatural(-value, -slope);
  }

  private keepNatural(value: bigint, slope: bigint): void {
    if (slope < 0n) this.limit(value / -slope + 1n);
  }

  private limit(horizon: bigint): void {
    this.horizon = min(horizon, this.horizon ?? horizon);
  }
}
