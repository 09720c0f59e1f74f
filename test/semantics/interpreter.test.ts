import assert from "node:assert/strict";
import fc from "fast-check";
import { execute } from "../../server/src/semantics/interpreter";
import { seededChooser } from "../../server/src/semantics/random";
import type { Run, RunOptions } from "../../server/src/semantics/run";
import { finish } from "../../server/src/semantics/task";
import { checkSitesOf, checkSpan } from "../../server/src/syntax/checks";
import { parse } from "../../server/src/syntax/parser";
import { propertySettings } from "../support/property";
import { randomPrograms } from "../support/random-programs";

type Given = RunOptions & { inputs?: Record<string, number>; choices?: number[] };

function run(text: string, { inputs = {}, choices = [], ...options }: Given = {}) {
  const witness = {
    inputs: new Map(Object.entries(inputs).map(([name, value]) => [name, BigInt(value)])),
    choices: choices.map(BigInt),
  };
  const printed: bigint[] = [];
  const print = (values) => void printed.push(...values);
  return { ...finish(execute(parse(text), { witness, print, ...options })), printed };
}

function endingOf(text: string, { ending }: Run): string {
  if (ending.kind === "stopped") return `stopped: ${ending.reason}`;
  if (ending.kind !== "failed") return ending.kind;
  const site = checkSitesOf(ending.statement)[ending.index];
  const { start, end } = checkSpan(ending.statement, site);
  return `${site.kind}: ${site.kind === "assertion" ? "false" : text.slice(start, end)}`;
}

/** What the program prints, and then how it ends unless that is normally. */
function check(text: string, expected: string, given?: Given): void {
  const result = run(text, given);
  const ending = endingOf(text, result);
  const story = [...result.printed, ...(ending === "normal" ? [] : [ending])].join(" ");
  assert.equal(story, expected, text);
}

