/** Where a variable's value comes from, in words. */
import type { Analysis } from "../../analysis/analysis";
import type { Definition } from "../../dataflow/definitions";
import type { Node } from "../../dataflow/graph";
import type { Program, Statement } from "../../syntax/tree";
import { isGlobal, sourceName, type Variable } from "../../syntax/variables";
import { excerpt, headOf, lineNumber } from "../locate";
import { code, listing, sentence } from "../prose";
import type { Prose } from "../results";

const LISTED_ASSIGNMENTS = 6;

/** `definitions` are those of one variable that reach `use`. */
export function describeOrigins(
  analysis: Analysis,
  use: Node,
  definitions: readonly Definition[],
): Prose {
  if (definitions.length === 0) return [];
  const { program } = analysis;
  const { variable } = definitions[0];
  const name = code(sourceName(variable));
  const assignments = definitions
    .flatMap(({ node }) => node?.statement ?? [])
    .sort((a, b) => a.start - b.start || Number(!!a.implied) - Number(!!b.implied));
  const unassigned = unassignedValue(analysis, use, variable);
  if (assignments.length === 0) {
    return [sentence(name, ` is ${unassigned}: no assignment reaches this use.`)];
  }
  const lines = assignments
    .slice(0, LISTED_ASSIGNMENTS)
    .map((statement) => `line ${lineNumber(program, statement)}: ${wordsFor(program, statement)}`);
  const unlisted = assignments.length - lines.length;
  const which = assignments.length === 1 ? "this assignment" : "one of these assignments";
  const claim =
    assignments.length < definitions.length
      ? ` may be ${unassigned}, or come from ${which}:`
      : ` comes from ${which}:`;
  return [sentence(name, claim), listing(unlisted ? [...lines, `… and ${unlisted} more`] : lines)];
}

function wordsFor(program: Program, statement: Statement): string {
  return statement.implied ? "the step of the loop" : excerpt(program, headOf(statement));
}

function unassignedValue({ options }: Analysis, { procedure }: Node, variable: Variable): string {
  if (procedure?.parameters.some((parameter) => parameter.variable === variable)) {
    return "the caller's argument";
  }
  if (procedure && isGlobal(variable)) return "as the caller left it";
  return options.initial === "zero" ? "the initial 0" : "an input";
}
