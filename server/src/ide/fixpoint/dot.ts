/** The control-flow graph in Graphviz's DOT language. */
import type { Edge, Graph } from "../../dataflow/graph";
import { printable } from "../../syntax/printable";
import { captionOf, pointsOf } from "./points";
import type { Point } from "./view";

const SHAPES: Readonly<Record<Point["kind"], string>> = {
  statement: "",
  test: ", style=rounded",
  loop: ", style=rounded",
  end: ", shape=plaintext",
};

export function toDot({ program, nodes }: Graph): string {
  const points = pointsOf(program, nodes);
  const parts = [undefined, ...program.procedures.values()].flatMap((procedure, part) => {
    const own = nodes.filter((node) => node.procedure === procedure);
    const lines = [
      `start${part} [shape=point];`,
      ...own.map(({ index }) => nodeLine(index, points[index])),
      `start${part} -> n${own.find((node) => node.isEntry)!.index};`,
    ];
    if (!procedure) return lines;
    return block(`subgraph cluster${part}`, [`label=${quoted(procedure.name)};`, ...lines]);
  });
  const graph = block("digraph cfg", [
    'graph [fontname="Courier"];',
    'node [shape=box, fontname="Courier"];',
    'edge [fontname="Helvetica", fontsize=11];',
    ...parts,
    ...nodes.flatMap((node) => node.outgoing).map(edgeLine),
  ]);
  return `${graph.join("\n")}\n`;
}

function nodeLine(index: number, point: Point): string {
  return `n${index} [label=${quoted(captionOf(point))}${SHAPES[point.kind]}];`;
}

function edgeLine({ from, to, when }: Edge): string {
  return `n${from.index} -> n${to.index}${when === undefined ? "" : ` [label="${when}"]`};`;
}

function block(heading: string, lines: readonly string[]): string[] {
  return [`${heading} {`, ...lines.map((line) => `  ${line}`), "}"];
}

/** Graphviz reads `\N` and `&lt;` inside quotes too. */
function quoted(text: string): string {
  const escaped = printable(text)
    .replace(/["\\]/g, "\\$&")
    .replace(/&(?=#?\w+;)/g, "&amp;");
  return `"${escaped}"`;
}
