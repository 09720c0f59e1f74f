import type { StoreDomain } from "../../domains/domain";
import type { Variable } from "../../syntax/variables";
import type { Outcome } from "../deep/region";

/**
 * What the interpreter found for a statement and all that it holds. It names no statement and no
 * offset, so it serves wherever the same content meets the same store.
 */
export interface Result<S> {
  readonly before: S;
  readonly after: S;
  readonly jumps: Jumps<S>;
  /** Of the statement's own checks. A missing one is unreachable. */
  readonly outcomes: readonly Outcome[];
  /** In the order of `childrenOf`. A missing one is unreachable. */
  readonly parts: readonly Result<S>[];
  /** Set for a long block: each of `parts` is then for a group of so many statements. */
  readonly groupLengths?: readonly number[];
  /** A loop's invariant. */
  readonly head?: S;
  /** What a call passes to its procedure. */
  readonly context?: S;
  /** Set when the statement ran on a part of the store: `inner` then has all the details. */
  readonly focus?: { readonly variables: readonly Variable[]; readonly inner: Result<S> };
}

export type JumpKind = "break" | "continue" | "return" | "halt";

/** The stores with which runs leave a statement other than at its end. */
export type Jumps<S> = Readonly<Partial<Record<JumpKind, S>>>;

export const NO_JUMPS: Jumps<never> = {};
export const NONE: readonly never[] = [];

const JUMP_KINDS: readonly JumpKind[] = ["break", "continue", "return", "halt"];

export function leaf<S>(
  before: S,
  after: S,
  outcomes: readonly Outcome[] = NONE,
  jumps: Jumps<S> = NO_JUMPS,
): Result<S> {
  return { before, after, jumps, outcomes, parts: NONE };
}

export function mapJumps<S>(jumps: Jumps<S>, change: (store: S) => S): Jumps<S> {
  if (jumps === NO_JUMPS) return jumps;
  const changed: Partial<Record<JumpKind, S>> = {};
  for (const kind of JUMP_KINDS) {
    const store = jumps[kind];
    if (store !== undefined) changed[kind] = change(store);
  }
  return changed;
}

export function joinJumps<S>(domain: StoreDomain<S>, a: Jumps<S>, b: Jumps<S>): Jumps<S> {
  if (a === NO_JUMPS || b === NO_JUMPS) return a === NO_JUMPS ? b : a;
  const joined = { ...a };
  for (const kind of JUMP_KINDS) {
    const store = b[kind];
    if (store !== undefined) joined[kind] = joinWith(domain, store, a[kind]);
  }
  return joined;
}

export function joinWith<S>(domain: StoreDomain<S>, store: S, other: S | undefined): S {
  return other === undefined ? store : domain.join(store, other);
}

/** Puts a store made from `focus(frame, variables)` back into its frame. */
export function reframe<S>(
  domain: StoreDomain<S>,
  frame: S,
  variables: readonly Variable[],
  part: S,
): S {
  return domain.isBottom(part) ? part : domain.patch(frame, variables, part);
}
