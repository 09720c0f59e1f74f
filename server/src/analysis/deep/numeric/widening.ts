/** How a state grows on the way to a fixpoint: first by joins, then by widening up to limits. */
import {
  type Constraint,
  hasSmallCoefficients,
  isOctagonal,
  type Linear,
  variableForm,
} from "../../../domains/relational/linear";
import { entails } from "../../../domains/relational/linear-domain";
import { between, boundsOn } from "../../../domains/relational/range";
import type { Shape } from "../../../domains/relational/shapes";
import type { Variable } from "../../../syntax/variables";
import type { Attempt } from "./attempt";
import { isLegible, isRate, pruned, relationsOf } from "./plain";

/** What the text suggests about a fixpoint. */
export interface Hints {
  /** A widening keeps each for as long as it holds. */
  readonly thresholds: readonly Constraint[];
  /** Each, like each variable, keeps the bounds that didn't move. A polyhedron may only imply them. */
  readonly forms: readonly Linear[];
  /** The sizes of the literals, which make likely rates, as in `sum <= 255·i`. */
  readonly literals: ReadonlySet<bigint>;
  /** Variables that only get literals. An inequality on one is a disjunction in disguise. */
  readonly flags: ReadonlySet<Variable>;
}

/** Hints can undo a widening, so after this many rounds they are dropped. */
const HINTED_ROUNDS = 12;

const LARGEST_SMALL_COEFFICIENT = 10n;

/** One chain of shapes. */
export class Growth {
  rounds = 0;

  /** @param starts Where the chain began, the earliest first. */
  constructor(
    private readonly attempt: Attempt,
    private readonly starts: readonly Shape[],
    private readonly hints: Hints,
  ) {}

  /** The next shape of the chain, which covers both. */
  cover(previous: Shape, next: Shape): Shape {
    const { domain, strategy } = this.attempt;
    const joined = domain.join(previous, next);
    const round = this.rounds++;
    if (round >= HINTED_ROUNDS) return domain.extrapolate(previous, joined);
    // A first step in a new direction says little of where the next ones lead.
    const isEarly = round < strategy.delay || equalityCount(joined) < equalityCount(previous);
    return this.plain(
      isEarly ? joined : this.widened(previous, joined),
      this.starts,
      this.starts[0],
    );
  }

  /** A shape that covers `inflow` and is smaller than `current`, or else `current` itself. */
  shrink(current: Shape, inflow: Shape): Shape {
    const { domain } = this.attempt;
    if (domain.isBottom(inflow) || domain.leq(current, inflow)) return current;
    // True rates show on the way up. A new one now would be a face from the start to the bounds.
    const smaller = this.plain(inflow, [], current);
    return smaller !== inflow && domain.leq(current, smaller) ? current : smaller;
  }

  private widened(previous: Shape, joined: Shape): Shape {
    const { domain } = this.attempt;
    const { thresholds, forms } = this.hints;
    const related = previous.convex?.all().flatMap((pack) => pack.variables) ?? [];
    const held = [...thresholds, ...relationsOf(this.starts[0], related)].filter((c) =>
      entails(domain, joined, c),
    );
    const steady = [...related.map((variable) => variableForm(variable)), ...forms].flatMap(
      (form) => {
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
      },
    );
    return domain.constrain(domain.extrapolate(previous, joined), [...held, ...steady]);
  }

  /** Keeps simple relations, the rates since `starts`, and what is left of those of `earlier`. */
  private plain(shape: Shape, starts: readonly Shape[], earlier: Shape): Shape {
    const { domain, strategy } = this.attempt;
    if (strategy.relations === "all") return shape;
    const { thresholds, literals, flags } = this.hints;
    const isStrict = strategy.relations === "plain";
    const keep = (form: Linear): boolean => {
      if (isStrict && [...form.terms.keys()].some((variable) => flags.has(variable))) return false;
      const isSimple = isStrict
        ? isOctagonal(form)
        : hasSmallCoefficients(form, LARGEST_SMALL_COEFFICIENT);
      return (
        isSimple || (isLegible(form, literals) && starts.some((it) => isRate(domain, form, it)))
      );
    };
    return pruned(domain, shape, keep, (variables) => [
      ...thresholds,
      ...relationsOf(earlier, variables).filter(({ form }) => isLegible(form, literals)),
    ]);
  }
}

function equalityCount({ convex }: Shape): number {
  return (convex?.all() ?? []).reduce((sum, pack) => sum + pack.cone.constraints.lines.length, 0);
}
