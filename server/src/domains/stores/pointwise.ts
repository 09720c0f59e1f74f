import { FALSE, negate, read } from "../../syntax/build";
import type { Comparison, Condition, Expression } from "../../syntax/tree";
import type { Variable } from "../../syntax/variables";
import type { StoreDomain, ValueDomain, ValueSummary } from "../domain";
import { evaluate, refineComparison } from "./evaluate";
import { combine, covers, describe, forEach, get, set, type Trie } from "./trie";

/** A variable that is missing is top, and no value is bottom: such a store is `UNREACHABLE`. */
export type Store<V> = { readonly values: Trie<V> };

const UNREACHABLE: Store<never> = { values: undefined };

/** Lifts a value domain to stores that know one value for each variable, and no relation. */
export function pointwise<V>(domain: ValueDomain<V>): StoreDomain<Store<V>> {
  return new Pointwise(domain);
}

class Pointwise<V> implements StoreDomain<Store<V>> {
  readonly top: Store<V> = { values: undefined };
  readonly bottom: Store<V> = UNREACHABLE;

  constructor(private readonly domain: ValueDomain<V>) {}

  get valueDomain(): ValueDomain<V> {
    return this.domain;
  }

  isBottom(store: Store<V>): boolean {
    return store === UNREACHABLE;
  }

  leq(a: Store<V>, b: Store<V>): boolean {
    if (a === UNREACHABLE || b === UNREACHABLE) return a === UNREACHABLE;
    return covers(a.values, b.values, (x, y) => this.domain.leq(x, y));
  }

  join(a: Store<V>, b: Store<V>): Store<V> {
    return this.grow(a, b, (x, y) => (this.domain.leq(x, y) ? y : this.domain.join(x, y)));
  }

  widen(previous: Store<V>, next: Store<V>, thresholds: readonly bigint[]): Store<V> {
    return this.grow(previous, next, (x, y) => this.domain.widen(x, y, thresholds));
  }

  meet(a: Store<V>, b: Store<V>): Store<V> {
    return this.shrink(a, b, (x, y) => this.domain.meet(x, y));
  }

  narrow(previous: Store<V>, next: Store<V>): Store<V> {
    return this.shrink(previous, next, (x, y) => this.domain.narrow(x, y));
  }

  key(store: Store<V>): string {
    return store === UNREACHABLE ? "⊥" : describe(store.values, (value) => this.domain.key(value));
  }

  assign(store: Store<V>, target: Variable, value: Expression): Store<V> {
    return this.with(store, target, this.valueOf(store, value));
  }

  assume(store: Store<V>, condition: Condition): Store<V> {
    if (store === UNREACHABLE) return store;
    switch (condition.kind) {
      case "truth":
        return condition.value ? store : UNREACHABLE;
      case "comparison":
        return this.assumeComparison(store, condition);
      case "not":
        return this.assume(store, negate(condition.operand));
      case "logical": {
        const left = this.assume(store, condition.left);
        return condition.op === "&&"
          ? this.assume(left, condition.right)
          : this.join(left, this.assume(store, condition.right));
      }
      default:
        return store;
    }
  }

  forget(store: Store<V>, variable: Variable): Store<V> {
    return withValues(store, set(store.values, variable, undefined));
  }

  summarize(store: Store<V>, expression: Expression): ValueSummary | undefined {
    const value = this.valueOf(store, expression);
    return this.domain.isBottom(value) ? undefined : this.domain.summarize(value);
  }

  facts(store: Store<V>, about?: ReadonlySet<Variable>): readonly Condition[] {
    if (store === UNREACHABLE) return [FALSE];
    const variables = [...(about ?? [])];
    if (!about) forEach(store.values, (variable) => variables.push(variable));
    return variables.sort().flatMap((variable) => {
      const value = get(store.values, variable);
      return value === undefined ? [] : this.domain.facts(value, read(variable));
    });
  }

  focus(store: Store<V>, variables: readonly Variable[]): Store<V> {
    return withValues(store, copy(store.values, variables, undefined));
  }

  patch(store: Store<V>, variables: readonly Variable[], part: Store<V>): Store<V> {
    if (store === UNREACHABLE || part === UNREACHABLE) return UNREACHABLE;
    return withValues(store, copy(part.values, variables, store.values));
  }

  private valueOf(store: Store<V>, expression: Expression): V {
    if (store === UNREACHABLE) return this.domain.bottom;
    return evaluate(this.domain, store.values, expression).value;
  }

  private assumeComparison(store: Store<V>, comparison: Comparison): Store<V> {
    const learned = refineComparison(this.domain, store.values, comparison);
    if (!learned) return UNREACHABLE;
    for (const [variable, value] of learned) store = this.with(store, variable, value);
    return store;
  }

  private with(store: Store<V>, variable: Variable, value: V): Store<V> {
    if (this.domain.isBottom(value)) return UNREACHABLE;
    return withValues(store, set(store.values, variable, this.unlessTop(value)));
  }

  private grow(a: Store<V>, b: Store<V>, merge: (x: V, y: V) => V): Store<V> {
    if (a === UNREACHABLE || b === UNREACHABLE) return a === UNREACHABLE ? b : a;
    const values = combine(a.values, b.values, "drop", (x, y) =>
      this.domain.leq(y, x) ? x : this.unlessTop(merge(x, y)),
    );
    return withValues(a, values);
  }

  private shrink(a: Store<V>, b: Store<V>, merge: (x: V, y: V) => V): Store<V> {
    if (a === UNREACHABLE || b === UNREACHABLE) return UNREACHABLE;
    let isEmpty = false;
    const values = combine(a.values, b.values, "keep", (x, y) => {
      const value = this.domain.leq(x, y) ? x : merge(x, y);
      isEmpty ||= this.domain.isBottom(value);
      return value;
    });
    return isEmpty ? UNREACHABLE : withValues(a, values);
  }

  private unlessTop(value: V): V | undefined {
    return this.domain.leq(this.domain.top, value) ? undefined : value;
  }
}

function withValues<V>(store: Store<V>, values: Trie<V>): Store<V> {
  return values === store.values ? store : { values };
}

function copy<V>(from: Trie<V>, variables: readonly Variable[], to: Trie<V>): Trie<V> {
  for (const variable of variables) to = set(to, variable, get(from, variable));
  return to;
}
