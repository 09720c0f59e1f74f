/** Guesses on integers alone: the goals themselves, and bounds that rest on what cells hold. */
import { compare, literal, logical, read } from "../../../../syntax/build";
import type { Condition, Expression } from "../../../../syntax/tree";
import { lengthVariable } from "../../../../syntax/variables";
import { hasCell, mentions, nodesOf, variablesOf } from "../../../../syntax/walk";
import { byText, plus, rewrite, slopeOf } from "../rewriting";
import type { Cursor } from "./cursors";
import { implication } from "./goals";
import type { Sketch } from "./sketch";
import type { Subject } from "./subject";

const MAX_COMPARED_COUNTERS = 4;
const BOUNDS = ["<=", ">="] as const;

/** Each goal as it stands, and as far as the counters have got. */
export function goalGuesses({ goals, sketch }: Subject): Condition[] {
  return goals.flatMap(({ claim }) => [claim, ...soFar(claim, sketch)]);
}

/** The condition as if the loop's limit were where a counter now stands. */
export function soFar(condition: Condition, { counters }: Sketch): Condition[] {
  return counters.flatMap(({ variable, limit }) => {
    const [bound, ...others] = limit ? variablesOf(limit) : [];
    if (!limit || bound === undefined || others.length > 0 || slopeOf(limit, bound) !== 1n)
      return [];
    const reached = plus(read(bound), plus(read(variable), limit, -1n));
    return [rewrite(condition, byText(read(bound), reached))];
  });
}

/** Weaker forms of the goals. These are the last resort, as they say little to a reader. */
export function conditionalGoals({ goals }: Subject): Condition[] {
  return goals.flatMap(({ guards, claim }) => {
    const isEquation = claim.kind === "comparison" && claim.op === "==";
    return [
      ...(isEquation ? BOUNDS.map((op) => compare(op, claim.left, claim.right)) : []),
      ...guards.map((guard) => implication([guard], claim)),
      implication(guards, claim),
    ];
  });
}

export function counterGuesses({ sketch, starts }: Subject): Condition[] {
  const travelled = ({ variable }: { variable: string }): Expression | undefined =>
    starts.has(variable) ? plus(read(variable), starts.get(variable)!, -1n) : undefined;
  return sketch.counters.flatMap((counter, position) => {
    const { variable, step, limit } = counter;
    const [name, start, op] = [
      read(variable),
      starts.get(variable),
      step > 0n ? "<=" : ">=",
    ] as const;
    const last = limit && compare(op, name, plus(limit, step > 0n ? step - 1n : step + 1n));
    const inStep = sketch.counters.slice(position + 1, MAX_COMPARED_COUNTERS).flatMap((other) => {
      const [own, theirs] = [travelled(counter), travelled(other)];
      if (!own || !theirs) return [];
      const [left, right] = [plus(literal(0n), own, other.step), plus(literal(0n), theirs, step)];
      return (["==", "<=", ">="] as const).map((relation) => compare(relation, left, right));
    });
    return [
      ...(start ? [compare("==", name, start), compare(op, start, name)] : []),
      ...(last ? [last] : []),
      ...(start && last ? [logical("||", compare("==", name, start), last)] : []),
      ...inStep,
    ];
  });
}

/** A cursor stays in its array, and stops at a place that an earlier fact or a goal names. */
export function cursorBounds(
  { facts, goals, isWritten }: Subject,
  cursors: readonly Cursor[],
): Condition[] {
  const landmarks = [...facts, ...goals.map(({ claim }) => claim)]
    .flatMap(nodesOf)
    .flatMap((node) =>
      node.kind === "cell"
        ? [node.index]
        : node.kind === "quantified"
          ? [node.low, node.high, plus(node.high, 1n)]
          : [],
    )
    .filter((place) => !mentions(place, isWritten));
  return cursors.flatMap(({ cell, position, isRising }) => {
    const length = read(lengthVariable(cell.array.variable));
    const ends = isRising ? [plus(length, -1n), length] : [literal(0n), literal(-1n)];
    return [...ends, ...landmarks].map((end) => compare(isRising ? "<=" : ">=", position, end));
  });
}

/** Variables that take their values from cells keep an order among themselves and to their start. */
export function dataGuesses({ changing, sketch, starts }: Subject): Condition[] {
  const data = changing.filter((variable) =>
    sketch.repeating.some(({ values }) => hasCell(values.get(variable) ?? literal(0n))),
  );
  return data.flatMap((variable, position) => {
    const others = [...data.slice(position + 1).map(read), starts.get(variable) ?? literal(0n)];
    return others.flatMap((other) => BOUNDS.map((op) => compare(op, read(variable), other)));
  });
}
