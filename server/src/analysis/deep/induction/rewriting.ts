/** Substitution and algebra on expressions and conditions. Results stand nowhere in the text. */
import { abs } from "../../../semantics/integers";
import { calculate } from "../../../semantics/values";
import { factorsOf, Polynomial, type Term, type Unknown } from "../../../solver/polynomial";
import { arithmetic, literal, negate, negation, read } from "../../../syntax/build";
import { printExpression } from "../../../syntax/print";
import type { Condition, Expression } from "../../../syntax/tree";
import type { Variable } from "../../../syntax/variables";
import { variablesOf } from "../../../syntax/walk";

type Replace = (expression: Expression) => Expression | undefined;

const MAX_EXPANDED_TERMS = 64;

/** Goes from the top down, and does not look into what `replace` gives. */
export function rewriteExpression(node: Expression, replace: Replace): Expression {
  const replacement = replace(node);
  if (replacement) return replacement;
  const into = (part: Expression): Expression => rewriteExpression(part, replace);
  switch (node.kind) {
    case "negation":
      return { ...node, operand: into(node.operand) };
    case "arithmetic":
      return { ...node, left: into(node.left), right: into(node.right) };
    case "cell":
      return { ...node, index: into(node.index) };
    case "random":
      return {
        ...node,
        range: node.range && { low: into(node.range.low), high: into(node.range.high) },
      };
    default:
      return node;
  }
}

/** Also pushes negations down. */
export function rewrite(node: Condition, replace: Replace): Condition {
  const into = (part: Expression): Expression => rewriteExpression(part, replace);
  switch (node.kind) {
    case "comparison":
      return { ...node, left: into(node.left), right: into(node.right) };
    case "not":
      return negate(rewrite(node.operand, replace));
    case "logical":
      return { ...node, left: rewrite(node.left, replace), right: rewrite(node.right, replace) };
    case "quantified":
      return {
        ...node,
        low: into(node.low),
        high: into(node.high),
        body: rewrite(node.body, replace),
      };
    default:
      return node;
  }
}

export function byValues(values: Iterable<readonly [Variable, Expression]>): Replace {
  const table = new Map(values);
  return (node) => (node.kind === "variable" ? table.get(node.variable) : undefined);
}

export function byText(from: Expression, to: Expression): Replace {
  const text = printExpression(from);
  return (node) => (node.kind === from.kind && printExpression(node) === text ? to : undefined);
}

/** Collects like terms: `i + 1 - 1` is `i`. */
export function tidy(expression: Expression): Expression {
  const atoms = new Map<Unknown, Expression>();
  return expressionOf(polynomialOf(expression, atoms), (unknown) => atoms.get(unknown)!);
}

export function plus(left: Expression, right: Expression | bigint, factor = 1n): Expression {
  const term = typeof right === "bigint" ? literal(right) : right;
  return tidy(arithmetic("+", left, arithmetic("*", literal(factor), term)));
}

/** `left - right`, if that is a constant. */
export function distance(left: Expression, right: Expression): bigint | undefined {
  const difference = plus(left, right, -1n);
  return difference.kind === "literal" ? difference.value : undefined;
}

/** How much the expression grows when the variable does by 1, if that is a constant. */
export function slopeOf(expression: Expression, variable: Variable): bigint | undefined {
  const next: Replace = (node) =>
    node.kind === "variable" && node.variable === variable ? plus(node, 1n) : undefined;
  return distance(rewriteExpression(expression, next), expression);
}

/** The value that an equation gives the variable, if it gives one without dividing. */
export function solvedFor(variable: Variable, fact: Condition): Expression | undefined {
  if (fact.kind !== "comparison" || fact.op !== "==") return undefined;
  const gap = plus(fact.left, fact.right, -1n);
  const slope = slopeOf(gap, variable);
  return slope === 1n || slope === -1n ? plus(read(variable), gap, -slope) : undefined;
}

/** Added terms come first, and among them the higher powers. */
export function expressionOf(sum: Polynomial, atom: (unknown: Unknown) => Expression): Expression {
  const rank = ([monomial, factor]: Term): number =>
    (factor < 0n ? 100 : 0) - factorsOf(monomial).length;
  const product = (monomial: string, factor: bigint): Expression => {
    const factors = factorsOf(monomial).map(atom);
    if (abs(factor) !== 1n || monomial === "") factors.unshift(literal(factor));
    else if (factor < 0n) factors[0] = negation(factors[0]);
    return factors.reduce((left, right) => arithmetic("*", left, right));
  };
  const [first, ...rest] = [...sum.terms].sort((a, b) => rank(a) - rank(b));
  return rest.reduce(
    (total, [monomial, factor]) =>
      arithmetic(factor < 0n ? "-" : "+", total, product(monomial, abs(factor))),
    first ? product(...first) : literal(0n),
  );
}

function polynomialOf(node: Expression, atoms: Map<Unknown, Expression>): Polynomial {
  const atom = (expression: Expression): Polynomial => {
    const name = `${printExpression(expression).replaceAll("*", "·")}|${[...variablesOf(expression)].join()}`;
    atoms.set(name, expression);
    return Polynomial.of(name);
  };
  if (node.kind === "literal") return Polynomial.constant(node.value);
  if (node.kind === "negation") return polynomialOf(node.operand, atoms).times(-1n);
  if (node.kind === "cell") return atom({ ...node, index: tidy(node.index) });
  if (node.kind !== "arithmetic") return atom(node);
  if (node.op === "/" || node.op === "%") {
    const [left, right] = [tidy(node.left), tidy(node.right)];
    const isConstant = left.kind === "literal" && right.kind === "literal" && right.value !== 0n;
    return isConstant
      ? Polynomial.constant(calculate(node.op, left.value, right.value))
      : atom({ ...node, left, right });
  }
  const [left, right] = [polynomialOf(node.left, atoms), polynomialOf(node.right, atoms)];
  if (node.op !== "*") return left.plus(right, node.op === "+" ? 1n : -1n);
  return left.terms.size * right.terms.size > MAX_EXPANDED_TERMS ? atom(node) : left.times(right);
}
