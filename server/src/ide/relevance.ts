/** Which variables and facts are worth showing at a place. */
import type { Analysis } from "../analysis/analysis";
import type { Condition, Program, Span, Statement, While } from "../syntax/tree";
import { isVisible, lengthVariable, type Scope, type Variable } from "../syntax/variables";
import { variablesOf, visitStatements } from "../syntax/walk";
import { stepsTouching, type Step } from "./locate";
import { mentionsOf, type Mention } from "./mentions";

// These keep the cost of a hint or a hover apart from the file's size. Reaches are in characters.
const STORE_REACH = 4000;
const LOOP_REACH = 600;
const MAX_VARIABLES = 48;

/**
 * The loop's invariant, most telling facts first: those on what the loop changes, then how that
 * relates to variables outside the loop, then those on what the loop only reads.
 */
export function loopInvariant(analysis: Analysis, loop: While): Condition[] {
  const head = analysis.stateAt(loop, "head");
  const mentions = stepsRunBy(analysis.program, [loop]).flatMap(mentionsOf);
  const changed = changedBy(mentions);
  const changing = mentions.filter(({ symbol }) => changed.has(symbol));
  const own = variablesAmong(loop.scope, [...changing, ...mentions]);
  const isOnChanged = (fact: Condition): boolean => [...variablesOf(fact)].some(isIn(changed));
  const isOnOwn = (fact: Condition): boolean => [...variablesOf(fact)].every(isIn(own));

  const facts = head.facts(own);
  const wider = new Set([...own, ...variablesWithin(LOOP_REACH, analysis.program, loop)]);
  const outward = wider.size > own.size ? head.facts(wider) : [];
  return [
    ...facts.filter(isOnChanged),
    ...outward.filter((fact) => isOnChanged(fact) && !isOnOwn(fact)),
    ...facts.filter((fact) => !isOnChanged(fact)),
  ];
}

/** The variables named near the statement, nearest first. In a short file, all that are visible. */
export function variablesNear(program: Program, statement: Statement): Set<Variable> {
  return variablesWithin(STORE_REACH, program, statement);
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

function variablesWithin(reach: number, program: Program, statement: Statement): Set<Variable> {
  const { start } = statement;
  const distance = (step: Span): number => Math.abs(step.start - start);
  const steps = stepsTouching(program, { start: start - reach, end: start + reach });
  const mentions = steps.sort((a, b) => distance(a) - distance(b)).flatMap(mentionsOf);
  const declared = mentions.find(
    (own) => own.statement === statement && own.role === "declaration",
  );
  const { scope } = statement;
  return variablesAmong(declared ? { variable: declared.symbol, outer: scope } : scope, mentions);
}

function variablesAmong(scope: Scope, mentions: readonly Mention[]): Set<Variable> {
  const variables = new Set<Variable>();
  for (const { kind, symbol } of mentions) {
    if (variables.size >= MAX_VARIABLES) break;
    if (kind === "procedure" || !isVisible(scope, symbol)) continue;
    variables.add(symbol);
    if (kind === "array") variables.add(lengthVariable(symbol));
  }
  return variables;
}

function isIn(variables: ReadonlySet<Variable>): (variable: Variable) => boolean {
  return (variable) => variables.has(variable);
}
