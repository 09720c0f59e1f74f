/** Values flow up an expression from its variables; a test's demand then flows back down. */
import { compare, mirroredOp, read } from "../../syntax/build";
import type { Comparison, Expression, Random } from "../../syntax/tree";
import { lengthVariable, type Variable } from "../../syntax/variables";
import { variablesOf } from "../../syntax/walk";
import type { ValueDomain, ValueSummary } from "../domain";
import { negate, range, restrict, type IntegerSet } from "../values/integer-set";
import { dividendsThatPass, valuesThatPass } from "./exact-tests";
import { get, type Trie } from "./trie";

/** An expression with the value of each of its parts. */
export interface Evaluated<V> {
  readonly node: Expression;
  readonly value: V;
  readonly left?: Evaluated<V>;
  readonly right?: Evaluated<V>;
}

export function evaluate<V>(
  domain: ValueDomain<V>,
  values: Trie<V>,
  node: Expression,
): Evaluated<V> {
  switch (node.kind) {
    case "literal":
      return { node, value: domain.constant(node.value) };
    case "variable":
      return { node, value: get(values, node.variable) ?? domain.top };
    case "length":
      return { node, value: get(values, lengthVariable(node.array.variable)) ?? domain.top };
    case "cell":
      return { node, value: domain.top };
    case "random":
      return { node, value: randomValue(domain, values, node) };
    case "negation": {
      const left = evaluate(domain, values, node.operand);
      return { node, value: negate(domain, left.value), left };
    }
    case "arithmetic": {
      const left = evaluate(domain, values, node.left);
      const right = evaluate(domain, values, node.right);
      const value =
        domain.square && node.op === "*" && haveSameValue(node.left, node.right)
          ? domain.square(left.value)
          : domain.forward(node.op, left.value, right.value);
      return { node, value, left, right };
    }
  }
}

/** The variables that the comparison sharpens, with their values; undefined if it can't hold. */
export function refineComparison<V>(
  domain: ValueDomain<V>,
  values: Trie<V>,
  written: Comparison,
): ReadonlyMap<Variable, V> | undefined {
  const comparison = withLiteralLast(written);
  const learned = new Map<Variable, V>();

  /** False when the expression can't have a `wanted` value. */
  function demand({ node, value, left, right }: Evaluated<V>, wanted: V): boolean {
    if (domain.isBottom(wanted)) return false;
    if (node.kind === "variable") return learn(node.variable, value, wanted);
    if (node.kind === "length") return learn(lengthVariable(node.array.variable), value, wanted);
    if (node.kind === "negation" && left) {
      return demand(left, domain.meet(left.value, negate(domain, wanted)));
    }
    if (node.kind !== "arithmetic" || !left || !right) return true;
    const operands = domain.backward(node.op, left.value, right.value, wanted);
    return demand(left, operands[0]) && demand(right, operands[1]);
  }

  function confine(part: Evaluated<V>, set: IntegerSet): boolean {
    return demand(part, restrict(domain, part.value, set));
  }

  function learn(variable: Variable, before: V, wanted: V): boolean {
    if (domain.leq(before, wanted)) return true;
    const value = domain.meet(learned.get(variable) ?? before, wanted);
    learned.set(variable, value);
    return !domain.isBottom(value);
  }

  const left = evaluate(domain, values, comparison.left);
  const right = evaluate(domain, values, comparison.right);
  const sides = domain.assumeComparison(comparison.op, left.value, right.value);
  if (!demand(left, sides[0]) || !demand(right, sides[1])) return undefined;
  const dividends = domain.knowsCongruences ? dividendsThatPass(comparison) : undefined;
  if (dividends && !confine(left.left!, dividends)) return undefined;
  if (!domain.readsTestsExactly) return learned;
  const [variable, ...others] = variablesOf(comparison);
  const passing = others.length === 0 ? valuesThatPass(comparison) : undefined;
  if (!passing) return learned;
  const canHold =
    variable === undefined
      ? passing.length > 0
      : confine(evaluate(domain, values, read(variable)), passing);
  return canHold ? learned : undefined;
}

function withLiteralLast(comparison: Comparison): Comparison {
  const { op, left, right } = comparison;
  return left.kind === "literal" ? compare(mirroredOp[op], right, left) : comparison;
}

/** Literal ends are exact, like those of the textbooks' constant `[lo, hi]`. */
function randomValue<V>(domain: ValueDomain<V>, values: Trie<V>, node: Random): V {
  if (!node.range) return domain.top;
  const boundsOf = (end: Expression): Pick<ValueSummary, "lower" | "upper"> | undefined => {
    if (end.kind === "literal") return { lower: end.value, upper: end.value };
    const { value } = evaluate(domain, values, end);
    return domain.isBottom(value) ? undefined : domain.summarize(value);
  };
  const [low, high] = [boundsOf(node.range.low), boundsOf(node.range.high)];
  if (!low || !high) return domain.bottom;
  return restrict(domain, domain.top, range(low.lower ?? -Infinity, high.upper ?? Infinity));
}

/** Two choices are never the same, even when they are written alike. */
function haveSameValue(a: Expression, b: Expression): boolean {
  switch (a.kind) {
    case "literal":
      return b.kind === a.kind && a.value === b.value;
    case "variable":
      return b.kind === a.kind && a.variable === b.variable;
    case "negation":
      return b.kind === a.kind && haveSameValue(a.operand, b.operand);
    case "arithmetic":
      if (b.kind !== a.kind || a.op !== b.op) return false;
      return haveSameValue(a.right, b.right) && haveSameValue(a.left, b.left);
    default:
      return false;
  }
}
