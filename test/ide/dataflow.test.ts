import assert from "node:assert/strict";
import fc from "fast-check";
import { Session } from "../../server/src/analysis/session";
import { dataflowOf, deadAssignments, quietHints } from "../../server/src/ide/dataflow";
import { hoverAt } from "../../server/src/ide/hover";
import { remarkOffset, stepsTouching, wholeText } from "../../server/src/ide/locate";
import { toPlainText } from "../../server/src/ide/prose";
import type { Hint } from "../../server/src/ide/results";
import { execute } from "../../server/src/semantics/interpreter";
import { seededChooser } from "../../server/src/semantics/random";
import type { Chooser, RunOptions } from "../../server/src/semantics/run";
import { finish } from "../../server/src/semantics/task";
import { parse } from "../../server/src/syntax/parser";
import type { Edit, Statement } from "../../server/src/syntax/tree";
import { childrenOf } from "../../server/src/syntax/walk";
import { assertIncludes, fixture, marking } from "../support/fixture";
import { propertySettings } from "../support/property";
import { randomPrograms } from "../support/random-programs";

const programs = fc.oneof(randomPrograms(), randomPrograms({ arrays: true, procedures: true }));

const unmarked = (text: string) => text.replace(/[«»]/g, "");

function applied(text: string, { start, end, text: inserted }: Edit): string {
  return text.slice(0, start) + inserted + text.slice(end);
}

suite("dead assignments", () => {
  function checkDead(marked: string): void {
    const { text, analysis } = fixture(unmarked(marked));
    const spans = finish(deadAssignments(analysis));
    assert.equal(marking(text, spans).replaceAll(";»", "»;"), marked);
  }

  /** Applies the first one's fix. */
  function checkFix(text: string, expected: string | undefined): void {
    const [{ fixes }] = finish(deadAssignments(fixture(text).analysis));
    assert.equal(fixes && applied(text, fixes[0].edits[0]), expected);
  }

  test("the textbook's, and not the program's results", () => {
    checkDead("«x := 2»; y := 4; x := 1; if (y > x) then z := y else z := y * y; x := z");
  });

  test("a local that nothing reads", () => {
    checkDead("proc f(p) { «p := p + 1»; g := 1; } call f(1);");
  });

  test("none that a callee, a later turn, a halt or broken text may see", () => {
    checkDead("proc f() { print(g); } g := 1; call f(); g := 2;");
    checkDead("x := 0; while (?) { print(x); x := 1; } x := 2;");
    checkDead("proc f() { halt; } x := 1; call f(); x := 2;");
    checkDead("x := 1;\nprint(x +);\nx := 2;");
  });

  test("the fix removes the statement, with its line if it has one", () => {
    checkFix("x := 1;\r\nx := 2;", "x := 2;");
    checkFix("x := 1; x := 2", "x := 2");
    checkFix("x := 1; // first\nx := 2;", "// first\nx := 2;");
  });

  test("the fix leaves a declaration, and never empties a branch", () => {
    checkFix("int x = 1; x = 2;", "int x; x = 2;");
    checkFix("if c > 0 then x := 1; x := 2", "if c > 0 then skip; x := 2");
  });

  test("no fix where a failure or a choice would go with it", () => {
    checkFix("x := 1 / y; x := 2;", undefined);
    checkFix("array a[n]; x := a[0]; x := 2;", undefined);
    checkFix("x := rand(1, n); x := 2;", undefined);
    checkFix("y := 2; x := 1 / y; x := 2;", "y := 2; x := 2;");
  });

  test("on random programs, a fix changes no run's ending or results", () => {
    const outcomeOf = (text: string, seed: number) => {
      const random = seededChooser(seed);
      const chooser: Chooser = {
        input: (name) => BigInt((name.charCodeAt(0) * seed) % 7),
        choose: (site, range) => (site.node.kind === "cell" ? 1n : random.choose(site, range)),
      };
      const { ending, store } = finish(execute(parse(text), { chooser, stepLimit: 2000 }));
      const globals = [..."xyzn"].map((name) => store.get(name) ?? chooser.input(name));
      return { ending: ending.kind, globals: ending.kind === "normal" ? globals : [] };
    };
    const property = fc.property(programs, (text) => {
      const found = finish(deadAssignments(new Session().update(text, {})));
      const edits = found.flatMap(({ fixes }) => fixes?.[0].edits ?? []);
      const fixed = edits.reduceRight(applied, text);
      assert.deepEqual(parse(fixed).errors, []);
      for (const seed of [1, 2, 3]) {
        const before = outcomeOf(text, seed);
        if (before.ending !== "stopped") assert.deepEqual(outcomeOf(fixed, seed), before);
      }
    });
    fc.assert(property, propertySettings(20));
  });
});

