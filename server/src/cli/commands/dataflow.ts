import { Command, Option } from "commander";
import { DATAFLOW_TITLES, type DataflowName } from "../../dataflow/analyses";
import { flowOf } from "../../dataflow/flow";
import { setsReport } from "../../ide/fixpoint/sets";
import { finish } from "../../semantics/task";
import { Refusal } from "../failure";
import { programOf } from "../input";
import { lineFlag, nodesAt, tableFormatFlag, writeReport, type TableFormat } from "../tables";

interface Given {
  readonly analysis: DataflowName;
  readonly format: TableFormat;
  readonly line?: number;
}

export const dataflowCommand = new Command("dataflow")
  .description("print the kill, gen, entry and exit sets of a classic analysis")
  .argument("<file>", "a program, or - for standard input")
  .addOption(
    new Option("--analysis <name>", "which analysis")
      .choices(Object.keys(DATAFLOW_TITLES))
      .default("live"),
  )
  .addOption(tableFormatFlag())
  .addOption(lineFlag())
  .action((path: string, { analysis, format, line }: Given) => {
    const flow = finish(flowOf(programOf(path, {}).program));
    const report = finish(setsReport(flow, nodesAt(flow, line), analysis));
    if (!report) throw new Refusal("The table is too large to print. Pick a part with --line.");
    writeReport(report, format);
  });
