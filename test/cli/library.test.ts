import assert from "node:assert/strict";
import { analyze, compare, literal, type ValueDomain } from "../../server/src";

type Zeroness = "none" | "zero" | "any";

/** A domain with only what the interface demands. */
const zeroness: ValueDomain<Zeroness> = {
  top: "any",
  bottom: "none",
  isBottom: (a) => a === "none",
  leq: (a, b) => a === b || a === "none" || b === "any",
  join: (a, b) => (zeroness.leq(a, b) ? b : a),
  meet: (a, b) => (zeroness.leq(a, b) ? a : b),
  widen: (a, b) => zeroness.join(a, b),
  narrow: (_previous, next) => next,
  key: (a) => a,
  constant: (n) => (n === 0n ? "zero" : "any"),
  contains: (a, n) => a === "any" || (a === "zero" && n === 0n),
  forward: (op, a, b) => (op === "*" ? zeroness.meet(a, b) : "any"),
  backward: (_op, a, b) => [a, b],
  assumeComparison: (_op, a, b) => [a, b],
  summarize: (a) => ({
    ...(a === "zero" && { lower: 0n, upper: 0n }),
    modulus: 1n,
    residue: 0n,
    excludesZero: false,
  }),
  facts: (a, subject) => (a === "zero" ? [compare("==", subject, literal(0n))] : []),
};

suite("the library", () => {
  test("gives the report of check", () => {
    const report = analyze("i := 0; while (i < n) { i := i + 1; }\nassert(i == n);", {
      states: true,
    });
    assert.equal(report.checks[0].verdict, "refuted");
    assert.deepEqual(report.checks[0].witness?.inputs, { n: "-1" });
    assert.equal(report.points?.length, 4);
    assert.deepEqual(JSON.parse(JSON.stringify(report)), report);
  });

  test("reports a fault in the text, and throws for one in the call", () => {
    assert.equal(analyze("x := ;").errors[0].code, "syntax");
    assert.throws(() => analyze("skip", { domain: "sing" }), /Did you mean "sign"/);
    assert.throws(() => analyze("skip", { domian: "sign" } as object), /no option "domian"/);
    assert.throws(() => analyze(42 as never), /as a string/);
    const valueDomains = { half: { ...zeroness, forward: undefined as never } };
    assert.throws(() => analyze("skip", { valueDomains }), /"half" lacks forward/);
  });

  test("takes a value domain, alone or in a product", () => {
    const final = (domain) =>
      analyze("x := 0 * n; y := x + 1;", { domain, valueDomains: { zeroness } }).final;
    assert.equal(final("zeroness"), "x == 0");
    assert.equal(final("zeroness+sign"), "x == 0 && y > 0");
  });

  test("keeps a loop's invariant to its own variables when there are many", () => {
    const others = Array.from({ length: 200 }, (_, n) => `v${n} := ${n};`).join("\n");
    const { loops } = analyze(`${others}\ni := 0; while (i < v9) { i := i + 1; }`, {
      domain: "interval",
    });
    assert.equal(loops[0].invariant, "0 <= i && i <= 9 && v9 == 9");
  });

  test("keeps a point to its statement's variables in a very large program", () => {
    const text = Array.from({ length: 501 }, (_, n) => `v${n} := 1;`).join("\n");
    const { points } = analyze(text, { domain: "constant", states: true });
    assert.deepEqual(points?.at(-1), { line: 501, column: 1, before: "true", after: "v500 == 1" });
  });
});
