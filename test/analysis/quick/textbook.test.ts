import assert from "node:assert/strict";
import { analyze } from "../../../server/src/analysis/session";
import { printFacts } from "../../../server/src/syntax/print";
import type { While } from "../../../server/src/syntax/tree";
import { visitStatements } from "../../../server/src/syntax/walk";

const analysed = (options: string, text: string) =>
  analyze(`// while-analyzer: ${options}\n${text}`);

function checkFinal(options: string, text: string, expected: string) {
  assert.equal(printFacts(analysed(options, text).finalState().facts()), expected);
}

function checkHeads(options: string, text: string, ...expected: string[]) {
  const analysis = analysed(options, text);
  const loops: While[] = [];
  visitStatements(analysis.program.body, (own) => own.kind === "while" && loops.push(own));
  assert.deepEqual(
    loops.map((loop) => printFacts(analysis.stateAt(loop, "head").facts())),
    expected,
  );
}

suite("signs, constants and parity, as in the textbooks", () => {
  const rows = [
    ["flat-sign initial=zero", "x := 4; y := -3; z := x + y", "x > 0 && y < 0"],
    [
      "flat-sign initial=zero guards=decide",
      "x := 4; y := 3; if (x > y) then x := x + y else y := y - x",
      "x > 0",
    ],
    ["sign", "x = 0; while (?) { x = x + 1 }", "x >= 0"],
    ["sign", "assume(x > 0); assume(y <= 0); z := x - y; w := x - x", "x > 0 && y <= 0 && z > 0"],
    ["sign", "d := 0 * -1", "d == 0"],
    [
      "constant-sign guards=ignore",
      "a := 2; b := a * 3; if c > 0 then d := 1 else d := 2; e := d + b; f := d - b; g := 0 * c",
      "a == 2 && b == 6 && d > 0 && e > 0 && g == 0",
    ],
    ["parity", "x := 1; while (?) { x := x + 2 }; y := x * 2", "x % 2 != 0 && y % 2 == 0"],
    ["constant", "x := 1 - 1 - 1; if (?) y := 1 else y := 2", "x == -1"],
  ];
  for (const [options, text, expected] of rows) {
    test(`${options}: ${text}`, () => checkFinal(`domain=${options}`, text, expected));
  }

  test("a branch that a test rules out is unreachable, unless guards are ignored", () => {
    const isReached = (guards: string) => {
      const analysis = analysed(`domain=sign guards=${guards}`, "if (0 == 1) x = 1;");
      const [branch] = analysis.program.body.statements;
      assert.ok(branch.kind === "if");
      return analysis.stateAt(branch.thenBranch.statements[0], "before").isReachable;
    };
    assert.deepEqual(["refine", "decide", "ignore"].map(isReached), [false, false, true]);
  });
});

suite("widening", () => {
  const counting = "int x = 0; while (x < 1000) { x = x + 1; }";

  test("alone, it loses the upper bound", () => {
    checkHeads("domain=interval thresholds=off narrowing=0", counting, "x >= 0");
  });
  for (const options of ["", "thresholds=off", "narrowing=0"]) {
    test(`thresholds or narrowing bring it back: ${options || "both"}`, () => {
      checkHeads(`domain=interval ${options}`, counting, "0 <= x && x <= 1000");
      checkFinal(`domain=interval ${options}`, counting, "x == 1000");
    });
  }
  test("a delay that outlasts the loop keeps the exact bounds", () => {
    const text = "x := 0; while (x < 3) x := x + 1;";
    const options = "domain=interval thresholds=off narrowing=0 widening-delay=";
    checkHeads(`${options}2`, text, "x >= 0");
    checkHeads(`${options}3`, text, "0 <= x && x <= 3");
  });
  test("an inner loop doesn't widen what only the outer one changes", () => {
    const text = "i := 0; while (i < 10) { j := 0; while (j < 5) j := j + 1; i := i + 1; }";
    checkHeads(
      "domain=interval",
      text,
      "0 <= i && i <= 10",
      "0 <= i && i <= 9 && 0 <= j && j <= 5",
    );
  });
  test("it ends in every domain at every delay", () => {
    const text =
      "y := 100; z := 1; while (x >= 0) { x := x - y; y := y - z; z := -z; } assert(x < 0);";
    for (const domain of ["interval+congruence", "octagon", "polyhedra", "octagon+parity"]) {
      for (const delay of [0, 1, 2, 3, 7]) {
        const [check] = analysed(`domain=${domain} widening-delay=${delay}`, text).checks();
        assert.equal(check.verdict, "proved");
      }
    }
  });
});
