import type { Analysis } from "../../analysis/analysis";
import type { RawOptions } from "../../analysis/options";
import { Session } from "../../analysis/session";
import { readableFacts } from "../../ide/readable";
import { reportOf } from "../../report/build";
import { isSettled, type Issue, type Report } from "../../report/report";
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

const NOT_A_PROGRAM =
  "This is a lattice, not a program. Give it to --domain, or to the command lattice.";

/** Never throws: one bad file must not hide the others. */
export function checkFile(
  { path, failure }: Found,
  { flags, states, isReadable }: Request,
  onProgress?: (fraction: number) => void,
  session = new Session(),
): CheckedFile {
  if (failure !== undefined) return failedFile(path, fileError("file", failure));
  if (/\.lattice$/i.test(path)) return failedFile(path, fileError("file", NOT_A_PROGRAM));
  let text: string;
  try {
    text = readText(path);
  } catch (error) {
    return failedFile(path, fileError("file", `This file can't be read: ${messageOf(error)}.`));
  }
  try {
    const lattices = new Set<string>();
    const configuration = configurationFor(path, flags, (lattice) => lattices.add(lattice));
    const analysis = session.update(text, configuration);
    const faults = deepen(analysis, onProgress);
    const report = reportOf(analysis, { states, print: isReadable ? readableFacts : undefined });
    const errors = [...faults, ...report.errors];
    return { path, text, report: { ...report, errors }, lattices: [...lattices] };
  } catch (error) {
    return crashedFile(path, error);
  }
}

export function crashedFile(path: string, error: unknown): CheckedFile {
  return failedFile(path, internalError(error));
}

export function exitStatusOf({ report }: CheckedFile): number {
  if (report.errors.length > 0) return ExitStatus.error;
  return report.checks.every(isSettled) ? ExitStatus.settled : ExitStatus.unsettled;
}

/** The results so far are sound at any time, so a fault on the way doesn't take them along. */
function deepen(analysis: Analysis, onProgress?: (fraction: number) => void): Issue[] {
  try {
    const task = analysis.deepen();
    while (!task.next().done) onProgress?.(analysis.progress);
    return [];
  } catch (error) {
    return [internalError(error)];
  }
}

function internalError(error: unknown): Issue {
  const message = `The analysis failed, through a fault in while-analyzer: ${messageOf(error)}`;
  return fileError("internal", message);
}

function fileError(code: string, message: string): Issue {
  return { line: 1, column: 1, endLine: 1, endColumn: 1, message, code };
}

function failedFile(path: string, error: Issue): CheckedFile {
  const report = { errors: [error], warnings: [], checks: [], loops: [], final: "true" };
  return { path, report, lattices: [] };
}
