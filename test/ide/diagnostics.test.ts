import assert from "node:assert/strict";
import { analyze, Session } from "../../server/src/analysis/session";
import { diagnosticsOf } from "../../server/src/ide/diagnostics";
import { refutedAgain, witnessesOf } from "../../server/src/ide/witnesses";
import { finish } from "../../server/src/semantics/task";
import { assertIncludes, fixture, marking } from "../support/fixture";

/** The expected ranges are marked with `«` and `»`. Each expectation is `severity code: message`. */
function checkDiagnostics(marked: string, expected: string[], domain = "auto") {
  const { text, analysis } = fixture(marked.replace(/[«»]/g, ""), { domain });
  const diagnostics = diagnosticsOf(analysis);
  assert.deepEqual(
    diagnostics.map(({ severity, code, message }) => `${severity} ${code}: ${message}`),
    expected,
  );
  assert.equal(marking(text, diagnostics), marked);
  return diagnostics;
}

suite("diagnostics", () => {
  test("a proved check has none", () => {
    checkDiagnostics("array a[2]; a[1] := 4 / 2; assert(true);", []);
  });

  test("refuted: the inputs, the values there, and the path", () => {
    const [{ related }] = checkDiagnostics(
      "assume(n > 0); i := 0; while (i <= n) i := i + 1; «assert(i < 4)»;",
      ["error refuted: Assertion fails for n = 3: here i = 4."],
    );
    assertIncludes(related!.map(({ message }) => message).join(), "i = 0", "i = 4");
    checkDiagnostics("t := 9; m := t / «n»;", [
      "error refuted: Division fails for n = 0: the divisor n is zero.",
    ]);
    checkDiagnostics("array v[10]; x := «v[20]»;", [
      "error refuted: Array access fails: here len(v) = 10, so v[20] is out of bounds.",
    ]);
    checkDiagnostics("array v[«n»];", [
      "error refuted: Array declaration fails for n = -1: the length n is negative.",
    ]);
  });

  test("refuted on every run: the range too", () => {
    checkDiagnostics("x := rand(11, 20); «assert(x <= 10)»;", [
      "error refuted: Assertion fails: here x = 11. It fails whenever it is reached: x ∈ [11, 20] here, so x <= 10 never holds.",
    ]);
  });

  test("refuted on cells: the index that breaks it, and what the cell holds", () => {
    checkDiagnostics("array a[2]; a[0] := 1; a[1] := -4; «assert(forall k in 0..1: a[k] > 0)»;", [
      "error refuted: Assertion fails: here k = 1, a[1] = -4.",
    ]);
  });

  test("refuted in a procedure: the calls", () => {
    checkDiagnostics(
      "proc f(v) { «assert(v != 4)»; }\nproc g(v) { call f(v); }\ncall f(1);\ncall g(n);",
      ["error refuted: Assertion fails for n = 4: here v = 4. Call path: g (line 4) → f (line 2)."],
    );
  });

  test("many inputs of 0 don't crowd out the one that matters", () => {
    checkDiagnostics("print(a + b + c + d + e); «assert(n != 7)»;", [
      "error refuted: Assertion fails for n = 7, the other inputs 0.",
    ]);
  });

  test("failsIfReached: what is known", () => {
    checkDiagnostics(
      "x := rand(11, 20); if (y - y == 1) «assert(x <= 10)»;",
      [
        "error failsIfReached: Assertion fails whenever it is reached: x ∈ [11, 20] here, so x <= 10 never holds.",
      ],
      "interval",
    );
  });

  test("unknown: what is known, and where the fact was lost", () => {
    const [{ related }] = checkDiagnostics(
      "if (c > 0) d := 1; else d := -1;\ne := 10 / «d»;",
      [
        "warning unknown: Division may fail: d ∈ [−1, 1] here, which is not enough to show that the divisor d is not zero. The fact was lost at the join on line 1.",
      ],
      "interval",
    );
    assert.equal(related![0].start, 0);
    checkDiagnostics(
      "x := 1; «assert(x == 1)»;",
      [
        "warning unknown: Assertion may fail: x > 0 here, which is not enough to show that x == 1 holds.",
      ],
      "sign",
    );
  });

  test("unknown, though what is known would do: the domain is named as the cause", () => {
    checkDiagnostics(
      "x := 7; «assert(x >= 1)»;",
      [
        "warning unknown: Assertion may fail: x > 0 here. That implies that x >= 1 holds, but the sign domain is too coarse to see it.",
      ],
      "sign",
    );
  });

  test("before the deep tier ends, an open check says so", () => {
    const [{ message }] = diagnosticsOf(new Session().update("assert(n > 0);"));
    assertIncludes(message, "still being analysed");
  });

  test("an earlier witness refutes only a check that it still fails", () => {
    const witnesses = witnessesOf(analyze("assert(n != 7);").checks());
    const verdictsOn = (text: string) => {
      const early = new Session().update(text);
      return finish(refutedAgain(early, early.checks(), witnesses)).map(({ verdict }) => verdict);
    };
    assert.deepEqual(verdictsOn("assert(n > 0); assert(n != 7);"), ["unknown", "refuted"]);
    assert.deepEqual(verdictsOn("assert(n != 8);"), ["unknown"]);
  });

  test("broken text that may be a jump is named as the cause of a doubt", () => {
    for (const broken of ["brek", "bre", "y := break +", "goto out"]) {
      const text = `i := 0;\nwhile (i < 10) {\n  i++;\n  ${broken};\n}\nassert(i == 10);`;
      const { code, message, related } = diagnosticsOf(analyze(text)).at(-1)!;
      assert.deepEqual([code, related], ["unknown", []], broken);
      assertIncludes(message, "The syntax error on line 4 may be the cause.");
    }
  });

  test("unreachable code is faded once, with the reason", () => {
    const [{ faded }] = checkDiagnostics(
      "x := rand(1, 5); if (x > 5) { «y := 1; assert(y > 0)»; }",
      ["hint unreachable: Unreachable code: x ∈ [1, 5], so x > 5 is always false."],
    );
    assert.equal(faded, true);
    checkDiagnostics(
      "assume(false);\n«skip»; proc f() { skip; } «skip»;",
      Array(2).fill(
        "hint unreachable: Unreachable code: no run satisfies the assumption on line 1.",
      ),
    );
    checkDiagnostics("x := 0; if (x != 0 && 9 / «x» > 1) {}", [
      "hint unreachable: Division is unreachable: no run gets here.",
    ]);
  });

  test("an endless loop is named, once", () => {
    checkDiagnostics("i := 0; «while (i != 7)» i := i + 2;\n«print(i)»;", [
      "warning endless-loop: This loop never exits: i ∈ [0, +∞), i is even, so i != 7 is always true.",
      "hint unreachable: Unreachable code: no run leaves the loop on line 1.",
    ]);
    checkDiagnostics("while (true) { «while (true) {» } }", [
      "information endless-loop: This loop never exits: no run reaches a way out.",
    ]);
    checkDiagnostics("while (true) { if (?) halt; }", []);
    checkDiagnostics("while (true) { assume(false); }", []);
    checkDiagnostics("proc f() { while (true) { if (?) return 1; } }", []);
  });

  test("a missing brace brings no warnings with it", () => {
    for (const text of [
      "i := 0;\nwhile (i < 9) {\n  assert(i >= 0);\nassert(i == 9);",
      "while (true) {\nx := 1 / n;\nprint(x);",
    ]) {
      assert.deepEqual(
        diagnosticsOf(fixture(text).analysis).map(({ code }) => code),
        ["syntax"],
      );
    }
  });

  test("a syntax error and a bad option are placed", () => {
    const { text, analysis } = fixture("// while-analyzer: initial=one\nx := * 2;");
    const diagnostics = diagnosticsOf(analysis);
    assert.deepEqual(
      diagnostics.map(({ code }) => code),
      ["option", "syntax"],
    );
    assertIncludes(marking(text, diagnostics), "«initial=one»");
  });
});
