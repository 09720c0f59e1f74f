import assert from "node:assert/strict";
import fc from "fast-check";
import { combine, covers, describe, forEach, get, set } from "../../server/src/domains/stores/trie";
import type { Trie } from "../../server/src/domains/stores/trie";
import { propertySettings } from "../support/property";

// The first two have the same hash.
const NAMES = ["costarring", "liquid", "len(a)", "x#f", "α", ..."abcdefghijklmnopqrstuvwxyz"];

const edits = fc.array(
  fc.tuple(fc.constantFrom(...NAMES), fc.option(fc.nat(3), { nil: undefined })),
  { maxLength: 60, size: "max" },
);

const build = (entries): Trie<number> =>
  [...entries].reduce((trie, [name, value]) => set(trie, name, value), undefined);

const modelOf = (entries) =>
  new Map<string, number>([...new Map<string, number>(entries)].filter(([, n]) => n !== undefined));

function contents(trie: Trie<number>) {
  const found = new Map<string, number>();
  forEach(trie, (name, value) => found.set(name, value));
  return found;
}

suite("the persistent map of a store", () => {
  test("acts like a map, whatever its history", () => {
    const property = fc.property(edits, (history) => {
      const [trie, model] = [build(history), modelOf(history)];
      assert.deepEqual(contents(trie), model);
      for (const name of NAMES) assert.equal(get(trie, name), model.get(name));
      assert.equal(describe(trie, String), describe(build([...model].reverse()), String));
    });
    fc.assert(property, propertySettings(200));
  });

  test("combines and compares two maps name by name", () => {
    const property = fc.property(edits, edits, (first, second) => {
      const [a, b] = [build(first), build([...first.slice(5), ...second])];
      const [x, y] = [contents(a), contents(b)];
      const both = [...x].flatMap(([name, n]) =>
        y.has(name) ? [[name, Math.max(n, y.get(name)!)]] : [],
      );
      assert.deepEqual(contents(combine(a, b, "drop", Math.max)), modelOf(both));
      assert.deepEqual(contents(combine(a, b, "keep", Math.max)), modelOf([...x, ...y, ...both]));
      assert.equal(
        covers(a, b, (m, n) => m <= n),
        [...y].every(([name, n]) => x.get(name)! <= n),
      );
    });
    fc.assert(property, propertySettings(200));
  });

  test("looks only at what differs", () => {
    const large = build(Array.from({ length: 5000 }, (_, index) => [`v${index}`, index]));
    const changed = set(large, "v77", -1);
    const seen: number[] = [];
    const merged = combine(large, changed, "drop", (a, b) => (seen.push(b), a));
    assert.ok(covers(changed, large, (a, b) => (seen.push(a), a <= b)));
    assert.deepEqual(seen, [-1, -1]);
    assert.equal(merged, large);
  });
});
