/** Quantifier-free formulas over the integers, with negations pushed down. */
import { abs, ceilDivide, floorDivide } from "../semantics/integers";
import type { ComparisonOp } from "../syntax/tree";
import { Polynomial, type Unknown } from "./polynomial";

export type Formula = Bound | Junction<Formula>;

/** `form` has no constant term and no common factor, and its first coefficient is positive. */
export interface Bound {
  readonly kind: "bound";
  readonly form: Polynomial;
  readonly lower?: bigint;
  readonly upper?: bigint;
}

export interface Junction<Part> {
  readonly kind: "and" | "or";
  readonly parts: readonly Part[];
}

export const ALWAYS: Junction<never> = { kind: "and", parts: [] };
export const NEVER: Junction<never> = { kind: "or", parts: [] };

export function relation(op: ComparisonOp, left: Polynomial, right: Polynomial | bigint): Formula {
  const difference = left.minus(right);
  switch (op) {
    case "==":
      return within(difference, 0n, 0n);
    case "!=":
      return not(within(difference, 0n, 0n));
    case "<":
      return within(difference, undefined, -1n);
    case "<=":
      return within(difference, undefined, 0n);
    case ">":
      return within(difference, 1n, undefined);
    case ">=":
      return within(difference, 0n, undefined);
  }
}

/** Says `lower <= value <= upper`; a missing end is infinite. */
export function within(value: Polynomial, lower?: bigint, upper?: bigint): Formula {
  const offset = value.coefficient("");
  if (value.isConstant) {
    return (lower ?? offset) <= offset && offset <= (upper ?? offset) ? ALWAYS : NEVER;
  }
  const varying = value.without("");
  const first = [...varying.terms.keys()].reduce((a, b) => (a < b ? a : b));
  const scale = varying.coefficient(first) < 0n ? -varying.content : varying.content;
  const [from, to] = scale < 0n ? [upper, lower] : [lower, upper];
  const low = from === undefined ? undefined : ceilDivide(from - offset, scale);
  const high = to === undefined ? undefined : floorDivide(to - offset, scale);
  if (low !== undefined && high !== undefined && low > high) return NEVER;
  return { kind: "bound", form: varying.dividedBy(scale), lower: low, upper: high };
}

export function and<Part extends { kind: string }>(...parts: Part[]): Part | Junction<Part> {
  return junction("and", parts);
}

export function or<Part extends { kind: string }>(...parts: Part[]): Part | Junction<Part> {
  return junction("or", parts);
}

/** Flattens, and folds `ALWAYS` and `NEVER` away. Parts may be of a richer type than `Formula`. */
export function junction<Part extends { kind: string }>(
  kind: "and" | "or",
  parts: readonly Part[],
): Part | Junction<Part> {
  const [neutral, absorbing] = kind === "and" ? [ALWAYS, NEVER] : [NEVER, ALWAYS];
  const flat: Part[] = [];
  for (const part of parts) {
    if ((part as unknown) === absorbing) return absorbing;
    if (part.kind !== kind) flat.push(part);
    else for (const inner of (part as unknown as Junction<Part>).parts) flat.push(inner);
  }
  if (flat.length === 0) return neutral;
  return flat.length === 1 ? flat[0] : { kind, parts: flat };
}

export function not(formula: Formula): Formula {
  if (formula.kind !== "bound") {
    return junction(formula.kind === "and" ? "or" : "and", formula.parts.map(not));
  }
  const { form, lower, upper } = formula;
  return or<Formula>(
    lower === undefined ? NEVER : { kind: "bound", form, upper: lower - 1n },
    upper === undefined ? NEVER : { kind: "bound", form, lower: upper + 1n },
  );
}

/** Defines truncating division. It says nothing when the divisor is zero. */
export function division(
  dividend: Polynomial,
  divisor: Polynomial,
  quotient: Polynomial,
  remainder: Polynomial,
): Formula {
  const exact = relation("==", dividend, divisor.times(quotient).plus(remainder));
  const hasDividendsSign = or(
    and(relation(">=", dividend, 0n), relation(">=", remainder, 0n)),
    and(relation("<", dividend, 0n), relation("<=", remainder, 0n)),
  );
  const smallerThan = (size: Polynomial): Formula =>
    and(relation("<", remainder, size), relation(">", remainder, size.times(-1n)));
  if (divisor.isConstant) {
    const size = abs(divisor.coefficient(""));
    if (size === 0n) return ALWAYS;
    return and(exact, hasDividendsSign, smallerThan(Polynomial.constant(size)));
  }
  const isSmall = or(
    and(relation(">", divisor, 0n), smallerThan(divisor)),
    and(relation("<", divisor, 0n), smallerThan(divisor.times(-1n))),
  );
  return or(relation("==", divisor, 0n), and(exact, hasDividendsSign, isSmall));
}

export function holds(formula: Formula, valueOf: (unknown: Unknown) => bigint): boolean {
  if (formula.kind === "bound") {
    const value = formula.form.evaluate(valueOf);
    return (formula.lower ?? value) <= value && value <= (formula.upper ?? value);
  }
  const partHolds = (part: Formula): boolean => holds(part, valueOf);
  return formula.kind === "and" ? formula.parts.every(partHolds) : formula.parts.some(partHolds);
}
