/** The shortest way to write a conjunction of constraints. */
import { abs } from "../../semantics/integers";
import type { Variable } from "../../syntax/variables";
import { termsInOrder, type VariableOrder } from "./conditions";
import { add, atLeast, type Constraint, type Linear, normalize, scale } from "./linear";
import { entails, type LinearDomain } from "./linear-domain";
import type { Shape, ShapeDomain } from "./shapes";

/** `shape` is `given`, or wider if that was too large: what it lacks is kept as given. */
export function minimalConstraints(
  domain: ShapeDomain,
  shape: Shape,
  given: readonly Constraint[],
  order: VariableOrder,
): Constraint[] {
  const convex = shape.convex?.all().flatMap((pack) => solved(pack.constraints, order)) ?? [];
  const lost = given.filter((c) => c.kind !== "congruence" && !entails(domain, shape, c));
  const congruences = given.filter((c) => c.kind === "congruence");
  if (congruences.length === 0) return [...convex, ...lost];
  const equalities = convex.filter(({ kind }) => kind === "equality");
  const known = domain.constrain(domain.top, equalities);
  const byLength = congruences.sort((a, b) => a.form.terms.size - b.form.terms.size);
  return [...convex, ...lost, ...withoutImplied(domain, known, byLength)];
}

/** Drops, from the last to the first, each constraint that `context` and the others imply. */
export function withoutImplied<S>(
  domain: LinearDomain<S>,
  context: S,
  constraints: readonly Constraint[],
): Constraint[] {
  const kept = [...constraints];
  for (let i = kept.length - 1; i >= 0; i--) {
    const others = domain.constrain(context, kept.toSpliced(i, 1));
    if (!domain.isBottom(others) && entails(domain, others, kept[i])) kept.splice(i, 1);
  }
  return kept;
}

/** Solves each equality for its least important variable, and says the rest in the others. */
function solved(constraints: readonly Constraint[], order: VariableOrder): Constraint[] {
  let system = [...constraints];
  for (let i = 0; i < system.length; i++) {
    const { kind, form } = system[i];
    if (kind !== "equality") continue;
    const pivot = pivotOf(form, order);
    system = system.map((c, j) => (j === i ? c : { ...c, form: eliminate(c.form, pivot, form) }));
    system = system.map(normalize);
  }
  const equalities = system.filter(({ kind }) => kind === "equality");
  return system
    .map((c) =>
      c.kind === "equality" ? c : normalize({ ...c, form: shortened(c.form, equalities) }),
    )
    .filter(({ form }) => form.terms.size > 0 || form.constant < 0n);
}

/** Given `n == x + y`, it is shorter to say `y >= 0` than `x <= n`. */
function shortened(form: Linear, equalities: readonly Constraint[]): Linear {
  for (const equality of equalities) {
    for (const variable of form.terms.keys()) {
      const other = normalize(atLeast(eliminate(form, variable, equality.form))).form;
      if (isSimpler(other, form)) return shortened(other, equalities);
    }
  }
  return form;
}

function isSimpler(a: Linear, b: Linear): boolean {
  const weightOf = ({ terms }: Linear): bigint =>
    [...terms.values()].reduce((sum, n) => sum + abs(n), 0n);
  return a.terms.size === b.terms.size ? weightOf(a) < weightOf(b) : a.terms.size < b.terms.size;
}

function pivotOf(equality: Linear, order: VariableOrder): Variable | undefined {
  const terms = termsInOrder(equality, order);
  return (terms.findLast(([, coefficient]) => abs(coefficient) === 1n) ?? terms.at(-1))?.[0];
}

function eliminate(form: Linear, pivot: Variable | undefined, equality: Linear): Linear {
  const [own, other] = [form, equality].map(({ terms }) => terms.get(pivot ?? ""));
  if (own === undefined || other === undefined) return form;
  return add(scale(form, abs(other)), equality, other > 0n ? -own : own);
}
