import { gcd, max, min, modulo } from "../../semantics/integers";
import { atLeast, atMost, type Constraint, type Linear } from "./linear";

/** The values of a linear form: within the bounds, `residue` plus a multiple of `modulus`. */
export interface Range {
  /** An undefined bound is infinite. */
  readonly lower: bigint | undefined;
  readonly upper: bigint | undefined;
  /** 0 for a single value, 1 when nothing is known. */
  readonly modulus: bigint;
  readonly residue: bigint;
}

export function exactly(value: bigint): Range {
  return { lower: value, upper: value, modulus: 0n, residue: value };
}

export function between(lower: bigint | undefined, upper: bigint | undefined): Range {
  return lower !== undefined && lower === upper
    ? exactly(lower)
    : { lower, upper, modulus: 1n, residue: 0n };
}

export function stride(modulus: bigint, residue: bigint): Range {
  return modulus === 0n
    ? exactly(residue)
    : { lower: undefined, upper: undefined, modulus, residue: modulo(residue, modulus) };
}

/** The bounds that cover both ranges. */
export function hull(a: Range, b: Range): Range {
  return between(
    a.lower === undefined || b.lower === undefined ? undefined : min(a.lower, b.lower),
    a.upper === undefined || b.upper === undefined ? undefined : max(a.upper, b.upper),
  );
}

/** The bounds that both ranges keep to. They may cross. */
export function intersection(a: Range, b: Range): Range {
  return between(
    a.lower === undefined ? b.lower : max(a.lower, b.lower ?? a.lower),
    a.upper === undefined ? b.upper : min(a.upper, b.upper ?? a.upper),
  );
}

export function addRanges(a: Range, b: Range): Range {
  const modulus = gcd(a.modulus, b.modulus);
  const residue = a.residue + b.residue;
  return {
    lower: addBounds(a.lower, b.lower),
    upper: addBounds(a.upper, b.upper),
    modulus,
    residue: modulus === 0n ? residue : modulo(residue, modulus),
  };
}

export function addBounds(a: bigint | undefined, b: bigint | undefined): bigint | undefined {
  return a === undefined || b === undefined ? undefined : a + b;
}

/** Moves the bounds inward to the nearest values that `steps` allows. They may cross. */
export function snap(bounds: Range, steps: Range): Range {
  const { modulus, residue } = steps;
  if (modulus === 1n || bounds.modulus === 0n) return bounds;
  if (modulus === 0n) return steps;
  let { lower, upper } = bounds;
  if (lower !== undefined) lower += modulo(residue - lower, modulus);
  if (upper !== undefined) upper -= modulo(upper - residue, modulus);
  return lower !== undefined && lower === upper
    ? exactly(lower)
    : { lower, upper, modulus, residue };
}

export function isAtLeast({ lower }: Range, bound: bigint): boolean {
  return lower !== undefined && lower >= bound;
}

export function isAtMost({ upper }: Range, bound: bigint): boolean {
  return upper !== undefined && upper <= bound;
}

export function boundsOn(form: Linear, { lower, upper }: Range): Constraint[] {
  const bounds = lower === undefined ? [] : [atLeast(form, lower)];
  return upper === undefined ? bounds : [...bounds, atMost(form, upper)];
}

/** Given the range of its form: whether the constraint always holds, never does, or may. */
export function decide(constraint: Constraint, range: Range): boolean | undefined {
  if (constraint.kind === "inequality") {
    return isAtLeast(range, 0n) ? true : isAtMost(range, -1n) ? false : undefined;
  }
  const modulus = constraint.kind === "congruence" ? constraint.modulus : 0n;
  const common = gcd(modulus, range.modulus);
  if (common === 0n) return range.residue === 0n;
  if (range.residue % common !== 0n) return false;
  if (modulus !== 0n) return common === modulus ? true : undefined;
  return isAtLeast(range, 1n) || isAtMost(range, -1n) ? false : undefined;
}
