import assert from "node:assert/strict";
import { solveDataflow, type DataflowName } from "../../server/src/dataflow/analyses";
import { flowOf } from "../../server/src/dataflow/flow";
import { finish } from "../../server/src/semantics/task";
import { parse } from "../../server/src/syntax/parser";

type Column = "kill" | "gen" | "entry" | "exit";

/** One column of the table, by label. */
function columnOf(name: DataflowName, column: Column, text: string): string[] {
  const flow = finish(flowOf(parse(text)));
  const solution = finish(solveDataflow(flow, name));
  return flow.nodes
    .filter((node) => node.label !== undefined)
    .map((node) => solution.print(solution[column](node)).join(", "));
}

/** What holds just before the last statement. */
const atLast = (name: DataflowName, text: string) => columnOf(name, "entry", text).at(-1);

suite("live variables", () => {
  test("the textbook's table", () => {
    const text = "x := 2; y := 4; x := 1; if (y > x) then z := y else z := y * y; x := z";
    assert.deepEqual(columnOf("live", "entry", text), ["", "", "y", "x, y", "y", "y", "z"]);
    assert.deepEqual(columnOf("live", "exit", text), ["", "y", "x, y", "y", "z", "z", ""]);
    assert.deepEqual(columnOf("live", "kill", text), ["x", "y", "x", "", "z", "z", "x"]);
    assert.deepEqual(columnOf("live", "gen", text), ["", "", "", "x, y", "y", "y", "z"]);
  });

  test("writing one cell leaves the array live", () => {
    const text = "array a[2]; a[0] := 1; a[1] := 2; print(a[0]);";
    assert.deepEqual(columnOf("live", "exit", text), ["a", "a", "a", ""]);
  });

  test("a call reads what its callees read, and kills only its target", () => {
    const text = "proc g() { print(u); v := 0; } proc f() { call g(); } w := f(); print(v + w);";
    assert.equal(columnOf("live", "entry", text).at(-2), "u, v");
  });

  test("print_all and broken text read variables too", () => {
    assert.deepEqual(columnOf("live", "exit", "x := 1; y := 2; print_all"), ["x", "x, y", ""]);
    assert.equal(columnOf("live", "exit", "x := 1;\ny := x +;\n")[0], "x, y");
  });
});

suite("reaching definitions", () => {
  test("round a loop", () => {
    const text = "p := 1; while (n > 0) { p := p * n; n := n - 1; }";
    assert.deepEqual(columnOf("reaching", "entry", text), [
      "n@?, p@?",
      "n@?, n@4, p@1, p@3",
      "n@?, n@4, p@1, p@3",
      "n@?, n@4, p@3",
    ]);
    assert.equal(columnOf("reaching", "kill", text)[0], "p@?, p@1, p@3");
  });

  test("a callee's assignment may reach the caller, and kills nothing there", () => {
    assert.equal(atLast("reaching", "proc f() { g := 1; } g := 0; call f(); skip;"), "g@1, g@2");
  });

  test("a cell's assignment adds to the array's definitions, also through a parameter", () => {
    const text = "proc f(s) { s[0] := 1; } array a[2]; a[1] := 0; call f(a); skip;";
    assert.equal(atLast("reaching", text), "a@1, a@2, a@3");
  });
});

suite("available expressions", () => {
  test("the greatest solution round a loop", () => {
    const text = "s := u + v; t := u * w; while (t > u + v) { w := w - 1; s := u + v; }";
    assert.deepEqual(columnOf("available", "entry", text), [
      "",
      "u + v",
      "u + v",
      "u + v",
      "u + v",
    ]);
    assert.equal(columnOf("available", "kill", text)[3], "u * w, w - 1");
    assert.equal(columnOf("available", "gen", text)[3], "");
  });

  test("neither a choice nor what a test may skip is available", () => {
    const text = "x := rand() + 1; if (a + 1 > 0 && b + 1 > 0) { } skip;";
    assert.equal(atLast("available", text), "a + 1");
  });

  test("a write spoils the cells of every array that may be the same one", () => {
    const text = "proc f(s, t) { x := s[0] + k; y := k * 2; t[1] := 5; skip; }";
    assert.equal(atLast("available", text), "k * 2");
  });

  test("a call spoils what its callee may change", () => {
    const text = "proc f() { g := 0; } x := g + 1; y := h + 1; call f(); skip;";
    assert.equal(atLast("available", text), "h + 1");
  });
});

suite("very busy expressions", () => {
  test("those on both branches", () => {
    const text = "if (c > 0) { x := m * n; y := m + 1; } else { m := m * n; y := m + 1; }";
    assert.deepEqual(columnOf("very-busy", "entry", text), [
      "m * n",
      "m * n, m + 1",
      "m + 1",
      "m * n",
      "m + 1",
    ]);
  });

  test("none past a call that may halt", () => {
    const text = "proc f() { halt; } call f(); x := a + b;";
    assert.deepEqual(columnOf("very-busy", "entry", text), ["", "", "a + b"]);
  });
});
