/** Programs that would take exponential time or the whole stack, if they were analysed naively. */
import assert from "node:assert/strict";
import { Session } from "../../../server/src/analysis/session";
import { LIMITS } from "../../../server/src/syntax/limits";

const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

function checkProved(text: string, domain = "interval") {
  const analysis = new Session().update(text, { flags: { domain } });
  assert.deepEqual(analysis.program.errors, []);
  assert.deepEqual([...new Set(analysis.checks().map(({ verdict }) => verdict))], ["proved"]);
}

const nest = (depth: number) =>
  `${times(depth, (k) => `i${k} := 0; while (i${k} < 10) {`)}
   assert(0 <= i0 && i0 < 10 && i${depth - 1} < 10);
   ${times(depth, (k) => `i${depth - 1 - k} := i${depth - 1 - k} + 1; }`)}
   assert(i0 >= 10);`;

suite("the quick tier scales", () => {
  for (const domain of ["interval", "auto", "octagon", "polyhedra"]) {
    test(`20 nested loops, ${domain}`, () => checkProved(nest(20), domain));
  }
  test("loops nested to the limit", () => {
    const depth = LIMITS.nesting - 1;
    checkProved(
      `x := 0; ${"while (?) {".repeat(depth)} x := x + 1; assert(x > 0); ${"}".repeat(depth)}`,
    );
  });
  test("branches nested to the limit, around the longest expression", () => {
    const depth = LIMITS.nesting - 1;
    const sum = `x${" + 1".repeat(LIMITS.operators - 2)}`;
    checkProved(`${"if (x > 0) {".repeat(depth)} assert(${sum} > 0); ${"}".repeat(depth)}`);
  });
  test("the longest chain of else-if", () => {
    const cases = times(LIMITS.nesting - 2, (k) => `if (x == ${k}) { y := ${k + 1}; } else`);
    checkProved(`${cases} { y := 1; } assert(y > 0);`);
  });
  test("200 squarings", () => {
    checkProved(`x := rand(2, 3); ${"x := x * x;".repeat(200)} assert(x > 0);`);
  });
  test("30 procedures that each call the next twice", () => {
    const chain = times(
      30,
      (k) => `proc p${k}(v) { a := p${k + 1}(v + 1); b := p${k + 1}(a); return b; }`,
    );
    checkProved(`${chain} proc p30(v) { return v + 1; } r := p0(1); assert(r > 0);`);
  });
  test("a chain of calls longer than the stack is deep", () => {
    const chain = times(3000, (k) => `proc p${k}(v) { int r; r := p${k + 1}(v); return r; }`);
    checkProved(`${chain} proc p3000(v) { return v; } r := p0(7); assert(r == 7);`);
  });
});
