import { Command } from "commander";
import { certify } from "../../analysis/certificate/certify";
import { isSettled } from "../../report/report";
import { ExitStatus, raiseExitStatus } from "../failure";
import { analysisFlags, withAnalysisFlags } from "../flags";
import { analysisOf } from "../input";

export const certifyCommand = withAnalysisFlags(
  new Command("certify")
    .description("print SMT-LIB conditions with which a solver can check the proofs")
    .argument("<file>", "a program, or - for standard input"),
).action((path: string, given: object) => {
  const analysis = analysisOf(path, analysisFlags(given));
  if (!analysis.checks().every(isSettled)) raiseExitStatus(ExitStatus.unsettled);
  process.stdout.write(certify(analysis));
});
