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
import type { Limits } from "./widening";

/** Covers `shape`, a state of a loop that began at `start`. */
export function withoutAccidents(
  domain: ShapeDomain,
  shape: Shape,
  start: Shape,
  limits: Limits,
): Shape {
  const isPlain = ({ kind, form }: Constraint): boolean =>
    kind === "equality" || isOctagonal(form) || isAsAtStart(domain, form, start);
  const tangled = shape.convex?.all().filter((pack) => !pack.constraints.every(isPlain)) ?? [];
  if (tangled.length === 0) return shape;
  const variables = tangled.flatMap((pack) => pack.variables);
  const forms = variables.map((variable) => variableForm(variable));
  const inherited = start.convex?.on(variables).flatMap((pack) => pack.constraints) ?? [];
  const orders = forms.flatMap((x) =>
    forms.flatMap((y) => (x === y ? [] : [atLeast(subtract(x, y))])),
  );
  return domain.constrain({ convex: shape.convex?.replace(tangled, []), grid: shape.grid }, [
    ...tangled.flatMap((pack) => pack.constraints.filter(isPlain)),
    ...forms.flatMap((form) => boundsOn(form, domain.range(shape, form))),
    ...[...limits.thresholds, ...inherited, ...orders].filter((c) => entails(domain, shape, c)),
  ]);
}

function isOctagonal({ terms }: Linear): boolean {
  return terms.size <= 2 && [...terms.values()].every((coefficient) => abs(coefficient) === 1n);
}

/** A form that is 0 throughout `start` compares rates of change, as in `sum <= 255·i`. */
function isAsAtStart(domain: ShapeDomain, form: Linear, start: Shape): boolean {
  return domain.range(start, form).upper === 0n;
}
