import assert from "node:assert/strict";
import { Session } from "../../server/src/analysis/session";
import { applyEdits } from "../../server/src/ide/navigation";
import { showRun } from "../../server/src/ide/runs";
import { finish } from "../../server/src/semantics/task";

/** The expected values stand in the text, between `«` and `»`. */
function checkRun(marked: string, summary: string, n = 0n) {
  const text = marked.replace(/«.*?»/g, "");
  const witness = { inputs: new Map([["n", n]]), choices: [] };
  const run = finish(showRun(new Session().update(text), { witness }));
  const edits = run.hints
    .toSorted((a, b) => a.offset - b.offset)
    .map(({ offset, label }) => ({ start: offset, end: offset, text: `«${label}»` }));
  assert.equal(applyEdits(text, edits), marked);
  assert.equal(run.summary, summary);
}

suite("a run, shown line by line", () => {
  test("gives the first values and the last, and counts the tests", () => {
    checkRun(
      `i := 0;«i = 0»
       while (i < n) {«the body runs 9 times»
         if (i < 1) {«true once, false 8 times» print(i);«i = 0» }
         i := i + 1;«i = 1, 2, 3, …, 9»
       }`,
      "The run with n = 9 ends normally: i = 9, n = 9. It printed 0.",
      9n,
    );
  });

  test("shows cells, and where the run fails", () => {
    checkRun(
      "array a[2];«a = [?, ?]» a[1] := 7;«a = [?, 7]» a[n] := 1;«✗ fails here: len(a) = 2, n = 2»",
      "The run with n = 2 fails on line 1: an index or a length is out of bounds.",
      2n,
    );
  });

  test("says why a run is dropped or stopped", () => {
    checkRun(
      "assume(n > 0);«dropped here: n = 0»",
      "The run with n = 0 is dropped on line 1: it doesn't meet an assumption or a range.",
    );
    checkRun(
      "x := 1 +;«stopped here»",
      "The run was stopped on line 1: that line has a syntax error.",
    );
  });
});
