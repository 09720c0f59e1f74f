/** What one run's path says about its inputs and choices, as formulas for the solver. */
import { floorDivide, max, min } from "../../semantics/integers";
import type { Site } from "../../semantics/run";
import { ALWAYS, NEVER, or, relation, type Bound, type Formula } from "../../solver/formula";
import { factorsOf, Polynomial, type Term, type Unknown } from "../../solver/polynomial";
import type { ComparisonOp } from "../../syntax/tree";

export interface Constraint {
  readonly formula: Formula;
  readonly unknowns: readonly Unknown[];
  /** Where the run could have gone the other way. A definition has no such place. */
  readonly decision?: { readonly site: Site; readonly op: ComparisonOp; readonly offset: bigint };
}

type Limits = Pick<Bound, "lower" | "upper">;

/** Runs that agree on the first constraints also agree on what the next one asks. */
export class Path {
  readonly constraints: Constraint[] = [];
  /** The unknowns that the path leaves one value. */
  readonly fixed = new Map<Unknown, bigint>();
  private readonly limits = new Map<string, Limits>();
  private readonly mentions = new Map<Unknown, number[]>();

  /** Notes that `value op 0` holds, unless an earlier bound on the same form implies it. */
  decide(op: ComparisonOp, value: Polynomial, site: Site): void {
    const formula = this.prune(relation(op, value, 0n));
    if (formula === ALWAYS) return;
    const decision = { site, op, offset: value.coefficient("") };
    this.add({ formula, unknowns: [...value.unknowns()], decision });
  }

  define(formula: Formula, over: readonly Polynomial[]): void {
    this.add({ formula, unknowns: [...new Set(over.flatMap((part) => [...part.unknowns()]))] });
  }

  /** Narrows `value` down to `actual` by halving, so that other values are other decisions. */
  pin(value: Polynomial, actual: bigint, site: Site): void {
    const isAtMost = (limit: bigint): boolean => {
      this.decide(actual <= limit ? "<=" : ">", value.minus(limit), site);
      return actual <= limit;
    };
    let [below, high] = [-1n, 0n];
    if (isAtMost(below)) {
      do [below, high] = [2n * below, below];
      while (isAtMost(below));
    } else while (!isAtMost(high)) [below, high] = [high, 2n * high + 1n];
    while (high - below > 1n) {
      const middle = floorDivide(below + high, 2n);
      if (isAtMost(middle)) high = middle;
      else below = middle;
    }
  }

  /** How many values the path's bounds leave an unknown; undefined for infinitely many. */
  countOf(unknown: Unknown): bigint | undefined {
    const { lower, upper } = this.limits.get(Polynomial.of(unknown).key) ?? {};
    return lower === undefined || upper === undefined ? undefined : upper - lower + 1n;
  }

  /** Puts in the values of the fixed unknowns. */
  simplify(value: Polynomial): Polynomial {
    if (this.fixed.size === 0) return value;
    const terms = [...value.terms].map(([monomial, coefficient]): Term => {
      const factors = factorsOf(monomial);
      const free = factors.filter((factor) => !this.fixed.has(factor));
      return [
        free.join("*"),
        factors.reduce((n, factor) => n * (this.fixed.get(factor) ?? 1n), coefficient),
      ];
    });
    return Polynomial.sum(terms);
  }

  /** The constraints before `position` that are tied to it through their unknowns. */
  relativesOf(position: number): { formulas: Formula[]; unknowns: Set<Unknown> } {
    const unknowns = new Set(this.constraints[position].unknowns);
    const related = new Set<Constraint>();
    for (const unknown of unknowns) {
      for (const earlier of this.mentions.get(unknown)!) {
        if (earlier >= position) break;
        related.add(this.constraints[earlier]);
        for (const other of this.constraints[earlier].unknowns) unknowns.add(other);
      }
    }
    return { formulas: [...related].map(({ formula }) => formula), unknowns };
  }

  private add(constraint: Constraint): void {
    const position = this.constraints.push(constraint) - 1;
    for (const unknown of constraint.unknowns) {
      const positions = this.mentions.get(unknown);
      if (positions) positions.push(position);
      else this.mentions.set(unknown, [position]);
    }
    if (constraint.formula.kind === "bound") this.tighten(constraint.formula, constraint.unknowns);
  }

  private tighten({ form, lower, upper }: Bound, unknowns: readonly Unknown[]): void {
    const known = this.limits.get(form.key) ?? {};
    const limits = {
      lower: lower === undefined ? known.lower : max(lower, known.lower ?? lower),
      upper: upper === undefined ? known.upper : min(upper, known.upper ?? upper),
    };
    this.limits.set(form.key, limits);
    const isFixed = limits.lower !== undefined && limits.lower === limits.upper;
    if (isFixed && unknowns.length === 1 && form.isLinear)
      this.fixed.set(unknowns[0], limits.lower!);
  }

  private prune(formula: Formula): Formula {
    if (formula.kind === "and") return formula;
    if (formula.kind !== "bound") {
      const cases = formula.parts.map((part) => this.prune(part));
      return or(...cases);
    }
    const { lower, upper } = formula;
    const known = this.limits.get(formula.form.key) ?? {};
    const isOrdered = (a?: bigint, b?: bigint): boolean =>
      a !== undefined && b !== undefined && a <= b;
    const isImplied =
      (lower === undefined || isOrdered(lower, known.lower)) &&
      (upper === undefined || isOrdered(known.upper, upper));
    if (isImplied) return ALWAYS;
    const isApart = (a?: bigint, b?: bigint): boolean => isOrdered(a, b) && a !== b;
    return isApart(known.upper, lower) || isApart(upper, known.lower) ? NEVER : formula;
  }
}
