import assert from "node:assert/strict";
import type { RawOptions } from "../../server/src/analysis/options";
import { compareDomains } from "../../server/src/ide/compare";
import { hoverAt } from "../../server/src/ide/hover";
import { toPlainText } from "../../server/src/ide/prose";
import { finish } from "../../server/src/semantics/task";
import { assertIncludes, fixture } from "../support/fixture";

/** On one line. */
function hoverOn(marked: string, flags: RawOptions = {}): string | undefined {
  const { analysis, offset } = fixture(marked, flags);
  const hover = hoverAt(analysis, offset);
  return hover && toPlainText(hover.prose).replace(/\s+/g, " ");
}

function checkHover(marked: string, ...expected: string[]) {
  assertIncludes(hoverOn(marked), ...expected);
}

suite("hover", () => {
  test("on a variable: its interval and sign, and then the store", () => {
    const text = "n := 5; i := 0; while ($0i < 10) i := i + 2;";
    checkHover(text, "i ∈ [0, 10]: non-negative, even Store at the loop's head:", "n = 5");
    checkHover("print($0n);", "n ∈ (−∞, +∞): any integer");
  });

  test("on the rest of an assignment: as on its target", () => {
    checkHover("i := rand(0, 9); i $0+= 1;", "i ∈ [0, 9] → i ∈ [1, 10]");
    checkHover("i := 3; i$0++;", "i = 3 → i = 4");
    checkHover("i := 3; $0read i;", "i = 3 → i ∈ (−∞, +∞)");
  });

  test("on a cell: the facts on it, and no claim that it is any integer", () => {
    const shown = hoverOn("array a[2]; a[1] := 6; print(a$0[1]);");
    assertIncludes(shown, "a[1] = 6");
    assert.doesNotMatch(shown!, /any integer/);
  });

  test("on `proc`: as on the procedure's name", () => {
    checkHover("$0proc triple(v) { return 3 * v; }", "proc triple(v) returns 3·v");
  });

  test("a stride without a remainder is a multiple", () => {
    checkHover("x := 3 * n; print($0x);", "a multiple of 3");
  });

  test("on a target: before and after", () => {
    checkHover(
      "i := rand(0, 9); $0i := i + 1;",
      "i ∈ [0, 9] → i ∈ [1, 10]: non-negative → positive",
    );
    checkHover("int $0x = -4;", "x = −4: negative");
    checkHover("x := 1; $0x := 1 / 0;", "x = 1 → no run gets further");
  });

  test("in a finite domain: the element", () => {
    assertIncludes(
      hoverOn("x := 4; y := -3; $0x := x + y;", { domain: "flat-sign" }),
      "In flat-sign: pos → ⊤",
    );
  });

  test("on an operator: the expression's value, and its check", () => {
    checkHover("x := rand(1, 3); y := 1 + x $0* 2;", "x * 2 ∈ [2, 6]: positive, even");
    checkHover(
      "x := rand(1, 3); y := 6 $0/ x;",
      "6 / x ∈ [2, 6]",
      "Proved: the divisor x is not zero",
    );
    checkHover("x := rand(1, 3); if (x $0> 0) skip;", "x > 0 is always true");
    checkHover("x := rand(1, 3); if (x $0> 3) skip;", "x > 3 is always false");
    checkHover("x := rand(1, 3); if (x $0> 2) skip;", "may be true or false");
  });

  test("on an operator that a spelling implies", () => {
    checkHover("x := 5; x $0+= 2;", "Store afterwards: x = 7");
    checkHover("while ($0?) skip;", "? may be true or false");
  });

  test("on while and if: the store on each way", () => {
    checkHover(
      "i := 0; $0while (i < 10) i++;",
      "invariant): 0 ≤ i ≤ 10",
      "body: 0 ≤ i ≤ 9",
      "exit: i = 10",
    );
    checkHover(
      "x := rand(0, 9); $0if (x < 5) skip; else x := 4;",
      "(then): 0 ≤ x ≤ 4",
      "(else): 5 ≤ x ≤ 9",
      "joined: 0 ≤ x ≤ 4",
    );
    checkHover("x := rand(0, 9); if x < 5 then skip $0else skip fi", "(else): 5 ≤ x ≤ 9");
    checkHover("for i := 1 $0to 3 do skip", "invariant): 1 ≤ i ≤ 4");
    assert.doesNotMatch(hoverOn("i := 0; repeat i++; $0until i > 3")!, /else|joined/);
  });

  test("in a procedure: the join, and each call site's store", () => {
    const text = "proc f(v) { return $0v; }\na := f(1);\nb := f(9);";
    checkHover(text, "v ∈ [1, 9]", "line 2, a := f(1): v = 1", "line 3, b := f(9): v = 9");
    checkHover("proc f(v) { return v + 1; } a := $0f(1);", "proc f(v) returns v + 1");
  });

  test("on an array and on a bound variable", () => {
    checkHover("array a[3]; $0a[2] := 0;", "len(a) = 3", "a[2] is within bounds");
    checkHover("assume(forall k in 0..n - 1: $0k >= 0);", "k takes each value in 0..n−1");
  });

  test("in dead code, and where there is nothing to say", () => {
    checkHover("halt; print($0x);", "Unreachable");
    for (const text of ["x := 1; // $0x", "x := $012;", "x := 1;\n$0\nskip"])
      assert.equal(hoverOn(text), undefined);
  });
});

