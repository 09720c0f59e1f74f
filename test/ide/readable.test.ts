import assert from "node:assert/strict";
import { readableFacts } from "../../server/src/ide/readable";
import { legibleParts } from "../../server/src/ide/values";
import { parseCondition } from "../../server/src/syntax/parser";

const CASES = {
  "0 <= i && i <= 10": "0 ≤ i ≤ 10",
  "i <= n && i >= 0 && n <= 99": "0 ≤ i ≤ n ≤ 99",
  "0 <= i && i <= n - 1": "0 ≤ i < n",
  "0 <= i": "i ≥ 0",
  "x >= y": "x ≥ y",
  "x <= 5 && 5 <= y": "x ≤ 5, y ≥ 5",
  "j == 2 * i && x != -1": "j = 2·i, x ≠ −1",
  "2 * s == i * i + i": "2·s = i² + i",
  "y == x * x * x": "y = x³",
  "y == a / b * c": "y = (a / b)·c",
  "y == a - (b - c) * -2": "y = a − (b − c)·(−2)",
  "x % 2 == 0 && y % 2 != 0": "x is even, y is odd",
  "(x - 1) % 3 == 0": "x ≡ 1 (mod 3)",
  "x % 3 == 1": "x % 3 = 1",
  "forall k in l..i - 1: b <= a[k]": "∀k ∈ l..i−1: b ≤ a[k]",
  "exists k in 0..len(a) - 1: a[k + 1] == b": "∃k ∈ 0..len(a)−1: a[k+1] = b",
  "forall k in 0..n: a[k] >= b": "∀k ∈ 0..n: b ≤ a[k]",
  "forall k in 0..n: a[k] > 0": "∀k ∈ 0..n: a[k] > 0",
  "2 * s - i * i - i == 0": "2·s = i² + i",
  "x == 0 || (y > 0 && z > 0)": "x = 0 ∨ (y > 0 ∧ z > 0)",
  "!(x < 0 || y < 0)": "x ≥ 0 ∧ y ≥ 0",
  true: "true",
};

suite("facts, as a person writes them", () => {
  for (const [condition, expected] of Object.entries(CASES)) {
    test(condition, () =>
      assert.equal(readableFacts([parseCondition(condition).condition!]), expected),
    );
  }

  test("several bounds with large coefficients are only counted", () => {
    const facts = ["x >= 0", ...[13, 17, 19].map((n) => `${n} * x <= 5 * y`)].map(
      (text) => parseCondition(text).condition!,
    );
    assert.deepEqual(legibleParts(facts), ["x ≥ 0", "3 more bounds with large coefficients"]);
    assert.deepEqual(legibleParts(facts.slice(1, 2)), ["13·x ≤ 5·y"]);
  });

  test("a huge number is cut, with its length", () => {
    const { condition } = parseCondition(`x == ${"9".repeat(100)}`);
    assert.equal(readableFacts([condition!]), "x = 9999999999…(100 digits)");
  });
});
