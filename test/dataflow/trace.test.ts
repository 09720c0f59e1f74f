/** The graph solver on abstract stores, and the collecting semantics. */
import assert from "node:assert/strict";
import fc from "fast-check";
import type { Analysis } from "../../server/src/analysis/analysis";
import { Session } from "../../server/src/analysis/session";
import { collectStores } from "../../server/src/dataflow/collecting";
import { flowOf, variablesAt } from "../../server/src/dataflow/flow";
import { StoreFramework } from "../../server/src/dataflow/stores";
import { traceStores } from "../../server/src/dataflow/trace";
import { finish } from "../../server/src/semantics/task";
import { read } from "../../server/src/syntax/build";
import { parse } from "../../server/src/syntax/parser";
import { printFacts } from "../../server/src/syntax/print";
import { propertySettings } from "../support/property";
import { randomPrograms } from "../support/random-programs";
import { holdsIn } from "../support/soundness";
import { SEEDS, watchRun } from "./support";

const FINITE = ["sign", "flat-sign", "weak-sign", "parity"];
const INFINITE = ["auto", "constant", "congruence", "interval", "interval+parity", "octagon"];

function solve(analysis: Analysis) {
  const flow = finish(flowOf(analysis.program));
  const framework = new StoreFramework(analysis, flow, variablesAt(flow, flow.nodes));
  const { rounds, isComplete } = finish(traceStores(analysis, framework, flow.nodes, 1000));
  assert.ok(isComplete);
  return { flow, framework, stores: rounds.at(-1)!.values };
}

suite("the graph solver on stores", () => {
  test("on a finite domain it reaches the same fixpoint as the interpreter", () => {
    const options = fc.record({
      domain: fc.constantFrom(...FINITE),
      initial: fc.constantFrom("any", "zero"),
      guards: fc.constantFrom("refine", "refine", "decide", "ignore"),
    });
    const programs = fc.oneof(randomPrograms(), randomPrograms({ arrays: true }));
    const property = fc.property(programs, options, (text, flags) => {
      const analysis = new Session().update(text, { flags });
      const { flow, framework, stores } = solve(analysis);
      for (const node of flow.nodes) {
        const { statement } = node;
        const moment = statement?.kind === "while" ? "head" : "before";
        const state = statement ? analysis.stateAt(statement, moment) : analysis.finalState();
        const store = stores[node.index];
        assert.equal(!analysis.domain.isBottom(store), state.isReachable, `label ${node.label}`);
        for (const variable of framework.trackedAt(node)) {
          const element = analysis.domain.summarize(store, read(variable))?.name;
          assert.equal(
            element,
            state.valueOf(read(variable))?.name,
            `${variable} at ${node.label}`,
          );
        }
      }
    });
    fc.assert(property, propertySettings(40));
  });

  test("a do loop runs its body at least once, even when tests are ignored", () => {
    const flags = { domain: "sign", guards: "ignore" };
    const analysis = new Session().update("do { x := 1; } while (y > 0);", { flags });
    const { flow, framework, stores } = solve(analysis);
    assert.equal(printFacts(framework.factsAt(flow.nodes.at(-1)!, stores.at(-1))), "x > 0");
    assert.equal(printFacts(analysis.finalState().facts()), "x > 0");
  });

  test("in every domain it ends, with every concrete run inside its states", () => {
    const programs = fc.oneof(randomPrograms(), randomPrograms({ arrays: true, procedures: true }));
    const options = fc.record({
      domain: fc.constantFrom(...FINITE, ...INFINITE),
      initial: fc.constantFrom("any", "zero"),
      "widening-delay": fc.nat(2),
      narrowing: fc.nat(2),
      thresholds: fc.boolean(),
    });
    const property = fc.property(programs, options, (text, flags) => {
      const { flow, framework, stores } = solve(new Session().update(text, { flags }));
      const facts = flow.nodes.map((node) => framework.factsAt(node, stores[node.index]));
      for (const seed of SEEDS) {
        watchRun(flow, seed, () => undefined, {
          before(node, store) {
            const holds = facts[node.index].every((fact) =>
              holdsIn(fact, store, { initial: "zero" }),
            );
            if (!holds) assert.fail(`${printFacts(facts[node.index])} at label ${node.label}`);
          },
        });
      }
    });
    fc.assert(property, propertySettings(30));
  });
});

suite("the collecting semantics", () => {
  function collect(text: string, bound = 100) {
    const { rounds, ...limits } = finish(collectStores(finish(flowOf(parse(text))), "any", bound));
    const printed = rounds.map(({ values }) => values.map((stores) => stores.map(printFacts)));
    return { ...limits, rounds: printed, last: printed.at(-1)! };
  }

  test("each round adds one more turn of the loop", () => {
    const { rounds, isComplete, isSampled } = collect("i := 0; while (i < 2) { i := i + 1; }");
    const head = rounds.map((round) => round[1].join(" | "));
    const all = "i == 0 | i == 1 | i == 2";
    assert.deepEqual(head, ["", "i == 0", "i == 0 | i == 1", all, all]);
    assert.deepEqual(rounds.at(-1)!.at(-1), ["i == 2"]);
    assert.deepEqual({ isComplete, isSampled }, { isComplete: true, isSampled: false });
  });

  test("every choice is followed, and runs that fail or are dropped go no further", () => {
    const { last } = collect("x := rand(0, 3); assume(x != 1); y := 6 / x;");
    assert.deepEqual(last.at(-1), ["x == 2 && y == 3", "x == 3 && y == 2"]);
  });

  test("a loop that never ends, over few stores, is complete", () => {
    const { last, isComplete } = collect("x := 0; while (true) { x := 1 - x; }");
    assert.deepEqual([last[1], last.at(-1), isComplete], [["x == 0", "x == 1"], [], true]);
  });

  test("it owns up to the bound and to sampled inputs", () => {
    const endless = collect("x := 0; while (true) { x := x + 1; }", 5);
    assert.deepEqual([endless.last[1].length, endless.isComplete], [5, false]);
    assert.equal(collect("x := rand(0, 1000000000000);", 5).isComplete, false);
    assert.equal(collect("y := x;").isSampled, true);
  });

  test("calls and cells", () => {
    const { last } = collect(
      "proc f(s, p) { s[0] := p; } array a[1]; x := rand(1, 2); call f(a, x);",
    );
    assert.deepEqual(last.at(-1), [
      "len(a) == 1 && a[0] == 1 && x == 1",
      "len(a) == 1 && a[0] == 2 && x == 2",
    ]);
  });
});
