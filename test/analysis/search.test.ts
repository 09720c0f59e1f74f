import assert from "node:assert/strict";
import fc from "fast-check";
import { searchCounterexamples, type Discovery } from "../../server/src/analysis/search/search";
import { sitesOfProgram } from "../../server/src/analysis/sites";
import { execute } from "../../server/src/semantics/interpreter";
import { finish } from "../../server/src/semantics/task";
import { parse } from "../../server/src/syntax/parser";
import type { Program } from "../../server/src/syntax/tree";
import { workload } from "../bench/workload";
import { propertySettings } from "../support/property";
import { randomPrograms } from "../support/random-programs";
import { assertFindingsSound } from "../support/soundness";

type Effort = "light" | "heavy";

/** Searches for failures of all the checks, and replays each witness. */
function search(program: Program, effort: Effort, initial: "any" | "zero" = "any") {
  const open = sitesOfProgram(program);
  const discoveries = finish(searchCounterexamples(program, open, { initial, effort }));
  for (const { check, counterexample } of discoveries.filter(isRefutation)) {
    const { ending } = finish(execute(program, { witness: counterexample.witness, initial }));
    assert.ok(ending.kind === "failed" && ending.statement === check.statement);
    assert.equal(ending.index, check.index);
  }
  return discoveries;
}

function isRefutation(discovery: Discovery) {
  return discovery.outcome === "refuted";
}

function refutation(text: string, effort: Effort = "light") {
  const program = parse(text);
  assert.deepEqual(program.errors, []);
  const found = search(program, effort).findLast(isRefutation);
  assert.ok(found, `Not refuted:\n${text}`);
  return found;
}

function witnessOf(text: string, effort?: Effort): string {
  const { inputs, choices } = refutation(text, effort).counterexample.witness;
  return [...[...inputs].map(([name, value]) => `${name}=${value}`), ...choices].join(" ");
}

function outcomes(text: string, effort: Effort = "light"): string[] {
  return search(parse(text), effort).map(({ outcome }) => outcome);
}

