import type { Block, Cell, Condition, Expression, Span, Statement } from "./tree";
import { lengthVariable, type Variable } from "./variables";

export type Formula = Expression | Condition;

/** The direct parts of an expression or condition, in the order of evaluation. */
export function partsOf(node: Formula): readonly Formula[] {
  switch (node.kind) {
    case "negation":
    case "not":
      return [node.operand];
    case "arithmetic":
    case "comparison":
    case "logical":
      return [node.left, node.right];
    case "random":
      return node.range ? [node.range.low, node.range.high] : [];
    case "cell":
      return [node.index];
    case "quantified":
      return [node.low, node.high, node.body];
    default:
      return [];
  }
}

/** Visits every node after its parts, which is the order of evaluation. */
export function visitNodes(node: Formula, visit: (node: Formula) => void): void {
  for (const part of partsOf(node)) visitNodes(part, visit);
  visit(node);
}

export function nodesOf(formula: Formula): Formula[] {
  const nodes: Formula[] = [];
  visitNodes(formula, (node) => nodes.push(node));
  return nodes;
}

export function cellsOf(formula: Formula): Cell[] {
  return nodesOf(formula).filter((node) => node.kind === "cell");
}

export function hasCell(formula: Formula): boolean {
  return formula.kind === "cell" || partsOf(formula).some(hasCell);
}

/** Whether it has the same value each time that it is evaluated in one store. */
export function isDeterminate(formula: Formula): boolean {
  const { kind } = formula;
  return kind !== "random" && kind !== "unreadable" && partsOf(formula).every(isDeterminate);
}

/** Whether it multiplies two variables, or divides by one. */
export function isNonlinear(formula: Formula): boolean {
  const varies = (operand: Formula): boolean => variablesOf(operand).size > 0;
  if (partsOf(formula).some(isNonlinear)) return true;
  if (formula.kind !== "arithmetic" || formula.op === "+" || formula.op === "-") return false;
  return varies(formula.right) && (formula.op !== "*" || varies(formula.left));
}

/** The statement's own expressions and conditions; those of nested statements are not included. */
export function formulasOf(statement: Statement): readonly Formula[] {
  switch (statement.kind) {
    case "assign":
      return [statement.value];
    case "assignCell":
      return [statement.target, statement.value];
    case "declareArray":
      return [statement.length];
    case "assume":
    case "assert":
    case "if":
    case "while":
      return [statement.condition];
    case "print":
      return statement.values;
    case "call":
      return statement.args.filter((argument) => argument.kind !== "array");
    case "return":
      return statement.value ? [statement.value] : [];
    default:
      return [];
  }
}

/** The statement's own expressions and conditions with all their parts, innermost first. */
export function nodesIn(statement: Statement): Formula[] {
  return formulasOf(statement).flatMap(nodesOf);
}

export function childrenOf(statement: Statement): readonly Statement[] {
  switch (statement.kind) {
    case "block":
      return statement.statements;
    case "if":
      return [statement.thenBranch, statement.elseBranch];
    case "while":
      return [statement.body, statement.step];
    default:
      return [];
  }
}

/** Visits a statement and then all that it holds. Blocks are passed through, not visited. */
export function visitStatements(
  statement: Statement,
  visit: (statement: Exclude<Statement, Block>) => void,
): void {
  if (statement.kind !== "block") visit(statement);
  for (const child of childrenOf(statement)) visitStatements(child, visit);
}

/** What the blocks in a statement declare, at any depth. */
export function localsOf(statement: Statement): Variable[] {
  const own = statement.kind === "block" ? statement.locals : [];
  return [...own, ...childrenOf(statement).flatMap(localsOf)];
}

/** The free variables of a node. A cell counts as its array and as that array's length. */
export function variablesOf(node: Formula, found = new Set<Variable>()): Set<Variable> {
  if (node.kind === "variable") found.add(node.variable);
  else if (node.kind === "length") found.add(lengthVariable(node.array.variable));
  else if (node.kind === "cell") {
    found.add(node.array.variable).add(lengthVariable(node.array.variable));
  } else if (node.kind === "unreadable") for (const name of node.names) found.add(name.variable);
  for (const part of partsOf(node)) variablesOf(part, found);
  if (node.kind === "quantified") found.delete(node.bound.variable);
  return found;
}

export function mentions(formula: Formula, test: (variable: Variable) => boolean): boolean {
  return [...variablesOf(formula)].some(test);
}

export function conjunctsOf(condition: Condition): Condition[] {
  return condition.kind === "logical" && condition.op === "&&"
    ? [...conjunctsOf(condition.left), ...conjunctsOf(condition.right)]
    : [condition];
}

/** The index at which `holds` turns true, given that it then stays true. */
export function firstWhere<T>(items: readonly T[], holds: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The head of a `repeat` or `do` loop, whose test comes after the body. */
export function isUntestedHead(statement: Statement): boolean {
  if (statement.kind !== "while" || statement.condition.kind !== "truth") return false;
  return statement.origin + statement.condition.start === statement.keyword.start;
}

/** A statement may start inside the header of the next, so it is the origins that ascend. */
export function statementsNear({ statements }: Block, span: Span): readonly Statement[] {
  return statements.slice(
    firstWhere(statements, ({ end }) => end >= span.start),
    firstWhere(statements, ({ origin }) => origin > span.end),
  );
}
