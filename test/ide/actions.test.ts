import assert from "node:assert/strict";
import { analyze } from "../../server/src/analysis/session";
import { actionsIn, domainEdits, quickFixesIn } from "../../server/src/ide/actions";
import { readingDiagnostics } from "../../server/src/ide/diagnostics";
import { pointAt, wholeText } from "../../server/src/ide/locate";
import { applyEdits } from "../../server/src/ide/navigation";
import { read } from "../../server/src/syntax/build";
import { parse } from "../../server/src/syntax/parser";
import { fixture } from "../support/fixture";

const I = read("i");

function withInvariant(marked: string): string | undefined {
  const { text, analysis, offset } = fixture(marked);
  const action = actionsIn(analysis, pointAt(offset)).find(({ kind }) => kind === "refactor");
  return action && applyEdits(text, action.edits);
}

suite("inserting the invariant", () => {
  const LOOPS = [
    "$0while (i < 9) {\r\n\ti := i + 1;\r\n}",
    "$0while (i < 9) i := i + 1; print(i);",
    "$0while (i < 9)\n  i := i + 1;\nprint(i);",
    "$0while (i < 9) if (?) { i++; } print(i);",
    "$0while i < 9 do i := i + 1; print i",
    "$0while i < 9 do\n  i := i + 1\nod",
    "$0while i < 9 do (i := i + 1); print i",
    "$0while i < 9 do begin i := i + 1 end; print i",
    "$0while [i < 9]^2 do [i := i + 1]^3",
    "$0while (i < 9) { int d = 1; i += d; }",
    "$0while (i < 9) { int i = 20; break; }",
    "if ? then $0while i < 9 do i := i + 1 else skip",
    "if (?) $0while (i < 9) i++; else skip;",
    "$0repeat i := i + 1 until i > 9",
    "$0do i++; while (i < 9);",
    "$0for i := 1 to 9 do print i",
    "% a comment\n$0while i < 9 do i := i + 2",
    "array a[9]; $0while (i < 9) { a[i] := 0; i++; }",
  ];
  for (const loop of LOOPS) {
    test(JSON.stringify(loop), () => {
      const before = fixture(`i := 0;\n${loop}`).analysis;
      const text = withInvariant(`i := 0;\n${loop}`)!;
      const after = analyze(text);
      assert.deepEqual([...after.program.errors, ...after.program.warnings], [], text);
      const assertions = after.checks().filter(({ site }) => site.kind === "assertion");
      assert.deepEqual(
        assertions.map(({ verdict }) => verdict),
        ["proved"],
        text,
      );
      assert.deepEqual(after.finalState().valueOf(I), before.finalState().valueOf(I), text);
    });
  }

  test("keeps the file's indentation and line ending", () => {
    const expected = "i := 0; while (i < 9) {\r\n\tassert(0 <= i && i <= 9);\r\n\ti := i + 1;\r\n}";
    assert.equal(withInvariant(`i := 0; ${LOOPS[0]}`), expected);
  });

  test("is offered only on the line of a loop with something to say", () => {
    assert.equal(withInvariant("i := 0; while (i < 9) {\n$0i++; }"), undefined);
    assert.equal(withInvariant("$0while (?) { i := rand(); }"), undefined);
  });
});

suite("switching domain", () => {
  const switched = (text: string) => applyEdits(text, domainEdits(parse(text), "sign"));

  test("adds the comment, or changes it", () => {
    assert.equal(switched("skip;\r\n"), "// while-analyzer: domain=sign\r\nskip;\r\n");
    assert.equal(
      switched("# while-analyzer: initial=zero"),
      "# while-analyzer: domain=sign initial=zero",
    );
    assert.equal(
      switched("(* while-analyzer: domain=interval + parity *)"),
      "(* while-analyzer: domain=sign *)",
    );
  });

  test("to auto is a quick fix where a named domain is in doubt", () => {
    const { analysis, offset } = fixture("x := 1; $0assert(x == 1);", { domain: "sign" });
    const fixes = actionsIn(analysis, pointAt(offset)).filter(({ kind }) => kind === "quickfix");
    assert.deepEqual(
      fixes.map(({ title }) => title),
      ["Analyse this file in the auto domain"],
    );
  });
});

suite("quick fixes", () => {
  test("mend a misspelt keyword and misleading indentation", () => {
    for (const text of [
      "whlie (x > 0) { x := x - 1; }",
      "while x > 0 do\n  x := x - 1;\n  y := y + 1",
    ]) {
      const analysis = analyze(text);
      const [fix] = quickFixesIn(readingDiagnostics(analysis), wholeText(analysis.program));
      assert.deepEqual(readingDiagnostics(analyze(applyEdits(text, fix.edits))), []);
    }
  });
});
