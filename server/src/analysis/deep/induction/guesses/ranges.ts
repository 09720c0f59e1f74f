/** The pieces that quantified guesses are made of. */
import { abs } from "../../../../semantics/integers";
import { arithmetic, compare, literal, logical, quantified } from "../../../../syntax/build";
import type { Condition, Expression, Quantified } from "../../../../syntax/tree";
import { localVariable, sourceName, type Variable } from "../../../../syntax/variables";
import { nodesOf } from "../rewriting";

/** Ends included. */
export type Range = readonly [low: Expression, high: Expression];

const BINDER_NAMES = ["k", "j", "m", "p", "q"];

/** A name for a quantifier around `body` that reads as no other variable does. */
export function unusedBinder(variables: Iterable<Variable>, body?: Condition): Variable {
  const inner = body ? nodesOf(body).filter((node) => node.kind === "quantified") : [];
  const taken = new Set(
    [...variables, ...inner.map(({ bound }) => bound.variable)].map(sourceName),
  );
  for (let count = 0; ; count++) {
    const name = BINDER_NAMES[count] ?? `k${count - BINDER_NAMES.length + 1}`;
    if (!taken.has(name)) return localVariable(name, "guess");
  }
}

export function over(
  quantifier: Quantified["quantifier"],
  binder: Variable,
  ranges: readonly Range[],
  bodies: readonly Condition[],
): Condition[] {
  return bodies.flatMap((body) =>
    ranges.map(([low, high]) => quantified(quantifier, binder, low, high, body)),
  );
}

/** Claims `body` only where `offset` is a multiple of `stride`. */
export function onStride(offset: Expression, stride: bigint, body: Condition): Condition {
  if (abs(stride) === 1n) return body;
  const isBetween = compare("!=", arithmetic("%", offset, literal(abs(stride))), literal(0n));
  return logical("||", isBetween, body);
}
