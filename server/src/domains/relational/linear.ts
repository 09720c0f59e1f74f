/** Linear forms and constraints over the integers: the vocabulary of the relational domains. */
import { abs, floorDivide, gcd, modulo } from "../../semantics/integers";
import type { ComparisonOp, Expression } from "../../syntax/tree";
import { lengthVariable, type Variable } from "../../syntax/variables";

/** A sum of multiples of variables, plus a constant. No coefficient is zero. */
export interface Linear {
  readonly terms: ReadonlyMap<Variable, bigint>;
  readonly constant: bigint;
}

/** Says that `form` is at least 0, is 0, or is a multiple of `modulus`. */
export type Constraint =
  | { readonly kind: "inequality" | "equality"; readonly form: Linear }
  | { readonly kind: "congruence"; readonly form: Linear; readonly modulus: bigint };

/** Past this size a number is given up, so that repeated squaring stays cheap. */
const LARGEST_NUMBER = 1n << 1024n;

const NO_TERMS: ReadonlyMap<Variable, bigint> = new Map();

export function constantForm(constant: bigint): Linear {
  return { terms: NO_TERMS, constant };
}

export function variableForm(variable: Variable, coefficient = 1n): Linear {
  return { terms: new Map<Variable, bigint>().set(variable, coefficient), constant: 0n };
}

/** `a + factor * b`. */
export function add(a: Linear, b: Linear, factor = 1n): Linear {
  if (b.terms.size === 0) return shift(a, factor * b.constant);
  const terms = new Map(a.terms);
  for (const [variable, coefficient] of b.terms) {
    const sum = (terms.get(variable) ?? 0n) + factor * coefficient;
    if (sum === 0n) terms.delete(variable);
    else terms.set(variable, sum);
  }
  return { terms, constant: a.constant + factor * b.constant };
}

export function subtract(a: Linear, b: Linear): Linear {
  return add(a, b, -1n);
}

export function scale(form: Linear, factor: bigint): Linear {
  return factor === 1n ? form : add(constantForm(0n), form, factor);
}

export function shift(form: Linear, amount: bigint): Linear {
  return { terms: form.terms, constant: form.constant + amount };
}

/** Replaces each variable for which `valueOf` gives a form. */
export function substitute(
  form: Linear,
  valueOf: (variable: Variable) => Linear | undefined,
): Linear {
  let result = form;
  for (const [variable, coefficient] of form.terms) {
    const value = valueOf(variable);
    if (value) result = add(result, subtract(value, variableForm(variable)), coefficient);
  }
  return result;
}

export function isHuge(n: bigint): boolean {
  return abs(n) > LARGEST_NUMBER;
}

export function isHugeForm(form: Linear): boolean {
  return isHuge(form.constant) || [...form.terms.values()].some(isHuge);
}

export function hasSmallCoefficients({ terms }: Linear, largest: bigint): boolean {
  for (const coefficient of terms.values()) if (abs(coefficient) > largest) return false;
  return true;
}

/** Like `±x ± y + c`. */
export function isOctagonal(form: Linear): boolean {
  return form.terms.size <= 2 && hasSmallCoefficients(form, 1n);
}

export function formKey(form: Linear): string {
  const terms = [...form.terms].map(([variable, coefficient]) => `${variable}*${coefficient}`);
  return `${terms.sort().join(" ")} ${form.constant}`;
}

export function constraintKey(constraint: Constraint): string {
  const relation = constraint.kind === "congruence" ? constraint.modulus : constraint.kind;
  return `${formKey(constraint.form)} ${relation}`;
}

export function atLeast(form: Linear, bound = 0n): Constraint {
  return { kind: "inequality", form: shift(form, -bound) };
}

export function atMost(form: Linear, bound = 0n): Constraint {
  return atLeast(scale(form, -1n), -bound);
}

export function equalTo(form: Linear, value = 0n): Constraint {
  return { kind: "equality", form: shift(form, -value) };
}

export function multipleOf(form: Linear, modulus: bigint): Constraint {
  return { kind: "congruence", form, modulus };
}

/** Disjoint cases that together say `difference op 0`. */
export function casesOf(op: ComparisonOp, difference: Linear): Constraint[] {
  switch (op) {
    case "==":
      return [equalTo(difference)];
    case "!=":
      return [atMost(difference, -1n), atLeast(difference, 1n)];
    case "<":
      return [atMost(difference, -1n)];
    case "<=":
      return [atMost(difference)];
    case ">":
      return [atLeast(difference, 1n)];
    case ">=":
      return [atLeast(difference)];
  }
}

/** An equality as two inequalities; a congruence gives none. */
export function inequalitiesOf({ kind, form }: Constraint): Constraint[] {
  if (kind === "congruence") return [];
  return kind === "equality" ? [atLeast(form), atMost(form)] : [atLeast(form)];
}

/** The same integer solutions in the smallest numbers: `2x >= 1` is `x >= 1`. */
export function normalize(constraint: Constraint): Constraint {
  const { form } = constraint;
  if (constraint.kind === "congruence") {
    return multipleOf(reduceModulo(form, constraint.modulus), constraint.modulus);
  }
  let divisor = 0n;
  for (const coefficient of form.terms.values()) divisor = gcd(divisor, coefficient);
  if (divisor <= 1n) return constraint;
  if (constraint.kind === "equality" && form.constant % divisor !== 0n) {
    return equalTo(constantForm(1n));
  }
  const terms = new Map([...form.terms].map(([variable, n]) => [variable, n / divisor]));
  return { kind: constraint.kind, form: { terms, constant: floorDivide(form.constant, divisor) } };
}

/** Undefined when the expression is not linear as written. */
export function linearOf(expression: Expression): Linear | undefined {
  switch (expression.kind) {
    case "literal":
      return constantForm(expression.value);
    case "variable":
      return variableForm(expression.variable);
    case "length":
      return variableForm(lengthVariable(expression.array.variable));
    case "negation": {
      const operand = linearOf(expression.operand);
      return operand && scale(operand, -1n);
    }
    case "arithmetic": {
      const { op } = expression;
      const left = op === "/" || op === "%" ? undefined : linearOf(expression.left);
      const right = left && linearOf(expression.right);
      if (!left || !right) return undefined;
      if (op !== "*") return add(left, right, op === "+" ? 1n : -1n);
      if (left.terms.size === 0) return scale(right, left.constant);
      return right.terms.size === 0 ? scale(left, right.constant) : undefined;
    }
    default:
      return undefined;
  }
}

/** Each coefficient becomes the congruent one nearest to 0, and the constant at most 0. */
function reduceModulo(form: Linear, modulus: bigint): Linear {
  const terms = new Map<Variable, bigint>();
  for (const [variable, coefficient] of form.terms) {
    const rest = modulo(coefficient, modulus);
    if (rest !== 0n) terms.set(variable, 2n * rest > modulus ? rest - modulus : rest);
  }
  return { terms, constant: -modulo(-form.constant, modulus) };
}
