import assert from "node:assert/strict";
import { LEVELS, numericFindings } from "../../server/src/analysis/deep/numeric/prove";
import { finish } from "../../server/src/semantics/task";
import { parse } from "../../server/src/syntax/parser";
import { assertFindingsSound } from "../support/soundness";
import { regionOf, statementsOf, whole } from "./regions";
import { condition, printed } from "./support";

/** The first level by which every check is proved, and what that level found. */
function prove(text: string) {
  const { program, region, checks } = whole(text);
  let open = checks;
  for (let level = 0; level < LEVELS; level++) {
    const findings = finish(numericFindings(region, level, open));

    open = open.filter(({ statement, index }) =>
      ["open", "fails"].includes(findings.outcome(statement, index)),
    );
    if (open.length > 0) continue;
    assertFindingsSound(program, findings, "any", 2);
    return { level, findings, program };
  }
  return undefined;
}

function invariants(text: string): string[] {
  const { program, findings } = prove(text);
  const loops = statementsOf(program).filter(({ kind }) => kind === "while");
  return loops.map((loop) => printed(findings.facts(loop, "head")));
}

const CONVEX = {
  "two counters": "i := 0; j := 10; while (i < 7) { i++; j += 3; } assert(j == 31);",
  "a stride": "i := 1; while (i < 900) { i += 3; } assert(i == 901);",
  "a test with !=": "assume(n >= 0); i := 0; while (i != n) { assert(i < n); i++; }",
  "a ring buffer": "assume(n > 0); array a[n]; i := 0; while (?) { a[i] := 1; i := (i + 1) % n; }",
  "binary search": `assume(n >= 0); array a[n]; lo := 0; hi := n;
    while (lo < hi) { m := (lo + hi) / 2; if (a[m] < key) lo := m + 1; else hi := m; }
    assert(lo == hi);`,
  "a square": "assert(x * x + 1 > 0); assert(x * x >= x);",
  "a global counter": `proc tick() { c++; }
    c := 0; i := 0; while (i < n) { call tick(); call tick(); i++; } assert(c == 2 * i);`,
  factorial: `proc f(n) { if (n <= 1) { return 1; } int t; t := f(n - 1); return n * t; }
    r := f(k); assert(r >= 1);`,
  "McCarthy's function": `proc m(n) { if (n > 100) { return n - 10; } a := m(n + 11); b := m(a); return b; }
    r := m(x); assert(r >= 91);`,
  "even and odd": `proc even(n) { if (n == 0) { return 1; } r := odd(n - 1); return r; }
    proc odd(n) { if (n == 0) { return 0; } r := even(n - 1); return r; }
    assume(x >= 0); r := even(x); assert(0 <= r && r <= 1);`,
};

/** Each with a claim that holds, and one that some run breaks. */
const HARDER = {
  "a sum of squares": ["assume(a != 0); assume(b != 0);", "a * a + b * b > 0", "a * a + b * b > 2"],
  "the signs of a product": ["assume(x * y >= 0); assume(x != 0);", "x > 0 || y <= 0", "y <= 0"],
  "a loop that may not run": [
    "i := 0; while (i < n) { last := i; i++; }",
    "n < 1 || last == n - 1",
    "last == n - 1",
  ],
  "three phases": [
    "t := 0; v := 0; while (t < 90) { if (t < 30) v += 2; else if (t < 70) v--; else v += 5; t++; }",
    "v == 120",
    "v == 115",
  ],
  "a mode": [
    "i := 0; s := 0; while (i < 40) { if (up > 0) s++; else s--; i++; }",
    "s == 40 || s == -40",
    "s == 40",
  ],
  "every third step": [
    "assume(k >= 0); i := 0; c := 0; while (i < 3 * k) { i++; if (i % 3 == 0) c++; }",
    "c == k",
    "c < k",
  ],
  "a small parameter": [
    "d := rand(1, 6); i := 0; while (i < 500 * d) { i += d; }",
    "i == 500 * d",
    "i % 2 == 0 && d < 6",
  ],
  "a short doubling loop": [
    "p := 1; i := 0; while (i < 12) { p *= 2; i++; }",
    "p == 4096",
    "p < 4096",
  ],
  "many counters": [
    `n := 0; ${[..."abcdefghk"].map((v) => `${v} := 0;`).join(" ")}
    while (?) { n++; ${[..."abcdefgh"].map((v, i) => `if (n % ${11 - i} == 0) ${v}++; else`).join(" ")} k++; }`,
    "a + b + c + d + e + f + g + h + k == n",
    "a + b + c + d + e + f + g + h == n",
  ],
  "both cases of a recursion": [
    "proc m(n) { if (n > 20) { return n - 3; } a := m(n + 4); b := m(a); return b; } r := m(x);",
    "r == 18 || r == x - 3",
    "r == 18",
  ],
};

