/** Two store domains at once, such as `octagon+parity`. */
import { arithmetic, compare, FALSE, literal, read } from "../../syntax/build";
import type { Condition, Expression } from "../../syntax/tree";
import { variablesOf } from "../../syntax/walk";
import type { Variable } from "../../syntax/variables";
import type { StoreDomain, ValueSummary } from "../domain";
import { simplify } from "../simplify";
import { between, intersection, type Range, snap, stride } from "./range";

export type StorePair<A, B> = readonly [A, B];

/**
 * After an assignment or a test, each side learns what the two together know of its variables.
 * Joins and widenings are not reduced, which could undo a widening and never let it settle.
 */
export function storeProduct<A, B>(
  one: StoreDomain<A>,
  other: StoreDomain<B>,
): StoreDomain<StorePair<A, B>> {
  type Pair = StorePair<A, B>;
  const bottom: Pair = [one.bottom, other.bottom];
  const isBottom = ([a, b]: Pair): boolean => one.isBottom(a) || other.isBottom(b);
  const pair = (a: A, b: B): Pair => (isBottom([a, b]) ? bottom : [a, b]);

  function summarize([a, b]: Pair, expression: Expression): ValueSummary | undefined {
    const [first, second] = [one.summarize(a, expression), other.summarize(b, expression)];
    return first && second && combined(first, second);
  }

  function reduce(store: Pair, variables: Iterable<Variable>): Pair {
    for (const variable of variables) {
      const known = summarize(store, read(variable));
      if (!known) return bottom;
      for (const fact of factsOf(known, read(variable))) {
        store = pair(one.assume(store[0], fact), other.assume(store[1], fact));
      }
    }
    return store;
  }

  return {
    top: [one.top, other.top],
    bottom,
    isBottom,
    leq: (p, q) => one.leq(p[0], q[0]) && other.leq(p[1], q[1]),
    join: (p, q) => pair(one.join(p[0], q[0]), other.join(p[1], q[1])),
    meet: (p, q) => pair(one.meet(p[0], q[0]), other.meet(p[1], q[1])),
    widen: (p, q, thresholds) =>
      pair(one.widen(p[0], q[0], thresholds), other.widen(p[1], q[1], thresholds)),
    narrow: (p, q) => pair(one.narrow(p[0], q[0]), other.narrow(p[1], q[1])),
    key: ([a, b]) => `${one.key(a)}&${other.key(b)}`,
    assign: ([a, b], target, value) =>
      reduce(pair(one.assign(a, target, value), other.assign(b, target, value)), [target]),
    assume: ([a, b], condition) =>
      reduce(pair(one.assume(a, condition), other.assume(b, condition)), variablesOf(condition)),
    forget: ([a, b], variable) => pair(one.forget(a, variable), other.forget(b, variable)),
    summarize,
    facts: (store, about) =>
      isBottom(store)
        ? [FALSE]
        : simplify([...one.facts(store[0], about), ...other.facts(store[1], about)]),
    focus: ([a, b], variables) => pair(one.focus(a, variables), other.focus(b, variables)),
    patch: ([a, b], variables, part) =>
      pair(one.patch(a, variables, part[0]), other.patch(b, variables, part[1])),
  };
}

/** Undefined when the two have no value in common. */
function combined(a: ValueSummary, b: ValueSummary): ValueSummary | undefined {
  const excludesZero = a.excludesZero || b.excludesZero;
  const { modulus, residue } = a.modulus > b.modulus ? a : b;
  const bounds = intersection(between(a.lower, a.upper), between(b.lower, b.upper));
  const { lower, upper } = snap(
    excludesZero ? withoutZero(bounds) : bounds,
    stride(modulus, residue),
  );
  if (lower !== undefined && upper !== undefined && lower > upper) return undefined;
  if (lower !== undefined && lower === upper && (lower - residue) % modulus !== 0n)
    return undefined;
  return { lower, upper, modulus, residue, excludesZero, name: a.name ?? b.name };
}

function withoutZero({ lower, upper }: Range): Range {
  return between(lower === 0n ? 1n : lower, upper === 0n ? -1n : upper);
}

function factsOf(
  { lower, upper, modulus, residue }: ValueSummary,
  subject: Expression,
): Condition[] {
  if (lower !== undefined && lower === upper) return [compare("==", subject, literal(lower))];
  const offset = residue === 0n ? subject : arithmetic("-", subject, literal(residue));
  return [
    ...(lower === undefined ? [] : [compare(">=", subject, literal(lower))]),
    ...(upper === undefined ? [] : [compare("<=", subject, literal(upper))]),
    ...(modulus > 1n
      ? [compare("==", arithmetic("%", offset, literal(modulus)), literal(0n))]
      : []),
  ];
}
