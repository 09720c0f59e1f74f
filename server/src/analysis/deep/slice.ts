/**
 * Which variables the provers need to follow through a stretch. Leaving out the others, such as a
 * running total, keeps an edit from reaching every stretch that adds to it.
 */
import { checkSitesOf } from "../../syntax/checks";
import type { Procedure, Statement } from "../../syntax/tree";
import { isGlobal, type Variable } from "../../syntax/variables";
import { variablesOf, visitStatements } from "../../syntax/walk";
import { footprintOf, ownReads, ownWrites } from "../quick/footprint";
import { requirementOf } from "../quick/transfer";
import type { Stretch } from "./plan";

export interface Slice {
  /** Those whose values on entering the stretch may matter. */
  readonly inputs: readonly Variable[];
  readonly ignored: ReadonlySet<Variable>;
}

export function sliceOf({ statements, isWhole }: Stretch, procedures: readonly Procedure[]): Slice {
  const ofCallees = procedures.flatMap(({ body }) => footprintOf(body).variables.filter(isGlobal));
  const all = new Set(ofCallees);
  const initialized = new Set<Variable>();
  for (const statement of statements) {
    const { variables, overwritten } = footprintOf(statement);
    if (overwritten !== undefined && !all.has(overwritten)) initialized.add(overwritten);
    for (const variable of variables) all.add(variable);
  }
  if (isWhole) return { inputs: [...all], ignored: new Set() };
  const needed = neededBy(statements, initialized, ofCallees);
  return {
    inputs: [...needed].filter((variable) => !initialized.has(variable)),
    ignored: new Set([...all].filter((variable) => !needed.has(variable))),
  };
}

/** What tests, checks, calls and arrays depend on, and what loops build up from a known start. */
function neededBy(
  statements: readonly Statement[],
  initialized: ReadonlySet<Variable>,
  ofCallees: readonly Variable[],
): Set<Variable> {
  const needed = new Set(ofCallees);
  const sources = new Map<Variable, Variable[]>();
  const note = (statement: Statement): void => {
    for (const site of checkSitesOf(statement)) variablesOf(requirementOf(site), needed);
    if (statement.kind === "assign") {
      const { variable } = statement.target;
      sources.set(variable, [...(sources.get(variable) ?? []), ...ownReads(statement)]);
    } else if (statement.kind !== "print" && statement.kind !== "declare") {
      for (const variable of [...ownReads(statement), ...ownWrites(statement)])
        needed.add(variable);
    }
    if (statement.kind !== "while") return;
    for (const variable of footprintOf(statement).written)
      if (initialized.has(variable)) needed.add(variable);
  };
  for (const statement of statements) visitStatements(statement, note);
  for (const variable of needed)
    for (const source of sources.get(variable) ?? []) needed.add(source);
  return needed;
}
