import type { RawOptions } from "../../analysis/options";
import { Session } from "../../analysis/session";
import { readableFacts } from "../../ide/readable";
import { reportOf } from "../../report/build";
import { isSettled, type Report } from "../../report/report";
import { ExitStatus, messageOf } from "../failure";
import { readText, type Found } from "../files";
import { configurationFor } from "../input";

/** Plain data, like the result, so that both can pass between threads. */
export interface Request {
  readonly flags: RawOptions;
  readonly states: boolean;
  /** Whether states are written for people, and not as conditions of the language. */
  readonly isReadable: boolean;
}

export interface CheckedFile {
  readonly path: string;
  /** Missing when the file couldn't be read or analysed; then the report has just that error. */
  readonly text?: string;
  readonly report: Report;
  /** The paths at which a change to a lattice would change the report. */
  readonly lattices: readonly string[];
}

/** Never throws: one bad file must not hide the others. */
export function checkFile(
  { path, failure }: Found,
  { flags, states, isReadable }: Request,
  onProgress?: (fraction: number) => void,
  session = new Session(),
): CheckedFile {
  if (failure !== undefined) return failedFile(path, "file", failure);
  let text: string;
  try {
    text = readText(path);
  } catch (error) {
    return failedFile(path, "file", `This file can't be read: ${messageOf(error)}.`);
  }
  try {
    const lattices = new Set<string>();
    const configuration = configurationFor(path, flags, (lattice) => lattices.add(lattice));
    const analysis = session.update(text, configuration);
    for (const task = analysis.deepen(); !task.next().done;) onProgress?.(analysis.progress);
    const report = reportOf(analysis, { states, print: isReadable ? readableFacts : undefined });
    return { path, text, report, lattices: [...lattices] };
  } catch (error) {
    return crashedFile(path, error);
  }
}

export function crashedFile(path: string, error: unknown): CheckedFile {
  const message = `The analysis failed, through a fault in while-analyzer: ${messageOf(error)}`;
  return failedFile(path, "internal", message);
}

export function exitStatusOf({ report }: CheckedFile): number {
  if (report.errors.length > 0) return ExitStatus.error;
  return report.checks.every(isSettled) ? ExitStatus.settled : ExitStatus.unsettled;
}

function failedFile(path: string, code: string, message: string): CheckedFile {
  const errors = [{ line: 1, column: 1, endLine: 1, endColumn: 1, message, code }];
  const report = { errors, warnings: [], checks: [], loops: [], final: "true" };
  return { path, report, lattices: [] };
}
