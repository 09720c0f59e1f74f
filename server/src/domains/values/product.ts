import type { ValueDomain } from "../domain";
import {
  intersect,
  meaningOf,
  negate,
  restrict,
  summarizeSet,
  type IntegerSet,
} from "./integer-set";

export interface Pair<A, B> {
  readonly first: A;
  readonly second: B;
  /** Each side already knows all that it can learn from the other. */
  readonly isReduced: boolean;
}

/**
 * Both domains at once: after each operation, each side is cut down to what the two mean together.
 * A widened pair is left as it is, since reducing it could undo the jump and never let it settle.
 */
export function reducedProduct<A, B>(
  one: ValueDomain<A>,
  other: ValueDomain<B>,
): ValueDomain<Pair<A, B>> {
  type Value = Pair<A, B>;
  const bottom: Value = { first: one.bottom, second: other.bottom, isReduced: true };
  const unreduced = (first: A, second: B): Value => ({ first, second, isReduced: false });
  const meaning = ({ first, second }: Pick<Value, "first" | "second">): IntegerSet =>
    intersect(meaningOf(one, first), meaningOf(other, second));

  function reduce(a: A, b: B, members = meaning({ first: a, second: b })): Value {
    const first = restrict(one, a, members);
    const second = restrict(other, b, members);
    const isEmpty = one.isBottom(first) || other.isBottom(second);
    return isEmpty ? bottom : { first, second, isReduced: true };
  }

  function reduced(value: Value): Value {
    return value.isReduced ? value : reduce(value.first, value.second);
  }

  function reduceBoth(firsts: readonly [A, A], seconds: readonly [B, B]): [Value, Value] {
    return [reduce(firsts[0], seconds[0]), reduce(firsts[1], seconds[1])];
  }

  return {
    top: { first: one.top, second: other.top, isReduced: true },
    bottom,
    isBottom: (a) => one.isBottom(a.first) || other.isBottom(a.second),
    leq: (a, b) => one.leq(a.first, b.first) && other.leq(a.second, b.second),
    join: (a, b) => unreduced(one.join(a.first, b.first), other.join(a.second, b.second)),
    meet: (a, b) => reduce(one.meet(a.first, b.first), other.meet(a.second, b.second)),
    widen: (a, b, thresholds) =>
      unreduced(
        one.widen(a.first, b.first, thresholds),
        other.widen(a.second, b.second, thresholds),
      ),
    narrow: (a, b) => unreduced(one.narrow(a.first, b.first), other.narrow(a.second, b.second)),
    key: (a) => `${one.key(a.first)}&${other.key(a.second)}`,
    constant: (n) => reduce(one.constant(n), other.constant(n)),
    contains: (value, n) => one.contains(value.first, n) && other.contains(value.second, n),
    forward(op, left, right) {
      const [a, b] = [left, right].map(reduced);
      return reduce(one.forward(op, a.first, b.first), other.forward(op, a.second, b.second));
    },
    backward(op, left, right, result) {
      const [a, b, c] = [left, right, result].map(reduced);
      return reduceBoth(
        one.backward(op, a.first, b.first, c.first),
        other.backward(op, a.second, b.second, c.second),
      );
    },
    assumeComparison(op, left, right) {
      const [a, b] = [left, right].map(reduced);
      return reduceBoth(
        one.assumeComparison(op, a.first, b.first),
        other.assumeComparison(op, a.second, b.second),
      );
    },
    negate(value) {
      const { first, second } = reduced(value);
      return reduce(negate(one, first), negate(other, second));
    },
    summarize: (value) => summarizeSet(meaning(value)),
    facts(value, subject) {
      const { first, second } = reduced(value);
      if (implies(one, first, other, second)) return one.facts(first, subject);
      if (implies(other, second, one, first)) return other.facts(second, subject);
      return [...one.facts(first, subject), ...other.facts(second, subject)];
    },
    meaning,
    abstract: (set) => reduce(one.top, other.top, set),
    knowsCongruences: one.knowsCongruences || other.knowsCongruences,
    readsTestsExactly: one.readsTestsExactly || other.readsTestsExactly,
  };
}

function implies<A, B>(from: ValueDomain<A>, known: A, to: ValueDomain<B>, claim: B): boolean {
  return to.leq(restrict(to, to.top, meaningOf(from, known)), claim);
}
