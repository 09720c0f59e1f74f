/** How a state grows on the way to a fixpoint: first by joins, then by widening up to limits. */
import type { Constraint, Linear } from "../../../domains/relational/linear";
import { entails } from "../../../domains/relational/linear-domain";
import { between, boundsOn } from "../../../domains/relational/range";
import type { Shape } from "../../../domains/relational/shapes";
import type { Attempt } from "./attempt";

/** What a widening keeps, beyond the constraints that both states share. */
export interface Limits {
  /** Each is kept for as long as it holds. */
  readonly thresholds: readonly Constraint[];
  /** Each keeps the bounds that didn't move, which a polyhedron may only imply. */
  readonly forms: readonly Linear[];
}

/** Limits can undo a widening, so after this many rounds they are dropped. */
const LIMITED_ROUNDS = 12;

/** Covers both shapes. `round` counts how often `previous` has grown before. */
export function grown(
  { domain, strategy }: Attempt,
  previous: Shape,
  next: Shape,
  round: number,
  limits: Limits,
): Shape {
  const joined = domain.join(previous, next);
  if (round >= LIMITED_ROUNDS) return domain.extrapolate(previous, joined);
  // A first step in a new direction says little of where the next ones lead.
  if (round < strategy.delay || equalityCount(joined) < equalityCount(previous)) return joined;
  const held = limits.thresholds.filter((threshold) => entails(domain, joined, threshold));
  const steady = limits.forms.flatMap((form) => {
    const before = domain.range(previous, form);
    if (before.lower === undefined && before.upper === undefined) return [];
    const { lower, upper } = domain.range(joined, form);
    return boundsOn(
      form,
      between(
        lower === before.lower ? lower : undefined,
        upper === before.upper ? upper : undefined,
      ),
    );
  });
  return domain.constrain(domain.extrapolate(previous, joined), [...held, ...steady]);
}

function equalityCount({ convex }: Shape): number {
  return (convex?.all() ?? []).reduce((sum, pack) => sum + pack.cone.constraints.lines.length, 0);
}
