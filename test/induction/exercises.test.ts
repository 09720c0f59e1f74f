import assert from "node:assert/strict";
import { analyze } from "../../server/src/analysis/session";
import { printCondition } from "../../server/src/syntax/print";
import { statementsOf } from "../relational/regions";
import { assertSound } from "../support/soundness";
import { EXERCISES } from "./support";

function invariantOf(text: string) {
  const analysis = analyze(text);
  const loop = statementsOf(analysis.program).findLast(({ kind }) => kind === "while")!;
  return analysis.stateAt(loop, "head").facts().map(printCondition);
}

function verdictsOf(text: string) {
  return new Set(
    analyze(text)
      .checks()
      .map(({ verdict }) => verdict),
  );
}

suite("exercises are proved with no invariant given", () => {
  for (const [name, text] of EXERCISES) {
    test(name, () => {
      const analysis = analyze(text);
      assert.deepEqual(
        new Set(analysis.checks().map(({ verdict }) => verdict)),
        new Set(["proved"]),
      );
      assertSound(text, analysis);
    });
  }
});

suite("their off-by-one twins are refuted", () => {
  const twins = [
    ["minimum-of-a-slice", "i <= u", "i < u"],
    ["place-of-the-maximum", "i := 1", "i := 2"],
    ["maximum-from-the-end", "i > 0", "i > 1"],
    ["search-with-break", "i < n", "i <= n"],
    ["search-for-the-first", "i := 0", "i := 1"],
    ["binary-search", "lo <= hi", "lo < hi"],
    ["lower-bound", "hi := mid", "hi := mid - 1"],
    ["fill-downward", "i >= 0", "i > 0"],
    ["two-halves", "i < 8", "i < 7"],
    ["copy-downward", "i := n", "i := n - 1"],
    ["insertion-sort", "j >= 0", "j > 0"],
    ["triangular-numbers", "i < n", "i <= n"],
  ];
  for (const [name, right, wrong] of twins) {
    test(`${name}, with ${wrong}`, () => {
      assert.ok(verdictsOf(EXERCISES.get(name)!.replace(right, wrong)).has("refuted"));
    });
  }
});

suite("the reported invariant", () => {
  const withoutAssertions = (name: string) => EXERCISES.get(name)!.replace(/assert\(.*\);/g, "");

  test("speaks of the cells even when nothing is asserted", () => {
    const facts = invariantOf(withoutAssertions("minimum-of-a-slice"));
    assert.ok(facts.includes("forall k in l..i - 1: b <= a[k]"), facts.join(" && "));
  });

  test("solves a polynomial equality for the variable that grows fastest", () => {
    const facts = invariantOf(EXERCISES.get("square-root")!);
    assert.ok(facts.includes("s == a * a + 2 * a + 1"), facts.join(" && "));
  });

  test("is a polynomial rather than a list of cases, for a sum with a constant bound", () => {
    const facts = invariantOf(
      "s := 0; i := 0; while (i < 5) { s := s + i; i := i + 1; } assert(s == 10);",
    );
    assert.ok(facts.includes("2 * s == i * i - i"), facts.join(" && "));
  });

  test("keeps what an earlier loop left, in terms of that loop's limit", () => {
    const facts = invariantOf(withoutAssertions("two-halves"));
    assert.deepEqual(
      facts.filter((fact) => fact.startsWith("forall")),
      ["forall k in 4..i - 1: p[k] == 2", "forall k in 0..3: p[k] == 1"],
    );
  });

  test("names its quantifier apart from the program's variables", () => {
    const text = "assume(n >= 0); array a[n]; k := 0; while (k < n) { a[k] := k; k := k + 1; }";
    assert.ok(invariantOf(text).includes("forall j in 0..k - 1: a[j] == j"));
  });

  test("leaves out true guesses that no proof needs", () => {
    assert.deepEqual(
      invariantOf(EXERCISES.get("product-by-addition")!).filter((fact) => fact.includes("||")),
      [],
    );
  });
});

test("in a procedure that nobody calls, two arrays may be one", () => {
  const text =
    "proc p(a, b) { assume(len(a) > 0 && len(b) > 0); a[0] := 1; b[0] := 2; assert(a[0] == 1); }";
  assert.deepEqual(verdictsOf(text), new Set(["proved", "unknown"]));
});

test("a half-typed line in a loop costs only the facts on what it names", () => {
  const text = EXERCISES.get("fill-downward")!.replace("i := i - 1;", "i := i - 1;\n  other := ");
  assert.ok(invariantOf(text).some((fact) => fact.startsWith("forall")));
  assert.deepEqual(verdictsOf(text), new Set(["proved"]));
});
