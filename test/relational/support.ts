import assert from "node:assert/strict";
import fc from "fast-check";
import type { Constraint, Linear } from "../../server/src/domains/relational/linear";
import { calculate, holds } from "../../server/src/semantics/values";
import { arithmetic, compare, literal, logical, read } from "../../server/src/syntax/build";
import { parseCondition } from "../../server/src/syntax/parser";
import { printCondition } from "../../server/src/syntax/print";
import type { Condition, Expression } from "../../server/src/syntax/tree";

export type Point = Record<string, bigint>;

export const VARIABLES = ["x", "y", "z"];
export const RADIUS = 3n;

const line = Array.from({ length: 2 * Number(RADIUS) + 1 }, (_, i) => BigInt(i) - RADIUS);
export const POINTS: Point[] = line.flatMap((x) =>
  line.flatMap((y) => line.map((z) => ({ x, y, z }))),
);

export const variables = fc.constantFrom(...VARIABLES);

export function forms(largest: bigint, maxTerms = 3): fc.Arbitrary<Linear> {
  const terms = fc.array(fc.tuple(variables, fc.bigInt(-largest, largest)), {
    maxLength: maxTerms,
  });
  return fc.noBias(
    fc.tuple(terms, fc.bigInt(-4n, 4n)).map(([list, constant]) => ({
      terms: new Map(list.filter(([, n]) => n !== 0n)),
      constant,
    })),
  );
}

export function valueAt({ terms, constant }: Linear, point: Point): bigint {
  return [...terms].reduce((sum, [variable, n]) => sum + n * point[variable], constant);
}

export function satisfies(point: Point, constraints: readonly Constraint[]): boolean {
  return constraints.every((constraint) => {
    const value = valueAt(constraint.form, point);
    if (constraint.kind === "congruence") return value % constraint.modulus === 0n;
    return constraint.kind === "equality" ? value === 0n : value >= 0n;
  });
}

export function expressions(depth: number, ops = "++--*/%"): fc.Arbitrary<Expression> {
  const leaves = fc.oneof(
    variables.map(read),
    variables.map(read),
    fc.bigInt(-4n, 4n).map(literal),
  );
  if (depth === 0) return leaves;
  const parts = expressions(depth - 1, ops);
  const nodes = fc.tuple(fc.constantFrom(...ops), parts, parts);
  return fc.noBias(
    fc.oneof(leaves, { arbitrary: nodes.map((it) => arithmetic(...it)), weight: 2 }),
  );
}

export function conditions(operands: fc.Arbitrary<Expression>, depth = 1): fc.Arbitrary<Condition> {
  const ops = fc.constantFrom("==", "!=", "<", "<=", ">", ">=");
  const atoms = fc.tuple(ops, operands, operands).map((it) => compare(...it));
  if (depth === 0) return atoms;
  const parts = conditions(operands, depth - 1);
  const nodes = fc.tuple(fc.constantFrom("&&", "||"), parts, parts);
  return fc.noBias(
    fc.oneof(
      atoms,
      nodes.map((it) => logical(...it)),
    ),
  );
}

/** Undefined after a division by zero. */
export function evaluate(node: Expression | Condition, point: Point) {
  if (node.kind === "literal" || node.kind === "truth") return node.value;
  if (node.kind === "variable") return point[node.variable];
  const left = evaluate(node.left, point);
  if (left === undefined || left === (node.op === "||")) return left;
  const right = evaluate(node.right, point);
  if (right === undefined || node.kind === "logical") return right;
  if (node.kind === "comparison") return holds(node.op, left, right);
  return right === 0n && "/%".includes(node.op) ? undefined : calculate(node.op, left, right);
}

export function condition(text: string): Condition {
  const parsed = parseCondition(text);
  assert.deepEqual(parsed.errors, []);
  return parsed.condition;
}

export function printed(facts: readonly Condition[]): string {
  return facts.map((fact) => printCondition(fact)).join(", ");
}
