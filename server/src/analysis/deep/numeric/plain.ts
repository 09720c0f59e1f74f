/**
 * A convex hull has faces that only connect the corners of its parts, like `x <= 101·z - 10002`.
 * Nobody would write them, they seldom prove anything, and they make later operations slow.
 */
import {
  atLeast,
  type Constraint,
  type Linear,
  subtract,
  variableForm,
} from "../../../domains/relational/linear";
import { entails } from "../../../domains/relational/linear-domain";
import { boundsOn, type Range } from "../../../domains/relational/range";
import type { Shape, ShapeDomain } from "../../../domains/relational/shapes";
import { abs, max } from "../../../semantics/integers";
import type { Variable } from "../../../syntax/variables";
import type { Attempt } from "./attempt";

const LARGEST_RATIO = 16n;

/** Covers `shape`, a state of a loop that went through `starts`. */
export function plainGrowth(
  { domain, strategy }: Attempt,
  shape: Shape,
  starts: readonly Shape[],
  thresholds: readonly Constraint[],
): Shape {
  const { plainness } = strategy;
  if (plainness === undefined) return shape;
  // A form that starts at 0, or as a known relation, compares rates, as in `sum <= 255·i`.
  const isRate = (form: Linear, start: Shape): boolean =>
    domain.range(start, form).upper === 0n ||
    relationsOf(start, form.terms.keys()).some((known) =>
      isZero(domain.range(start, subtract(form, known.form))),
    );
  const isPlain = (form: Linear): boolean =>
    isSmall(form, plainness) ||
    (isSimpleRatio(form) && starts.some((start) => isRate(form, start)));
  return legible(domain, shape, isPlain, (variables) => [
    ...thresholds,
    ...relationsOf(starts[0], variables).filter(({ form }) => isLegible(form)),
  ]);
}

/** Covers `shape`, and takes from it no odd relation that `previous`, a larger one, lacks. */
export function plainNarrowing(
  { domain, strategy: { plainness } }: Attempt,
  shape: Shape,
  previous: Shape,
  thresholds: readonly Constraint[],
): Shape {
  if (plainness === undefined) return shape;
  return legible(
    domain,
    shape,
    (form) => isSmall(form, plainness),
    (variables) => [...thresholds, ...relationsOf(previous, variables)],
  );
}

/**
 * Without the inequalities that `keep` rejects. The bounds and the order of their variables stay,
 * and so do those of the `extras` that hold.
 */
export function legible(
  domain: ShapeDomain,
  shape: Shape,
  keep: (form: Linear) => boolean = isLegible,
  extras?: (variables: readonly Variable[]) => readonly Constraint[],
): Shape {
  const isKept = ({ kind, form }: Constraint): boolean =>
    kind === "equality" || form.terms.size === 1 || keep(form);
  const tangled = shape.convex?.all().filter((pack) => !pack.constraints.every(isKept)) ?? [];
  if (tangled.length === 0) return shape;
  const variables = tangled.flatMap((pack) => pack.variables);
  const forms = variables.map((variable) => variableForm(variable));
  const orders = forms.flatMap((x) =>
    forms.flatMap((y) => (x === y ? [] : [atLeast(subtract(x, y))])),
  );
  return domain.constrain({ convex: shape.convex?.replace(tangled, []), grid: shape.grid }, [
    ...tangled.flatMap((pack) => pack.constraints.filter(isKept)),
    ...forms.flatMap((form) => boundsOn(form, domain.range(shape, form))),
    ...[...(extras?.(variables) ?? []), ...orders].filter((c) => entails(domain, shape, c)),
  ]);
}

function isLegible(form: Linear): boolean {
  return form.terms.size <= 2 ? isSimpleRatio(form) : hasSmallCoefficients(form, LARGEST_RATIO);
}

export function hasSmallCoefficients({ terms }: Linear, largest: bigint): boolean {
  return [...terms.values()].every((coefficient) => abs(coefficient) <= largest);
}

function isSimpleRatio(form: Linear): boolean {
  return (
    [...form.terms.values()].some((n) => abs(n) === 1n) || hasSmallCoefficients(form, LARGEST_RATIO)
  );
}

/** A sum or difference of two variables always counts as small. */
function isSmall(form: Linear, largest: bigint): boolean {
  return hasSmallCoefficients(form, form.terms.size <= 2 ? max(largest, 1n) : largest);
}

function relationsOf({ convex }: Shape, variables: Iterable<Variable>): Constraint[] {
  const constraints = convex?.on(variables).flatMap((pack) => pack.constraints) ?? [];
  return constraints.filter(({ form }) => form.terms.size > 1);
}

function isZero({ lower, upper }: Range): boolean {
  return lower === 0n && upper === 0n;
}
