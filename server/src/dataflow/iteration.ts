/** The history of a round-robin iteration, for people to follow. */
import type { Task } from "../semantics/task";
import type { BitSet } from "./bitset";
import { frameworkOf, type Solution } from "./gen-kill";
import type { Node } from "./graph";
import { Solver } from "./solver";

export interface Iteration<T> {
  /** Round 0 is the starting value everywhere. In a complete one, the last round changes nothing. */
  readonly rounds: readonly Round<T>[];
  readonly isComplete: boolean;
}

export interface Round<T> {
  /** In the order of the nodes that were asked for. */
  readonly values: readonly T[];
  readonly changes: ReadonlyMap<Node, Change>;
  readonly isNarrowing: boolean;
}

export type Change = "changed" | "widened" | "narrowed";

export function snapshot<T>(
  nodes: readonly Node[],
  solver: Solver<T>,
  changed: readonly Node[] = [],
): Round<T> & { changes: Map<Node, Change> } {
  return {
    values: nodes.map((node) => solver.valueAt(node)),
    changes: new Map(changed.map((node) => [node, "changed"])),
    isNarrowing: false,
  };
}

/** The values flow into the nodes: entry sets going forward, and exit sets going backward. */
export function* iterateSets(nodes: readonly Node[], solution: Solution): Task<Iteration<BitSet>> {
  const solver = new Solver(nodes, frameworkOf(solution), (node) => inflow(solution, node));
  const rounds = [snapshot(nodes, solver)];
  do rounds.push(snapshot(nodes, solver, yield* solver.round()));
  while (rounds.at(-1)!.changes.size > 0);
  return { rounds, isComplete: true };
}

function inflow(solution: Solution, node: Node): BitSet {
  return solution.direction === "forward" ? solution.entry(node) : solution.exit(node);
}
