import assert from "node:assert/strict";
import { analyze } from "../../../server/src/analysis/session";
import { printFacts } from "../../../server/src/syntax/print";
import type { Span } from "../../../server/src/syntax/tree";

const lineOf = (text: string, { start }: Span) => text.slice(0, start).split("\n").length;

function lossIn(text: string, domain = "interval") {
  const check = analyze(text, { flags: { domain } }).checks().at(-1)!;
  assert.equal(check.verdict, "unknown");
  const loss = check.loss();
  return loss && `${loss.by} on line ${lineOf(text, loss.at)}`;
}

suite("where a fact was lost", () => {
  test("at a join, through the assignments after it", () => {
    assert.equal(
      lossIn("skip;\nif (?) x := 1; else x := -1;\ny := 2 * x;\nz := 1 / y;"),
      "join on line 2",
    );
  });
  test("by widening, inside a branch", () => {
    const text =
      "x := 0; i := 0;\nif (?) {\nwhile (i < 5) { i++; x := x - 1; }\n}\nassert(x >= -5);";
    assert.equal(lossIn(text), "widening on line 3");
  });
  test("a finite domain doesn't widen", () => {
    assert.equal(
      lossIn("x := 2;\nwhile (?) x := 3 - x;\nassert(x > 0);", "sign"),
      "join on line 2",
    );
  });
  test("nor is widening to blame for what the domain can't express", () => {
    const text = "assume(n >= 0); i := 0;\nwhile (i < n) i++;\nassert(i == n);";
    assert.equal(lossIn(text), "join on line 2");
  });
  test("nowhere, when the domain never had it", () => {
    assert.equal(lossIn("if (?) x := rand(); else x := 1;\ny := x;\nassert(y == x);"), undefined);
  });
});

suite("procedures", () => {
  const text = `proc inverse(v) { return 100 / v; }
proc twice(w) { int r; r := inverse(w); return 2 * r; }
a := inverse(4);
b := twice(rand(0, 1));`;

  test("each call site has its own store", () => {
    const analysis = analyze(text, { flags: { domain: "interval" } });
    const { body } = analysis.program.procedures.get("inverse")!;
    assert.equal(printFacts(analysis.stateAt(body, "before").facts()), "0 <= v && v <= 4");
    assert.deepEqual(
      analysis
        .statesByCall(body, "before")
        .map(({ call, state }) => [lineOf(text, call), printFacts(state.facts())]),
      [
        [2, "0 <= v && v <= 1"],
        [3, "v == 4"],
      ],
    );
  });
  test("a check names the calls that lead to its failure", () => {
    const [check] = analyze(text).checks();
    assert.equal(check.verdict, "refuted");
    assert.deepEqual(
      check.callPath?.map((call) => lineOf(text, call)),
      [4, 2],
    );
  });
  test("a summary holds for any arguments, even if the parameter changes", () => {
    const analysis = analyze("proc double(v) { v := v + v; return v; } x := double(3);");
    const summary = analysis.summaryOf(analysis.program.procedures.get("double")!);
    assert.equal(printFacts(summary.slice(0, 1)), "result == 2 * v");
  });
});

suite("broken text", () => {
  const verdicts = (text: string) =>
    analyze(text)
      .checks()
      .map(({ verdict }) => verdict);

  test("a broken statement spoils only what it names", () => {
    assert.deepEqual(verdicts("x := 1; y := 1;\nx := 2 + ;\nassert(y == 1);\nassert(x == 1);"), [
      "proved",
      "unknown",
    ]);
  });
  test("nothing is proved where the nesting is a guess", () => {
    assert.deepEqual(verdicts("x := 1; assert(x == 1);\nwhile (?) {\nassert(x == 1);"), [
      "proved",
      "unknown",
    ]);
  });
});
