import fs from "node:fs";
import fc from "fast-check";
import { fromRoot } from "../../scripts/paths";
import type { ValueDomain } from "../../server/src/domains/domain";
import { storeDomain } from "../../server/src/domains/registry";

export const ARITHMETIC = ["+", "-", "*", "/", "%"] as const;
export const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="] as const;

export function readExample(name: string): string {
  return fs.readFileSync(fromRoot("examples", name), "utf8");
}

export function valueDomain(name: string): ValueDomain<unknown> {
  return storeDomain(name, readExample).valueDomain!;
}

export function integers(from: number, to: number): bigint[] {
  return Array.from({ length: to - from + 1 }, (_, index) => BigInt(from + index));
}

const EDGES = [2n ** 53n, 2n ** 63n, 2n ** 4096n].flatMap((n) => [n, n + 1n, -n, -n - 1n]);

export const anyInteger = fc.oneof(
  { weight: 12, arbitrary: fc.bigInt(-12n, 12n) },
  { weight: 1, arbitrary: fc.constantFrom(...EDGES) },
);

/** Values made through the interface alone, so that any domain can be tested. */
export function valuesOf<V>(domain: ValueDomain<V>): fc.Arbitrary<V> {
  const constant = anyInteger.map((n) => domain.constant(n));
  const hull = fc
    .array(constant, { minLength: 1, maxLength: 3 })
    .map((all) => all.reduce((a, b) => domain.join(a, b)));
  const base = fc.oneof(
    { weight: 4, arbitrary: hull },
    { weight: 2, arbitrary: fc.constant(domain.top) },
    { weight: 2, arbitrary: fc.tuple(hull, hull).map(([a, b]) => domain.widen(a, b, [])) },
  );
  const tested = fc
    .tuple(fc.constantFrom(...COMPARISONS), base, constant)
    .map(([op, a, b]) => domain.assumeComparison(op, a, b)[0]);
  const computed = fc
    .tuple(fc.constantFrom(...ARITHMETIC), fc.oneof(base, tested), constant)
    .map(([op, a, b]) => domain.forward(op, a, b));
  return fc.oneof(base, tested, computed);
}

const CANDIDATES = [...integers(-15, 15), ...EDGES];

export function membersOf<V>(domain: ValueDomain<V>, value: V): bigint[] {
  return CANDIDATES.filter((n) => domain.contains(value, n));
}
