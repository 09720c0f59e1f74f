/** All the runs that come to a point, as symbolic values and the claims that tie them together. */
import { ALWAYS, and, NEVER, not, or, relation } from "../../../solver/formula";
import { Polynomial } from "../../../solver/polynomial";
import type { Condition } from "../../../syntax/tree";
import type { Variable } from "../../../syntax/variables";
import type { Cells, Claim, Terms } from "./terms";

/** Newest first. The states of two branches share all that came before the branch. */
type Path = { readonly claim: Claim; readonly rest: Path; readonly length: number } | undefined;

export interface SymbolicState {
  /** A variable that is not listed still holds the unknown of its own name. */
  readonly values: ReadonlyMap<Variable, Polynomial>;
  readonly arrays: ReadonlyMap<Variable, Cells>;
  readonly path: Path;
  /** Conditions that hold here, to be reported. The proofs rest on `path` alone. */
  readonly facts: readonly Condition[];
}

/** Undefined when no run comes to the point. */
export type Reached = SymbolicState | undefined;

export function valueIn({ values }: SymbolicState, variable: Variable): Polynomial {
  return values.get(variable) ?? Polynomial.of(variable);
}

export function withValue(
  state: SymbolicState,
  variable: Variable,
  value: Polynomial,
): SymbolicState {
  return { ...state, values: new Map(state.values).set(variable, value) };
}

export function withCells(state: SymbolicState, array: Variable, cells: Cells): SymbolicState {
  return { ...state, arrays: new Map(state.arrays).set(array, cells) };
}

export function assuming(state: Reached, claim: Claim): Reached {
  if (!state || claim === NEVER) return undefined;
  return claim === ALWAYS ? state : { ...state, path: extend(state.path, claim) };
}

export function claimsOf({ path }: SymbolicState, since?: Path): Claim[] {
  const claims: Claim[] = [];
  for (let entry = path; entry && entry !== since; entry = entry.rest) claims.push(entry.claim);
  return claims.reverse();
}

export function merge(terms: Terms, left: Reached, right: Reached): Reached {
  if (!left || !right) return left ?? right;
  const shared = sharedPath(left.path, right.path);
  const [ifLeft, ifRight] = [claimsOf(left, shared), claimsOf(right, shared)];
  const values = new Map(left.values);
  for (const variable of new Set([...left.values.keys(), ...right.values.keys()])) {
    const [leftValue, rightValue] = [valueIn(left, variable), valueIn(right, variable)];
    if (leftValue.key === rightValue.key) continue;
    const value = terms.fresh();
    values.set(variable, value);
    ifLeft.push(relation("==", value, leftValue));
    ifRight.push(relation("==", value, rightValue));
  }
  const arrays = new Map(left.arrays);
  const differing = [...left.arrays].filter(([array, cells]) => cells !== right.arrays.get(array));
  if (differing.length > 0) {
    const test = relation(">", terms.fresh(), 0n);
    ifLeft.push(test);
    ifRight.push(not(test));
    for (const [array, yes] of differing) {
      arrays.set(array, { kind: "either", test, yes, no: right.arrays.get(array)! });
    }
  }
  const path = extend(shared, or(and(...ifLeft), and(...ifRight)));
  return { values, arrays, path, facts: left.facts.filter((fact) => right.facts.includes(fact)) };
}

function extend(rest: Path, claim: Claim): Path {
  return { claim, rest, length: (rest?.length ?? 0) + 1 };
}

function sharedPath(left: Path, right: Path): Path {
  while (left && right && left !== right) {
    if (left.length >= right.length) left = left.rest;
    else right = right.rest;
  }
  return left && right;
}
