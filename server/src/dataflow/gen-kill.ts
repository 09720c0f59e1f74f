/** Analyses over sets, in which each node removes some items and adds others. */
import type { Task } from "../semantics/task";
import { difference, equal, intersection, union, EMPTY, type BitSet } from "./bitset";
import type { Graph, Node } from "./graph";
import { Solver, type Framework } from "./solver";

export interface GenKill {
  readonly direction: "forward" | "backward";
  /** For a must analysis, which intersects where paths meet: every item. Otherwise left out. */
  readonly must?: BitSet;
  /** What holds at an entry going forward, or at an exit going backward. */
  initial(node: Node): BitSet;
  kill(node: Node): BitSet;
  gen(node: Node): BitSet;
  /** The items, sorted, as a table shows them. */
  print(set: BitSet): string[];
}

export interface Solution extends GenKill {
  entry(node: Node): BitSet;
  exit(node: Node): BitSet;
}

/** A solution's sets at each node, in the order of a table's columns. */
export const COLUMNS = ["kill", "gen", "entry", "exit"] as const;

export function* solveSets(graph: Graph, analysis: GenKill): Task<Solution> {
  const solver = new Solver(graph.nodes, frameworkOf(analysis));
  yield* solver.settle();
  const input = (node: Node): BitSet => solver.valueAt(node);
  const output = (node: Node): BitSet => transfer(analysis, node, input(node));
  const [entry, exit] = analysis.direction === "forward" ? [input, output] : [output, input];
  return { ...analysis, entry, exit };
}

export function frameworkOf(analysis: GenKill): Framework<BitSet> {
  const { direction, must } = analysis;
  const bottom = must ?? EMPTY;
  const isStart = (node: Node): boolean =>
    direction === "forward" ? node.isEntry : !node.statement;
  return {
    direction,
    bottom,
    join: must === undefined ? union : intersection,
    equal,
    initial: (node) => (isStart(node) ? analysis.initial(node) : bottom),
    transfer: (node, value) => transfer(analysis, node, value),
  };
}

function transfer(analysis: GenKill, node: Node, value: BitSet): BitSet {
  return union(difference(value, analysis.kill(node)), analysis.gen(node));
}
