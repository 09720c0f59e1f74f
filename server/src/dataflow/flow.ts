/** A graph with the effect of each node: all that the classic analyses need of a program. */
import type { Task } from "../semantics/task";
import type { Program } from "../syntax/tree";
import { arrayOfLength, isGlobal, type Variable } from "../syntax/variables";
import { Universe } from "./bitset";
import { Effects, type Effect } from "./effects";
import { buildGraph, NODES_PER_SLICE, type Graph, type Node } from "./graph";

export interface Flow extends Graph {
  /** Every variable and array that the program mentions. */
  readonly variables: Universe<Variable>;
  readonly globals: readonly Variable[];
  readonly arrays: ReadonlySet<Variable>;
  effectOf(node: Node): Effect;
}

const flows = new WeakMap<Program, Flow>();

/** The editor's features and the panel share one for each version of a text. */
export function* flowOf(program: Program): Task<Flow> {
  const flow = flows.get(program) ?? (yield* buildFlow(program));
  flows.set(program, flow);
  return flow;
}

function* buildFlow(program: Program): Task<Flow> {
  const graph = yield* buildGraph(program);
  const effects = new Effects(program);
  const byNode: Effect[] = [];
  const variables = new Universe<Variable>();
  const parameters = [...program.procedures.values()].flatMap((each) => each.parameters);
  const arrays = new Set(parameters.filter((p) => p.isArray).map((p) => p.variable));
  yield* forEachNode(graph, ({ statement, procedure }) => {
    const effect = statement ? effects.of(statement, procedure) : { reads: [], writes: [] };
    for (const variable of [...effect.reads, ...definedBy(effect)]) variables.add(variable);
    if (statement?.kind === "declareArray") arrays.add(statement.target.variable);
    byNode.push(effect);
  });
  const globals = variables.itemsOf(variables.all).filter(isGlobal);
  return { ...graph, variables, globals, arrays, effectOf: (node) => byNode[node.index] };
}

/** The variables and arrays that may get a new value. */
export function definedBy(effect: Effect): Variable[] {
  return effect.writes.filter((variable) => arrayOfLength(variable) === undefined);
}

/** The variables and arrays that the nodes read or write, by name. */
export function variablesAt(flow: Flow, nodes: readonly Node[]): Variable[] {
  const effects = nodes.map((node) => flow.effectOf(node));
  return [...new Set(effects.flatMap((effect) => [...effect.reads, ...definedBy(effect)]))].sort();
}

export function* forEachNode(graph: Graph, visit: (node: Node) => void): Task<void> {
  for (const node of graph.nodes) {
    visit(node);
    if (node.index % NODES_PER_SLICE === 0) yield;
  }
}
