/** The control-flow graph in Graphviz's DOT language. */
import type { Edge, Graph } from "../../dataflow/graph";
import { pointsOf } from "./points";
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
      ...own.map(
        ({ index }) => `n${index} [label=${labelOf(points[index])}${SHAPES[points[index].kind]}];`,
      ),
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

function labelOf({ label, code }: Point): string {
  return quoted(label === undefined ? code : `${label}: ${code}`);
}

function edgeLine({ from, to, when }: Edge): string {
  return `n${from.index} -> n${to.index}${when === undefined ? "" : ` [label=" ${when}"]`};`;
}

function block(heading: string, lines: readonly string[]): string[] {
  return [`${heading} {`, ...lines.map((line) => `  ${line}`), "}"];
}

/** Graphviz reads `\N` and `&lt;` inside quotes too, and an SVG file can't hold control characters. */
function quoted(text: string): string {
  const escaped = text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")
    .replace(/["\\]/g, "\\$&")
    .replace(/&(?=#?\w+;)/g, "&amp;");
  return `"${escaped}"`;
}
