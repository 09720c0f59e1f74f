import type { Variable } from "../../syntax/variables";
import type { Constraint, Linear } from "./linear";
import type { Range } from "./range";

/** A non-empty set of values for a few variables that are related to each other. */
export interface Pack {
  /** Sorted. */
  readonly variables: readonly Variable[];
  /** Exactly what the pack means. */
  readonly constraints: readonly Constraint[];
  /** True only if the constraints tie all the variables together. A shortcut, where it is cheap. */
  readonly isConnected?: boolean;
  /** Packs with the same key behave the same. */
  readonly key: string;
  /** Of the terms of `form` on this pack's variables, without the constant. */
  range(form: Linear): Range;
}

/**
 * The operations on one kind of pack. Two arguments have the same variables, and a form has no
 * others. A result is undefined when it would be too large.
 */
export interface PackKind<P extends Pack> {
  accepts(constraint: Constraint): boolean;
  /** Puts disjoint packs side by side; the rest of `variables` are arbitrary. */
  product(packs: readonly P[], variables: readonly Variable[]): P | undefined;
  /** The part on `variables`, which no constraint relates to the pack's others. */
  factor(pack: P, variables: readonly Variable[]): P;
  constrain(pack: P, constraints: readonly Constraint[]): P | "empty" | undefined;
  /** `value` mentions `target`. */
  update(pack: P, target: Variable, value: Linear): P | undefined;
  forget(pack: P, variables: readonly Variable[]): P | undefined;
  join(a: P, b: P): P | undefined;
  /** `next` covers `previous`. */
  widen(previous: P, next: P, thresholds: readonly bigint[]): P | undefined;
}

export const MAX_PACK_SIZE = 16;

export interface Group<T> {
  /** Sorted. */
  readonly variables: readonly Variable[];
  readonly members: readonly T[];
}

/** The finest grouping in which items that share a variable stand together. */
export function connectedGroups<T>(
  items: readonly T[],
  variablesOf: (item: T) => Iterable<Variable>,
): Group<T>[] {
  const parents = new Map<Variable, Variable>();
  const rootOf = (variable: Variable): Variable => {
    let root = variable;
    for (let up = parents.get(root); up !== undefined && up !== root; up = parents.get(root)) {
      root = up;
    }
    parents.set(variable, root);
    return root;
  };
  const anchors = items.map((item) => {
    let anchor: Variable | undefined;
    for (const variable of variablesOf(item)) {
      const root = rootOf(variable);
      parents.set(root, (anchor ??= root));
    }
    return anchor;
  });
  const groups = new Map<Variable, { variables: Variable[]; members: T[] }>();
  for (const variable of [...parents.keys()].sort()) {
    const root = rootOf(variable);
    if (!groups.has(root)) groups.set(root, { variables: [], members: [] });
    groups.get(root)?.variables.push(variable);
  }
  anchors.forEach((anchor, i) => {
    if (anchor !== undefined) groups.get(rootOf(anchor))?.members.push(items[i]);
  });
  return [...groups.values()];
}

/** The least of the ascending `thresholds` that is at least `value`. */
export function thresholdAbove(
  value: bigint | undefined,
  thresholds: readonly bigint[],
): bigint | undefined {
  return value === undefined ? undefined : thresholds.find((threshold) => threshold >= value);
}

export function thresholdBelow(
  value: bigint | undefined,
  thresholds: readonly bigint[],
): bigint | undefined {
  return value === undefined ? undefined : thresholds.findLast((threshold) => threshold <= value);
}
