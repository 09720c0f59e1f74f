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
import { boundsOn } from "../../../domains/relational/range";
import type { Shape, ShapeDomain } from "../../../domains/relational/shapes";
import { abs } from "../../../semantics/integers";
import type { Variable } from "../../../syntax/variables";

export type Filter = (form: Linear) => boolean;

const LARGEST_RATIO = 16n;

/**
 * Without the relations that `keep` rejects, other than equalities. The bounds and the order of
 * their variables stay, and so do those of the `extras` that hold.
 */
export function pruned(
  domain: ShapeDomain,
  shape: Shape,
  keep: Filter,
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
    ...[...(extras?.(variables) ?? []), ...orders.filter(isKept)].filter((c) =>
      entails(domain, shape, c),
    ),
  ]);
}

/** Whether `form` is 0 at `start`, or a relation known there: then it compares rates of change. */
export function isRate(domain: ShapeDomain, form: Linear, start: Shape): boolean {
  return (
    domain.range(start, form).upper === 0n ||
    relationsOf(start, form.terms.keys()).some((known) => {
      const { lower, upper } = domain.range(start, subtract(form, known.form));
      return lower === 0n && upper === 0n;
    })
  );
}

export function relationsOf({ convex }: Shape, variables: Iterable<Variable>): Constraint[] {
  const constraints = convex?.on(variables).flatMap((pack) => pack.constraints) ?? [];
  return constraints.filter(({ form }) => form.terms.size > 1);
}

/** Each coefficient is small, or one of `familiar`. */
export function isLegible({ terms }: Linear, familiar: ReadonlySet<bigint>): boolean {
  return [...terms.values()].map(abs).every((size) => size <= LARGEST_RATIO || familiar.has(size));
}
