import assert from "node:assert/strict";
import { hintsIn, type HintOptions } from "../../server/src/ide/hints";
import { wholeText } from "../../server/src/ide/locate";
import { applyEdits } from "../../server/src/ide/navigation";
import { toPlainText } from "../../server/src/ide/prose";
import { assertIncludes, fixture } from "../support/fixture";

const DEFAULTS: HintOptions = { invariants: true, checks: true, values: false, maxLength: 60 };

function hintsOf(text: string, options: Partial<HintOptions> = {}, domain = "auto") {
  const { analysis } = fixture(text, { domain });
  return hintsIn(analysis, wholeText(analysis.program), { ...DEFAULTS, ...options });
}

/** The expected hints stand in the text, between `«` and `»`. */
function checkHints(marked: string, options: Partial<HintOptions> = {}, domain = "auto") {
  const text = marked.replace(/«.*?»/g, "");
  const edits = hintsOf(text, options, domain).map(({ offset, label }) => ({
    start: offset,
    end: offset,
    text: `«${label}»`,
  }));
  assert.equal(applyEdits(text, edits), marked);
}

suite("hints", () => {
  test("an invariant stands on its loop's line, in any spelling", () => {
    checkHints("i := 0;\nwhile (i < 10) {«0 ≤ i ≤ 10»\n  i := i + 1;\n}\nassert(i == 10);«✓»");
    checkHints("i := 0;\nwhile i < 10 do«0 ≤ i ≤ 10»\n  i := i + 1\nod");
    checkHints("i := 0;\nwhile (i < 10)«0 ≤ i ≤ 10»\n{\n  i++;\n}");
    checkHints("for i := 1 to 5 do«1 ≤ i ≤ 6»\n  skip");
    checkHints("i := 0;\nrepeat«0 ≤ i ≤ 9»\n  i := i + 1\nuntil i >= 10");
  });

  test("it leads with the counter, and leaves out what is not the loop's", () => {
    checkHints(
      "a := 7; j := 0; i := 0; while (i < 10) {«0 ≤ i ≤ 10, j = 2·i» j := j + 2; i := i + 1; }",
    );
    checkHints(
      "assume(0 <= low && low <= 5); i := low; while (i < 9) {«0 ≤ low ≤ i ≤ 9, low ≤ 5» i++; }",
    );
  });

  test("it is in the domain's own words", () => {
    checkHints("x := 1; while (?) {«x is odd» x := x + 2; }", {}, "parity");
    checkHints("x := 1; while (?) {«x > 0» x := x + 2; }", {}, "sign");
    checkHints("x := 1; while (?) {«nothing known» x := x + 2; }", {}, "constant");
  });

  test("it says what the cells hold", () => {
    const [{ label, tooltip }] =
      hintsOf(`assume(0 <= l && l <= u && u < n); array a[n]; i := l; b := a[l];
      while (i <= u) { if (a[i] < b) { b := a[i]; } i := i + 1; }`);
    assertIncludes(label, "l ≤ i ≤ u + 1", "∀k ∈ l..i−1: b ≤ a[k]");
    assertIncludes(toPlainText(tooltip!), "u < n");
  });

  test("it names a length as the loop does", () => {
    const start = "assume(n > 0); array a[n];";
    checkHints(`${start} i := n - 1; while (i >= 0) {«−1 ≤ i < n, n ≥ 1» print(a[i]); i--; }`);
    checkHints(`${start} i := 0; while (i < len(a)) {«0 ≤ i ≤ len(a), len(a) ≥ 1» i++; }`);
  });

  test("a long one is cut between facts, and its tooltip has them all", () => {
    const [{ label, tooltip }] = hintsOf("i := 0; j := 0; while (i < 10) { i++; j += 2; }", {
      maxLength: 15,
    });
    assert.equal(label, "0 ≤ i ≤ 10, …");
    assertIncludes(toPlainText(tooltip!), "j = 2·i");
  });

  test("only a proved assertion gets a tick, and dead code gets nothing", () => {
    checkHints("x := 4 / 2; assert(x == 2);«✓» assert(n > 0); halt; assert(true); while (?) skip;");
  });

  test("a procedure's header says what it returns", () => {
    checkHints("proc twice(v) {«returns 2·v» return v + v; } x := twice(3);");
    checkHints(
      "proc sign(v) {«returns 0 ≤ result ≤ 1» if (v > 0) return 1; return 0; } x := sign(n);",
      {},
      "interval",
    );
    checkHints("proc stop() {«never returns» halt; } call stop();");
  });

  test("each kind has its setting", () => {
    const only = { invariants: false, checks: false, values: true };
    checkHints("x := rand(1, 3);«1 ≤ x ≤ 3» y := n;«y ∈ ℤ» while (?) skip; assert(x > 0);", only);
  });

  test("only those in the range are made", () => {
    const { analysis, offset } = fixture("assert(true);\nassert(true);\n$0assert(true);");
    assert.equal(hintsIn(analysis, { start: offset, end: offset + 13 }, DEFAULTS).length, 1);
  });
});
