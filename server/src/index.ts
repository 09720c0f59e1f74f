/** The library: analyse a text, in a built-in domain or in a value domain of your own. */
import { readOption } from "./analysis/options";
import { analyze as analyzeToTheEnd } from "./analysis/session";
import type { ValueDomain } from "./domains/domain";
import { DOMAIN_NAMES } from "./domains/registry";
import { reportOf } from "./report/build";
import type { Report } from "./report/report";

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
  Object.entries(valueDomains ?? {}).forEach(validateDomain);
  for (const [name, value] of Object.entries(flags)) {
    if (value !== undefined) readOption(name, value, { readLattice, valueDomains });
  }
  return reportOf(analyzeToTheEnd(text, { flags, valueDomains, readLattice }), { states });
}

const REQUIRED: readonly (keyof ValueDomain<unknown>)[] = [
  ...(["top", "bottom", "isBottom", "leq", "join", "meet", "widen", "narrow", "key"] as const),
  ...(["constant", "forward", "backward", "assumeComparison", "summarize", "facts"] as const),
];

/** Without TypeScript, a missing member would only show deep inside the analysis. */
function validateDomain([name, domain]: [string, ValueDomain<unknown>]): void {
  if (DOMAIN_NAMES.includes(name) || /[+.\s]/.test(name)) {
    throw new Error(`"${name}" can't name your domain: it is taken, or has a space, "+" or ".".`);
  }
  const missing = REQUIRED.filter((member) => domain?.[member] === undefined);
  if (missing.length > 0) throw new TypeError(`The domain "${name}" lacks ${missing.join(", ")}.`);
}
