import assert from "node:assert/strict";
import { Trace } from "../../server/src/analysis/search/trace";
import { execute } from "../../server/src/semantics/interpreter";
import { finish } from "../../server/src/semantics/task";
import { parse } from "../../server/src/syntax/parser";

function isFollowed(text: string): boolean {
  const tracker = new Trace(Infinity, Infinity);
  finish(execute(parse(text), { tracker }));
  return tracker.isExact;
}

suite("symbolic trace", () => {
  test("gives up on a coefficient that grows while the value stays 0", () => {
    const scaling = (rounds: number) => `for (i := 0; i < ${rounds}; i++) { x := x * 1000; }`;
    assert.equal(isFollowed(scaling(30)), true);
    assert.equal(isFollowed(scaling(300)), false);
  });

  test("gives up on pinning a huge index", () => {
    const indexing = (digits: number) =>
      `n := ${"9".repeat(digits)}; array a[2 * n]; a[x + n] := 1;`;
    assert.equal(isFollowed(indexing(30)), true);
    assert.equal(isFollowed(indexing(300)), false);
  });
});
