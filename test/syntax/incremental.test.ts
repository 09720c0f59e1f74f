import assert from "node:assert/strict";
import { Parser } from "../../server/src/syntax/parser";
import type { Program } from "../../server/src/syntax/tree";
import { visitStatements } from "../../server/src/syntax/walk";
import { workload } from "../bench/workload";

function contentsOf({ body }: Program): unknown[] {
  const contents: unknown[] = [];
  visitStatements(body, ({ content }) => contents.push(content));
  return contents;
}

/** The work of one edit, and how many statements have a new content after it. */
function costOf(text: string, from: string, to: string) {
  const parser = new Parser();
  const before = new Set(contentsOf(parser.parse(text)));
  const after = contentsOf(parser.parse(text.replace(from, to)));
  const { piecesRead, itemsLowered } = parser.work;
  return {
    piecesRead,
    itemsLowered,
    changed: after.filter((content) => !before.has(content)).length,
  };
}

suite("an edit costs what it changes", () => {
  const flat = workload(240);
  const looped = workload(240, { inOneLoop: true });

  test("a constant", () => {
    assert.deepEqual(costOf(flat, "1010", "7"), { piecesRead: 1, itemsLowered: 1, changed: 1 });
    assert.deepEqual(costOf(looped, "1010", "7"), { piecesRead: 1, itemsLowered: 1, changed: 2 });
  });

  test("lines that only move", () => {
    assert.deepEqual(costOf(flat, "i9 := 0;", "i9 := 0; // a\n\n"), {
      piecesRead: 1,
      itemsLowered: 1,
      changed: 0,
    });
  });

  test("a new array leaves alone what doesn't name it", () => {
    assert.deepEqual(costOf(flat, "i9 := 0;", "array z[2]; i9 := 0;"), {
      piecesRead: 1,
      itemsLowered: 1,
      changed: 1,
    });
  });

  test("a block that is not closed yet leaves the rest of the file as it was", () => {
    assert.equal(costOf(flat, "i9 := 0;", "if (x > 0) {\ni9 := 0;").changed, 1);
  });

  test("what is kept follows the file, and not its history", () => {
    const parser = new Parser();
    parser.parse(looped);
    const { contentsKept } = parser.work;
    for (let edit = 0; edit < 300; edit++)
      parser.parse(looped.replace("1010", String(5000 + edit)));
    assert.ok(parser.work.contentsKept < contentsKept + 250);
  });
});
