/** Constant propagation, as intervals that are rounded up to a few shapes after each operation. */
import { compare, literal } from "../../syntax/build";
import type { ValueDomain } from "../domain";
import { intervals } from "./interval";
import { NEGATIVE, POSITIVE, type Interval } from "./interval-arithmetic";

export const constants = constantsOr([]);

export const constantSigns: ValueDomain<Interval> = {
  ...constantsOr([NEGATIVE, POSITIVE]),
  facts: (value, subject) =>
    value === POSITIVE || value === NEGATIVE
      ? [compare(value === POSITIVE ? ">" : "<", subject, literal(0n))]
      : intervals.facts(value, subject),
};

/** A value is a constant, else one of the disjoint `shapes`, else top. */
function constantsOr(shapes: readonly Interval[]): ValueDomain<Interval> {
  const round = (value: Interval): Interval =>
    value.lower >= value.upper
      ? value
      : (shapes.find((shape) => intervals.leq(value, shape)) ?? intervals.top);
  const roundBoth = ([left, right]: readonly [Interval, Interval]): [Interval, Interval] => [
    round(left),
    round(right),
  ];
  const join = (a: Interval, b: Interval): Interval => round(intervals.join(a, b));
  return {
    ...intervals,
    join,
    meet: (a, b) => round(intervals.meet(a, b)),
    widen: join,
    narrow: (_previous, next) => next,
    forward: (op, left, right) => round(intervals.forward(op, left, right)),
    backward: (op, left, right, result) => roundBoth(intervals.backward(op, left, right, result)),
    assumeComparison: (op, left, right) => roundBoth(intervals.assumeComparison(op, left, right)),
    abstract: (set) => round(intervals.abstract(set)),
  };
}
