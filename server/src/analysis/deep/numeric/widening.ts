/** How a state grows on the way to a fixpoint: first by joins, then by widening up to limits. */
import type { Constraint, Linear } from "../../../domains/relational/linear";
import { entails } from "../../../domains/relational/linear-domain";
import { between, boundsOn } from "../../../domains/relational/range";
import type { Shape } from "../../../domains/relational/shapes";
import type { Attempt } from "./attempt";
import { plainGrowth } from "./plain";

/** What a widening keeps, beyond the constraints that both states share. */
export interface Limits {
  /** Each is kept for as long as it holds. */
  readonly thresholds: readonly Constraint[];
  /** Each keeps the bounds that didn't move, which a polyhedron may only imply. */
  readonly forms: readonly Linear[];
}

/** Limits can undo a widening, so after this many rounds they are dropped. */
const LIMITED_ROUNDS = 12;

/** One ascending chain of shapes. */
export class Growth {
  rounds = 0;

  /** @param starts Where the chain began, the earliest first. */
  constructor(
    private readonly attempt: Attempt,
    private readonly starts: readonly Shape[],
    private readonly limits: Limits,
  ) {}

  /** The next shape of the chain, which covers both. */
  cover(previous: Shape, next: Shape): Shape {
    const { domain, strategy } = this.attempt;
    const joined = domain.join(previous, next);
    const round = this.rounds++;
    if (round >= LIMITED_ROUNDS) return domain.extrapolate(previous, joined);
    // A first step in a new direction says little of where the next ones lead.
    const isEarly = round < strategy.delay || equalityCount(joined) < equalityCount(previous);
    const larger = isEarly ? joined : this.widened(previous, joined);
    return plainGrowth(this.attempt, larger, this.starts, this.limits.thresholds);
  }

  private widened(previous: Shape, joined: Shape): Shape {
    const {
      attempt: { domain },
      limits,
    } = this;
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
}

function equalityCount({ convex }: Shape): number {
  return (convex?.all() ?? []).reduce((sum, pack) => sum + pack.cone.constraints.lines.length, 0);
}
