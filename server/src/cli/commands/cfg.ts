import { Command } from "commander";
import { buildGraph, type Graph } from "../../dataflow/graph";
import { toDot } from "../../ide/fixpoint/dot";
import { toSvg } from "../../ide/fixpoint/svg";
import { finish } from "../../semantics/task";
import { Refusal } from "../failure";
import { formatFlag } from "../flags";
import { programOf } from "../input";

/** The layout library recurses along the graph's paths. */
const MAX_DRAWN_NODES = 500;

export const cfgCommand = new Command("cfg")
  .description("print the control-flow graph")
  .argument("<file>", "a program, or - for standard input")
  .addOption(formatFlag(["dot", "svg"]))
  .action((path: string, { format }: { readonly format: "dot" | "svg" }) => {
    const graph = finish(buildGraph(programOf(path, {}).program));
    process.stdout.write(format === "dot" ? toDot(graph) : drawn(graph));
  });

function drawn(graph: Graph): string {
  if (graph.nodes.length <= MAX_DRAWN_NODES) return toSvg(graph);
  throw new Refusal(
    `The graph has ${graph.nodes.length} nodes, and a picture can show ${MAX_DRAWN_NODES}. Use --format dot, and draw that with Graphviz.`,
  );
}
