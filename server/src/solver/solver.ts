/**
 * Decides formulas over the integers. The simplex proposes a point; whatever that point gets wrong
 * (a disjunction, a fraction, a product) is split into cases. A conflict names the splits that it
 * depends on, so the search jumps back over the others.
 */
import type { Budget } from "./budget";
import { ALWAYS, holds, not, type Formula } from "./formula";
import { integerCases } from "./integrality";
import { Point } from "./point";
import { isProduct, type Unknown } from "./polynomial";
import {
  brokenInequalities,
  factorCases,
  integerValue,
  narrowCases,
  rewrittenBounds,
  scaledProducts,
  wrongProducts,
  type Lemma,
} from "./products";
import { Simplex, type Reasons } from "./simplex";

/** An unknown that a model leaves out is 0. */
export type Answer =
  | { readonly kind: "sat"; readonly model: ReadonlyMap<Unknown, bigint> }
  | { readonly kind: "unsat" | "unknown" };

export function solve(formula: Formula, budget: Budget): Answer {
  return new Solver(formula).check(ALWAYS, budget);
}

type Result = Reasons | "sat" | "unknown";

interface Clause {
  readonly cases: readonly Formula[];
  readonly reasons: Reasons;
  readonly isLinear: boolean;
  isSplit: boolean;
}

/** How many splits of each kind lie above a node of the search. */
interface Depth {
  readonly all: number;
  readonly integer: number;
  readonly product: number;
}

const LIMITS: Depth = { all: 600, integer: 40, product: 30 };

/** Answers many questions against one set of assumptions. */
export class Solver {
  private readonly simplex = new Simplex();
  private readonly clauses: Clause[] = [];
  /** How often splitting a disjunction has closed a branch. */
  private readonly activity = new Map<readonly Formula[], number>();
  private readonly isContradictory: boolean;
  private model = new Map<Unknown, bigint>();

  constructor(assumptions: Formula) {
    this.isContradictory = this.assume(assumptions, 0n) !== undefined;
  }

  check(formula: Formula, budget: Budget): Answer {
    if (this.isContradictory) return { kind: "unsat" };
    const depth = { all: 0, integer: 0, product: 0 };
    const result = this.under([{ formula, reasons: 0n }], depth, budget);
    if (result === "sat") return { kind: "sat", model: this.model };
    return { kind: result === "unknown" ? "unknown" : "unsat" };
  }

  /** Searches with some more facts, and takes them back. */
  private under(lemmas: readonly Lemma[], depth: Depth, budget: Budget): Result {
    const [mark, clauseCount] = [this.simplex.mark(), this.clauses.length];
    let conflict: Reasons | undefined;
    for (const { formula, reasons } of lemmas) conflict ??= this.assume(formula, reasons);
    const result = conflict ?? this.search(depth, budget);
    this.simplex.undo(mark);
    this.clauses.length = clauseCount;
    return result;
  }

  private assume(formula: Formula, reasons: Reasons): Reasons | undefined {
    if (formula.kind === "bound") {
      const clash = this.simplex.clash(formula);
      if (clash !== undefined) return clash | reasons;
      this.simplex.restrict(formula, reasons);
    } else if (formula.kind === "or") {
      const cases = formula.parts;
      this.clauses.push({ cases, reasons, isLinear: isLinear(formula), isSplit: false });
    } else {
      for (const part of formula.parts) {
        const conflict = this.assume(part, reasons);
        if (conflict !== undefined) return conflict;
      }
    }
    return undefined;
  }

