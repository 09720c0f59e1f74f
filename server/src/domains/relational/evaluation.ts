/** What an evaluator takes and gives. */
import type { Expression } from "../../syntax/tree";
import type { Variable } from "../../syntax/variables";
import type { Linear } from "./linear";

/** An expression's value in some of the runs. */
export interface Value<S> {
  readonly store: S;
  readonly form: Linear;
}

export interface Branches<S> {
  readonly whenTrue: readonly S[];
  readonly whenFalse: readonly S[];
}

export interface EvaluationHooks {
  /** Variables whose value is any integer at each read. */
  isIgnored?(variable: Variable): boolean;
  /** Whether a product is worked out for each sign of its factors. */
  readonly splitsProducts?: boolean;
  /** Told of each division and cell that a run may reach. */
  onCheck?(node: Expression, mayPass: boolean, mayFail: boolean): void;
}

export function valuesOf<S>(stores: readonly S[], form: Linear): Value<S>[] {
  return stores.map((store) => ({ store, form }));
}

export function swap<S>({ whenTrue, whenFalse }: Branches<S>): Branches<S> {
  return { whenTrue: whenFalse, whenFalse: whenTrue };
}
