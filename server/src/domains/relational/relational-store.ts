/** Makes a store domain out of one kind of pack. */
import { FALSE } from "../../syntax/build";
import type { StoreDomain, ValueSummary } from "../domain";
import { conditionsOf } from "../simplify";
import { Evaluator } from "./evaluator";
import { add, type Linear, variableForm } from "./linear";
import { joinAll, type Meter, project } from "./linear-domain";
import type { Pack, PackKind } from "./pack";
import { PackSet } from "./pack-set";
import { type Packed, PackedDomain, packedKey } from "./packed";
import { hull, isAtLeast, isAtMost, type Range } from "./range";

/** What one operation may spend on relations: about a tenth of a second. */
const STEPS_PER_OPERATION = 300_000;

export function relationalStores<P extends Pack>(
  kindFor: (meter: Meter) => PackKind<P>,
): StoreDomain<Packed<P>> {
  // A new meter for each operation, so that no result depends on those before it.
  const fresh = (): PackedDomain<P> => {
    const meter = { steps: 0, limit: STEPS_PER_OPERATION };
    return new PackedDomain(kindFor(meter), meter);
  };
  const joined = (run: (evaluator: Evaluator<Packed<P>>) => readonly Packed<P>[]): Packed<P> => {
    const domain = fresh();
    return joinAll(domain, run(new Evaluator(domain)));
  };
  return {
    top: PackSet.of<P>([]),
    bottom: undefined,
    isBottom: (store) => !store,
    leq: (a, b) => fresh().leq(a, b),
    join: (a, b) => fresh().join(a, b),
    meet: (a, b) =>
      a &&
      b &&
      fresh().constrain(
        a,
        b.missingFrom(a).flatMap((pack) => pack.constraints),
      ),
    widen: (previous, next, thresholds) => fresh().widen(previous, next, thresholds),
    narrow: (previous, next) => (gainsBound(fresh(), previous, next) ? next : previous),
    key: packedKey,
    assign: (store, target, value) => store && joined((it) => it.assign(store, target, value)),
    assume: (store, condition) =>
      store && joined((it) => it.split([store], condition, true).whenTrue),
    forget: (store, variable) => fresh().forget(store, [variable]),

    summarize(store, expression) {
      if (!store) return undefined;
      const domain = fresh();
      const ranges: Range[] = [];
      new Evaluator(domain).consume(store, expression, (value) => {
        ranges.push(domain.range(value.store, value.form));
        return [];
      });
      return ranges.length === 0 ? undefined : summaryOf(ranges.reduce(hull));
    },

    facts(store, about) {
      if (!store) return [FALSE];
      const domain = fresh();
      const visible = about
        ? project(domain, PackSet.of(store.on(about)), (v) => about.has(v))
        : store;
      return conditionsOf(domain.constraints(visible));
    },

    focus: (store, variables) => store && PackSet.of(store.on(variables)),
    patch: (store, variables, part) => part && store?.replace(store.on(variables), part.all()),
  };
}

/** Whether `next` bounds some `±x ± y` that `previous` doesn't, which can't go on for ever. */
function gainsBound<P extends Pack>(
  domain: PackedDomain<P>,
  previous: Packed<P>,
  next: Packed<P>,
): boolean {
  if (!previous || !next) return true;
  const isGained = (form: Linear): boolean => {
    const [before, after] = [domain.range(previous, form), domain.range(next, form)];
    return (
      (before.lower === undefined && after.lower !== undefined) ||
      (before.upper === undefined && after.upper !== undefined)
    );
  };
  return next.missingFrom(previous).some(({ variables }) => {
    const forms = variables.map((variable) => variableForm(variable));
    return forms.some((x) => forms.some((y) => isGained(add(x, y)) || isGained(add(x, y, -1n))));
  });
}

function summaryOf(range: Range): ValueSummary {
  const { lower, upper } = range;
  return {
    ...(lower === undefined ? {} : { lower }),
    ...(upper === undefined ? {} : { upper }),
    modulus: 1n,
    residue: 0n,
    excludesZero: isAtLeast(range, 1n) || isAtMost(range, -1n),
  };
}
