import { compare, FALSE, literal } from "../../syntax/build";
import type { ArithmeticOp, ComparisonOp, Condition, Expression } from "../../syntax/tree";
import type { ValueDomain } from "../domain";
import { finiteOrUndefined, greatest, HUGE, isFiniteBound, least, plus } from "./bound";
import {
  add,
  dividends,
  divide,
  EMPTY,
  factors,
  hull,
  includes,
  interval,
  isEmpty,
  multiply,
  overlap,
  remainder,
  subtract,
  without,
  type Interval,
} from "./interval-arithmetic";

const ALL = interval(-Infinity, Infinity);
const MINUS_HUGE = -HUGE;
const operations = { "+": add, "-": subtract, "*": multiply, "/": divide, "%": remainder };

export const intervals = {
  top: ALL,
  bottom: EMPTY,
  isBottom: isEmpty,
  leq: (a, b) => b.lower <= a.lower && a.upper <= b.upper,
  join: hull,
  meet: overlap,
  widen,
  narrow,
  key: (a) => `${a.lower}..${a.upper}`,
  constant: (n) => interval(n, n),
  contains: includes,
  forward,
  backward,
  assumeComparison,
  summarize: (value) => ({
    lower: finiteOrUndefined(value.lower),
    upper: finiteOrUndefined(value.upper),
    modulus: 1n,
    residue: 0n,
    excludesZero: !includes(value, 0n),
  }),
  facts,
  meaning: ({ lower, upper }) => [{ lower, upper, modulus: 1n, residue: 0n }],
  abstract: (set) => set.reduce(hull, EMPTY),
} satisfies ValueDomain<Interval>;

/** A bound that moved jumps to the next threshold, or to infinity. */
function widen(previous: Interval, next: Interval, thresholds: readonly bigint[]): Interval {
  if (isEmpty(previous)) return next;
  return interval(
    previous.lower <= next.lower
      ? previous.lower
      : (thresholds.findLast((threshold) => threshold <= next.lower) ?? -Infinity),
    previous.upper >= next.upper
      ? previous.upper
      : (thresholds.find((threshold) => threshold >= next.upper) ?? Infinity),
  );
}

/** Only an infinite bound is improved, so each side moves once. */
function narrow(previous: Interval, next: Interval): Interval {
  if (isEmpty(next)) return EMPTY;
  return interval(
    isFiniteBound(previous.lower) ? previous.lower : next.lower,
    isFiniteBound(previous.upper) ? previous.upper : next.upper,
  );
}

function forward(op: ArithmeticOp, left: Interval, right: Interval): Interval {
  if (isEmpty(left) || isEmpty(right)) return EMPTY;
  const result = operations[op](left, right);
  return isEmpty(result) ? EMPTY : widenHugeBounds(result);
}

function widenHugeBounds(value: Interval): Interval {
  const { lower, upper } = value;
  if (lower >= MINUS_HUGE && upper <= HUGE) return value;
  return interval(
    lower < MINUS_HUGE ? -Infinity : least(lower, HUGE),
    upper > HUGE ? Infinity : greatest(upper, MINUS_HUGE),
  );
}

function backward(
  op: ArithmeticOp,
  left: Interval,
  right: Interval,
  wanted: Interval,
): readonly [Interval, Interval] {
  const result = overlap(wanted, forward(op, left, right));
  if (isEmpty(result)) return [EMPTY, EMPTY];
  switch (op) {
    case "+":
      return [overlap(left, subtract(result, right)), overlap(right, subtract(result, left))];
    case "-":
      return [overlap(left, add(result, right)), overlap(right, subtract(left, result))];
    case "*":
      return [factors(left, right, result), factors(right, left, result)];
    case "/":
      return [dividends(left, right, result), without(right, 0n)];
    case "%": {
      // A remainder has the sign of its dividend, and is no further from zero.
      const lower = result.lower > 0n ? result.lower : -Infinity;
      const upper = result.upper < 0n ? result.upper : Infinity;
      return [overlap(left, interval(lower, upper)), without(right, 0n)];
    }
  }
}

function assumeComparison(
  op: ComparisonOp,
  left: Interval,
  right: Interval,
): readonly [Interval, Interval] {
  if (isEmpty(left) || isEmpty(right)) return [EMPTY, EMPTY];
  switch (op) {
    case "==":
      return [overlap(left, right), overlap(left, right)];
    case "!=":
      return [differentFrom(left, right), differentFrom(right, left)];
    case "<":
      return [atMost(left, right, -1n), atLeast(right, left, 1n)];
    case "<=":
      return [atMost(left, right, 0n), atLeast(right, left, 0n)];
    case ">":
      return [atLeast(left, right, 1n), atMost(right, left, -1n)];
    case ">=":
      return [atLeast(left, right, 0n), atMost(right, left, 0n)];
  }
}

function differentFrom(value: Interval, other: Interval): Interval {
  return other.lower === other.upper ? without(value, other.lower) : value;
}

function atMost(value: Interval, other: Interval, offset: bigint): Interval {
  return interval(value.lower, least(value.upper, plus(other.upper, offset)));
}

function atLeast(value: Interval, other: Interval, offset: bigint): Interval {
  return interval(greatest(value.lower, plus(other.lower, offset)), value.upper);
}

function facts({ lower, upper }: Interval, subject: Expression): readonly Condition[] {
  if (lower > upper) return [FALSE];
  if (!isFiniteBound(upper)) {
    return isFiniteBound(lower) ? [compare(">=", subject, literal(lower))] : [];
  }
  if (lower === upper) return [compare("==", subject, literal(upper))];
  const below = compare("<=", subject, literal(upper));
  return isFiniteBound(lower) ? [compare("<=", literal(lower), subject), below] : [below];
}
