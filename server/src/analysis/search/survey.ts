/** What the text of a program suggests about the values worth trying. */
import { max, min } from "../../semantics/integers";
import type { Range } from "../../semantics/run";
import type { Task } from "../../semantics/task";
import { mirroredOp } from "../../syntax/build";
import type { CheckId } from "../../syntax/checks";
import type { ComparisonOp, Expression, Program, Statement } from "../../syntax/tree";
import { sourceName, type Variable } from "../../syntax/variables";
import { formulasOf, visitNodes, visitStatements } from "../../syntax/walk";
import { bodiesOf } from "../sites";
import { assumptionsOf, focusOn, type Focus } from "./focus";

export interface Survey {
  readonly focus: Focus;
  readonly statementCount: number;
  readonly loopCount: number;
  /** The distinct literals, and those of them that stand in the focus. */
  readonly literals: readonly bigint[];
  readonly constants: readonly bigint[];
  /** What the program goes on to assume of an input (by name) or of an `x := rand()`. */
  readonly bounds: ReadonlyMap<string | Statement, Partial<Range>>;
}

const STATEMENTS_PER_SLICE = 2000;

export function* survey(program: Program, open: readonly CheckId[]): Task<Survey> {
  const focus = yield* focusOn(program, open);
  const [literals, constants] = [new Set<bigint>(), new Set<bigint>()];
  const bounds = new Map<string | Statement, Partial<Range>>();
  const lastAssignment = new Map<Variable, Statement>();
  const bound = (subject: Expression, op: ComparisonOp, limit: Expression): void => {
    if (subject.kind !== "variable" || limit.kind !== "literal") return;
    const source = lastAssignment.get(subject.variable) ?? sourceName(subject.variable);
    bounds.set(source, tighten(bounds.get(source) ?? {}, op, limit.value));
  };

  const statements: Statement[] = [];
  for (const body of bodiesOf(program)) {
    visitStatements(body, (statement) => statements.push(statement));
  }
  for (const [position, statement] of statements.entries()) {
    if (position % STATEMENTS_PER_SLICE === STATEMENTS_PER_SLICE - 1) yield;
    for (const formula of formulasOf(statement)) {
      visitNodes(formula, (node) => {
        if (node.kind !== "literal") return;
        literals.add(node.value);
        if (focus.has(statement)) constants.add(node.value);
      });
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
    literals: [...literals],
    focus,
    bounds,
  };
}

function tighten({ low, high }: Partial<Range>, op: ComparisonOp, limit: bigint): Partial<Range> {
  const [floor, ceiling] = [op === ">" ? limit + 1n : limit, op === "<" ? limit - 1n : limit];
  return {
    low: op === ">" || op === ">=" || op === "==" ? max(low ?? floor, floor) : low,
    high: op === "<" || op === "<=" || op === "==" ? min(high ?? ceiling, ceiling) : high,
  };
}