suite("the counterexample search", () => {
  test("gives the smallest input", () => {
    assert.equal(witnessOf("assert(x * x > 0);"), "x=0");
    assert.equal(witnessOf("i := 0; while (i < n) { i := i + 2; } assert(i < 4);"), "n=3");
    assert.equal(witnessOf("x := rand(5, 500); assert(x < 77);"), "77");
  });

  test("solves for values that no guess would hit", () => {
    assert.equal(witnessOf("assert(7 * x + 3 != 864195);"), "x=123456");
    assert.equal(witnessOf("if (x + y == 7001) { assert(x - y != 2999); }"), "x=5000 y=2001");
    const remainders = "assume(0 < x && x < 8000); assert(x % 97 != 5 || x % 89 != 7);";
    assert.equal(witnessOf(remainders), "x=6504");
    assert.equal(witnessOf("assume(x > 0); assert(x * x != 1522756);", "heavy"), "x=1234");
  });

  test("finds zero divisors, bad indices and negative lengths", () => {
    assert.equal(witnessOf("y := 100 / (3 * x - 411);"), "x=137");
    assert.equal(witnessOf("array a[n + 5];"), "n=-6");
    assert.equal(witnessOf("array a[40]; assume(i >= 0); a[3 * i] := 1;"), "i=14");
  });

  test("runs long loops for real", () => {
    const doubling = "x := 1; for (i := 0; i < 200000; i++) { x := 2 * x % 1000003; }";
    assert.equal(witnessOf(`${doubling} assert(x == 1);`, "heavy"), "");
    assert.equal(witnessOf("x := 0; while (x < 999999999) { x += 2; } assert(x % 2 == 1);"), "");
  });

  test("finds how many iterations a failure needs", () => {
    const text = "s := 0; for (i := 0; i < n; i++) { s := s + 3; } assert(s != 3703701);";
    assert.equal(witnessOf(text, "heavy"), "n=1234567");
    const { witness } = refutation(
      "x := 0; while (rand() != 0) { x := x + 1; } assert(x != 2500);",
      "heavy",
    ).counterexample;
    assert.equal(witness.choices.length, 2500);
  });

  test("fills a large array with what the failure needs", () => {
    const text = "array a[5000]; i := 0; while (a[i] != 0) { i := i + 1; }";
    assert.equal(refutation(text, "heavy").counterexample.values.get("i"), 5000n);
  });

  test("picks the values for a huge array on a miniature of the program", () => {
    const text = `array a[60000]; m := a[0];
      for (i := 1; i < 59999; i++) { if (a[i] > m) { m := a[i]; } }
      assert(a[59999] <= m);`;
    assert.equal(refutation(text, "heavy").check.index, 1);
  });

  test("aims at what a check in a long file depends on", () => {
    const program = parse(workload(600).replace("assert(i20 == n20)", "assert(i20 != 57)"));
    const open = sitesOfProgram(program).filter(
      ({ statement }) => statement.start === program.text.indexOf("assert(i20"),
    );
    const [found] = finish(
      searchCounterexamples(program, open, { initial: "any", effort: "heavy" }),
    );
    assert.ok(isRefutation(found));
    assert.deepEqual(found.counterexample.witness.choices, [...Array(20).fill(0n), 57n]);
  });

  test("steers an endless loop through a sequence of states", () => {
    const text = `s := 0;
      while (true) {
        c := rand(0, 255);
        if (c == 40 * s + 17) { s := s + 1; } else { s := 0; }
        assert(s < 5);
      }`;
    assert.equal(witnessOf(text, "heavy"), "17 57 97 137 177");
  });

  test("leaps over a long loop that makes choices", () => {
    const text = `x := 0; while (x < 100000000) { if (rand() != 0) { x += 2; } else { x += 4; } }
      assert(x % 2 != 0);`;
    assert.equal(witnessOf(text, "heavy"), "");
  });

  const twins = {
    maximum: `assume(n > 0); array a[n]; m := a[0];
      for (i := 1; i < n - 1; i++) { if (a[i] > m) { m := a[i]; } }
      assert(forall k in 0..n - 1: a[k] <= m);`,
    "linear search": `assume(n > 0); array a[n]; i := 1;
      while (i < n && a[i] != x) { i := i + 1; }
      assert(forall k in 0..i - 1: a[k] != x);`,
    "binary search": `assume(n > 0); array a[n]; assume(forall k in 1..n - 1: a[k - 1] <= a[k]);
      lo := 0; hi := n - 1; found := 0;
      while (lo < hi && found == 0) {
        mid := (lo + hi) / 2;
        if (a[mid] == x) { found := 1; } else if (a[mid] < x) { lo := mid + 1; } else { hi := mid - 1; }
      }
      assert(found == 1 || forall k in 0..n - 1: a[k] != x);`,
    "fill upward": "assume(n > 0); array a[n]; for (i := 0; i <= n; i++) { a[i] := 7; }",
    "fill downward": `assume(n > 0); array a[n]; for (i := n - 1; i > 0; i--) { a[i] := 0; }
      assert(forall k in 0..n - 1: a[k] == 0);`,
    "copy upward": `assume(n > 0); array a[n]; array b[n];
      for (i := 0; i < n - 1; i++) { b[i] := a[i]; }
      assert(forall k in 0..n - 1: a[k] == b[k]);`,
    "copy downward": `assume(n > 0); array a[n]; array b[n];
      for (i := n; i > 0; i--) { b[i - 1] := a[i]; }`,
  };
  for (const [name, text] of Object.entries(twins)) {
    test(`refutes ${name}, off by one, with a short array`, () => {
      assert.ok(refutation(text).counterexample.witness.inputs.get("n")! <= 2n);
    });
  }

  test("names the calls that lead to a failure", () => {
    const { callPath, counterexample } = refutation(`
      proc inverse(d) { return 100 / d; }
      proc shifted(v) { r := inverse(v - 9); return r; }
      x := shifted(n);`);
    assert.deepEqual(
      callPath.map(({ procedure }) => procedure),
      ["shifted", "inverse"],
    );
    assert.equal(counterexample.witness.inputs.get("n"), 9n);
  });

  test("tells the way to the failure, without what has no part in it", () => {
    const { path, values } = refutation(`
      i := 0; other := 5;
      while (i < n) { i := i + 2; }
      assert(i < 4);`).counterexample;
    assert.deepEqual(values, new Map([["i", 4n]]));
    assert.deepEqual(
      path.map(({ note }) => note),
      ["i = 0", "i = 4", "the loop ends, with i = 4, n = 3"],
    );
  });

  test("covering every run is a proof", () => {
    const collatz = `x := rand(1, 30);
      while (x != 1) { if (x % 2 == 0) { x := x / 2; } else { x := 3 * x + 1; } assert(x < 10000); }`;
    assert.deepEqual(outcomes(collatz, "heavy"), ["safe", "safe", "safe"]);
    assert.deepEqual(outcomes("if (x > y && y > x) { assert(false); }"), ["unreachable"]);
  });

  test("nothing is proved of runs that it did not cover", () => {
    assert.deepEqual(outcomes("i := 0; while (i < n) { i := i + 1; } assert(i >= n);"), []);
    assert.deepEqual(outcomes("proc unused(p) { assert(p > 0); } skip;"), []);
    assert.deepEqual(outcomes("x := 1;\nassert(x == 1);\nx := * 2;"), []);
    assert.deepEqual(outcomes("{ int x; y := x; } { int x; assert(x == y); }"), []);
  });

  test("with initial=zero there are no inputs to choose", () => {
    assert.equal(search(parse("assert(x == 0);"), "light", "zero")[0].outcome, "safe");
  });

  test("is sound and repeatable on random programs", () => {
    const programs = fc.oneof(randomPrograms(), randomPrograms({ arrays: true, procedures: true }));
    const property = fc.property(programs, (text) => {
      const program = parse(text);
      const found = search(program, "light");
      const outcome = (statement, index) => {
        const own = found.find(
          ({ check }) => check.statement === statement && check.index === index,
        );
        return !own || own.outcome === "refuted" ? "open" : own.outcome;
      };
      assertFindingsSound(program, { facts: () => [], outcome }, "any", 30);
      const witnesses = (all) => all.map(({ counterexample }) => counterexample?.witness);
      assert.deepEqual(witnesses(search(program, "light")), witnesses(found));
    });
    fc.assert(property, propertySettings(15));
  });
});
