/** Expressions and conditions in the brace spelling, with source names and without chains. */
import type { Condition, Expression } from "./tree";
import { sourceName } from "./variables";
import type { Formula } from "./walk";

export function printExpression(expression: Expression): string {
  return print(expression);
}

export function printCondition(condition: Condition): string {
  return print(condition);
}

/** The conjunction of the facts: `true` when there are none. */
export function printFacts(facts: readonly Condition[]): string {
  if (facts.length <= 1) return facts.length === 0 ? "true" : print(facts[0]);
  return facts.map((fact) => operand(fact, Level.And)).join(" && ");
}

enum Level {
  Quantifier,
  Or,
  And,
  Comparison,
  Sum,
  Product,
  Prefix,
  Atom,
}

function print(node: Formula): string {
  switch (node.kind) {
    case "literal":
    case "truth":
      return String(node.value);
    case "variable":
      return sourceName(node.variable);
    case "negation":
      // `-5` would read back as one literal.
      return node.operand.kind === "literal"
        ? `-(${node.operand.value})`
        : `-${operand(node.operand, Level.Atom)}`;
    case "not":
      return `!${operand(node.operand, Level.Prefix)}`;
    case "arithmetic":
    case "comparison":
    case "logical": {
      const level = levelOf(node);
      return `${operand(node.left, level)} ${node.op} ${operand(node.right, level + 1)}`;
    }
    case "random":
      return node.range ? `rand(${print(node.range.low)}, ${print(node.range.high)})` : "rand()";
    case "cell":
      return `${sourceName(node.array.variable)}[${print(node.index)}]`;
    case "length":
      return `len(${sourceName(node.array.variable)})`;
    case "quantified": {
      const range = `${print(node.low)}..${print(node.high)}`;
      return `${node.quantifier} ${sourceName(node.bound.variable)} in ${range}: ${print(node.body)}`;
    }
    case "unreadable":
      return "?";
  }
}

function operand(node: Formula, least: Level): string {
  return levelOf(node) < least ? `(${print(node)})` : print(node);
}

function levelOf(node: Formula): Level {
  switch (node.kind) {
    case "quantified":
      return Level.Quantifier;
    case "logical":
      return node.op === "||" ? Level.Or : Level.And;
    case "comparison":
      return Level.Comparison;
    case "arithmetic":
      return node.op === "+" || node.op === "-" ? Level.Sum : Level.Product;
    case "negation":
    case "not":
      return Level.Prefix;
    default:
      return Level.Atom;
  }
}
