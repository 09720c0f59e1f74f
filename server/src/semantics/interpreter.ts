/** The concrete interpreter: what a program means, and the judge of every counterexample. */
import type { Program } from "../syntax/tree";
import { Code, type Instruction } from "./instructions";
import { INTERRUPTED, Machine } from "./machine";
import type { Run, RunOptions } from "./run";
import type { Task } from "./task";

const STEPS_PER_SLICE = 10_000;
/** A tracker or an observer makes each step slower. */
const STEPS_PER_WATCHED_SLICE = 1000;

const plainCode = new WeakMap<Program, Code>();
const observedCode = new WeakMap<Program, Code>();

export function* execute(program: Program, options: RunOptions = {}): Task<Run> {
  const code = codeOf(program, options.observe !== undefined);
  const machine = new Machine(code.slots, options);
  let next = runSlice(machine, code.entry);
  while (next) {
    yield;
    next = runSlice(machine, next);
  }
  const { ending, inputs, choices, significantChoices, steps, reached, sharesInputs } = machine;
  choices.length = significantChoices;
  return { ending, store: machine, witness: { inputs, choices }, steps, reached, sharesInputs };
}

function codeOf(program: Program, observed: boolean): Code {
  const cache = observed ? observedCode : plainCode;
  let code = cache.get(program);
  if (!code) cache.set(program, (code = new Code(program, observed)));
  return code;
}

/** Gives the instruction to resume at, or none when the run is over. */
function runSlice(machine: Machine, next: Instruction | undefined): Instruction | undefined {
  const { tracker, observe, hasSeenEnough } = machine.options;
  const slice = tracker || observe ? STEPS_PER_WATCHED_SLICE : STEPS_PER_SLICE;
  const pause = Math.min(machine.steps + slice, machine.stepLimit);
  try {
    while (next && machine.steps < pause) {
      machine.steps++;
      next = next.run(machine);
    }
    if (next && (machine.steps >= machine.stepLimit || hasSeenEnough?.()))
      machine.stop(next.statement, "steps");
    return next;
  } catch (error) {
    if (error !== INTERRUPTED) throw error;
    return undefined;
  }
}
