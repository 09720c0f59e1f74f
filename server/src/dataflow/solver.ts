/** The monotone-framework solver, under both the classic analyses and the traced domains. */
import type { Task } from "../semantics/task";
import { NODES_PER_SLICE, type Edge, type Node } from "./graph";

export interface Framework<T> {
  readonly direction: "forward" | "backward";
  /** Where the iteration starts: the empty set for a may analysis, the full one for a must. */
  readonly bottom: T;
  join(a: T, b: T): T;
  equal(a: T, b: T): boolean;
  /** What comes in from outside where the flow starts; `bottom` at the other nodes. */
  initial(node: Node): T;
  /** What `node`, given `value`, sends along `edge`. */
  transfer(node: Node, value: T, edge: Edge): T;
}

/** Picks a node's new value, given the old one and what its equation says: widening goes here. */
export type Update<T> = (node: Node, previous: T, next: T) => T;

/** Holds the value that flows into each node: before it going forward, after it going backward. */
export class Solver<T> {
  private readonly values: T[];
  private readonly isForward: boolean;
  private readonly firstIndex: number;

  /** `nodes` may be only a run of a graph's nodes, and then `outside` has the others' values. */
  constructor(
    private readonly nodes: readonly Node[],
    private readonly framework: Framework<T>,
    private readonly outside: (node: Node) => T = () => framework.bottom,
  ) {
    this.values = nodes.map(() => framework.bottom);
    this.isForward = framework.direction === "forward";
    this.firstIndex = nodes[0].index;
  }

  valueAt(node: Node): T {
    return this.holds(node) ? this.values[node.index - this.firstIndex] : this.outside(node);
  }

  /** The right-hand side of the node's equation, or the part of it that `edges` bring. */
  evaluate(node: Node, edges = this.isForward ? node.incoming : node.outgoing): T {
    const { framework } = this;
    let value = framework.initial(node);
    for (const edge of edges) {
      const source = this.isForward ? edge.from : edge.to;
      value = framework.join(value, framework.transfer(source, this.valueAt(source), edge));
    }
    return value;
  }

  /** Round-robin: visits each node once, using the newest values. Gives those that changed. */
  *round(update?: Update<T>): Task<Node[]> {
    const changed: Node[] = [];
    for (const node of this.isForward ? this.nodes : this.nodes.toReversed()) {
      if (this.visit(node, update)) changed.push(node);
      yield;
    }
    return changed;
  }

  /**
   * Worklist: visits only the nodes whose input has changed, until there are none. The earliest
   * goes first, so a loop settles before the code after it is looked at.
   */
  *settle(): Task<void> {
    const { nodes, isForward } = this;
    const isPending = new Uint8Array(nodes.length).fill(1);
    let at = isForward ? 0 : nodes.length - 1;
    for (let visits = 1; at >= 0 && at < nodes.length;) {
      const node = nodes[at];
      const wasPending = isPending[at] === 1;
      isPending[at] = 0;
      at += isForward ? 1 : -1;
      if (!wasPending) continue;
      if (visits++ % NODES_PER_SLICE === 0) yield;
      if (!this.visit(node)) continue;
      for (const edge of isForward ? node.outgoing : node.incoming) {
        const target = isForward ? edge.to : edge.from;
        if (!this.holds(target)) continue;
        const place = target.index - this.firstIndex;
        isPending[place] = 1;
        at = isForward ? Math.min(at, place) : Math.max(at, place);
      }
    }
  }

  private visit(node: Node, update?: Update<T>): boolean {
    const previous = this.valueAt(node);
    const computed = this.evaluate(node);
    const next = update ? update(node, previous, computed) : computed;
    if (this.framework.equal(previous, next)) return false;
    this.values[node.index - this.firstIndex] = next;
    return true;
  }

  private holds(node: Node): boolean {
    return node.index >= this.firstIndex && node.index < this.firstIndex + this.nodes.length;
  }
}
