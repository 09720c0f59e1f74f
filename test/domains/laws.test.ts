/** One suite for every value domain. A domain that is added to the registry gets it unasked. */
import assert from "node:assert/strict";
import fc from "fast-check";
import type { ValueDomain } from "../../server/src/domains/domain";
import { DOMAIN_NAMES } from "../../server/src/domains/registry";
import { hasMember, meaningOf, negate } from "../../server/src/domains/values/integer-set";
import { calculate, holds } from "../../server/src/semantics/values";
import { read } from "../../server/src/syntax/build";
import type { Formula } from "../../server/src/syntax/walk";
import { propertySettings } from "../support/property";
import { anyInteger, ARITHMETIC, COMPARISONS, integers, membersOf } from "./support";
import { valueDomain, valuesOf } from "./support";

const NAMES = [
  ...DOMAIN_NAMES.filter(valueDomain),
  "digits.lattice",
  "thirds.lattice",
  "interval+parity",
  "sign+parity",
  "interval+congruence+sign",
  "constant-sign+thirds.lattice",
];

for (const name of NAMES) suite(`the laws of ${name}`, () => laws(valueDomain(name)));

function laws<V>(domain: ValueDomain<V>) {
  const value = valuesOf(domain);
  const members = (a: V) => membersOf(domain, a);
  const show = (...values: V[]) => values.map((a) => domain.key(a)).join("  ");
  const assertBelow = (a: V, b: V) => domain.leq(a, b) || assert.fail(`not below: ${show(a, b)}`);
  const assertSame = (a: V, b: V) => assertBelow(a, b) && assertBelow(b, a);
  const assertHas = (a: V, n: bigint) => domain.contains(a, n) || assert.fail(`${n} ∉ ${show(a)}`);
  const law = (title: string, arbitraries, check) =>
    test(title, () => {
      const property = fc.property(fc.tuple(...arbitraries), (drawn) => void check(...drawn));
      fc.assert(property, propertySettings(25));
    });
  const pairs = (op, a: V, b: V) =>
    members(a).flatMap((x) =>
      members(b).flatMap((y) => (y === 0n && "/%".includes(op) ? [] : [[x, y]])),
    );

  law("the order is a partial order that follows the meaning", [value, value, value], (a, b, c) => {
    assertBelow(a, a);
    assertBelow(domain.bottom, a);
    assertBelow(a, domain.top);
    assertBelow(a, domain.join(domain.join(a, b), c));
    if (domain.leq(a, b)) members(a).forEach((n) => assertHas(b, n));
    assert.equal(domain.key(a) === domain.key(b), domain.leq(a, b) && domain.leq(b, a));
    if (domain.isBottom(a)) assert.deepEqual(members(a), []);
  });

  law("join is the least upper bound", [value, value, value], (a, b, c) => {
    const joined = domain.join(a, b);
    assertBelow(a, joined);
    assertBelow(b, joined);
    assertSame(joined, domain.join(b, a));
    assertSame(domain.join(joined, c), domain.join(a, domain.join(b, c)));
    if (domain.leq(a, c) && domain.leq(b, c)) assertBelow(joined, c);
  });

  law("meet is the intersection", [value, value], (a, b) => {
    const met = domain.meet(a, b);
    assertBelow(met, a);
    assertBelow(met, b);
    assertSame(met, domain.meet(b, a));
    assert.deepEqual(
      members(met),
      members(a).filter((n) => domain.contains(b, n)),
    );
  });

  law("a constant holds its integer", [anyInteger], (n) => assertHas(domain.constant(n), n));

  law("forward operators cover every result", [value, value], (a, b) => {
    for (const op of ARITHMETIC) {
      const result = domain.forward(op, a, b);
      for (const [x, y] of pairs(op, a, b)) assertHas(result, calculate(op, x, y));
      assert.ok(domain.isBottom(domain.forward(op, a, domain.bottom)));
      assert.ok(domain.isBottom(domain.forward(op, domain.bottom, b)));
    }
    const [opposite, square] = [negate(domain, a), domain.square?.(a) ?? domain.top];
    for (const x of members(a)) {
      assertHas(opposite, -x);
      assertHas(square, x * x);
    }
  });

  law("backward operators keep every pair that fits", [value, value, value], (a, b, result) => {
    for (const op of ARITHMETIC) {
      const [left, right] = domain.backward(op, a, b, result);
      assertBelow(left, a);
      assertBelow(right, b);
      for (const [x, y] of pairs(op, a, b)) {
        if (domain.contains(result, calculate(op, x, y))) {
          assertHas(left, x);
          assertHas(right, y);
        }
      }
    }
  });

  law("comparisons keep every pair that passes", [value, value], (a, b) => {
    const all = pairs("-", a, b);
    for (const op of COMPARISONS) {
      const [left, right] = domain.assumeComparison(op, a, b);
      assertBelow(left, a);
      assertBelow(right, b);
      for (const [x, y] of all)
        if (holds(op, x, y)) {
          assertHas(left, x);
          assertHas(right, y);
        }
    }
  });

  law("facts and meaning are exact, and the summary covers", [value], (a) => {
    if (domain.isBottom(a)) return;
    const facts = domain.facts(a, read("v"));
    const meaning = meaningOf(domain, a);
    const { lower, upper, modulus, residue, excludesZero } = domain.summarize(a);
    for (const n of integers(-30, 30)) {
      const isMember = domain.contains(a, n);
      assert.equal(
        facts.every((fact) => evaluate(fact, n)),
        isMember,
        `${n} and ${show(a)}`,
      );
      assert.equal(
        meaning.some((part) => hasMember(part, n)),
        isMember,
      );
      if (!isMember) continue;
      assert.ok((lower ?? n) <= n && n <= (upper ?? n) && (n - residue) % modulus === 0n);
      assert.ok(n !== 0n || !excludesZero);
    }
  });

  const thresholds = fc.uniqueArray(fc.bigInt(-40n, 40n), { maxLength: 4 });
  const steps = fc.array(fc.tuple(fc.constantFrom(...ARITHMETIC), value), { maxLength: 3 });

  law("widening covers both sides and ends", [value, steps, thresholds], (start, body, stops) => {
    stops.sort((a, b) => Number(a - b));
    let head = start;
    for (let round = 0; ; round++) {
      const next = body.reduce((a, [op, operand]) => domain.forward(op, a, operand), head);
      if (domain.leq(next, head)) return;
      const widened = domain.widen(head, next, stops);
      assertBelow(head, widened);
      assertBelow(next, widened);
      head = widened;
      assert.ok(round < 40, `still growing: ${show(head)}`);
    }
  });

  law("narrowing lies between its sides", [value, value], (a, b) => {
    const next = domain.meet(a, b);
    const narrowed = domain.narrow(a, next);
    assertBelow(next, narrowed);
    assertBelow(narrowed, a);
  });

  test("narrowing ends on chains that never do", () => {
    const descents = [
      (a: V, n: bigint) => domain.assumeComparison(">", a, domain.constant(n))[0],
      (a: V, n: bigint) => domain.assumeComparison("<", a, domain.constant(-n))[0],
      (a: V) => domain.forward("*", a, domain.constant(2n)),
    ];
    for (const descend of descents) {
      let [current, changes] = [domain.top, 0];
      for (const n of integers(-50, 50)) {
        const narrowed = domain.narrow(current, domain.meet(current, descend(current, n)));
        if (!domain.leq(current, narrowed)) changes++;
        current = narrowed;
      }
      assert.ok(changes <= 8, `${changes} changes, down to ${show(current)}`);
    }
  });
}

function evaluate(node: Formula, v: bigint) {
  switch (node.kind) {
    case "variable":
      return v;
    case "literal":
      return node.value;
    case "arithmetic":
      return calculate(node.op, evaluate(node.left, v), evaluate(node.right, v));
    case "comparison":
      return holds(node.op, evaluate(node.left, v), evaluate(node.right, v));
    default:
      assert.fail(`a fact holds a ${node.kind}`);
  }
}
