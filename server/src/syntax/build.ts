/** Expressions and conditions that stand nowhere in the text, such as the facts of a state. */
import type {
  ArithmeticOp,
  Cell,
  Comparison,
  ComparisonOp,
  Condition,
  Expression,
  Literal,
  Name,
  Quantified,
  Span,
  Truth,
} from "./tree";
import { arrayOfLength, type Variable } from "./variables";

const nowhere: Span = { start: 0, end: 0 };

export const TRUE: Truth = { kind: "truth", value: true, start: 0, end: 0 };
export const FALSE: Truth = { kind: "truth", value: false, start: 0, end: 0 };

export const negatedOp: Readonly<Record<ComparisonOp, ComparisonOp>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};

/** The operator that says the same with the operands swapped. */
export const mirroredOp: Readonly<Record<ComparisonOp, ComparisonOp>> = {
  "==": "==",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

export function name(variable: Variable): Name {
  return { variable, start: 0, end: 0 };
}

export function literal(value: bigint): Literal {
  return { kind: "literal", value, start: 0, end: 0 };
}

/** Reads a variable of an abstract store, which may stand for an array's length. */
export function read(variable: Variable): Expression {
  const array = arrayOfLength(variable);
  return array === undefined
    ? { kind: "variable", variable, start: 0, end: 0 }
    : { kind: "length", array: name(array), start: 0, end: 0 };
}

export function negation(operand: Expression): Expression {
  return { kind: "negation", operand, start: 0, end: 0 };
}

export function arithmetic(op: ArithmeticOp, left: Expression, right: Expression): Expression {
  return { kind: "arithmetic", op, operator: nowhere, left, right, start: 0, end: 0 };
}

export function cell(array: Variable, index: Expression): Cell {
  return { kind: "cell", array: name(array), index, start: 0, end: 0 };
}

export function compare(op: ComparisonOp, left: Expression, right: Expression): Comparison {
  return { kind: "comparison", op, operator: nowhere, left, right, start: 0, end: 0 };
}

export function quantified(
  quantifier: Quantified["quantifier"],
  bound: Variable,
  low: Expression,
  high: Expression,
  body: Condition,
): Quantified {
  return { kind: "quantified", quantifier, bound: name(bound), low, high, body, start: 0, end: 0 };
}

export function allOf(conditions: readonly Condition[]): Condition {
  return conditions.length === 0 ? TRUE : conditions.reduce((a, b) => logical("&&", a, b));
}

export function anyOf(conditions: readonly Condition[]): Condition {
  return conditions.length === 0 ? FALSE : conditions.reduce((a, b) => logical("||", a, b));
}

export function logical(op: "&&" | "||", left: Condition, right: Condition): Condition {
  return { kind: "logical", op, operator: nowhere, left, right, start: 0, end: 0 };
}

/** The opposite condition, with the negation pushed down. Operands keep their nodes and order. */
export function negate(condition: Condition): Condition {
  switch (condition.kind) {
    case "truth":
      return condition.value ? FALSE : TRUE;
    case "comparison":
      return { ...condition, op: negatedOp[condition.op] };
    case "not":
      return condition.operand;
    case "logical":
      return {
        ...condition,
        op: condition.op === "&&" ? "||" : "&&",
        left: negate(condition.left),
        right: negate(condition.right),
      };
    case "quantified":
      return {
        ...condition,
        quantifier: condition.quantifier === "forall" ? "exists" : "forall",
        body: negate(condition.body),
      };
    case "unreadable":
      return condition;
  }
}
