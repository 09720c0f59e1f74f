/** The classic analyses, held against concrete runs of random programs. */
import assert from "node:assert/strict";
import fc from "fast-check";
import {
  reachingDefinitions,
  solveDataflow,
  type DataflowName,
} from "../../server/src/dataflow/analyses";
import { equal } from "../../server/src/dataflow/bitset";
import { Definitions } from "../../server/src/dataflow/definitions";
import { Expressions } from "../../server/src/dataflow/expressions";
import { flowOf, type Flow } from "../../server/src/dataflow/flow";
import { solveSets } from "../../server/src/dataflow/gen-kill";
import type { Node } from "../../server/src/dataflow/graph";
import { iterateSets } from "../../server/src/dataflow/iteration";
import type { Store } from "../../server/src/semantics/run";
import { finish } from "../../server/src/semantics/task";
import { calculate } from "../../server/src/semantics/values";
import { parse } from "../../server/src/syntax/parser";
import { printExpression } from "../../server/src/syntax/print";
import type { Expression, Statement } from "../../server/src/syntax/tree";
import { isGlobal, isVisible, lengthVariable, sourceName } from "../../server/src/syntax/variables";
import { formulasOf, variablesOf, visitNodes } from "../../server/src/syntax/walk";
import { propertySettings } from "../support/property";
import { randomPrograms } from "../support/random-programs";
import { SEEDS, watchRun, type Watcher } from "./support";

const JUNK = 4242n;
const ENOUGH_EVENTS = 150;

const programs = fc.oneof(randomPrograms(), randomPrograms({ arrays: true, procedures: true }));

function forRandomFlows(check: (flow: Flow) => void): void {
  const property = fc.property(programs, (text) => check(finish(flowOf(parse(text)))));
  fc.assert(property, propertySettings(40));
}

suite("dataflow against concrete runs", () => {
  test("changing every dead variable at every point changes nothing that a run computes", () => {
    forRandomFlows((flow) => {
      const live = finish(solveDataflow(flow, "live"));
      const { text } = flow.program;
      const spoiled = flow.nodes.reduceRight((edited, node) => {
        const { statement } = node;
        const startsLine = statement && /(^|\n) *$/.test(text.slice(0, statement.start));
        const closesLoop = statement?.kind === "if" && !text.startsWith("if", statement.start);
        if (!startsLine || closesLoop || node.offset !== statement.start) return edited;
        const alive = flow.variables.itemsOf(live.entry(node));
        const changes = visibleIn(flow, statement)
          .filter((variable) => !alive.includes(variable) && !flow.arrays.has(variable))
          .map((variable) => `${sourceName(variable)} := ${JUNK}; `);
        return edited.slice(0, statement.start) + changes.join("") + edited.slice(statement.start);
      }, text);
      const changed = finish(flowOf(parse(spoiled)));
      for (const seed of SEEDS) assert.deepEqual(eventsOf(changed, seed), eventsOf(flow, seed));
    });
  });

  test("the statement that last changed a variable is among its reaching definitions", () => {
    forRandomFlows((flow) => {
      const definitions = finish(Definitions.of(flow));
      const reaching = finish(solveSets(flow, reachingDefinitions(flow, definitions)));
      for (const seed of SEEDS) {
        const globalWriters = new Map<string, Node | undefined>();
        const newFrame = () => ({ writers: new Map(), before: new Map<string, string>() });
        watchRun(flow, seed, newFrame, {
          before(node, store, { writers, before }) {
            for (const variable of visibleIn(flow, node.statement!)) {
              before.set(variable, contentsOf(variable, store));
              const owner = isGlobal(variable) ? globalWriters : writers;
              if (!owner.has(variable) && !isGlobal(variable)) continue;
              const claimed = definitions.among(reaching.entry(node), variable);
              const isListed = claimed.some((each) => each.node === owner.get(variable));
              assert.ok(isListed, `${variable} at label ${node.label}`);
            }
          },
          after(node, store, { writers, before }) {
            const statement = node.statement!;
            if ("header" in statement) return;
            for (const [variable, contents] of before) {
              const isCallees = statement.kind === "call" && isGlobal(variable);
              if (isCallees || contents === contentsOf(variable, store)) continue;
              (isGlobal(variable) ? globalWriters : writers).set(variable, node);
            }
            before.clear();
            const target = "target" in statement ? statement.target : undefined;
            if (!target || !("variable" in target)) return;
            const writer = statement.kind === "declare" ? undefined : node;
            (isGlobal(target.variable) ? globalWriters : writers).set(target.variable, writer);
          },
        });
      }
    });
  });

  test("an available expression was computed, and still has that value", () => {
    forRandomFlows((flow) => {
      const claimedAt = expressionsAt(flow, "available");
      for (const seed of SEEDS) {
        watchRun(flow, seed, () => new Map<string, bigint | undefined>(), {
          before(node, store, computed) {
            for (const expression of claimedAt(node)) {
              const key = keyOf(expression);
              assert.ok(computed.has(key), `${key} at label ${node.label}`);
              assert.equal(valueOf(expression, store), computed.get(key), key);
            }
            for (const each of expressionsOf(node)) computed.set(keyOf(each), valueOf(each, store));
          },
        });
      }
    });
  });

  test("a very busy expression is computed later, with the value that it has now", () => {
    forRandomFlows((flow) => {
      const claimedAt = expressionsAt(flow, "very-busy");
      for (const seed of SEEDS) {
        const newFrame = () => new Map<string, bigint | undefined>();
        const { ending, frames } = watchRun(flow, seed, newFrame, {
          before(node, store, owed) {
            for (const each of claimedAt(node)) {
              if (!owed.has(keyOf(each))) owed.set(keyOf(each), valueOf(each, store));
            }
            for (const each of expressionsOf(node)) {
              const key = keyOf(each);
              if (owed.has(key)) assert.equal(valueOf(each, store), owed.get(key), key);
              owed.delete(key);
            }
          },
        });
        if (ending.kind === "normal")
          assert.deepEqual(
            frames.flatMap((owed) => [...owed]),
            [],
          );
      }
    });
  });

  test("round-robin and the worklist reach the same solution", () => {
    forRandomFlows((flow) => {
      for (const name of ["live", "reaching", "available", "very-busy"] as const) {
        const solution = finish(solveDataflow(flow, name));
        const { values } = finish(iterateSets(flow.nodes, solution)).rounds.at(-1)!;
        const expected = solution.direction === "forward" ? solution.entry : solution.exit;
        for (const node of flow.nodes) assert.ok(equal(values[node.index], expected(node)));
      }
    });
  });
});

