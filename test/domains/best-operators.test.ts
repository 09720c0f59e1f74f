/** A finite domain's operators against the abstraction of enumerated concrete results. */
import assert from "node:assert/strict";
import fc from "fast-check";
import type { ValueDomain } from "../../server/src/domains/domain";
import { cellsOf } from "../../server/src/domains/finite/cells";
import type { FiniteDomain } from "../../server/src/domains/finite/finite-domain";
import { reaches } from "../../server/src/domains/finite/reaches";
import { hasMember } from "../../server/src/domains/values/integer-set";
import { calculate, holds } from "../../server/src/semantics/values";
import { propertySettings } from "../support/property";
import { ARITHMETIC, COMPARISONS, integers, valueDomain } from "./support";

const isDefined = (op, divisor) => divisor !== 0n || !"/%".includes(op);

/** The least value that covers the integers. */
function abstraction<V>(domain: ValueDomain<V>, numbers: Iterable<bigint>): V {
  return [...new Set(numbers)].reduce(
    (all, n) => domain.join(all, domain.constant(n)),
    domain.bottom,
  );
}

const REACH = {
  sign: 4,
  "flat-sign": 4,
  "weak-sign": 4,
  parity: 6,
  "thirds.lattice": 12,
  "digits.lattice": 24,
};

for (const [name, reach] of Object.entries(REACH)) {
  suite(`the operators of ${name} are the best ones`, () => {
    const domain = valueDomain(name) as FiniteDomain;
    const values = [...domain.elements.keys()];
    const label = (value) => domain.elements[value].name;
    // A quotient of two large numbers is large only when the first is far larger.
    const window = [...integers(-reach, reach), 1000n, -1000n];
    const members = values.map((value) => window.filter((n) => domain.contains(value, n)));
    const forEachPair = (check) => {
      for (const a of values) {
        for (const b of values) {
          check(
            a,
            b,
            members[a].flatMap((x) => members[b].map((y) => [x, y])),
          );
        }
      }
    };
    const assertBest = (found: readonly number[], kept: bigint[][], what: string) => {
      const best = found.map((_, side) =>
        abstraction(
          domain,
          kept.map((pair) => pair[side]),
        ),
      );
      assert.deepEqual(found.map(label), best.map(label), what);
    };

    test("forward", () => {
      forEachPair((a, b, pairs) => {
        for (const op of ARITHMETIC) {
          const results = pairs.flatMap(([x, y]) =>
            isDefined(op, y) ? [[calculate(op, x, y)]] : [],
          );
          assertBest([domain.forward(op, a, b)], results, `${label(a)} ${op} ${label(b)}`);
        }
      });
    });

    test("comparisons", () => {
      forEachPair((a, b, pairs) => {
        for (const op of COMPARISONS) {
          const kept = pairs.filter(([x, y]) => holds(op, x, y));
          assertBest(domain.assumeComparison(op, a, b), kept, `${label(a)} ${op} ${label(b)}`);
        }
      });
    });

    if (name.endsWith(".lattice")) return;
    test("backward", () => {
      forEachPair((a, b, pairs) => {
        for (const op of ARITHMETIC) {
          for (const result of values) {
            const kept = pairs.filter(
              ([x, y]) => isDefined(op, y) && domain.contains(result, calculate(op, x, y)),
            );
            const what = `${label(a)} ${op} ${label(b)} = ${label(result)}`;
            assertBest(domain.backward(op, a, b, result), kept, what);
          }
        }
      });
    });
  });
}

suite("the cells of any lattice", () => {
  test("reach each other just when some of their members do", () => {
    const cuts = fc.array(fc.bigInt(-12n, 12n), { maxLength: 3 });
    const window = integers(-400, 400);
    const property = fc.property(
      cuts,
      fc.bigInt(1n, 4n),
      fc.nat(),
      fc.nat(),
      (at, modulus, i, j) => {
        const cells = cellsOf(at, modulus);
        const [a, b] = [cells[i % cells.length], cells[j % cells.length]];
        const lefts = window.filter((n) => hasMember(a, n));
        const rights = window.filter((n) => hasMember(b, n) && -60n <= n && n <= 60n);
        for (const op of ARITHMETIC) {
          const results = new Set<bigint>();
          for (const y of rights.filter((n) => isDefined(op, n))) {
            for (const x of lefts) results.add(calculate(op, x, y));
          }
          for (const cell of cells) {
            const isReached = [...results].some((n) => hasMember(cell, n));
            const what = [a, b, cell].map((part) => Object.values(part).join()).join(` ${op} `);
            assert.equal(reaches(op, a, b, cell), isReached, what);
          }
        }
      },
    );
    fc.assert(property, propertySettings(15));
  });
});

suite("constant and constant-sign", () => {
  for (const name of ["constant", "constant-sign"]) {
    test(`the forward operators of ${name} are the best ones`, () => {
      const domain = valueDomain(name);
      const sets = [[0n], [1n], [-1n], [2n], [-7n], [1n, 2n], [-1n, -2n], [-1n, 1n]];
      const values = sets.map((set) => abstraction(domain, set));
      const members = (value) => integers(-16, 16).filter((n) => domain.contains(value, n));
      for (const op of ARITHMETIC) {
        for (const [a, b] of values.flatMap((left) => values.map((right) => [left, right]))) {
          const divisors = members(b).filter((y) => isDefined(op, y));
          const results = members(a).flatMap((x) => divisors.map((y) => calculate(op, x, y)));
          assert.equal(
            domain.key(domain.forward(op, a, b)),
            domain.key(abstraction(domain, results)),
            `${domain.key(a)} ${op} ${domain.key(b)}`,
          );
        }
      }
    });
  }
});
