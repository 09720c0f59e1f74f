/** `dataflow`, `trace` and `cfg`. */
import assert from "node:assert/strict";
import { lines, Project } from "./support";

const COUNTDOWN = lines(
  "x = rand(0, 12);",
  "y = 42;",
  "while (x > 0) {",
  "  x = x - 2;",
  "  y = y + 4;",
  "}",
);

suite("the commands that show the work", () => {
  const run = (line: string, input: string) => new Project().run(line, input);
  const json = (line: string, input: string) => new Project().json(line, input);

  test("dataflow gives each label's sets", () => {
    const text = lines("x := a + b;", "print(x);");
    assert.deepEqual(json("dataflow - --analysis reaching", text).labels[0], {
      ...{ label: 1, line: 1, kill: ["x@?", "x@1"], gen: ["x@1"] },
      ...{ entry: ["a@?", "b@?", "x@?"], exit: ["a@?", "b@?", "x@1"] },
    });
    const { stdout } = run("dataflow - --analysis available", text);
    assert.match(stdout, /^1 +1 +x := a \+ b +∅ +\{a \+ b\} +∅ +\{a \+ b\}$/m);
  });

  test("trace gives the textbook's table as conditions", () => {
    const { status, points, rounds } = json("trace - --domain weak-sign", COUNTDOWN);
    const both = "x >= 0 && y >= 0";
    const fixpoint = ["true", "x >= 0", "y >= 0", both, "y >= 0", "x <= 0 && y >= 0"];
    assert.equal(status, 0);
    assert.deepEqual(
      points,
      [1, 2, 3, 4, 5, 6].map((line) => ({ line })),
    );
    assert.deepEqual(rounds, [
      Array(6).fill("false"),
      ["true", "x >= 0", both, both, "y >= 0", "x == 0 && y >= 0"],
      fixpoint,
      fixpoint,
    ]);
  });

  test("trace marks widening and narrowing, and has no point for a procedure's end", () => {
    const text = lines("proc f() { skip; }", "x := 0;", "while (x < 9) { x++; }");
    const call = "trace - --domain interval --thresholds off --widening-delay 0";
    const { points, widenings, narrowings } = json(call, text);
    assert.equal(points.length, 5);
    assert.deepEqual([widenings, narrowings], [[{ round: 2, point: 2 }], [{ round: 4, point: 2 }]]);
    assert.match(
      run(`${call} --changes --format markdown`, text).stdout,
      /\| 2 \| 3 \| .* \| x ≥ 0 ∇ \|/,
    );
  });

  test("the concrete trace gives sets of stores, and states its bound", () => {
    const text = "x := rand(1, 2); while (true) { x := x + 1; }";
    const { rounds, complete } = json("trace - --domain concrete --bound 3", text);
    assert.deepEqual([rounds[1][1], complete], ["x == 1 || x == 2", false]);
    const { stdout } = run("trace - --domain concrete --bound 3", text);
    assert.match(stdout, /\(x = 1\) \(x = 2\)\n +2 +\(x = 3\)\n[^]*The bound is 3 stores/);
  });

  test("cfg writes DOT and SVG", () => {
    assert.match(run("cfg -", COUNTDOWN).stdout, /^digraph[^]*n2 -> n5 \[label="false"\];/);
    assert.match(run("cfg - --format svg", COUNTDOWN).stdout, /^<svg[^]*>3: while x &gt; 0</);
  });

  test("a program that is too big is refused, with a way to see a part", () => {
    const text = "skip;\n".repeat(500) + COUNTDOWN;
    for (const [call, advice] of [
      ["trace -", /--line/],
      ["cfg - --format svg", /--format dot/],
    ] as const) {
      const { status, stderr } = run(call, text);
      assert.equal(status, 2);
      assert.match(stderr, advice);
    }
    assert.equal(json("trace - --line 504", text).points[0].line, 503);
  });
});
