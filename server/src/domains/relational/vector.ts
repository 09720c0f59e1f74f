/** Linear forms as dense vectors: the constant first, then one entry for each variable. */
import { gcd } from "../../semantics/integers";
import type { Variable } from "../../syntax/variables";
import type { Linear } from "./linear";

export type Vector = readonly bigint[];

export function unitVector(size: number, index: number, value = 1n): bigint[] {
  const vector: bigint[] = [];
  for (let i = 0; i < size; i++) vector.push(i === index ? value : 0n);
  return vector;
}

export function dot(a: Vector, b: Vector): bigint {
  let sum = 0n;
  for (let i = 0; i < a.length; i++) if (a[i] !== 0n && b[i] !== 0n) sum += a[i] * b[i];
  return sum;
}

/** `p * a + q * b`. */
export function combine(p: bigint, a: Vector, q: bigint, b: Vector): bigint[] {
  const sum: bigint[] = [];
  for (let i = 0; i < a.length; i++) {
    const first = p === 1n || a[i] === 0n ? a[i] : p * a[i];
    sum.push(b[i] === 0n ? first : first + q * b[i]);
  }
  return sum;
}

export function opposite(vector: Vector): Vector {
  return vector.map((entry) => -entry);
}

/** The same direction in the smallest integers. */
export function primitive(vector: Vector): Vector {
  for (const entry of vector) if (entry === 1n || entry === -1n) return vector;
  let divisor = 0n;
  for (let i = vector.length - 1; i >= 0 && divisor !== 1n; i--) {
    if (vector[i] !== 0n) divisor = gcd(vector[i], divisor);
  }
  return divisor <= 1n ? vector : vector.map((entry) => entry / divisor);
}

/** `variables` holds all those of `form`. */
export function vectorOf(form: Linear, variables: readonly Variable[]): Vector {
  const vector = [form.constant];
  for (const variable of variables) vector.push(form.terms.get(variable) ?? 0n);
  return vector;
}

export function formOf(vector: Vector, variables: readonly Variable[]): Linear {
  const terms = new Map<Variable, bigint>();
  variables.forEach((variable, i) => {
    if (vector[i + 1] !== 0n) terms.set(variable, vector[i + 1]);
  });
  return { terms, constant: vector[0] };
}

/** Rewrites vectors for other variables: missing ones are dropped, and new ones get 0. */
export function relayout(
  from: readonly Variable[],
  to: readonly Variable[],
): (vector: Vector) => Vector {
  const sources = to.map((variable) => from.indexOf(variable));
  return (vector) => {
    const moved = [vector[0]];
    for (const source of sources) moved.push(source < 0 ? 0n : vector[source + 1]);
    return moved;
  };
}
