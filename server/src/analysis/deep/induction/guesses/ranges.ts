/** The pieces that quantified guesses are made of. */
import { abs } from "../../../../semantics/integers";
import { arithmetic, compare, literal, logical, quantified } from "../../../../syntax/build";
import type { Condition, Expression, Quantified } from "../../../../syntax/tree";
import type { Variable } from "../../../../syntax/variables";

/** Ends included. */
export type Range = readonly [low: Expression, high: Expression];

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
