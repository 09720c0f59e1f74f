/**
 * A store as independent packs of related variables, so that an operation costs what the packs
 * that it touches cost. Packs merge when a constraint relates them and split when nothing does.
 * This loses nothing, until a pack would grow too large: then older relations give way.
 */
import { abs } from "../../semantics/integers";
import type { Variable } from "../../syntax/variables";
import {
  add,
  type Constraint,
  constantForm,
  equalTo,
  isHugeForm,
  isOctagonal,
  type Linear,
  normalize,
  subtract,
  substitute,
  variableForm,
} from "./linear";
import { entails, type LinearDomain, type Meter } from "./linear-domain";
import { connectedGroups, type Group, MAX_PACK_SIZE, type Pack, type PackKind } from "./pack";
import { PackSet } from "./pack-set";
import { addRanges, boundsOn, decide, exactly, hull, type Range, stride } from "./range";

/** What it costs to take a pack out of a store and put another in. */
const STEPS_PER_CHANGE = 20;

/** Undefined is bottom. */
export type Packed<P extends Pack> = PackSet<P> | undefined;

export function packedKey(store: Packed<Pack>): string {
  return (
    store
      ?.all()
      .map((pack) => pack.key)
      .join(" ") ?? "bottom"
  );
}

export class PackedDomain<P extends Pack> implements LinearDomain<Packed<P>> {
  readonly top = PackSet.of<P>([]);
  readonly bottom = undefined;

  constructor(
    private readonly kind: PackKind<P>,
    private readonly meter: Meter = { steps: 0 },
    private readonly maxPackSize = MAX_PACK_SIZE,
  ) {}

  get isExhausted(): boolean {
    return this.meter.steps > (this.meter.limit ?? Infinity);
  }

  isBottom(store: Packed<P>): boolean {
    return !store;
  }

  leq(a: Packed<P>, b: Packed<P>): boolean {
    if (!a || !b) return !a;
    this.meter.steps += 8;
    return b.missingFrom(a).every((pack) => pack.constraints.every((c) => entails(this, a, c)));
  }

  join(a: Packed<P>, b: Packed<P>): Packed<P> {
    if (!a || !b) return a ?? b;
    const changed = a.missingFrom(b);
    this.meter.steps += STEPS_PER_CHANGE * changed.length;
    const groups = connectedGroups([...changed, ...b.missingFrom(a)], (pack) => pack.variables);
    const joined: P[] = [];
    const varying: Group<P>[] = [];
    for (const group of groups) {
      const [first, second] = group.members;
      if (!second) continue;
      const value = group.variables.length === 1 ? constantOf(first) : undefined;
      if (value !== undefined && value === constantOf(second)) joined.push(first);
      else varying.push(group);
    }
    // A join can relate variables that neither side relates, so all that varies goes in together.
    const together = this.joinOn(a, b, varying.flatMap((group) => group.variables).sort());
    const apart = ({ variables }: Group<P>): readonly P[] =>
      (varying.length > 1 ? this.joinOn(a, b, variables) : undefined) ??
      this.joinWeakly(a, b, variables);
    return a.replace(changed, [...joined, ...(together ?? varying.flatMap(apart))]);
  }

  widen(previous: Packed<P>, next: Packed<P>, thresholds: readonly bigint[]): Packed<P> {
    return this.extrapolate(previous, this.join(previous, next), thresholds);
  }

  /** `joined` covers `previous`. Packs don't split here, so along a chain of these they settle. */
  extrapolate(previous: Packed<P>, joined: Packed<P>, thresholds: readonly bigint[]): Packed<P> {
    if (!previous || !joined) return joined;
    const changed = previous.missingFrom(joined);
    const widenOn = (variables: readonly Variable[]): P | undefined => {
      const before = this.gather(previous, variables);
      const after = before && this.gather(this.detach(joined, variables), variables);
      return after && this.kind.widen(before, after, thresholds);
    };
    const groups = connectedGroups(
      [...changed, ...joined.missingFrom(previous)],
      (pack) => pack.variables,
    );
    const widened = groups.flatMap(
      ({ variables }) =>
        widenOn(variables) ??
        previous.on(variables).flatMap((pack) => widenOn(pack.variables) ?? []),
    );
    return previous.replace(changed, widened);
  }