  private search(depth: Depth, budget: Budget): Result {
    const { all, integer, product } = depth;
    if (all > LIMITS.all || integer > LIMITS.integer || product > LIMITS.product) return "unknown";
    const relaxed = this.simplex.check(budget);
    if (relaxed !== "feasible") return relaxed;
    const clause =
      this.brokenClause(budget) ?? this.clauses.findLast((it) => !it.isLinear && !it.isSplit);
    if (clause) return this.splitClause(clause, depth, budget);
    const isNonlinear = this.simplex.bounded().some(({ form }) => !form.isLinear);
    const rewritten = isNonlinear ? rewrittenBounds(this.simplex, budget) : [];
    if (rewritten.length > 0) return this.under(rewritten, deeper(depth, "product"), budget);
    const cases = integerCases(this.simplex, integer, budget);
    if (cases) return this.split(cases, 0n, deeper(depth, "integer"), budget);
    if (isNonlinear && !this.productsFit()) return this.fixProducts(depth, budget);
    const unknowns = [...this.simplex.monomials.keys()].filter((name) => !isProduct(name));
    this.model = new Map(unknowns.map((name) => [name, integerValue(this.simplex, name)]));
    return "sat";
  }

  /** Of the disjunctions that the point breaks, the one with the fewest cases left. */
  private brokenClause(budget: Budget): Clause | undefined {
    const point = new Point(this.simplex);
    let best: Clause | undefined;
    let bestCost = Infinity;
    for (let index = this.clauses.length - 1; index >= 0 && bestCost > 0; index--) {
      const clause = this.clauses[index];
      if (clause.isSplit || clause.cases.some((option) => point.satisfies(option))) continue;
      const left = clause.cases.filter((option) => !this.isRuledOut(option)).length;
      const cost = left <= 1 ? 0 : left / (1 + (this.activity.get(clause.cases) ?? 0));
      if (cost < bestCost) [best, bestCost] = [clause, cost];
    }
    budget.spend(20 + point.steps);
    return best;
  }

  private isRuledOut(formula: Formula): boolean {
    if (formula.kind === "bound") return this.simplex.clash(formula) !== undefined;
    return formula.kind === "and" && formula.parts.some((part) => this.isRuledOut(part));
  }

  private splitClause(clause: Clause, depth: Depth, budget: Budget): Result {
    clause.isSplit = true;
    const result = this.split(clause.cases, clause.reasons, deeper(depth), budget);
    clause.isSplit = false;
    return result;
  }

  private split(cases: readonly Formula[], reasons: Reasons, depth: Depth, budget: Budget): Result {
    const level = 1n << BigInt(depth.all);
    const excluded: Lemma[] = [];
    for (const formula of cases) {
      const result = this.under([{ formula, reasons: level }, ...excluded], depth, budget);
      if (typeof result === "string" || (result & level) === 0n) return result;
      reasons |= result ^ level;
      if (formula.kind === "bound" && formula.lower !== formula.upper) {
        excluded.push({ formula: not(formula), reasons: result ^ level });
      }
    }
    this.activity.set(cases, (this.activity.get(cases) ?? 0) + 1);
    return reasons;
  }

  /** Whether the bounds also hold when each product takes the value of its factors. */
  private productsFit(): boolean {
    const valueOf = (unknown: Unknown): bigint => integerValue(this.simplex, unknown);
    return this.simplex
      .bounded()
      .every(({ form, lower, upper }) =>
        holds({ kind: "bound", form, lower: lower?.value, upper: upper?.value }, valueOf),
      );
  }

  private fixProducts(above: Depth, budget: Budget): Result {
    const { simplex } = this;
    const depth = deeper(above, "product");
    const narrow = narrowCases(simplex);
    if (narrow) return this.split(narrow, 0n, depth, budget);
    const products = wrongProducts(simplex);
    const lemmas = scaledProducts(simplex, products);
    // Tangents alone can chase a point for ever, so they take turns with case splits.
    if (depth.product % 3 !== 0) lemmas.push(...brokenInequalities(simplex, products, budget));
    if (lemmas.length > 0) return this.under(lemmas, depth, budget);
    const cases = factorCases(simplex, products);
    return cases.length > 0 ? this.split(cases, 0n, depth, budget) : "unknown";
  }
}

function deeper(depth: Depth, kind?: "integer" | "product"): Depth {
  const next = { ...depth, all: depth.all + 1 };
  if (kind) next[kind]++;
  return next;
}

function isLinear(formula: Formula): boolean {
  return formula.kind === "bound" ? formula.form.isLinear : formula.parts.every(isLinear);
}
