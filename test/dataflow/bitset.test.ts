import assert from "node:assert/strict";
import fc from "fast-check";
import * as sets from "../../server/src/dataflow/bitset";
import { propertySettings } from "../support/property";

const members = fc.array(fc.oneof(fc.nat(70), fc.nat(5000)), { maxLength: 30 });
const setOf = (items: number[]) => sets.unionOf(items, sets.singleton);
const sorted = (items: number[]) => [...new Set(items)].sort((a, b) => a - b);

suite("bit sets", () => {
  test("agree with lists", () => {
    const property = fc.property(members, members, (a, b) => {
      const check = (actual: sets.BitSet, expected: number[]) => {
        assert.deepEqual(sets.membersOf(actual), sorted(expected).reverse());
        assert.deepEqual(sets.membersOf(actual, 3), sorted(expected).reverse().slice(0, 3));
        assert.equal(sets.sizeOf(actual), sorted(expected).length);
        assert.ok(sets.equal(actual, setOf(expected)));
      };
      const isShared = (item: number) => b.includes(item);
      check(sets.union(setOf(a), setOf(b)), [...a, ...b]);
      check(sets.intersection(setOf(a), setOf(b)), a.filter(isShared));
      check(
        sets.difference(setOf(a), setOf(b)),
        a.filter((item) => !isShared(item)),
      );
      assert.equal(sets.equal(setOf(a), setOf(b)), `${sorted(a)}` === `${sorted(b)}`);
    });
    fc.assert(property, propertySettings(300));
  });

  test("an operation that changes nothing gives back the same object", () => {
    const set = setOf([1, 40, 900]);
    assert.equal(sets.union(set, setOf([40])), set);
    assert.equal(sets.difference(set, setOf([41, 4000])), set);
  });
});
