/** Answers many questions about one symbolic state, and shares the work between them. */
import type { Budget } from "../../../solver/budget";
import { ALWAYS, holds, NEVER, type Formula } from "../../../solver/formula";
import type { Unknown } from "../../../solver/polynomial";
import { Solver } from "../../../solver/solver";
import { ground } from "./grounding";
import { isQuantifierFree, unknownsOf, visitAtoms, type Claim, type Terms } from "./terms";

const STEPS_PER_QUESTION = 200_000;
const SETUP_COST_PER_ATOM = 8;
const MODELS_KEPT = 8;

interface Setting {
  readonly solver: Solver;
  readonly models: ReadonlyMap<Unknown, bigint>[];
}

export class Oracle {
  /** Questions on the same cells need the same instances. */
  private readonly settings = new Map<string, Setting>();

  constructor(
    private readonly terms: Terms,
    private readonly assumptions: readonly Claim[],
    private readonly budget: Budget,
  ) {}

  /** True only when the claim and the assumptions can't hold together. */
  excludes(claim: Claim, steps = STEPS_PER_QUESTION): boolean {
    if (claim === NEVER) return true;
    if (this.budget.isSpent) return false;
    const budget = this.budget.share(steps);
    if (!isQuantifierFree(claim)) {
      return (
        this.solverFor([claim, ...this.assumptions], []).check(ALWAYS, budget).kind === "unsat"
      );
    }
    const { solver, models } = this.settingFor(claim);
    budget.spend(30 * (1 + models.length));
    if (models.some((model) => holds(claim, (unknown) => model.get(unknown) ?? 0n))) return false;
    const answer = solver.check(claim, budget);
    if (answer.kind === "sat" && models.unshift(answer.model) > MODELS_KEPT) models.pop();
    return answer.kind === "unsat";
  }

  private settingFor(formula: Formula): Setting {
    const defined = [...unknownsOf(formula)].filter((it) => this.terms.meanings.has(it)).sort();
    let setting = this.settings.get(defined.join());
    if (!setting) {
      setting = { solver: this.solverFor(this.assumptions, defined), models: [] };
      this.settings.set(defined.join(), setting);
    }
    return setting;
  }

  private solverFor(claims: readonly Claim[], mentioned: readonly Unknown[]): Solver {
    const formula = ground(claims, mentioned, this.terms, this.budget);
    visitAtoms(formula, () => this.budget.spend(SETUP_COST_PER_ATOM));
    return new Solver(formula);
  }
}