  constrain(store: Packed<P>, constraints: readonly Constraint[]): Packed<P> {
    if (!store) return store;
    const undecided: Constraint[] = [];
    for (const given of constraints) {
      const constraint = normalize({ ...given, form: this.fold(store, given.form) });
      const truth = decide(constraint, this.range(store, constraint.form));
      if (truth === false) return undefined;
      const isTooMuch =
        isHugeForm(constraint.form) || (this.isExhausted && constraint.form.terms.size > 1);
      if (!truth && !isTooMuch && this.kind.accepts(constraint)) undecided.push(constraint);
    }
    if (undecided.length === 0) return store;
    if (undecided.length === 1) return this.constrainGroup(store, undecided);
    const reach = ({ form }: Constraint): Variable[] => this.closure(store, [...form.terms.keys()]);
    return connectedGroups(undecided, reach).reduce(
      (result: Packed<P>, { members }) => result && this.constrainGroup(result, members),
      store,
    );
  }

  assign(store: Packed<P>, target: Variable, value: Linear): Packed<P> {
    if (!store) return store;
    const form = this.fold(store, value);
    const subject = variableForm(target);
    if (!form.terms.has(target)) {
      return this.constrain(this.forget(store, [target]), [equalTo(subtract(subject, form))]);
    }
    const variables = [...form.terms.keys()];
    for (const source of this.retreats(store, variables)) {
      const pack = this.gather(source, variables);
      const updated = pack && this.kind.update(pack, target, form);
      if (updated) return source.replace(source.on(variables), this.split(updated));
    }
    return this.constrain(this.forget(store, [target]), boundsOn(subject, this.range(store, form)));
  }

  forget(store: Packed<P>, variables: readonly Variable[]): Packed<P> {
    const packs = store?.on(variables) ?? [];
    this.meter.steps += STEPS_PER_CHANGE * packs.length;
    const rest = packs.flatMap((pack) => this.restrict(pack, (v) => !variables.includes(v)));
    return packs.length === 0 ? store : store?.replace(packs, rest);
  }

  range(store: Packed<P>, form: Linear): Range {
    let range = exactly(form.constant);
    const seen: P[] = [];
    for (const [variable, coefficient] of form.terms) {
      const pack = store?.get(variable);
      if (pack && seen.includes(pack)) continue;
      if (pack) seen.push(pack);
      this.meter.steps += 1 + (pack?.variables.length ?? 0);
      range = addRanges(range, pack?.range(form) ?? stride(abs(coefficient), 0n));
    }
    return range;
  }

  constraints(store: Packed<P>): readonly Constraint[] {
    return store?.all().flatMap((pack) => pack.constraints) ?? [];
  }

  variables(store: Packed<P>): readonly Variable[] {
    const variables = store?.all().flatMap((pack) => pack.variables) ?? [];
    this.meter.steps += 4 + 2 * variables.length;
    return variables;
  }

  private constrainGroup(store: PackSet<P>, constraints: readonly Constraint[]): Packed<P> {
    const variables = constraints.flatMap(({ form }) => [...form.terms.keys()]);
    this.meter.steps += STEPS_PER_CHANGE;
    for (const source of this.retreats(store, variables)) {
      const pack = this.gather(source, variables);
      const result = pack && this.kind.constrain(pack, constraints);
      if (result === "empty") return undefined;
      if (result) return source.replace(source.on(variables), this.split(result));
      if (constraints.length > 1) {
        return constraints.reduce((rest: Packed<P>, c) => this.constrain(rest, [c]), store);
      }
    }
    return variables.length > 1
      ? this.constrain(store, this.boundsFrom(store, constraints[0]))
      : store;
  }

  /** What a constraint says of each of its variables, given the ranges of the others. */
  private boundsFrom(store: PackSet<P>, { kind, form }: Constraint): Constraint[] {
    if (kind === "congruence") return [];
    return [...form.terms].flatMap(([variable, coefficient]) => {
      const opposite = variableForm(variable, -coefficient);
      const rest = this.range(store, add(form, opposite));
      return boundsOn(opposite, kind === "equality" ? rest : { ...rest, lower: undefined });
    });
  }

  private joinOn(a: PackSet<P>, b: PackSet<P>, variables: readonly Variable[]): P[] | undefined {
    if (variables.length === 0) return [];
    const left = this.gather(a, variables);
    const right = left && this.gather(b, variables);
    const joined = right && this.kind.join(left, right);
    return joined && this.split(joined);
  }

  /** Finds no new relation: only loosens those of each side until they hold on both. */
  private joinWeakly(a: PackSet<P>, b: PackSet<P>, variables: readonly Variable[]): readonly P[] {
    const known = [...a.on(variables), ...b.on(variables)].flatMap((pack) => pack.constraints);
    const loosened = (form: Linear): Constraint[] =>
      boundsOn(form, hull(this.range(a, form), this.range(b, form)));
    const forms = [
      ...variables.map((variable) => variableForm(variable)),
      ...known.slice(0, 2 * MAX_PACK_SIZE).map(({ form }) => form),
    ];
    return this.constrain(this.top, forms.flatMap(loosened))?.all() ?? [];
  }

