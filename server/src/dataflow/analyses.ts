/** The four classic analyses. */
import type { Task } from "../semantics/task";
import { isVisible, sourceName, type Variable } from "../syntax/variables";
import { difference, EMPTY, union, type BitSet } from "./bitset";
import { Definitions } from "./definitions";
import { Expressions } from "./expressions";
import type { Flow } from "./flow";
import { solveSets, type GenKill, type Solution } from "./gen-kill";
import { localsIn, scopeAt, type Node } from "./graph";

export const DATAFLOW_TITLES = {
  live: "Live variables",
  reaching: "Reaching definitions",
  available: "Available expressions",
  "very-busy": "Very busy expressions",
} as const;

export type DataflowName = keyof typeof DATAFLOW_TITLES;

export function* solveDataflow(flow: Flow, name: DataflowName): Task<Solution> {
  return yield* solveSets(flow, yield* analysisNamed(flow, name));
}

function* analysisNamed(flow: Flow, name: DataflowName): Task<GenKill> {
  if (name === "live") return liveVariables(flow, []);
  if (name === "reaching") return reachingDefinitions(flow, yield* Definitions.of(flow));
  const expressions = yield* Expressions.of(flow);
  return name === "available"
    ? availableExpressions(expressions)
    : veryBusyExpressions(flow, expressions);
}

/** `results` are live at the program's end. After a procedure, its caller may read any global. */
export function liveVariables(flow: Flow, results: readonly Variable[]): GenKill {
  const { variables } = flow;
  const [atEnd, globals] = [variables.setOf(results), variables.setOf(flow.globals)];
  return {
    direction: "backward",
    initial: (node) => (node.procedure ? union(globals, variables.setOf(arraysOf(node))) : atEnd),
    kill: (node) => variables.setOf(overwrittenBy(flow, node)),
    gen(node) {
      const { reads, printsAll, mayHalt } = flow.effectOf(node);
      const printed = printsAll ? union(globals, variables.setOf(visibleLocals(node))) : EMPTY;
      return union(variables.setOf(reads), union(printed, mayHalt ? atEnd : EMPTY));
    },
    print: (set) => [...new Set(variables.itemsOf(set).map(sourceName))].sort(),
  };
}

export function reachingDefinitions(flow: Flow, definitions: Definitions): GenKill {
  return {
    direction: "forward",
    initial: (node) => definitions.atEntryOf(node.procedure),
    kill: (node) => definitions.byVariable.unionOf(overwrittenBy(flow, node)),
    gen: (node) => definitions.madeBy(node),
    print: (set) => definitions.print(set),
  };
}

function availableExpressions(expressions: Expressions): GenKill {
  return {
    direction: "forward",
    must: expressions.universe.all,
    initial: () => EMPTY,
    kill: (node) => expressions.spoiledBy(node),
    gen: (node) => difference(expressions.computedBy.get(node), expressions.spoiledBy(node)),
    print: (set) => expressions.print(set),
  };
}

function veryBusyExpressions(flow: Flow, expressions: Expressions): GenKill {
  const { all } = expressions.universe;
  return {
    direction: "backward",
    must: all,
    initial: () => EMPTY,
    kill: (node): BitSet => (flow.effectOf(node).mayHalt ? all : expressions.spoiledBy(node)),
    gen: (node) => expressions.computedBy.get(node),
    print: (set) => expressions.print(set),
  };
}

function overwrittenBy(flow: Flow, node: Node): Variable[] {
  const { overwrites } = flow.effectOf(node);
  return overwrites === undefined ? [] : [overwrites];
}

/** The array parameters of the node's procedure. */
function arraysOf({ procedure }: Node): Variable[] {
  return (procedure?.parameters ?? []).filter((p) => p.isArray).map((p) => p.variable);
}

function visibleLocals(node: Node): Variable[] {
  return localsIn(scopeAt(node)).filter((variable) => isVisible(scopeAt(node), variable));
}
