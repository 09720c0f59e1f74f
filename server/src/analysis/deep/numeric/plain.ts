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
import type { Shape } from "../../../domains/relational/shapes";
import { abs, max } from "../../../semantics/integers";
import type { Variable } from "../../../syntax/variables";
import type { Attempt } from "./attempt";
import type { Limits } from "./widening";

const LARGEST_RATIO = 16n;

/** Covers `shape`, a state of a loop that went through `starts`. */
export function withoutAccidents(
  { domain, strategy }: Attempt,
  shape: Shape,
  starts: readonly Shape[],
  limits: Limits,
): Shape {
  const { plainness } = strategy;
  if (plainness === undefined) return shape;
  const relationsOf = (start: Shape, variables: Iterable<Variable>): Constraint[] =>
    start.convex?.on(variables).flatMap((pack) => pack.constraints.filter(isRelation)) ?? [];
  // A form that starts at 0, or as a known relation, compares rates, as in `sum <= 255·i`.
  const isRate = (form: Linear, start: Shape): boolean =>
    domain.range(start, form).upper === 0n ||
    relationsOf(start, form.terms.keys()).some((known) =>
      isZero(domain.range(start, subtract(form, known.form))),
    );
  const isPlain = ({ kind, form }: Constraint): boolean =>
    kind === "equality" ||
    hasSmallCoefficients(form, form.terms.size <= 2 ? max(plainness, 1n) : plainness) ||
    (isSimpleRatio(form) && starts.some((start) => isRate(form, start)));

  const tangled = shape.convex?.all().filter((pack) => !pack.constraints.every(isPlain)) ?? [];
  if (tangled.length === 0) return shape;
  const variables = tangled.flatMap((pack) => pack.variables);
  const forms = variables.map((variable) => variableForm(variable));
  const orders = forms.flatMap((x) =>
    forms.flatMap((y) => (x === y ? [] : [atLeast(subtract(x, y))])),
  );
  const inherited = relationsOf(starts[0], variables);
  return domain.constrain({ convex: shape.convex?.replace(tangled, []), grid: shape.grid }, [
    ...tangled.flatMap((pack) => pack.constraints.filter(isPlain)),
    ...forms.flatMap((form) => boundsOn(form, domain.range(shape, form))),
    ...[...limits.thresholds, ...inherited, ...orders].filter((c) => entails(domain, shape, c)),
  ]);
}

export function hasSmallCoefficients({ terms }: Linear, largest: bigint): boolean {
  return [...terms.values()].every((coefficient) => abs(coefficient) <= largest);
}

function isSimpleRatio(form: Linear): boolean {
  return (
    [...form.terms.values()].some((n) => abs(n) === 1n) || hasSmallCoefficients(form, LARGEST_RATIO)
  );
}

function isRelation({ form }: Constraint): boolean {
  return form.terms.size > 1;
}

function isZero({ lower, upper }: Range): boolean {
  return lower === 0n && upper === 0n;
}