suite("the interpreter", () => {
  test("integers are unbounded", () => {
    check("x := 9007199254740993; print(x * x + 1);", "81129638414606699710187514626050");
  });

  test("division truncates toward zero", () => {
    check("print(7 / 2, -7 / 2, 7 / -2, -7 / -2);", "3 -3 -3 3");
    check("print(7 % 2, -7 % 2, 7 % -2, -7 % -2);", "1 -1 1 -1");
  });

  test("a variable that was never assigned is an input", () => {
    check("print(x, y, x);", "3 0 3", { inputs: { x: 3 } });
    check("print(x);", "0", { inputs: { x: 3 }, initial: "zero" });
    check("x := 1; { int x; print(x); } print(x);", "3 1", { inputs: { x: 3 } });
    const { witness } = run("x := 1; y := x + n;", { inputs: { x: 5, n: 2 } });
    assert.deepEqual(witness.inputs, new Map([["n", 2n]]));
  });

  test("operands are evaluated left to right, and each rand is one choice", () => {
    check("print(rand() - rand(0, 9));", "3", { choices: [5, 2] });
    check("print(rand(rand(), rand()));", "2", { choices: [1, 3, 2] });
    check("x := 1 / y + 2 % z;", "division: y");
  });

  test("a choice past the list's end is the allowed value nearest to 0", () => {
    check("print(rand(), rand(3, 9), rand(-9, -3), rand(-1, 1));", "7 3 -3 0", { choices: [7] });
  });

  test("a choice outside its range is refused, not bent", () => {
    check("x := rand(0, 1);", "stopped: choice", { choices: [2] });
  });

  test("&& and || short-circuit", () => {
    check("if (x != 0 && 1 / x > 0) { print(1); } else { print(2); }", "2");
    check("if (x == 0 || rand() > 0) { print(rand()); }", "4", { choices: [4] });
  });

  test("a run ends normally, is dropped or fails", () => {
    check("print(1); halt; print(2);", "1");
    check("assume(x > 0); assert(false);", "dropped");
    check("x := rand(1, 0);", "dropped");
    check("assert(x > 0); print(1);", "assertion: false");
    check("print(1 % x);", "division: x");
    check("array a[x - 1];", "bounds: x - 1");
  });

  test("break and continue belong to the innermost loop, and continue takes the step", () => {
    const text = `
      for (i := 0; i < 3; i++) {
        if (i == 1) { continue; }
        while (true) { print(i); break; }
      }`;
    check(text, "0 2");
  });

  test("the first read of a cell not yet written is one choice", () => {
    check("array a[3]; a[1] := 9; print(a[2], a[1], a[2], a[0], len(a));", "4 9 4 5 3", {
      choices: [4, 5],
    });
    check("array a[1]; a[0] := 9; array a[2]; print(a[0]);", "4", { choices: [4] });
    check("array a[1]; print(a[0]);", "4", { choices: [4], initial: "zero" });
  });

  test("an index runs from 0 to the length less one", () => {
    check("array a[2]; x := a[2];", "bounds: a[2]");
    check("array a[2]; a[-1] := 0;", "bounds: a[-1]");
    check("array a[0]; print(len(a));", "0");
  });

  test("a store evaluates the index, then the value, and then checks the bounds", () => {
    check("array a[2]; a[5] := 1 / x;", "division: x");
    check("array a[2]; a[rand()] := rand(); print(a[1]);", "7", { choices: [1, 7] });
  });

  test("a huge array costs only the cells in use", () => {
    const text = `n := 100000000000000000000; array a[n];
      a[n - 1] := 1; a[n - 2] := 2; print(a[n - 1], a[n - 2]);`;
    check(text, "1 2");
  });

  test("a quantifier includes both ends, and stops once the answer is known", () => {
    check("assert(forall k in 1..0: false); assert(exists k in 1..3: k == 3);", "");
    check("assert(forall k in 1..3: k < 3);", "assertion: false");
    check("array a[1]; assert(exists k in 0..5: a[k] == 0);", "");
    check("k := 7; assert(forall k in 0..1: k < 2); print(k);", "7");
  });

  test("integers pass by value, and arrays by reference", () => {
    const text = `
      proc f(p, s, t) { p := p + 1; g := p; s[0] := 1; t[0] := t[0] + 1; }
      array a[1]; x := 5; call f(x, a, a); print(x, g, a[0]);`;
    check(text, "5 6 2");
  });

  test("each call has locals of its own", () => {
    const text = `
      proc f(n) {
        if (n == 0) { return 0; }
        int kept = n; array cell[1]; cell[0] := n;
        r := f(n - 1);
        return r + kept * cell[0];
      }
      x := f(3); print(x);`;
    check(text, "14");
  });

  test("a value that was not returned is one choice", () => {
    check("proc f() { skip; } call f(); x := f(); print(x);", "8", { choices: [8] });
  });

  test("return leaves a loop, and halt the whole program", () => {
    check("proc f() { while (true) { return 1; } } x := f(); print(x);", "1");
    check("proc f() { halt; } call f(); print(1);", "");
  });

  test("recursion does not use the host's stack", () => {
    const text =
      "proc f(n) { if (n == 0) { return 0; } r := f(n - 1); return r + 1; } x := f(50000); print(x);";
    check(text, "50000");
  });

  test("a run stops at its limits, and says at which", () => {
    check("while (true) { print_all; }", "stopped: steps", { stepLimit: 100 });
    check("assert(forall k in 0..1000000000: k >= 0);", "stopped: steps", { stepLimit: 100 });
    check("x := 0; while (x >= 0) { x := x + 1; }", "stopped: endless");
    check("x := 2; while (true) { x := x * x; }", "stopped: size");
  });

  test("a run stops at text that can't be read", () => {
    check("print(1);\nx := * 2;\nprint(2);", "1 stopped: broken");
  });

  test("an observer sees each moment in order", () => {
    const seen: string[] = [];
    run("while (i < 1) { i := 1; }", {
      observe: ({ kind }, moment) => kind !== "block" && seen.push(`${moment} ${kind}`),
    });
    assert.equal(
      seen.join(),
      "before while,head while,before assign,after assign,head while,after while",
    );
  });

  test("a run's witness replays it, observed or not", () => {
    const programs = randomPrograms({ arrays: true, procedures: true });
    const property = fc.property(programs, fc.nat(), (text, seed) => {
      const program = parse(text);
      assert.deepEqual(program.errors, []);
      const first = finish(execute(program, { chooser: seededChooser(seed), stepLimit: 2000 }));
      if (first.ending.kind === "stopped") return;
      const again = finish(execute(program, { witness: first.witness, observe: () => {} }));
      assert.equal(endingOf(text, again), endingOf(text, first));
      assert.deepEqual(again.store.variables(), first.store.variables());
      assert.deepEqual(again.store.arrays(), first.store.arrays());
    });
    fc.assert(property, propertySettings(40));
  });
});