  /** One pack for `variables` and their relatives. */
  private gather(store: PackSet<P>, variables: readonly Variable[]): P | undefined {
    const packs = store.on(variables);
    const largest = this.isExhausted ? 1 : this.maxPackSize;
    if (packs.length === 1 && variables.every((v) => packs[0].variables.includes(v))) {
      return packs[0].variables.length > largest ? undefined : packs[0];
    }
    const all = this.closure(store, variables);
    return all.length > largest ? undefined : this.kind.product(packs, all);
  }

  private closure(store: PackSet<P>, variables: readonly Variable[]): Variable[] {
    const all = new Set(variables);
    for (const pack of store.on(variables))
      for (const variable of pack.variables) all.add(variable);
    return [...all].sort();
  }

  /** Cuts the relations between `variables` and all others. */
  private detach(store: PackSet<P>, variables: readonly Variable[]): PackSet<P> {
    const isInside = (variable: Variable): boolean => variables.includes(variable);
    const mixed = store.on(variables).filter((pack) => !pack.variables.every(isInside));
    const parts = mixed.flatMap((pack) => [
      ...this.restrict(pack, isInside),
      ...this.restrict(pack, (variable) => !isInside(variable)),
    ]);
    return store.replace(mixed, parts);
  }

  private restrict(pack: P, keep: (variable: Variable) => boolean): readonly P[] {
    const others = pack.variables.filter((variable) => !keep(variable));
    if (others.length === pack.variables.length) return [];
    if (others.length === 0) return [pack];
    const result = this.isExhausted ? undefined : this.kind.forget(pack, others);
    if (result) return this.split(result);
    const rough = this.roughly(pack);
    const simpler = rough && this.kind.forget(rough, others);
    if (simpler) return this.split(simpler);
    const bounds = boundsOf(pack).filter(({ form }) => [...form.terms.keys()].every(keep));
    return this.constrain(this.top, bounds)?.all() ?? [];
  }

  /** Only the bounds, the equalities and the relations of two variables with unit coefficients. */
  private roughly(pack: P): P | undefined {
    if (this.isExhausted) return undefined;
    const kept = pack.constraints.filter(
      ({ kind, form }) => kind !== "inequality" || isOctagonal(form),
    );
    const free = this.kind.product([], pack.variables);
    const rough =
      free &&
      this.kind.constrain(
        free,
        [...kept, ...boundsOf(pack)].filter((c) => this.kind.accepts(c)),
      );
    return rough === "empty" ? undefined : rough;
  }

  /** `store`, and then ever weaker ones around `variables`, for an operation that is too large. */
  private *retreats(store: PackSet<P>, variables: readonly Variable[]): Generator<PackSet<P>> {
    yield store;
    const packs = store.on(variables);
    yield store.replace(
      packs,
      packs.flatMap((pack) => this.split(this.roughly(pack) ?? pack)),
    );
    const tied = packs
      .flatMap((pack) => pack.constraints)
      .filter(({ kind, form }) => kind === "equality" && variables.some((v) => form.terms.has(v)))
      .flatMap(({ form }) => [...form.terms.keys()]);
    if (tied.length > 0) yield this.detach(store, [...variables, ...tied]);
    yield this.detach(store, variables);
  }

  private split(pack: P): P[] {
    const size = pack.variables.length;
    if (pack.isConnected) return [pack];
    return connectedGroups(pack.constraints, ({ form }) => form.terms.keys()).map(
      ({ variables }) => (variables.length === size ? pack : this.kind.factor(pack, variables)),
    );
  }

  /** Puts in the values of constant variables, which then need not join the pack. */
  private fold(store: PackSet<P>, form: Linear): Linear {
    return substitute(form, (variable) => {
      const pack = store.get(variable);
      const value = pack && constantOf(pack);
      return value === undefined ? undefined : constantForm(value);
    });
  }
}

function constantOf(pack: Pack): bigint | undefined {
  if (pack.variables.length > 1) return undefined;
  const { modulus, residue } = pack.range(variableForm(pack.variables[0]));
  return modulus === 0n ? residue : undefined;
}

function boundsOf(pack: Pack): Constraint[] {
  const forms = pack.variables.map((variable) => variableForm(variable));
  return forms.flatMap((form) => boundsOn(form, pack.range(form)));
}
