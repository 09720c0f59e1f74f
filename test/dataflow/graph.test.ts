import assert from "node:assert/strict";
import { buildGraph, type Node } from "../../server/src/dataflow/graph";
import { finish } from "../../server/src/semantics/task";
import { parse } from "../../server/src/syntax/parser";

/** Edges between labels. `end` is an exit, `_` has no label, and `T` and `F` are outcomes. */
function checkEdges(text: string, expected: string): void {
  const program = parse(text);
  assert.deepEqual(program.errors, []);
  const name = (node: Node) => node.label ?? (node.statement ? "_" : "end");
  const edges = finish(buildGraph(program))
    .nodes.flatMap((node) => node.outgoing)
    .map(({ from, to, when }) => {
      return `${name(from)}${when === undefined ? "" : when ? "T" : "F"}>${name(to)}`;
    });
  assert.equal(edges.join(" "), expected);
}

suite("the control-flow graph", () => {
  test("branches, with and without else", () => {
    checkEdges("if (x > 0) { y := 1; } else { y := 2; } z := y;", "1T>2 1F>3 2>4 3>4 4>end");
    checkEdges("if (x > 0) { y := 1; }", "1T>2 1F>end 2>end");
  });

  test("loops, with jumps and with an empty body", () => {
    checkEdges(
      "while (x > 0) { if (y > 0) { break; } if (z > 0) { continue; } halt; } skip;",
      "1T>2 1F>7 2T>3 2F>4 3>7 4T>5 4F>6 5>1 6>end 7>end",
    );
    checkEdges("while (x > 0) { }", "1T>1 1F>end");
  });

  test("the parts of a for header are labelled as they stand in the text", () => {
    checkEdges("for (i := 0; i < 3; i := i + 1) { continue; }", "1>2 2T>4 2F>end 3>2 4>3");
  });

  test("a repeat loop has one test, after its body", () => {
    checkEdges("repeat x := x - 1 until x < 0; skip", "_>1 1>2 2T>3 2F>_ 3>end");
    checkEdges("do { x--; } while (x > 0); skip;", "_>1 1>2 2T>_ 2F>3 3>end");
  });

  test("the step of for … to comes after the body", () => {
    checkEdges("for i := 1 to n do s := s + i; skip", "1>2 2T>3 2F>5 3>4 4>2 5>end");
  });

  test("the author's labels are kept, and the others count around them", () => {
    checkEdges(
      "[x := 1]^2; y := 2; z := 3; while [x > 0]^7 do skip",
      "2>1 1>3 3>7 7T>4 7F>end 4>7",
    );
  });

  test("a declaration without a value has no label", () => {
    checkEdges("int x; x := 1;", "_>1 1>end");
  });

  test("a procedure is a part of its own", () => {
    checkEdges("proc f(p) { return p; skip; } x := f(1);", "1>end 2>end 3>end");
  });

  test("an empty program is its end", () => {
    const { nodes } = finish(buildGraph(parse("")));
    assert.deepEqual(
      nodes.map((node) => node.isEntry),
      [true],
    );
  });
});
