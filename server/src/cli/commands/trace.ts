import { Command } from "commander";
import { flowOf, type Flow } from "../../dataflow/flow";
import type { Node } from "../../dataflow/graph";
import { abstractTrace, concreteTrace } from "../../ide/fixpoint/trace";
import type { Report } from "../../ide/tables";
import { finish } from "../../semantics/task";
import { Refusal } from "../failure";
import { analysisFlags, wholeNumber, withAnalysisFlags } from "../flags";
import { programOf, quickAnalysisOf } from "../input";
import { lineFlag, nodesAt, tableFormatFlag, writeReport, type TableFormat } from "../tables";

/** Loops settle one after another, so a table grows with the square of the program. */
const MAX_POINTS = 500;
const DEFAULT_BOUND = 100;
const MAX_BOUND = 1000;

interface Given {
  readonly domain?: string;
  readonly format: TableFormat;
  readonly line?: number;
  readonly changes?: true;
  readonly bound: number;
}

export const traceCommand = withAnalysisFlags(
  new Command("trace")
    .description("print the fixpoint iteration, round by round")
    .argument("<file>", "a program, or - for standard input")
    .addOption(tableFormatFlag())
    .addOption(lineFlag())
    .option("--changes", "list each round's changes, in place of a column for each round")
    .option(
      "--bound <count>",
      "with --domain concrete, which shows the reachable stores themselves: how many to keep at each point",
      wholeNumber(1, MAX_BOUND),
      DEFAULT_BOUND,
    ),
).action((path: string, given: Given) => {
  const report = given.domain === "concrete" ? concrete(path, given) : abstract(path, given);
  writeReport(report, given.format);
});

function abstract(path: string, given: Given): Report {
  const analysis = quickAnalysisOf(path, analysisFlags(given));
  const flow = finish(flowOf(analysis.program));
  const layout = given.changes ? "changes" : "rounds";
  return finish(abstractTrace(analysis, flow, tracedNodes(flow, given), layout));
}

function concrete(path: string, given: Given): Report {
  const { program, options } = programOf(path, analysisFlags({ ...given, domain: "auto" }));
  const flow = finish(flowOf(program));
  return finish(concreteTrace(flow, tracedNodes(flow, given), options.initial, given.bound));
}

function tracedNodes(flow: Flow, { line }: Given): readonly Node[] {
  const nodes = nodesAt(flow, line);
  if (nodes.length <= MAX_POINTS) return nodes;
  throw new Refusal(
    `The program has ${nodes.length} points, and a trace can show ${MAX_POINTS}. Pick a part with --line.`,
  );
}
