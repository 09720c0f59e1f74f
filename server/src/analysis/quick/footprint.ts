/** What a statement touches and how big it is, worked out once for each content. */
import { checkSitesOf } from "../../syntax/checks";
import type { Content, Statement } from "../../syntax/tree";
import { lengthVariable, type Variable } from "../../syntax/variables";
import { childrenOf, formulasOf, variablesOf } from "../../syntax/walk";
import { RESULT } from "../analysis";

/** Covers nested statements, but not the procedures that are called. */
export interface Footprint {
  /** All that is read or written. An array counts as itself and as its length. */
  readonly variables: readonly Variable[];
  readonly written: readonly Variable[];
  /** Set for a statement that gives one variable a value without reading its old one. */
  readonly overwritten?: Variable;
  /** The procedures called, and the names in broken text, any of which may be one. */
  readonly callees: readonly string[];
  /** The number of statements, not counting blocks. */
  readonly size: number;
  readonly checkCount: number;
  /** How deeply statements nest, and how deeply loops do. */
  readonly depth: number;
  readonly loopDepth: number;
  readonly isBroken: boolean;
}

const footprints = new WeakMap<Content, Footprint>();

export function footprintOf(statement: Statement): Footprint {
  let footprint = footprints.get(statement.content);
  if (!footprint) footprints.set(statement.content, (footprint = measure(statement)));
  return footprint;
}

/** The variables in the statement's own expressions and conditions, and the arrays it passes. */
export function ownReads(statement: Statement): Set<Variable> {
  const found = new Set<Variable>(arraysPassed(statement).flatMap(withLength));
  for (const formula of formulasOf(statement)) variablesOf(formula, found);
  return found;
}

/** What the statement itself may change. A procedure may write the cells of any array it gets. */
export function ownWrites(statement: Statement): Variable[] {
  switch (statement.kind) {
    case "assign":
    case "declare":
      return [statement.target.variable];
    case "assignCell":
      return [statement.target.array.variable];
    case "declareArray":
      return withLength(statement.target.variable);
    case "call":
      return [...arraysPassed(statement), ...(statement.target ? [statement.target.variable] : [])];
    case "return":
      return [RESULT];
    case "broken":
      return statement.names.flatMap(({ variable }) => withLength(variable));
    default:
      return [];
  }
}

/** For a name that may be an array's. */
export function withLength(variable: Variable): Variable[] {
  return [variable, lengthVariable(variable)];
}

function arraysPassed(statement: Statement): Variable[] {
  if (statement.kind !== "call") return [];
  return statement.args.flatMap((argument) => (argument.kind === "array" ? argument.variable : []));
}

function measure(statement: Statement): Footprint {
  const written = new Set(ownWrites(statement));
  const variables = ownReads(statement);
  const target =
    statement.kind === "assign" || statement.kind === "declare"
      ? statement.target.variable
      : undefined;
  const overwritten = target === undefined || variables.has(target) ? undefined : target;
  for (const variable of written) variables.add(variable);
  const callees = new Set<string>();
  if (statement.kind === "call") callees.add(statement.procedure);
  if (statement.kind === "broken") for (const name of statement.names) callees.add(name.variable);
  let size = statement.kind === "block" ? 0 : 1;
  let checkCount = checkSitesOf(statement).length;
  let [depth, loopDepth] = [0, 0];
  let isBroken =
    statement.kind === "broken" ||
    ("condition" in statement && statement.condition.kind === "unreadable");
  for (const child of childrenOf(statement)) {
    const part = footprintOf(child);
    for (const variable of part.variables) variables.add(variable);
    for (const variable of part.written) written.add(variable);
    for (const callee of part.callees) callees.add(callee);
    size += part.size;
    checkCount += part.checkCount;
    depth = Math.max(depth, part.depth);
    loopDepth = Math.max(loopDepth, part.loopDepth);
    isBroken ||= part.isBroken;
  }
  return {
    variables: [...variables],
    written: [...written],
    overwritten,
    callees: [...callees],
    size,
    checkCount,
    depth: depth + 1,
    loopDepth: loopDepth + (statement.kind === "while" ? 1 : 0),
    isBroken,
  };
}
