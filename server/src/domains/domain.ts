import type { ArithmeticOp, ComparisonOp, Condition, Expression } from "../syntax/tree";
import type { Variable } from "../syntax/variables";
import type { IntegerSet } from "./values/integer-set";

export interface Lattice<T> {
  readonly top: T;
  readonly bottom: T;
  isBottom(a: T): boolean;
  leq(a: T, b: T): boolean;
  join(a: T, b: T): T;
  meet(a: T, b: T): T;
  /** Covers both arguments; repeated use stabilizes for any finite, ascending `thresholds`. */
  widen(previous: T, next: T, thresholds: readonly bigint[]): T;
  /** Given `next` below `previous`, lies between them; repeated use stabilizes. */
  narrow(previous: T, next: T): T;
  /** Elements with the same key behave the same in every operation. Caches rely on it. */
  key(a: T): string;
}

/** What is known of one integer, in terms that every domain can give and take. */
export interface ValueSummary {
  /** A missing bound is infinite. */
  readonly lower?: bigint;
  readonly upper?: bigint;
  /** The value is `residue` plus a multiple of `modulus`. A modulus of 1 says nothing. */
  readonly modulus: bigint;
  readonly residue: bigint;
  readonly excludesZero: boolean;
  /** The element's name, in a finite domain. */
  readonly name?: string;
}

/** Sets of integers. Values are immutable. */
export interface ValueDomain<V> extends Lattice<V> {
  constant(n: bigint): V;
  /** What `value` means. Soundness tests check every operator against this. */
  contains(value: V, n: bigint): boolean;
  /** Covers every result; operand pairs with a zero divisor have none. */
  forward(op: ArithmeticOp, left: V, right: V): V;
  /** Keeps every operand pair that can land in `result`; returning the inputs is always sound. */
  backward(op: ArithmeticOp, left: V, right: V, result: V): readonly [V, V];
  /** Keeps every pair for which the comparison holds. */
  assumeComparison(op: ComparisonOp, left: V, right: V): readonly [V, V];
  /** Covers `value`, which is not bottom. */
  summarize(value: V): ValueSummary;
  /** Conditions on `subject` that together say exactly what `value` means. */
  facts(value: V, subject: Expression): readonly Condition[];
  /** Exactly what `value` means. With `abstract`, it makes a product's reduction the best one. */
  meaning?(value: V): IntegerSet;
  /** The least value that covers `set`. */
  abstract?(set: IntegerSet): V;
  /** Covers `-n` for each `n` in `value`, where that is sharper than `0 - value`. */
  negate?(value: V): V;
  /** Covers `n * n` for each `n` in `value`. Without it, `x * x` has two unrelated operands. */
  square?(value: V): V;
  /** Set when a value can mean a congruence. Then a test such as `x % 2 != 0` is read as one. */
  readonly knowsCongruences?: boolean;
  /** Set when a test of one variable, such as `x <= 9`, is read whole, with the 9 not abstracted. */
  readonly readsTestsExactly?: boolean;
}

/**
 * Sets of stores. Stores are immutable, and a variable that they don't mention is arbitrary.
 *
 * In an expression, a cell is any integer and `len(a)` is the variable `lengthVariable(a)`.
 * Evaluations that fail or are dropped (a zero divisor, an empty range) may be left out.
 * A quantified or unreadable condition may go either way.
 */
export interface StoreDomain<S> extends Lattice<S> {
  /** Set when a store is one of this domain's values for each variable, and no more. */
  readonly valueDomain?: ValueDomain<unknown>;
  assign(store: S, target: Variable, value: Expression): S;
  /** Keeps at least the states of `store` in which `condition` can hold. */
  assume(store: S, condition: Condition): S;
  forget(store: S, variable: Variable): S;
  /** Covers the values of `expression`; undefined when it has none. */
  summarize(store: S, expression: Expression): ValueSummary | undefined;
  /**
   * Conditions true of every state in `store`, in an order that depends only on its meaning.
   * With `about`, the other variables are projected away. Bottom gives `[FALSE]`.
   */
  facts(store: S, about?: ReadonlySet<Variable>): readonly Condition[];
  /** The part of `store` that a statement over `variables` can see: those and their relatives. */
  focus(store: S, variables: readonly Variable[]): S;
  /** Replaces `focus(store, variables)` with `part`, which a statement has made from it. */
  patch(store: S, variables: readonly Variable[], part: S): S;
}
