/** A rough picture of one iteration of a loop. It only feeds guesses, so it need not be exact. */
import { negate, read } from "../../../../syntax/build";
import type { Cell, Condition, Expression, Statement, While } from "../../../../syntax/tree";
import type { Variable } from "../../../../syntax/variables";
import {
  cellsOf,
  conjunctsOf,
  formulasOf,
  hasCell,
  mentions,
  nodesOf,
} from "../../../../syntax/walk";
import { footprintOf } from "../../../quick/footprint";
import {
  byValues,
  distance,
  plus,
  rewrite,
  rewriteExpression,
  slopeOf,
  solvedFor,
  tidy,
} from "../rewriting";

/** One way through the body. All its expressions are in the values at the loop's head. */
export interface Trail {
  readonly guards: readonly Condition[];
  readonly values: ReadonlyMap<Variable, Expression>;
  readonly writes: readonly Write[];
  readonly cells: readonly Cell[];
  readonly end?: "repeats" | "leaves";
}

export interface Write {
  readonly target: Cell;
  readonly value: Expression;
  readonly guards: readonly Condition[];
}

/** A variable that only moves one way, by constants. */
export interface Counter {
  readonly variable: Variable;
  /** The smallest of its moves. */
  readonly step: bigint;
  /** Whether it moves by `step` in every iteration. */
  readonly isSteady: boolean;
  /** The first value, counting by ones, with which the loop does not go on. */
  readonly limit?: Expression;
}

export interface Sketch {
  readonly trails: readonly Trail[];
  readonly repeating: readonly Trail[];
  readonly counters: readonly Counter[];
}

const MAX_TRAILS = 16;
const MAX_NODES = 40;
const UNKNOWN: Expression = { kind: "random", start: 0, end: 0 };

export function sketchOf(loop: While): Sketch {
  const start = guarded({ guards: [], values: new Map(), writes: [], cells: [] }, loop.condition);
  const afterBody = follow(loop.body, [start]).map((trail) =>
    trail.end === "repeats" ? { ...trail, end: undefined } : trail,
  );
  const trails = follow(loop.step, afterBody);
  const repeating = trails.filter(({ end }) => end !== "leaves");
  const { written } = footprintOf(loop);
  const counters = written.flatMap((variable) => counterOf(variable, repeating, written) ?? []);
  return { trails, repeating, counters };
}

export function counterNamed({ counters }: Sketch, variable: Variable): Counter | undefined {
  return counters.find((counter) => counter.variable === variable);
}

function follow(statement: Statement, trails: readonly Trail[]): Trail[] {
  if (statement.kind === "block") {
    return statement.statements.reduce((sofar, next) => follow(next, sofar), [...trails]);
  }
  const ended = trails.filter(({ end }) => end);
  const going = trails.filter(({ end }) => !end);
  if (statement.kind !== "if") return [...ended, ...going.map((trail) => step(statement, trail))];
  const under = (test: Condition): Trail[] => going.map((trail) => guarded(trail, test));
  return [
    ...follow(statement.thenBranch, under(statement.condition)),
    ...follow(statement.elseBranch, under(negate(statement.condition))),
    ...ended,
  ].slice(0, MAX_TRAILS);
}

function step(statement: Statement, before: Trail): Trail {
  const now = (expression: Expression): Expression => {
    const value = rewriteExpression(expression, byValues(before.values));
    return nodesOf(value).length > MAX_NODES ? UNKNOWN : tidy(value);
  };
  const cells =
    statement.kind === "while" || statement.kind === "assert"
      ? []
      : formulasOf(statement).flatMap(cellsOf).map(now);
  const trail = {
    ...before,
    cells: [...before.cells, ...cells.filter((it) => it.kind === "cell")],
  };
  const values = new Map(trail.values);
  switch (statement.kind) {
    case "assign":
      return { ...trail, values: values.set(statement.target.variable, now(statement.value)) };
    case "assignCell": {
      const target = { ...statement.target, index: now(statement.target.index) };
      const write = { target, value: now(statement.value), guards: trail.guards };
      return { ...trail, writes: [...trail.writes, write] };
    }
    case "assume":
      return guarded(before, statement.condition);
    case "continue":
      return { ...trail, end: "repeats" };
    case "break":
    case "halt":
    case "return":
      return { ...trail, end: "leaves" };
    default:
      for (const variable of footprintOf(statement).written) values.set(variable, UNKNOWN);
      return { ...trail, values };
  }
}

function guarded(trail: Trail, test: Condition): Trail {
  const guard = rewrite(rewrite(test, byValues(trail.values)), tidy);
  const guards = conjunctsOf(guard).filter(({ kind }) => kind !== "truth");
  return {
    ...trail,
    guards: [...trail.guards, ...guards],
    cells: [...trail.cells, ...cellsOf(guard)],
  };
}

function counterOf(
  variable: Variable,
  trails: readonly Trail[],
  written: readonly Variable[],
): Counter | undefined {
  const name = read(variable);
  const moves = trails.map(({ values }) => distance(values.get(variable) ?? name, name));
  if (!moves.every((move) => move !== undefined)) return undefined;
  const real = moves.filter((move) => move !== 0n);
  if (real.length === 0 || real.some((move) => move * real[0] < 0n)) return undefined;
  const step = real.reduce((a, b) => (a * a < b * b ? a : b));
  const limit = trails[0].guards
    .map((guard) => limitOf(guard, variable, step > 0n ? 1n : -1n))
    .find((it) => it && !hasCell(it) && !mentions(it, (own) => written.includes(own)));
  return { variable, step, isSteady: moves.every((move) => move === step), limit };
}

function limitOf(guard: Condition, variable: Variable, direction: bigint): Expression | undefined {
  if (guard.kind !== "comparison" || guard.op === "==") return undefined;
  const meeting = solvedFor(variable, { ...guard, op: "==" });
  if (!meeting || guard.op === "!=") return meeting;
  const slope = slopeOf(plus(guard.left, guard.right, -1n), variable)!;
  if (guard.op.startsWith("<") !== slope * direction > 0n) return undefined;
  return guard.op.endsWith("=") ? plus(meeting, direction) : meeting;
}
