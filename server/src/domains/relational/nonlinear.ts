/** Linear constraints that every product, quotient or remainder of two forms satisfies. */
import { abs } from "../../semantics/integers";
import type { ArithmeticOp } from "../../syntax/tree";
import {
  add,
  atLeast,
  atMost,
  type Constraint,
  type Linear,
  multipleOf,
  scale,
  shift,
  subtract,
} from "./linear";
import { between, boundsOn, isAtLeast, isAtMost, type Range } from "./range";

export interface Operand {
  readonly form: Linear;
  readonly range: Range;
}

function negated({ form, range }: Operand): Operand {
  const flip = (bound: bigint | undefined): bigint | undefined =>
    bound === undefined ? bound : -bound;
  return { form: scale(form, -1n), range: between(flip(range.upper), flip(range.lower)) };
}

/** McCormick's envelope: the distances of the two factors from their bounds multiply to >= 0. */
export function productConstraints(product: Linear, left: Operand, right: Operand): Constraint[] {
  return [1n, -1n].flatMap((leftSign) =>
    [1n, -1n].flatMap((rightSign) => {
      const a = leftSign > 0n ? left.range.lower : left.range.upper;
      const b = rightSign > 0n ? right.range.lower : right.range.upper;
      if (a === undefined || b === undefined) return [];
      const distances = shift(add(add(product, left.form, -b), right.form, -a), a * b);
      return [atLeast(scale(distances, leftSign * rightSign))];
    }),
  );
}

/** No integer lies strictly between `k` and `k + 1`, so `(x - k) * (x - k - 1) >= 0`. */
export function squareConstraints(square: Linear, root: Operand): Constraint[] {
  const { lower, upper } = root.range;
  const chords = [-1n, 0n, lower ?? 0n, (upper ?? 1n) - 1n].map((k) =>
    atLeast(add(square, root.form, -2n * k - 1n), -k * (k + 1n)),
  );
  const envelope = productConstraints(square, root, root);
  return [...chords, ...envelope, multipleOf(subtract(square, root.form), 2n)];
}

/** Truncation is symmetric, so it is enough to divide the magnitudes, where the signs are known. */
export function divisionConstraints(
  op: ArithmeticOp,
  result: Linear,
  dividend: Operand,
  divisor: Operand,
): Constraint[] {
  const [a, b] = [magnitudeOf(dividend, 0n), magnitudeOf(divisor, 1n)];
  if (!a || !b) return [];
  return op === "/"
    ? quotientConstraints(scale(result, a.sign * b.sign), a, b)
    : remainderConstraints(scale(result, a.sign), a, b);
}

function magnitudeOf(operand: Operand, least: bigint): (Operand & { sign: bigint }) | undefined {
  if (isAtLeast(operand.range, least)) return { ...operand, sign: 1n };
  return isAtMost(operand.range, -least) ? { ...negated(operand), sign: -1n } : undefined;
}

/** For a dividend >= 0 and a divisor >= 1. */
function quotientConstraints(quotient: Linear, dividend: Operand, divisor: Operand): Constraint[] {
  const least = divisor.range.lower ?? 1n;
  const most = divisor.range.upper;
  const { lower = 0n, upper } = dividend.range;
  const range = between(
    most === undefined ? 0n : lower / most,
    upper === undefined ? upper : upper / least,
  );
  const bounds = boundsOn(quotient, range);
  if (range.modulus === 0n || dividend.range.modulus === 0n) return bounds;
  const below = atLeast(add(dividend.form, quotient, -least));
  return most === undefined
    ? [...bounds, below]
    : [...bounds, below, atMost(add(dividend.form, quotient, -most), most - 1n)];
}

/** For a dividend >= 0 and a divisor >= 1. */
export function remainderConstraints(
  remainder: Linear,
  dividend: Operand,
  divisor: Operand,
): Constraint[] {
  const taken = subtract(dividend.form, remainder);
  const { lower = 0n, upper } = dividend.range;
  const least = divisor.range.lower ?? 1n;
  const most = divisor.range.upper;
  const fewestTimes = most === undefined ? 0n : lower / most;
  const constraints = [
    ...residueConstraints(remainder, dividend.form, divisor),
    atLeast(taken, fewestTimes * least),
  ];
  if (upper !== undefined && upper / least === fewestTimes) {
    constraints.push({ kind: "equality", form: add(taken, divisor.form, -fewestTimes) });
  }
  return constraints;
}

/** The remainder of a division that rounds down, by a divisor >= 1. */
export function residueConstraints(
  residue: Linear,
  dividend: Linear,
  divisor: Operand,
): Constraint[] {
  const bounds = [atLeast(residue), atMost(subtract(residue, divisor.form), -1n)];
  if (divisor.range.modulus !== 0n) return bounds;
  return [...bounds, multipleOf(subtract(dividend, residue), abs(divisor.range.residue))];
}
