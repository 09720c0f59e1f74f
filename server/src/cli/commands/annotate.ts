import { Command } from "commander";
import { annotated } from "../../report/annotate";
import { isSettled } from "../../report/report";
import { ExitStatus, raiseExitStatus } from "../failure";
import { analysisFlags, withAnalysisFlags } from "../flags";
import { analysisOf } from "../input";

export const annotateCommand = withAnalysisFlags(
  new Command("annotate")
    .description("print the source with its invariants and verdicts as comments")
    .argument("<file>", "a program, or - for standard input")
    .option("--states", "also give the state after each simple statement"),
).action((path: string, given: { readonly states?: true }) => {
  const analysis = analysisOf(path, analysisFlags(given));
  if (!analysis.checks().every(isSettled)) raiseExitStatus(ExitStatus.unsettled);
  process.stdout.write(annotated(analysis, given.states ?? false));
});
