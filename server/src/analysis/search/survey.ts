/** What the text of a program suggests about the values worth trying. */
import { abs, max, min } from "../../semantics/integers";
import type { Range } from "../../semantics/run";
import type { Task } from "../../semantics/task";
import { mirroredOp, negate } from "../../syntax/build";
import type { ComparisonOp, Condition, Expression, Program, Statement } from "../../syntax/tree";
import { sourceName, type Variable } from "../../syntax/variables";
import { conjunctsOf, formulasOf, visitNodes, visitStatements } from "../../syntax/walk";

export interface Survey {
  readonly statementCount: number;
  readonly loopCount: number;
  /** The distinct literals. */
  readonly constants: readonly bigint[];
  readonly largestConstant: bigint;
  /** What the program goes on to assume of an input (by name) or of an `x := rand()`. */
  readonly bounds: ReadonlyMap<string | Statement, Partial<Range>>;
}

const STATEMENTS_PER_SLICE = 2000;

export function* survey(program: Program): Task<Survey> {
  const constants = new Set<bigint>();
  const bounds = new Map<string | Statement, Partial<Range>>();
  const lastAssignment = new Map<Variable, Statement>();
  const bound = (subject: Expression, op: ComparisonOp, limit: Expression): void => {
    if (subject.kind !== "variable" || limit.kind !== "literal") return;
    const source = lastAssignment.get(subject.variable) ?? sourceName(subject.variable);
    bounds.set(source, tighten(bounds.get(source) ?? {}, op, limit.value));
  };

  const statements: Statement[] = [];
  for (const { body } of [program, ...program.procedures.values()]) {
    visitStatements(body, (statement) => statements.push(statement));
  }
  for (const [position, statement] of statements.entries()) {
    if (position % STATEMENTS_PER_SLICE === STATEMENTS_PER_SLICE - 1) yield;
    for (const formula of formulasOf(statement)) {
      visitNodes(formula, (node) => node.kind === "literal" && constants.add(node.value));
    }
    if (statement.kind === "assign") lastAssignment.set(statement.target.variable, statement);
    for (const fact of assumptionsOf(statement)) {
      if (fact.kind !== "comparison") continue;
      bound(fact.left, fact.op, fact.right);
      bound(fact.right, mirroredOp[fact.op], fact.left);
    }
  }
  return {
    statementCount: statements.length,
    loopCount: statements.filter(({ kind }) => kind === "while").length,
    constants: [...constants],
    largestConstant: [...constants].map(abs).reduce(max, 0n),
    bounds,
  };
}

/** `if (b) halt` assumes as much as `assume(!b)`. */
function assumptionsOf(statement: Statement): Condition[] {
  if (statement.kind === "assume") return conjunctsOf(statement.condition);
  const halts = statement.kind === "if" && statement.thenBranch.statements[0]?.kind === "halt";
  return halts ? conjunctsOf(negate(statement.condition)) : [];
}

function tighten({ low, high }: Partial<Range>, op: ComparisonOp, limit: bigint): Partial<Range> {
  const [floor, ceiling] = [op === ">" ? limit + 1n : limit, op === "<" ? limit - 1n : limit];
  return {
    low: op === ">" || op === ">=" || op === "==" ? max(low ?? floor, floor) : low,
    high: op === "<" || op === "<=" || op === "==" ? min(high ?? ceiling, ceiling) : high,
  };
}
