/** An integer, `Infinity` or `-Infinity`. JavaScript compares the two types exactly. */
export type Bound = bigint | number;

/** Results beyond ±2^4096 are widened, so that repeated squaring stays cheap. */
export const HUGE = 1n << 4096n;

export function isFiniteBound(bound: Bound): bound is bigint {
  return typeof bound === "bigint";
}

export function finiteOrUndefined(bound: Bound): bigint | undefined {
  return isFiniteBound(bound) ? bound : undefined;
}

export function least(a: Bound, b: Bound): Bound {
  return a <= b ? a : b;
}

export function greatest(a: Bound, b: Bound): Bound {
  return a >= b ? a : b;
}

/** The bounds must not be opposite infinities. */
export function plus(a: Bound, b: Bound): Bound {
  if (!isFiniteBound(a)) return a;
  return isFiniteBound(b) ? a + b : b;
}

/** Zero times an infinite bound is zero: the bound stands for integers. */
export function times(a: Bound, b: Bound): Bound {
  if (isFiniteBound(a) && isFiniteBound(b)) return a * b;
  if (a === 0n || b === 0n) return 0n;
  return a > 0 === b > 0 ? Infinity : -Infinity;
}

/** Truncates. The divisor is positive, and at most one of the two is infinite. */
export function over(a: Bound, divisor: Bound): Bound {
  if (!isFiniteBound(a)) return a;
  return isFiniteBound(divisor) ? a / divisor : 0n;
}