suite("the numeric prover", () => {
  for (const [name, text] of Object.entries(CONVEX)) {
    test(`level 0 proves ${name}`, () => assert.equal(prove(text)?.level, 0));
  }

  for (const [name, [text, truth, falsehood]] of Object.entries(HARDER)) {
    test(`some level proves ${name}, and none its false twin`, () => {
      assert.ok(prove(`${text} assert(${truth});`));
      assert.equal(prove(`${text} assert(${falsehood});`), undefined);
    });
  }

  test("two phases", () => {
    const text = `int x = 0; int y = 0;
      while (true) { if (x <= 50) { y++; } else y--; if (y < 0) break; x++; }
      assert(x + y <= 101); assert(x <= 102);`;
    assert.deepEqual(invariants(text), ["y <= x, x + y <= 102, 0 <= y"]);
  });

  test("an invariant has no accidental faces", () => {
    const text = "i := 0; s := 0; n := rand(0, 50); while (i < n) { s += rand(0, 9); i++; }";
    assert.deepEqual(invariants(text), ["s <= 9 * i, i <= n, n <= 50, 0 <= s"]);
  });

  test("a disjunction has no more cases than it needs", () => {
    const text = "x := 0; y := 30; while (x < 60) { x++; if (x > 30) y++; } assert(y == 60);";
    assert.deepEqual(invariants(text), [
      "0 <= x, x <= y, 30 <= y, y <= 60, y == 30 || x >= 31 && x == y",
    ]);
  });

  test("an inner loop keeps what it can't see", () => {
    const text = "i := 0; while (i < n) { j := 0; while (j < 4) { j++; } i++; }";
    assert.equal(invariants(text)[1], "0 <= i, i < n, 0 <= j, j <= 4");
  });

  test("an assertion may split a loop on a variable that the loop can't see", () => {
    const text = `assume(0 <= n && n <= m); i := 0; while (i < 6) { i++; }
      assert(i == n || m == 3);`;
    assert.equal(prove(text), undefined);
  });

  test("twenty nested loops fit the budget of level 0", () => {
    const counters = Array.from({ length: 20 }, (_, depth) => `i${depth}`);
    const text = counters.reduceRight(
      (body, i) => `${i} := 0; while (${i} < 9) { ${body} ${i}++; } assert(${i} == 9);`,
      "",
    );
    assert.equal(prove(text)?.level, 0);
  });

  test("when nested loops are too much, the inner ones give way", () => {
    const counters = Array.from({ length: 20 }, (_, depth) => `i${depth}`);
    const nest = counters.reduceRight(
      (body, i) => `${i} := 0; while (${i} < n) { ${body} ${i}++; }`,
      "",
    );
    assert.equal(prove(`assume(n >= 0); ${nest} assert(i0 == n);`)?.level, 0);
  });

  test("widening keeps the bounds of what a loop only reads", () => {
    const text = `assume(n >= 0 && m >= 0); c := 0; i := 0;
      while (i < n) { j := 0; while (j < m) { c++; j++; } assert(j == m); i++; }`;
    assert.equal(prove(text)?.level, 0);
  });

  test("thirty procedures that each call the next twice fit it too", () => {
    const procedures = Array.from(
      { length: 30 },
      (_, i) => `proc p${i}(v) { int a; a := p${i + 1}(v); a := p${i + 1}(a); return a; }`,
    );
    const { region, checks } = whole(
      `${procedures.join("\n")} proc p30(v) { return v + 1; } r := p0(0); assert(r == ${2 ** 30});`,
    );
    assert.equal(finish(numericFindings(region, 0)).outcome(checks[0].statement, 0), "safe");
  });

  test("a summary speaks of the parameters' first values", () => {
    const { program, findings } = prove("proc twice(v) { v := v + v; return v; } r := twice(x);");
    assert.equal(printed(findings.summary(program.procedures.get("twice"))), "result == 2 * v");
  });

  test("entry facts are used, and ignored variables are not", () => {
    const { region, checks } = whole("y := x + 1; assert(y > 3);");
    const outcome = (ignored) => {
      const task = numericFindings(
        { ...region, entry: [condition("x >= 3")], ignored: new Set(ignored) },
        0,
      );
      return finish(task).outcome(checks[0].statement, 0);
    };
    assert.deepEqual([outcome([]), outcome(["y"])], ["safe", "open"]);
  });

  test("a check that always fails, and those after it", () => {
    const { region, checks } = whole("y := x; z := 1 / (x - y); assert(z > 0);");
    const findings = finish(numericFindings(region, 0));
    assert.deepEqual(
      checks.map((it) => findings.outcome(it.statement, it.index)),
      ["fails", "unreachable"],
    );
  });

  test("broken text may change what it names, and call what it names", () => {
    const program = parse(
      "proc f(v) { assert(v == 1); }\ncall f(1);\nx := 1;\ny := 1;\nx := f(1) +;\nassert(x == 1);\nassert(y == 1);",
    );
    const findings = finish(numericFindings(regionOf(program), 0));
    const assertions = statementsOf(program).filter(({ kind }) => kind === "assert");
    assert.deepEqual(
      assertions.map((it) => findings.outcome(it, 0)),
      ["open", "open", "safe"],
    );
  });
});
