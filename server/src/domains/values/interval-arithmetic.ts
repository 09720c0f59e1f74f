/** The language's operators on ranges of integers. Operands are not empty unless it is said. */
import { ceilDivide, floorDivide } from "../../semantics/integers";
import { greatest, isFiniteBound, least, over, plus, times, type Bound } from "./bound";

export interface Interval {
  readonly lower: Bound;
  readonly upper: Bound;
}

export const EMPTY: Interval = { lower: Infinity, upper: -Infinity };
export const POSITIVE: Interval = { lower: 1n, upper: Infinity };
export const NEGATIVE: Interval = { lower: -Infinity, upper: -1n };

export function interval(lower: Bound, upper: Bound): Interval {
  return lower <= upper ? { lower, upper } : EMPTY;
}

export function isEmpty(a: Interval): boolean {
  return a.lower > a.upper;
}

export function includes(a: Interval, n: bigint): boolean {
  return a.lower <= n && n <= a.upper;
}

/** Either may be empty. */
export function hull(a: Interval, b: Interval): Interval {
  return interval(least(a.lower, b.lower), greatest(a.upper, b.upper));
}

/** Either may be empty. */
export function overlap(a: Interval, b: Interval): Interval {
  return interval(greatest(a.lower, b.lower), least(a.upper, b.upper));
}

/** Only an end can be taken away. */
export function without(a: Interval, n: Bound): Interval {
  if (a.lower === n) return interval(plus(n, 1n), a.upper);
  return a.upper === n ? interval(a.lower, plus(n, -1n)) : a;
}

/** It may be empty. */
function opposite(a: Interval): Interval {
  return interval(-a.upper, -a.lower);
}

/** The absolute values. */
export function magnitudes(a: Interval): Interval {
  return interval(greatest(0n, greatest(a.lower, -a.upper)), greatest(a.upper, -a.lower));
}

export function add(a: Interval, b: Interval): Interval {
  return interval(plus(a.lower, b.lower), plus(a.upper, b.upper));
}

export function subtract(a: Interval, b: Interval): Interval {
  return interval(plus(a.lower, -b.upper), plus(a.upper, -b.lower));
}

export function multiply(a: Interval, b: Interval): Interval {
  const corners = [
    times(a.lower, b.lower),
    times(a.lower, b.upper),
    times(a.upper, b.lower),
    times(a.upper, b.upper),
  ];
  return interval(corners.reduce(least), corners.reduce(greatest));
}

export function divide(a: Interval, divisor: Interval): Interval {
  return bySignOf(divisor, a, (positive, { lower, upper }) =>
    interval(
      over(lower, lower < 0n ? positive.lower : positive.upper),
      over(upper, upper > 0n ? positive.lower : positive.upper),
    ),
  );
}

export function remainder(a: Interval, divisor: Interval): Interval {
  const size = without(magnitudes(divisor), 0n);
  if (isEmpty(size)) return EMPTY;
  const quotient = divide(a, size);
  const largest = plus(size.upper, -1n);
  const bySize = interval(
    a.lower < 0n ? greatest(a.lower, -largest) : 0n,
    a.upper > 0n ? least(a.upper, largest) : 0n,
  );
  const hasOneQuotient = quotient.lower === quotient.upper;
  return hasOneQuotient ? overlap(bySize, subtract(a, multiply(quotient, size))) : bySize;
}

/** The members of `a` that, times some member of `other`, may give one of `product`. */
export function factors(a: Interval, other: Interval, product: Interval): Interval {
  const mayBeZero = includes(product, 0n);
  if (mayBeZero && includes(other, 0n)) return a;
  return bySignOf(other, product, (positive, { lower, upper }) => {
    const exact = interval(
      roundedQuotient(lower, lower < 0n ? positive.lower : positive.upper, ceilDivide),
      roundedQuotient(upper, upper > 0n ? positive.lower : positive.upper, floorDivide),
    );
    return overlap(a, mayBeZero ? exact : without(exact, 0n));
  });
}

/** The members of `a` that, over some member of `divisor`, may give one of `quotient`. */
export function dividends(a: Interval, divisor: Interval, quotient: Interval): Interval {
  return bySignOf(divisor, quotient, (positive, { lower, upper }) => {
    const from =
      lower > 0n ? times(lower, positive.lower) : plus(times(plus(lower, -1n), positive.upper), 1n);
    const to =
      upper < 0n ? times(upper, positive.lower) : plus(times(plus(upper, 1n), positive.upper), -1n);
    return overlap(a, interval(from, to));
  });
}

/** Skips a zero divisor, and makes a negative one positive by negating `partner` with it. */
function bySignOf(
  divisor: Interval,
  partner: Interval,
  operate: (positive: Interval, partner: Interval) => Interval,
): Interval {
  const above = overlap(divisor, POSITIVE);
  const below = overlap(divisor, NEGATIVE);
  return hull(
    isEmpty(above) ? EMPTY : operate(above, partner),
    isEmpty(below) ? EMPTY : operate(opposite(below), opposite(partner)),
  );
}

function roundedQuotient(a: Bound, divisor: Bound, round: typeof floorDivide): Bound {
  return isFiniteBound(a) && isFiniteBound(divisor) ? round(a, divisor) : over(a, divisor);
}
