/**
 * The reduced product of intervals, congruences and signs, fused into one flat record because it
 * answers the keystroke. All that a sign adds to the other two is a hole at zero.
 */
import { compare, literal } from "../../syntax/build";
import type { ArithmeticOp, ComparisonOp, Condition, Expression } from "../../syntax/tree";
import type { ValueDomain } from "../domain";
import { greatest, isFiniteBound, least, type Bound } from "./bound";
import { congruence, congruences, type Congruence } from "./congruence";
import { hasMember, progression, summarizeSet, type Progression } from "./integer-set";
import { intervals } from "./interval";
import {
  hull,
  interval,
  magnitudes,
  NEGATIVE,
  overlap,
  POSITIVE,
  without,
  type Interval,
} from "./interval-arithmetic";

/** In normal form, so equal sets have equal fields. */
export interface QuickValue extends Progression {
  /** The progression passes through zero, which is left out. */
  readonly hasHole: boolean;
}

type Pair = readonly [QuickValue, QuickValue];

const BOTTOM: QuickValue = { ...intervals.bottom, ...congruences.bottom, hasHole: false };
const TOP = reduce(intervals.top, congruences.top, false);

export const quickValues = {
  top: TOP,
  bottom: BOTTOM,
  isBottom: (a) => a === BOTTOM,
  leq: (a, b) => intervals.leq(a, b) && congruences.leq(a, b) && !(b.hasHole && hasZero(a)),
  join,
  meet,
  widen,
  narrow,
  key: (a) =>
    a.modulus === 0n
      ? `${a.residue}`
      : `${intervals.key(a)},${congruences.key(a)}${a.hasHole ? "!" : ""}`,
  constant: (n): QuickValue => ({ lower: n, upper: n, modulus: 0n, residue: n, hasHole: false }),
  contains: (value, n) => hasMember(value, n) && !(value.hasHole && n === 0n),
  forward,
  backward,
  assumeComparison,
  summarize: (value) => summarizeSet(halves(value)),
  facts,
  meaning: halves,
  abstract: (set) => set.reduce<QuickValue>((all, part) => join(all, reduce(part, part)), BOTTOM),
  square,
  knowsCongruences: true,
} satisfies ValueDomain<QuickValue>;

function reduce(bounds: Interval, stride: Congruence, excludesZero = false): QuickValue {
  const part = progression(bounds, stride);
  if (!part) return BOTTOM;
  const { lower, upper, modulus, residue } = part;
  const hasHole = excludesZero && residue === 0n && lower <= 0n && upper >= 0n;
  if (hasHole && (lower === 0n || upper === 0n)) return reduce(without(part, 0n), part);
  if (hasHole && lower === -modulus && upper === modulus) {
    return reduce(part, congruence(2n * modulus, modulus));
  }
  return { lower, upper, modulus, residue, hasHole };
}

function hasZero(a: QuickValue): boolean {
  return a.residue === 0n && !a.hasHole && a.lower <= 0n && a.upper >= 0n;
}

/** The parts on either side of the hole, if there is one. */
function halves(a: QuickValue): QuickValue[] {
  return a.hasHole ? [reduce(overlap(a, NEGATIVE), a), reduce(overlap(a, POSITIVE), a)] : [a];
}

function join(a: QuickValue, b: QuickValue): QuickValue {
  return reduce(hull(a, b), congruences.join(a, b), !hasZero(a) && !hasZero(b));
}

function meet(a: QuickValue, b: QuickValue): QuickValue {
  return reduce(overlap(a, b), congruences.meet(a, b), a.hasHole || b.hasHole);
}

/**
 * Reducing here is safe: it takes a bound back only to the nearest member, so the next move
 * passes the threshold unless the congruence or the sign has grown, which they do finitely often.
 */
function widen(previous: QuickValue, next: QuickValue, thresholds: readonly bigint[]): QuickValue {
  const joined = join(previous, next);
  const { lower, upper } = intervals.widen(previous, joined, thresholds);
  const keepingSign = interval(
    joined.lower >= 0n ? greatest(lower, 0n) : lower,
    joined.upper <= 0n ? least(upper, 0n) : upper,
  );
  return reduce(keepingSign, joined, !hasZero(joined));
}

/** Improves the bounds that widening may have made: infinite ones, and those of a sign. */
function narrow(previous: QuickValue, next: QuickValue): QuickValue {
  const { lower, upper, modulus } = previous;
  const isLoose = (bound: Bound): boolean =>
    !isFiniteBound(bound) || (-modulus <= bound && bound <= modulus);
  return reduce(
    interval(isLoose(lower) ? next.lower : lower, isLoose(upper) ? next.upper : upper),
    congruences.narrow(previous, next),
    !hasZero(next),
  );
}

function forward(op: ArithmeticOp, left: QuickValue, right: QuickValue): QuickValue {
  if (left.hasHole || right.hasHole) {
    return halves(left)
      .flatMap((a) => halves(right).map((b) => forward(op, a, b)))
      .reduce(join);
  }
  return reduce(
    intervals.forward(op, left, right),
    congruences.forward(op, left, right),
    op === "*" && !hasZero(left) && !hasZero(right),
  );
}

function square(value: QuickValue): QuickValue {
  if (value === BOTTOM) return BOTTOM;
  const size = magnitudes(value);
  const stride = congruences.forward("*", value, value);
  return reduce(intervals.forward("*", size, size), stride, !hasZero(value));
}

function backward(op: ArithmeticOp, left: QuickValue, right: QuickValue, result: QuickValue): Pair {
  if (result.hasHole) {
    const [below, above] = halves(result).map((half) => backward(op, left, right, half));
    return [join(below[0], above[0]), join(below[1], above[1])];
  }
  const bounds = intervals.backward(op, left, right, result);
  const strides = congruences.backward(op, left, right, result);
  const isAdditive = op === "+" || op === "-";
  // Zero as a factor or a dividend gives zero, and as a divisor nothing.
  const leftIsNonzero = !isAdditive && !hasZero(result);
  const rightIsNonzero = op === "*" ? leftIsNonzero : !isAdditive;
  return [
    reduce(bounds[0], strides[0], left.hasHole || leftIsNonzero),
    reduce(bounds[1], strides[1], right.hasHole || rightIsNonzero),
  ];
}

function assumeComparison(op: ComparisonOp, left: QuickValue, right: QuickValue): Pair {
  if (op === "==") {
    const both = meet(left, right);
    return [both, both];
  }
  const bounds = intervals.assumeComparison(op, left, right);
  const isZero = (a: QuickValue): boolean => a.lower === 0n && a.upper === 0n;
  return [
    reduce(bounds[0], left, left.hasHole || (op === "!=" && isZero(right))),
    reduce(bounds[1], right, right.hasHole || (op === "!=" && isZero(left))),
  ];
}

function facts(value: QuickValue, subject: Expression): readonly Condition[] {
  return [
    ...intervals.facts(value, subject),
    ...(value.modulus > 1n ? congruences.facts(value, subject) : []),
    ...(value.hasHole ? [compare("!=", subject, literal(0n))] : []),
  ];
}