/** The first statements that a run finishes, with the values that they assign, and its ending. */
function eventsOf(flow: Flow, seed: number): string[] {
  const events: string[] = [];
  const after: Watcher<void> = ({ statement }, store) => {
    const assigns = statement?.kind === "assign" || statement?.kind === "call";
    const value = assigns && statement.target && store.get(statement.target.variable);
    if (value === JUNK) return;
    if (events.push(`${statement!.kind} ${value}`) === ENOUGH_EVENTS) throw events;
  };
  try {
    return [watchRun(flow, seed, () => undefined, { after }, 20_000).ending.kind, ...events];
  } catch (thrown) {
    if (thrown !== events) throw thrown;
    return events;
  }
}

function visibleIn({ variables }: Flow, statement: Statement): string[] {
  return variables.itemsOf(variables.all).filter((each) => isVisible(statement.scope, each));
}

/** Leaves out zeros, since reading what was never written gives 0 and changes nothing. */
function contentsOf(variable: string, store: Store): string {
  const cells = [...(store.arrays().get(variable)?.cells ?? [])].filter(([, cell]) => cell !== 0n);
  return `${store.get(variable) ?? 0n} ${cells}`;
}

/** The expressions in each node's entry set. Numbering them again gives the same numbers. */
function expressionsAt(flow: Flow, name: DataflowName): (node: Node) => Expression[] {
  const solution = finish(solveDataflow(flow, name));
  const { universe } = finish(Expressions.of(flow));
  return (node) => universe.itemsOf(solution.entry(node));
}

function expressionsOf({ statement }: Node): Expression[] {
  const found: Expression[] = [];
  for (const formula of formulasOf(statement!)) {
    visitNodes(formula, (node) => {
      if (node.kind === "arithmetic" || node.kind === "negation" || node.kind === "cell") {
        const isTarget = statement!.kind === "assignCell" && node === statement!.target;
        if (!isTarget) found.push(node);
      }
    });
  }
  return found;
}

function keyOf(expression: Expression): string {
  return `${printExpression(expression)} over ${[...variablesOf(expression)]}`;
}

function valueOf(node: Expression, store: Store): bigint | undefined {
  const apply = (op: "+" | "-" | "*" | "/" | "%", left?: bigint, right?: bigint) =>
    left === undefined || right === undefined || (right === 0n && "/%".includes(op))
      ? undefined
      : calculate(op, left, right);
  switch (node.kind) {
    case "literal":
      return node.value;
    case "variable":
      return store.get(node.variable) ?? 0n;
    case "length":
      return store.get(lengthVariable(node.array.variable));
    case "cell":
      return store.cell(node.array.variable, valueOf(node.index, store) ?? -1n) ?? 0n;
    case "negation":
      return apply("-", 0n, valueOf(node.operand, store));
    case "arithmetic":
      return apply(node.op, valueOf(node.left, store), valueOf(node.right, store));
    case "random":
      return undefined;
  }
}
