import assert from "node:assert/strict";
import { buildGraph } from "../../server/src/dataflow/graph";
import { fixpointView } from "../../server/src/ide/fixpoint";
import { toDot } from "../../server/src/ide/fixpoint/dot";
import { toSvg } from "../../server/src/ide/fixpoint/svg";
import type { FixpointView } from "../../server/src/ide/fixpoint/view";
import { TABLE_FORMATS } from "../../server/src/ide/tables";
import { finish } from "../../server/src/semantics/task";
import { parse } from "../../server/src/syntax/parser";
import { assertIncludes, fixture } from "../support/fixture";

function viewOf(marked: string, flags = {}, subject?: string): FixpointView {
  const { analysis, offset } = fixture(marked, flags);
  return finish(fixpointView(analysis, offset, subject));
}

/** One point's cells, from round 1 on. */
function rowOf({ rounds }: FixpointView, point: number): string[] {
  const marks = { changed: "", widened: " ∇", narrowed: " Δ" };
  return rounds
    .slice(1)
    .map(({ cells }) => cells[point].parts.join(", ") + marks[cells[point].change ?? "changed"]);
}

const COUNTING = "int x = 0; while (x < 1000) { x = x + 1; }";

suite("the fixpoint panel's data", () => {
  test("the textbook's iteration table", () => {
    const text = "x = rand(0, 12);\ny = 42;\nwhile (x > 0) {\n  x = x - 2;\n  y = y + 4;\n}\n";
    const view = viewOf(text, { domain: "weak-sign" });
    const table = view.points.map((_, point) =>
      view.rounds.map(({ cells }) => cells[point].parts.join(", ").replace(/\w: /g, "")),
    );
    assert.deepEqual(table, [
      ["⊥", "⊤, ⊤", "⊤, ⊤", "⊤, ⊤"],
      ["⊥", "≥0, ⊤", "≥0, ⊤", "≥0, ⊤"],
      ["⊥", "≥0, ≥0", "⊤, ≥0", "⊤, ≥0"],
      ["⊥", "≥0, ≥0", "≥0, ≥0", "≥0, ≥0"],
      ["⊥", "⊤, ≥0", "⊤, ≥0", "⊤, ≥0"],
      ["⊥", "0, ≥0", "≤0, ≥0", "≤0, ≥0"],
    ]);
  });

  test("widening and narrowing steps are marked, and follow the options", () => {
    const plain = { domain: "interval", thresholds: "off", "widening-delay": 0 };
    const ascent = ["x = 0", "x ≥ 0 ∇", "x ≥ 0"];
    assert.deepEqual(rowOf(viewOf(COUNTING, { ...plain, narrowing: 0 }), 1), ascent);
    assert.deepEqual(rowOf(viewOf(COUNTING, plain), 1), [
      ...ascent,
      "0 ≤ x ≤ 1000 Δ",
      "0 ≤ x ≤ 1000",
    ]);
    const delayed = rowOf(viewOf(COUNTING, { ...plain, "widening-delay": 2 }), 1);
    assert.deepEqual(delayed.slice(0, 4), ["x = 0", "0 ≤ x ≤ 1", "0 ≤ x ≤ 2", "x ≥ 0 ∇"]);
  });

  test("only a finite domain has a Hasse diagram", () => {
    const { elements, covers } = viewOf("x := 1;", { domain: "parity" }).hasse!;
    const pairs = covers.map((pair) => pair.map((index) => elements[index].name).join(" < "));
    assert.deepEqual(pairs, ["⊥ < even", "⊥ < odd", "even < ⊤", "odd < ⊤"]);
    assert.equal(viewOf("x := 1;", { domain: "interval" }).hasse, undefined);
  });

  test("a classic analysis, and an unknown subject", () => {
    const view = viewOf("x := 1; while (x < n) { x := x + 1; }", {}, "live");
    assert.deepEqual(rowOf(view, 2), ["n, x", "n, x"]);
    assert.equal(viewOf("", {}, "constructor").subject, "stores");
  });

  test("a big file shows the loop or the procedure at the cursor", () => {
    const filler = "skip;\n".repeat(60);
    const loop = viewOf(`x := 5;\n${filler}while (x < 9) {\n  $0x := x + 1;\n}\n${filler}`);
    assert.equal(loop.part, "the loop on line 62");
    assert.deepEqual(
      loop.points.map(({ code }) => code),
      ["while x < 9", "x := x + 1", "skip"],
    );
    assert.equal(rowOf(loop, 0).at(-1), "5 ≤ x ≤ 9");
    const procedure = viewOf(`proc f(p) { $0return p + 1; }\n${filler}x := f(1);`);
    assert.equal(procedure.part, "the procedure f");
    assert.equal(rowOf(procedure, 1).at(-1), "p = 1, result = 2");
  });

  test("every place in a big file has a part, broken or not", () => {
    const body = "x := x + 1;\nif (x > 3) { y := ; }\n".repeat(15);
    const { analysis, text } = fixture(`proc f() {\n${body}}\nwhile (?) {\n${body}call f();\n}\n`);
    for (let offset = 0; offset <= text.length; offset += 41) {
      const { points } = finish(fixpointView(analysis, offset));
      assert.ok(points.length > 0 && points.length <= 40);
    }
  });
});

suite("users' text stays text", () => {
  const table = { title: "T", rows: [["a|b"], ["[x_1 < 2 && y' % 3] ⊤"]], notes: [] };

  test("in Markdown and LaTeX", () => {
    assertIncludes(TABLE_FORMATS.markdown(table), "| a\\|b |", "\\[x\\_1 \\< 2 \\&\\& y' % 3\\] ⊤");
    assertIncludes(
      TABLE_FORMATS.latex(table),
      "{}[x\\_1 \\(<\\) 2 \\&\\& y' \\% 3] \\(\\top\\) \\\\",
    );
  });

  test("in DOT and SVG", () => {
    const graph = finish(buildGraph(parse('assume(x /* "\\N &lt; </text> \u0007 */ < 1);')));
    assertIncludes(toDot(graph), '/* \\"\\\\N &amp;lt; </text> � */ < 1)"');
    assertIncludes(toSvg(graph), '/* "\\N &amp;lt; &lt;/text&gt; � */ &lt; 1)</text>');
  });
});
