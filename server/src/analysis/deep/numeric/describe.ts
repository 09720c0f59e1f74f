/** Says a union of shapes in as few conditions as it can. */
import {
  atMost,
  type Constraint,
  hasSmallCoefficients,
  inequalitiesOf,
  multipleOf,
  shift,
} from "../../../domains/relational/linear";
import { entails, joinAll, type Meter, project } from "../../../domains/relational/linear-domain";
import { type Shape, ShapeDomain, sideBySide } from "../../../domains/relational/shapes";
import { conditionsOf, simplify } from "../../../domains/simplify";
import { allOf, anyOf, FALSE } from "../../../syntax/build";
import type { Condition } from "../../../syntax/tree";
import { isAuxiliary } from "./boundary";
import { withoutCovered } from "./disjuncts";
import { isLegible, pruned } from "./plain";

/** What one description may spend on being short. */
const STEPS = 60_000;
const MAX_COMPARED_CASES = 48;
const MAX_LEGIBLE_CASES = 4;

/**
 * Each state is a shape and its independent surroundings. Gives what they all share, and then their
 * disjunction. Unless it must be `exact` on the shapes, it leaves out what nobody could read.
 */
export function describe(
  states: readonly (readonly Shape[])[],
  fidelity: "exact" | "legible",
  literals: ReadonlySet<bigint>,
): readonly Condition[] {
  const meter = { steps: 0, limit: 3 * STEPS };
  const domain = new ShapeDomain(meter, "polyhedra+grids");
  const factsOf = (shape: Shape): Condition[] => conditionsOf(domain.constraints(shape));
  const shown = (shape: Shape, index: number): Shape => {
    const own = project(domain, shape, (variable) => !isAuxiliary(variable));
    return index === 0 && fidelity === "exact"
      ? own
      : pruned(domain, own, (form) => isLegible(form, literals));
  };
  const visible = states.map((parts) => parts.map(shown).reduce(sideBySide));
  if (visible.length <= 1) return visible.length === 0 ? [FALSE] : factsOf(visible[0]);
  const disjunction = (cases: readonly Shape[]): Condition =>
    anyOf(cases.map((shape) => allOf(factsOf(shape))));
  if (visible.length > MAX_COMPARED_CASES) {
    const common = domain
      .constraints(visible[0])
      .filter((c) => visible.every((shape) => entails(domain, shape, c)));
    return [...conditionsOf(common), ...(fidelity === "exact" ? [disjunction(visible)] : [])];
  }
  const cases = fewest(domain, meter, visible);
  if (cases.length === 1) return factsOf(cases[0]);
  const shared = factsOf(
    pruned(domain, joinAll(domain, cases), (form) => hasSmallCoefficients(form, 1n)),
  );
  if (fidelity === "legible" && cases.length > MAX_LEGIBLE_CASES) return shared;
  return simplify([...shared, disjunction(cases)]);
}

/** The same integer points in fewer shapes. */
function fewest(domain: ShapeDomain, meter: Meter, shapes: readonly Shape[]): Shape[] {
  const kept: Shape[] = [];
  for (let shape of withoutCovered(domain, shapes, (it) => it)) {
    for (let i = kept.length - 1; i >= 0 && meter.steps < STEPS; i--) {
      const union = convexUnion(domain, kept[i], shape);
      if (!union) continue;
      shape = union;
      kept.splice(i, 1);
      i = kept.length;
    }
    kept.push(shape);
  }
  return kept;
}

/**
 * One shape with just the integer points of the two, if there is a plain one: the constraints of
 * each that the other meets too (Bemporad, Fukuda and Torrisi's envelope).
 */
function convexUnion(domain: ShapeDomain, a: Shape, b: Shape): Shape | undefined {
  const sidesOf = (shape: Shape): Constraint[] =>
    domain.constraints(shape).flatMap((c) => (c.kind === "congruence" ? c : inequalitiesOf(c)));
  const own = sidesOf(a);
  const joined = domain.join(a, b);
  const common = [...own, ...sidesOf(b)].filter((side) => entails(domain, joined, side));
  common.push(...domain.constraints(joined).filter(({ kind }) => kind !== "inequality"));
  const envelope = domain.constrain(domain.top, common);
  const isCovered = (side: Constraint): boolean => {
    if (entails(domain, envelope, side)) return true;
    if (side.kind === "congruence" && side.modulus !== 2n) return false;
    const beyond =
      side.kind === "congruence" ? multipleOf(shift(side.form, 1n), 2n) : atMost(side.form, -1n);
    const rest = domain.constrain(envelope, [beyond]);
    return domain.isBottom(rest) || domain.leq(rest, b);
  };
  return own.every(isCovered) ? envelope : undefined;
}
