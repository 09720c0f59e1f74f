/** Counts what an edit makes the session do again. */
import assert from "node:assert/strict";
import { Session } from "../../../server/src/analysis/session";
import { hintsIn } from "../../../server/src/ide/hints";
import { finish } from "../../../server/src/semantics/task";
import type { Statement } from "../../../server/src/syntax/tree";
import { workload } from "../../bench/workload";

function afterEdit(text: string, old: string, replacement: string) {
  const session = new Session();
  const before = session.update(text);
  finish(before.deepen());
  assert.ok(text.includes(old));
  return { session, before, after: session.update(text.replace(old, replacement)) };
}

/** The first line of each statement that was analysed again. */
function workAfter(text: string, old: string, replacement: string) {
  const { session, after } = afterEdit(text, old, replacement);
  finish(after.deepen());
  const lines = (statements: readonly Statement[]) =>
    statements
      .toSorted((a, b) => a.start - b.start)
      .map(({ start, end }) => after.program.text.slice(start, end).split("\n")[0]);
  return { quick: lines(session.work.quick), deep: lines(session.work.deep) };
}

function checkSteadyHints(
  text: string,
  old: string,
  replacement: string,
  expected: readonly string[],
) {
  const { after } = afterEdit(text, old, replacement);
  const options = { invariants: true, checks: true, values: false, maxLength: 60 };
  const labels = () =>
    hintsIn(after, { start: 0, end: after.program.text.length }, options).map(({ label }) => label);
  const early = labels();
  finish(after.deepen());
  for (const label of expected) {
    const count = (all: string[]) => all.filter((own) => own.includes(label)).length;
    assert.ok(count(early) > 0, `No "${label}" in ${early.join(" | ")}`);
    assert.equal(count(early), count(labels()));
  }
}

suite("an edit costs what it changes", () => {
  const [flat, looped] = [workload(240), workload(240, { inOneLoop: true })];

  test("lines that only move cost nothing", () => {
    for (const text of [flat, looped]) {
      assert.deepEqual(workAfter(text, "total := 0;", "// A remark.\n\ntotal := 0;"), {
        quick: [],
        deep: [],
      });
    }
  });

  test("only the changed statement is parsed again", () => {
    for (const text of [flat, looped]) {
      assert.ok(afterEdit(text, "s5 := 5;", "s5 := s5 * 5;").session.work.piecesRead <= 2);
    }
  });

  test("a changed block is analysed again, and no other", () => {
    const { quick, deep } = workAfter(flat, "s5 := 5;", "s5 := 6;");
    assert.ok(quick.includes("while (i5 < n5) {") && deep.includes("while (i5 < n5) {"));
    for (const line of [...quick, ...deep]) assert.match(line, /\b[nis]5\b/);
  });

  test("of the later blocks, only the statements that read its results are", () => {
    const { quick, deep } = workAfter(flat, "1017 /", "17 /");
    assert.deepEqual(quick, [
      "total := total + 17 / (i17 + 1)",
      "total := total + 1018 / (i18 + 1)",
      "total := total + 1019 / (i19 + 1)",
    ]);
    for (const line of deep) assert.match(line, /\b[nis]17\b/);
  });

  test("reuse reaches inside a loop", () => {
    const { quick, deep } = workAfter(looped, "s5 := 5;", "s5 := 6;");
    assert.ok(quick.includes("while (i5 < n5) {"));
    for (const line of [...quick, ...deep]) assert.match(line, /\b[nis]5\b|round < 10/);
  });

  test("hints need nothing past the viewport", () => {
    const { session, after } = afterEdit(flat, "total := 0;", "total := 1;");
    after.checks({ start: 0, end: flat.indexOf("n2 :=") - 1 });
    assert.equal(session.work.quick.length, 3);
  });

  test("an edit to a procedure reaches only the callers whose results change", () => {
    const text = `proc sign(v) { if (v < 0) { return -1; } return 1; }
proc up() { int r; r := sign(5); return r; }
proc down() { int r; r := sign(-5); return r; }
a := up();
b := down();`;
    const { quick } = workAfter(text, "return -1", "return -2");
    assert.ok(quick.includes("b := down()") && quick.includes("r := sign(-5)"));
    assert.ok(!quick.includes("a := up()") && !quick.includes("r := sign(5)"));
  });
});

suite("hints that an edit can't affect are there before the deep tier has run", () => {
  for (const lines of [36, 240]) {
    test(`in ${lines} lines`, () => {
      checkSteadyHints(workload(lines), "s1 := 1;", "s1 := 2;", ["i0 ≤ n0", "i2 ≤ n2"]);
    });
  }
  test("inside a long loop", () => {
    checkSteadyHints(workload(240, { inOneLoop: true }), "s1 := 1;", "s1 := 2;", [
      "i0 ≤ n0",
      "i2 ≤ n2",
    ]);
  });
  test("while a statement is being typed", () => {
    checkSteadyHints(workload(24), "n1 :=", "x :=\n;n1 :=", ["i0 ≤ n0", "i1 ≤ n1", "✓"]);
  });
  test("but a fact that the edit makes false is gone at once", () => {
    const text = "y := x;\nassume(x > 0);\nassert(y > 0);";
    for (const replacement of ["", "x := 1; assume(x > 0);"]) {
      assert.equal(
        afterEdit(text, "assume(x > 0);", replacement).after.checks()[0].verdict,
        "unknown",
      );
    }
  });
});
