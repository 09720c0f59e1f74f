import type { Variable } from "../../syntax/variables";
import type { Constraint, Linear } from "./linear";
import { decide, type Range } from "./range";

/** Sets of integer stores, with operations on linear forms only. Any result may be too wide. */
export interface LinearDomain<S> {
  readonly top: S;
  readonly bottom: S;
  /** Whether its meter has passed the limit. */
  readonly isExhausted: boolean;
  isBottom(store: S): boolean;
  leq(a: S, b: S): boolean;
  join(a: S, b: S): S;
  /** Covers both arguments; repeated use stabilizes. */
  widen(previous: S, next: S, thresholds: readonly bigint[]): S;
  constrain(store: S, constraints: readonly Constraint[]): S;
  assign(store: S, target: Variable, value: Linear): S;
  forget(store: S, variables: readonly Variable[]): S;
  /** `store` is not bottom. */
  range(store: S, form: Linear): Range;
  /** Exactly what `store` means. It is not bottom. */
  constraints(store: S): readonly Constraint[];
  /** The variables that `store` may know something of. */
  variables(store: S): readonly Variable[];
}

/** Counts elementary steps, so that callers can budget work without a clock. */
export interface Meter {
  steps: number;
  /** Past this many steps, operations relate no more variables, which makes them all cheap. */
  readonly limit?: number;
}

export function entails<S>(domain: LinearDomain<S>, store: S, constraint: Constraint): boolean {
  return decide(constraint, domain.range(store, constraint.form)) === true;
}

export function joinAll<S>(domain: LinearDomain<S>, stores: readonly S[]): S {
  return stores.reduce((a, b) => domain.join(a, b), domain.bottom);
}

/** Forgets every variable that `keep` rejects. */
export function project<S>(
  domain: LinearDomain<S>,
  store: S,
  keep: (variable: Variable) => boolean,
): S {
  const others = domain.variables(store).filter((variable) => !keep(variable));
  return domain.forget(store, others);
}