suite("where a value comes from", () => {
  function checkHover(marked: string, ...expected: string[]): void {
    const { analysis, offset } = fixture(marked);
    const hover = hoverAt(analysis, offset, finish(dataflowOf(analysis)));
    assertIncludes(hover && toPlainText(hover.prose), ...expected);
  }

  test("the assignments that reach a use", () => {
    const text = "x := 0;\nx := 1;\nwhile (?) {\n  x := $0x + 1;\n}";
    checkHover(text, "one of these assignments:\n\n  line 2: x := 1", "line 4: x := x + 1");
    checkHover("for i := 1 to n do print($0i)", "line 1: i := 1\n  line 1: the step of the loop");
  });

  test("inputs and arguments", () => {
    checkHover("y := $0x;", "x is an input");
    checkHover("if (?) { x := 1; } y := $0x;", "x may be an input, or come from this assignment");
    checkHover("proc f(p) { return $0p; }", "p is the caller's argument");
    checkHover("// while-analyzer: initial=zero\ny := $0x;", "x is the initial 0");
  });
});

suite("dataflow hints", () => {
  /** Each hint stands in the text as `«label»`. */
  function checkHints(
    marked: string,
    hintsOf: (found: ReturnType<typeof fixture>) => Hint[],
  ): void {
    const found = fixture(marked.replace(/«.*?»/g, ""));
    const edits = hintsOf(found).map(({ offset, label }) => {
      return { start: offset, end: offset, text: `«${label}»` };
    });
    assert.equal(edits.reduceRight(applied, found.text), marked);
  }
  const checkQuiet = (marked: string) =>
    checkHints(marked, ({ analysis }) => quietHints(analysis, wholeText(analysis.program)));

  test("a loop-invariant assignment", () => {
    checkQuiet("while (i < n) { t := n * 2;«loop-invariant» u := i + t; i := i + 1; }");
  });

  test("none where a choice, a call, a cell or another assignment changes things", () => {
    checkQuiet("while (?) { t := rand(); u := 1; print(u); u := 2; }");
    checkQuiet("proc f() { n := n + 1; } while (?) { t := n * 2; call f(); }");
    checkQuiet("proc f(s, r) { while (?) { t := s[0]; r[0] := t + 1; } }");
    checkQuiet("while (?) { if (x > 0) { found := 1; } }");
  });

  test("a test that always comes out the same", () => {
    checkQuiet("x := 1; if (x > 0) {«always true» skip; } while (x < 0) {«always false» skip; }");
    checkQuiet("x := 1; while (x > 0) {«always true» if (?) { break; } }");
    checkQuiet("while (true) { if (x > 0) { break; } }");
  });

  test("on random programs, runs bear out every quiet hint", () => {
    const property = fc.property(programs, (text) => {
      const analysis = new Session().update(text, {});
      const { program } = analysis;
      const hints = quietHints(analysis, wholeText(program));
      const labels = new Map(hints.map(({ offset, label }) => [offset, label]));
      const labelOf = (statement: Statement) =>
        statement.kind === "block" ? undefined : labels.get(remarkOffset(text, statement));
      const ruledOut = new Set<Statement>();
      for (const step of stepsTouching(program, wholeText(program))) {
        if (step.kind === "if" && labelOf(step) === "always true") ruledOut.add(step.elseBranch);
        if (labelOf(step) === "always false") ruledOut.add(childrenOf(step)[0]);
      }
      const assigned = new Map<Statement, bigint | undefined>();
      const observe: RunOptions["observe"] = (statement, moment, store) => {
        assert.ok(!ruledOut.has(statement));
        if (statement.kind === "while" && moment !== "head") assigned.clear();
        if (statement.kind !== "assign" || moment !== "after") return;
        if (labelOf(statement) !== "loop-invariant") return;
        const value = store.get(statement.target.variable);
        assert.equal(value, assigned.get(statement) ?? value);
        assigned.set(statement, value);
      };
      for (const seed of [1, 2, 3]) {
        finish(execute(program, { chooser: seededChooser(seed), stepLimit: 500, observe }));
      }
    });
    fc.assert(property, propertySettings(30));
  });

  test("a long set shows its latest items", () => {
    const { analysis } = fixture([..."abcdefgh"].map((name) => `${name} := 0;`).join("\n"));
    const hints = finish(dataflowOf(analysis, "reaching")).hints(wholeText(analysis.program));
    assert.equal(hints.at(-1)!.label, "reaching: {c@3, d@4, e@5, f@6, g@7, h@8, … and 2 more}");
  });

  test("the analysis that the setting names", () => {
    checkHints("x := 1;«live: {x}» print(x);«live: ∅»", ({ analysis }) =>
      finish(dataflowOf(analysis, "live")).hints(wholeText(analysis.program)),
    );
  });
});
