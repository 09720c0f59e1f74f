/** The library: analyse a text, in a built-in domain or in a value domain of your own. */
import { readOption } from "./analysis/options";
import { Session } from "./analysis/session";
import type { ValueDomain } from "./domains/domain";
import { reportOf } from "./report/build";
import type { Report } from "./report/report";
import { finish } from "./semantics/task";

export type { Lattice, ValueDomain, ValueSummary } from "./domains/domain";
export type { Issue, Place, Remark, Report, ReportedCheck } from "./report/report";
export type { ArithmeticOp, ComparisonOp, Condition, Expression } from "./syntax/tree";
export { arithmetic, compare, literal, logical } from "./syntax/build";

/** The analysis options act like the command's flags: they beat a comment in the text. */
export interface AnalyzeOptions {
  /** A name, a product such as `interval+parity`, or a `.lattice` path for `readLattice`. */
  readonly domain?: string;
  readonly initial?: "any" | "zero";
  readonly guards?: "refine" | "decide" | "ignore";
  readonly wideningDelay?: number;
  readonly narrowing?: number;
  readonly thresholds?: boolean;
  /** Whether to report `points`, the states before and after each statement. */
  readonly states?: boolean;
  /** Your own domains, by the names that `domain` may then use, alone or in a product. */
  readonly valueDomains?: Readonly<Record<string, ValueDomain<unknown>>>;
  /** Gives the text of a `.lattice` file. The library itself opens no file. */
  readonly readLattice?: (path: string) => string;
}

/** A fault in `text` is one of the report's `errors`. A fault in `options` throws. */
export function analyze(text: string, options: AnalyzeOptions = {}): Report {
  if (typeof text !== "string") throw new TypeError("analyze needs the program as a string.");
  const { states, valueDomains, readLattice, ...flags } = options;
  for (const [name, value] of Object.entries(flags)) {
    if (value !== undefined) readOption(name, value, readLattice, valueDomains);
  }
  const analysis = new Session().update(text, { flags, valueDomains, readLattice });
  finish(analysis.deepen());
  return reportOf(analysis, { states });
}