suite("the cells of a loop", () => {
  const fill = (from: string, to: string, step = 1) =>
    `i := ${from}; while (i < ${to}) { p[i] := 0; i += ${step}; }\n`;
  const hoverOnFirst = (text: string) => hoverOn(text.replace("while", "$0while"))!;

  test("are shown, with a neighbour that keeps clear of them", () => {
    const hover = hoverOnFirst(`array p[8];\n${fill("0", "4")}${fill("4", "8")}`);
    assertIncludes(hover, "writes p[0..3]", "the one on line 3 touch disjoint cells");
  });

  test("may have symbolic ends, or a stride", () => {
    assertIncludes(
      hoverOnFirst(`assume(0 < m && m < n); array p[n];\n${fill("0", "m")}${fill("m", "n")}`),
      "writes p[0..m−1]",
      "disjoint",
    );
    assertIncludes(
      hoverOnFirst(`array p[8];\n${fill("0", "8", 2)}${fill("1", "8", 2)}`),
      "p[0..6] in steps of 2",
      "disjoint",
    );
    checkHover(
      "array a[9]; $0for (i = 1; i < 9; i++) a[i] := a[i - 1];",
      "writes a[1..8] and reads a[0..7]",
    );
  });

  test("are not called disjoint when they may overlap", () => {
    const overlapping = [
      `array p[8];\n${fill("0", "5")}${fill("4", "8")}`,
      `assume(0 < m && m < n); array p[n];\n${fill("0", "m")}m := m - 1;${fill("m", "n")}`,
      `proc f(p, q) {\n${fill("0", "4")}${fill("0", "4").replace("p[", "q[")}} array a[4]; call f(a, a);`,
      `array p[8]; proc g() { p[0] := 1; }\n${fill("0", "4")}while (?) call g();`,
    ];
    for (const text of overlapping) assert.doesNotMatch(hoverOnFirst(text), /disjoint/, text);
  });
});

suite("comparing domains", () => {
  test("gives what each knows of the variable at the cursor", () => {
    const { analysis, offset } = fixture(
      "// while-analyzer: domain=sign\ni := 0; while ($0i < 10) i := i + 2;",
    );
    const { title, rows } = finish(compareDomains(analysis.program, {}, offset));
    const knows = Object.fromEntries(rows.map(({ domain, knows }) => [domain, knows]));
    assert.equal(title, "i at the head of the loop on line 2");
    assert.deepEqual(
      [knows.auto, knows.parity, knows.constant],
      ["0 ≤ i ≤ 10, i is even", "i is even", "nothing"],
    );
  });
});
