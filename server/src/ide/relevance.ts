/** Which variables are worth showing at a place. */
import type { Program, Span, Statement } from "../syntax/tree";
import { isVisible, lengthVariable, type Scope, type Variable } from "../syntax/variables";
import { visitStatements } from "../syntax/walk";
import { stepsTouching, type Step } from "./locate";
import { mentionsOf, type Mention } from "./mentions";

// These keep the cost of a hint or a hover apart from the file's size. The reach is in characters.
const STORE_REACH = 4000;

const MAX_VARIABLES = 48;

/** The variables named near the statement, nearest first. In a short file, all that are visible. */
export function variablesNear(program: Program, statement: Statement): Set<Variable> {
  const { start, scope } = statement;
  const distance = (step: Span): number => Math.abs(step.start - start);
  const steps = stepsTouching(program, { start: start - STORE_REACH, end: start + STORE_REACH });
  const mentions = steps.sort((a, b) => distance(a) - distance(b)).flatMap(mentionsOf);
  const declared = mentions.find(
    (own) => own.statement === statement && own.role === "declaration",
  );
  return variablesAmong(declared ? { variable: declared.symbol, outer: scope } : scope, mentions);
}

/** The given statements, all that they hold, and the bodies of the procedures that they reach. */
export function stepsRunBy(program: Program, statements: readonly Statement[]): Step[] {
  const steps: Step[] = [];
  const roots = new Set(statements);
  for (const root of roots) {
    visitStatements(root, (step) => {
      steps.push(step);
      if (step.kind === "call") roots.add(program.procedures.get(step.procedure)!.body);
    });
  }
  return steps;
}

/** An array counts as changed once it is passed to a procedure. */
export function changedBy(mentions: readonly Mention[]): Set<Variable> {
  const changed = new Set<Variable>();
  for (const { kind, symbol, role, statement } of mentions) {
    if (role !== "read" || (kind === "array" && statement?.kind === "call")) changed.add(symbol);
    if (role === "declaration" || statement?.kind === "broken") changed.add(lengthVariable(symbol));
  }
  return changed;
}

/** Those that are visible in `scope`, in the order of their first mention. */
export function variablesAmong(scope: Scope, mentions: readonly Mention[]): Set<Variable> {
  const variables = new Set<Variable>();
  for (const { kind, symbol } of mentions) {
    if (variables.size >= MAX_VARIABLES) break;
    if (kind === "procedure" || !isVisible(scope, symbol)) continue;
    variables.add(symbol);
    if (kind === "array") variables.add(lengthVariable(symbol));
  }
  return variables;
}
