/** Between linear constraints and the conditions that people read. */
import { abs } from "../../semantics/integers";
import { arithmetic, compare, literal, read } from "../../syntax/build";
import type { Comparison, Condition, Expression } from "../../syntax/tree";
import type { Variable } from "../../syntax/variables";
import {
  casesOf,
  type Constraint,
  type Linear,
  linearOf,
  multipleOf,
  normalize,
  scale,
  shift,
  subtract,
} from "./linear";

/** Sorts variables into the order in which they are shown. */
export type VariableOrder = (a: Variable, b: Variable) => number;

type Term = readonly [Variable, bigint];

/** Undefined unless the condition says exactly one constraint. */
export function constraintOf(condition: Condition): Constraint | undefined {
  if (condition.kind !== "comparison") return undefined;
  const difference = differenceOf(condition);
  if (!difference) return congruenceOf(condition);
  return condition.op === "!=" ? undefined : normalize(casesOf(condition.op, difference)[0]);
}

export function differenceOf({ left, right }: Comparison): Linear | undefined {
  const [a, b] = [linearOf(left), linearOf(right)];
  return a && b && subtract(a, b);
}

/** With `opensChain`, a constant lower bound is written `0 <= i`, not `i >= 0`. */
export function conditionOf(
  constraint: Constraint,
  order: VariableOrder,
  opensChain: boolean,
): Condition {
  if (constraint.kind === "congruence") return congruenceCondition(constraint, order);
  if (constraint.kind === "equality") return equation(constraint.form, order);
  const { constant } = constraint.form;
  const [high, low] = sidesOf(constraint.form, order);
  if (high.length === 0) return compare("<=", sumOf(low, 0n), literal(constant));
  if (low.length > 0) {
    return constant === -1n
      ? compare("<", sumOf(low, 0n), sumOf(high, 0n))
      : compare("<=", sumOf(low, 0n), sumOf(high, constant));
  }
  const [subject, bound] = [sumOf(high, 0n), literal(-constant)];
  return opensChain && high.length === 1
    ? compare("<=", bound, subject)
    : compare(">=", subject, bound);
}

/** The added terms come first. */
export function expressionOf({ terms, constant }: Linear): Expression {
  return sumOf(
    [...terms].sort(([, a], [, b]) => Number(a < 0n) - Number(b < 0n)),
    constant,
  );
}

export function termsInOrder(form: Linear, order: VariableOrder): Term[] {
  return [...form.terms].sort(([a], [b]) => order(a, b));
}

/** Solved for a variable that stands alone on its side, if there is one. */
function equation(form: Linear, order: VariableOrder): Condition {
  const oriented = leadingPositive(form, order);
  const [left, right] = sidesOf(oriented, order);
  const isAlone = (side: readonly Term[]): boolean => side.length === 1 && side[0][1] === 1n;
  return isAlone(right) && !isAlone(left)
    ? compare("==", sumOf(right, 0n), sumOf(left, oriented.constant))
    : compare("==", sumOf(left, 0n), sumOf(right, -oriented.constant));
}

/** Only a remainder of 0 means the same for both signs, as `%` truncates. */
function congruenceCondition(
  { form, modulus }: Extract<Constraint, { kind: "congruence" }>,
  order: VariableOrder,
): Condition {
  const reduced = normalize(multipleOf(leadingPositive(form, order), modulus)).form;
  const isOdd = modulus === 2n && reduced.constant !== 0n;
  const subject = sumOf(termsInOrder(reduced, order), isOdd ? 0n : reduced.constant);
  return compare(isOdd ? "!=" : "==", arithmetic("%", subject, literal(modulus)), literal(0n));
}

function congruenceOf({ op, left, right }: Comparison): Constraint | undefined {
  if (left.kind !== "arithmetic" || left.op !== "%" || left.right.kind !== "literal")
    return undefined;
  const form = linearOf(left.left);
  const modulus = abs(left.right.value);
  if (!form || modulus === 0n || right.kind !== "literal" || right.value !== 0n) return undefined;
  if (op === "==") return normalize(multipleOf(form, modulus));
  return op === "!=" && modulus === 2n ? normalize(multipleOf(shift(form, -1n), 2n)) : undefined;
}

function leadingPositive(form: Linear, order: VariableOrder): Linear {
  return (termsInOrder(form, order).at(0)?.[1] ?? 0n) < 0n ? scale(form, -1n) : form;
}

/** The added terms and the subtracted ones, both with positive coefficients. */
function sidesOf(form: Linear, order: VariableOrder): [Term[], Term[]] {
  const side = (signed: Linear): Term[] => termsInOrder(signed, order).filter(([, n]) => n > 0n);
  return [side(form), side(scale(form, -1n))];
}

function sumOf(terms: readonly Term[], constant: bigint): Expression {
  const times = (factor: bigint, variable: Variable): Expression =>
    factor === 1n ? read(variable) : arithmetic("*", literal(factor), read(variable));
  if (terms.length === 0) return literal(constant);
  const sum = terms
    .slice(1)
    .reduce(
      (left, [variable, n]) => arithmetic(n > 0n ? "+" : "-", left, times(abs(n), variable)),
      times(terms[0][1], terms[0][0]),
    );
  return constant === 0n ? sum : arithmetic(constant > 0n ? "+" : "-", sum, literal(abs(constant)));
}
