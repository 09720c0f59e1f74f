/** From a path and the flags to an analysis, for the commands that take one good file. */
import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Analysis, Configuration } from "../analysis/analysis";
import { readOption, resolveOptions, type Options, type RawOptions } from "../analysis/options";
import { Session } from "../analysis/session";
import { errorsOf, issuesOf } from "../report/build";
import { finish } from "../semantics/task";
import { LineIndex } from "../syntax/lines";
import { parse } from "../syntax/parser";
import type { Problem, Program } from "../syntax/tree";
import { ERROR, Excerpts } from "./excerpt";
import { BadFile, messageOf, Refusal, refusing } from "./failure";
import { readText } from "./files";
import { paintFor } from "./terminal";

/** Without the deep tier's results. Refuses a bad flag and a file with errors. */
export function quickAnalysisOf(path: string, flags: RawOptions): Analysis {
  validateFlags(flags);
  const analysis = new Session().update(sourceOf(path), configurationFor(path, flags));
  refuseProblems(path, analysis.program.text, errorsOf(analysis));
  return analysis;
}

export function analysisOf(path: string, flags: RawOptions): Analysis {
  const analysis = quickAnalysisOf(path, flags);
  finish(analysis.deepen());
  return analysis;
}

/** For a command that needs no analysis. Refuses like `quickAnalysisOf`. */
export function programOf(path: string, flags: RawOptions): { program: Program; options: Options } {
  validateFlags(flags);
  const program = parse(sourceOf(path));
  const { options, problems } = resolveOptions(program, configurationFor(path, flags));
  refuseProblems(path, program.text, errorsOf({ program, optionProblems: problems }));
  return { program, options };
}

export function sourceOf(path: string): string {
  try {
    return readText(path);
  } catch (cause) {
    throw new Refusal(`The file "${path}" can't be read: ${messageOf(cause)}.`, { cause });
  }
}

export function refuseProblems(path: string, text: string, problems: readonly Problem[]): void {
  if (problems.length === 0) return;
  const excerpts = new Excerpts(path, text, paintFor(process.stderr));
  const issues = issuesOf(new LineIndex(text), problems);
  throw new BadFile(issues.map((issue) => excerpts.withSource(issue, ERROR)).join(""));
}

export function validateFlags(flags: RawOptions): void {
  for (const [name, value] of Object.entries(flags)) {
    refusing(() => readOption(name, value, { readLattice: readLatticeFile }));
  }
}

/**
 * A flag's lattice is found from the working folder. A comment's is found from the program, and
 * failing that from the working folder. Each path that is tried goes to `onTry`.
 */
export function configurationFor(
  path: string,
  flags: RawOptions,
  onTry?: (lattice: string) => void,
): Configuration {
  const isInFlag = (lattice: string): boolean =>
    `+${String(flags.domain)}+`.includes(`+${lattice}+`);
  const readLattice = (lattice: string): string => {
    const beside = isInFlag(lattice) ? [] : [resolve(dirname(path), lattice)];
    const candidates = [...beside, resolve(lattice)];
    for (const candidate of candidates) onTry?.(candidate);
    return readLatticeFile(candidates.find((candidate) => existsSync(candidate)) ?? lattice);
  };
  return { flags, readLattice };
}

/** The program's author names this file, and reading a pipe or a device might never end. */
function readLatticeFile(path: string): string {
  if (existsSync(path) && !statSync(path).isFile()) throw new Error("it is not a regular file");
  return readText(path);
}
