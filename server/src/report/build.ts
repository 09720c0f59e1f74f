import type { Analysis, Check, Moment } from "../analysis/analysis";
import { footprintOf } from "../analysis/quick/footprint";
import { bodiesOf } from "../analysis/sites";
import { deadAssignments } from "../ide/dataflow";
import type { Step } from "../ide/locate";
import { reachabilityDiagnostics } from "../ide/reachability";
import { loopInvariant } from "../ide/invariant";
import { checkMessage, checkRelated } from "../ide/verdicts";
import { finish } from "../semantics/task";
import type { Witness } from "../semantics/witness";
import { LineIndex } from "../syntax/lines";
import { printFacts } from "../syntax/print";
import type { Condition, Problem, Program, While } from "../syntax/tree";
import { visitStatements } from "../syntax/walk";
import type { Issue, Place, Remark, Report, ReportedCheck } from "./report";

export interface ReportStyle {
  /** Whether to give `points`. */
  readonly states?: boolean;
  /** How to write a state. By default, as a condition of the language. */
  readonly print?: (facts: readonly Condition[]) => string;
}

/** With more, each loop's whole state would make the report grow as the square of the program. */
const MAX_VARIABLES_FOR_WHOLE_STATES = 64;
const MAX_STATEMENTS_TIMES_VARIABLES = 250_000;

export function reportOf(analysis: Analysis, style: ReportStyle = {}): Report {
  const { program } = analysis;
  const { states, print = printFacts } = style;
  const lines = new LineIndex(program.text);
  const steps = stepsOf(program);
  const invariantOf = invariantsOf(analysis);
  const stateAt = statesOf(analysis);
  const warnings = [
    ...program.warnings,
    ...finish(reachabilityDiagnostics(analysis)),
    ...finish(deadAssignments(analysis)),
  ];
  return {
    errors: issuesOf(lines, errorsOf(analysis)),
    warnings: issuesOf(lines, warnings),
    checks: analysis.checks().map((check) => reportedCheck(analysis, lines, check)),
    loops: steps
      .filter((step) => step.kind === "while")
      .map((loop) => ({ ...placeOf(lines, loop.start), invariant: print(invariantOf(loop)) })),
    ...(states && {
      points: steps.map((step) => ({
        ...placeOf(lines, step.start),
        before: print(stateAt(step, "before")),
        after: print(stateAt(step, "after")),
      })),
    }),
    final: print(analysis.finalState().facts()),
  };
}

/** A bad option counts, since its results would be for another analysis than the one asked for. */
export function errorsOf(analysis: Pick<Analysis, "program" | "optionProblems">): Problem[] {
  const syntaxErrors = analysis.program.errors.map((error) => ({ ...error, code: "syntax" }));
  return [...syntaxErrors, ...analysis.optionProblems];
}

export function issuesOf(lines: LineIndex, problems: readonly Problem[]): Issue[] {
  return problems
    .toSorted((a, b) => a.start - b.start)
    .map((problem) => ({ ...remarkOf(lines, problem), code: problem.code }));
}

/** The statements that the author wrote, in source order. */
export function stepsOf(program: Program): Step[] {
  const steps: Step[] = [];
  for (const body of bodiesOf(program)) visitStatements(body, (step) => steps.push(step));
  return steps.filter((step) => !step.implied).sort((a, b) => a.start - b.start);
}

/** In a program with few variables the whole state, and otherwise what concerns the loop. */
export function invariantsOf(analysis: Analysis): (loop: While) => readonly Condition[] {
  return variableCount(analysis.program) > MAX_VARIABLES_FOR_WHOLE_STATES
    ? (loop) => loopInvariant(analysis, loop)
    : (loop) => analysis.stateAt(loop, "head").facts();
}

/** The whole state, unless the program is so large that only the statement's variables fit. */
export function statesOf(analysis: Analysis): (step: Step, moment: Moment) => readonly Condition[] {
  const { program } = analysis;
  const size = bodiesOf(program).reduce((sum, body) => sum + footprintOf(body).size, 0);
  const isWhole = size * variableCount(program) <= MAX_STATEMENTS_TIMES_VARIABLES;
  return (step, moment) =>
    analysis
      .stateAt(step, moment)
      .facts(isWhole ? undefined : new Set(footprintOf(step).variables));
}

function variableCount(program: Program): number {
  return new Set(bodiesOf(program).flatMap((body) => footprintOf(body).variables)).size;
}

export function writtenWitness(witness: Witness): NonNullable<ReportedCheck["witness"]> {
  return { inputs: writtenValues(witness.inputs), choices: witness.choices.map(String) };
}

export function writtenValues(
  values: Iterable<readonly [string | bigint, bigint]>,
): Record<string, string> {
  return Object.fromEntries([...values].map(([key, value]) => [String(key), String(value)]));
}

export function remarkOf(lines: LineIndex, problem: Omit<Problem, "code">): Remark {
  const { start, end, message, related = [] } = problem;
  const { line: endLine, column: endColumn } = placeOf(lines, end);
  return {
    ...placeOf(lines, start),
    endLine,
    endColumn,
    message,
    ...(related.length > 0 && { related: related.map((note) => remarkOf(lines, note)) }),
  };
}

function reportedCheck(analysis: Analysis, lines: LineIndex, check: Check): ReportedCheck {
  const { site, span, verdict, counterexample } = check;
  const [message, related] = [checkMessage(analysis, check), checkRelated(analysis, check)];
  return {
    kind: site.kind,
    verdict,
    ...remarkOf(lines, { start: span.start, end: span.end, message, related }),
    ...(counterexample && { witness: writtenWitness(counterexample.witness) }),
  };
}

function placeOf(lines: LineIndex, offset: number): Place {
  const { line, character } = lines.positionAt(offset);
  return { line: line + 1, column: character + 1 };
}
