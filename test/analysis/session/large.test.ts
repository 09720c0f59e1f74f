import assert from "node:assert/strict";
import { analyze } from "../../../server/src/analysis/session";
import { LIMITS } from "../../../server/src/syntax/limits";

const filler = (count: number) =>
  Array.from({ length: count }, (_, k) => `t${k} := t${k} + ${k};`).join("\n");

suite("in a program that is cut into stretches, an open check sees what it depends on", () => {
  for (const count of [80, 300]) {
    const programs = {
      "far above it": `assume(n >= 0); i := 0; while (i < n) i++; ${filler(count)} assert(i == n);`,
      "in a long loop": `assume(n >= 0); i := 0; while (i < n) { ${filler(count)} i++; } assert(i == n);`,
    };
    for (const [name, text] of Object.entries(programs)) {
      test(`${name}, of ${count} statements`, () => {
        const [{ verdict, basis }] = analyze(text).checks();
        assert.deepEqual([verdict, basis], ["proved", "invariants"]);
      });
    }
  }
});

test("the provers are not handed more nesting than the stack holds", () => {
  for (const depth of [74, LIMITS.nesting - 1]) {
    const nest = `${"while (?) {".repeat(depth)} x++; ${"}".repeat(depth)}`;
    assert.equal(analyze(`x := y; ${nest} assert(x == y + 1);`).checks()[0].verdict, "refuted");
  }
});
