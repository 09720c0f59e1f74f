/** Which part of a big file is shown. */
import { footprintOf } from "../../analysis/quick/footprint";
import type { Graph, Node } from "../../dataflow/graph";
import type { Program, Span, Statement } from "../../syntax/tree";
import { lineNumber, pointAt, procedureAt, stepsTouching } from "../locate";

export interface Part {
  /** A run of the graph's nodes. */
  readonly nodes: readonly Node[];
  /** Undefined for the whole file. */
  readonly name?: string;
}

const MAX_NODES = 40;
/** Away from loops, the file is cut into stretches of this many nodes. */
const STRETCH = 12;

/** The whole of a small file. */
export function partAt(graph: Graph, offset: number): Part {
  return graph.nodes.length <= MAX_NODES ? { nodes: graph.nodes } : partAround(graph, offset);
}

/** The procedure or the loop at `offset` if it is small, and otherwise the statements nearby. */
export function partAround({ program, nodes }: Graph, offset: number): Part {
  const procedure = procedureAt(program, offset);
  if (procedure && fits(procedure.body)) {
    return { nodes: within(nodes, procedure), name: `the procedure ${procedure.name}` };
  }
  const loop = loopAt(program, offset);
  if (loop) {
    const name = `the loop on line ${lineNumber(program, loop)}`;
    return { nodes: withExit(nodes, within(nodes, loop)), name };
  }
  const first = Math.floor(indexAt(nodes, offset) / STRETCH) * STRETCH;
  const [from, to] = [nodes[first], nodes[first + STRETCH - 1] ?? nodes.at(-1)];
  const start = loopAt(program, from.offset)?.start ?? from.offset;
  const end = loopAt(program, to.offset)?.end ?? to.offset + 1;
  const lines = [start, end - 1].map((at) => lineNumber(program, pointAt(at)));
  return { nodes: within(nodes, { start, end }), name: `lines ${lines.join(" to ")}` };
}

/** The outermost one that fits. */
function loopAt(program: Program, offset: number): Statement | undefined {
  return stepsTouching(program, pointAt(offset)).find(
    (step) => step.kind === "while" && fits(step),
  );
}

function fits(statement: Statement): boolean {
  return footprintOf(statement).size < MAX_NODES;
}

function within(nodes: readonly Node[], { start, end }: Span): Node[] {
  return nodes.filter(({ offset }) => start <= offset && offset < end);
}

/** Adds the point after a loop, where that is the next one in the text. */
function withExit(nodes: readonly Node[], loop: readonly Node[]): readonly Node[] {
  const next = nodes.at(loop.at(-1)!.index + 1);
  const isExit = next?.incoming.some(({ from }) => loop.includes(from));
  return next && isExit && next.statement?.kind !== "while" ? [...loop, next] : loop;
}

function indexAt(nodes: readonly Node[], offset: number): number {
  return Math.max(
    0,
    nodes.findLastIndex((node) => node.offset <= offset),
  );
}
