/**
 * Finds where the fact that a check needs was lost. It walks back from the check to the nearest
 * place where stores are merged, and asks whether the check would pass from each of them alone.
 */
import { negate } from "../syntax/build";
import type { CheckSite } from "../syntax/checks";
import type { Block, Condition, If, Statement, While } from "../syntax/tree";
import type { Variable } from "../syntax/variables";
import { variablesOf } from "../syntax/walk";
import type { Check } from "./analysis";
import { ownReads } from "./quick/footprint";
import type { QuickTier } from "./quick/quick-tier";
import { requirementOf } from "./quick/transfer";

type Loss = ReturnType<Check["loss"]>;

/** Keeps the cost of an explanation apart from the file's size. */
const MAX_STEPS_BACK = 200;
/** In the other domains, widening is the join. */
const WIDENING_DOMAINS = /\b(interval|octagon|polyhedra)\b(?!\.)/;

export function findLoss<S>(quick: QuickTier<S>, statement: Statement, site: CheckSite): Loss {
  const trail = new Trail(quick, requirementOf(site));
  return statement.kind === "while" ? trail.atHead(statement) : trail.before(statement);
}

class Trail<S> {
  /** The variables that the check depends on, where the walk has got to. */
  private readonly needed: Set<Variable>;
  /** Leads from there to the check, last step first. */
  private readonly steps: ((store: S) => S)[] = [];
  private stepsLeft = MAX_STEPS_BACK;

  constructor(
    private readonly quick: QuickTier<S>,
    private readonly requirement: Condition,
  ) {
    this.needed = variablesOf(requirement);
  }

  before(statement: Statement): Loss {
    const { parent, index } = this.quick.outline.positionOf(statement);
    if (!parent || this.stepsLeft-- === 0) return undefined;
    if (parent.kind === "block")
      return index > 0 ? this.after(parent.statements[index - 1]) : this.before(parent);
    if (parent.kind === "if") {
      this.assume(statement === parent.thenBranch ? parent.condition : negate(parent.condition));
      return this.before(parent);
    }
    if (parent.kind !== "while") return undefined;
    if (statement === parent.step) return this.after(parent.body);
    this.assume(parent.condition);
    return this.atHead(parent);
  }

  atHead(loop: While): Loss {
    if (!this.matters(loop)) return this.before(loop);
    if (!this.passesFrom(this.quick.storeAt(loop, "before"))) return undefined;
    return { at: loop, by: this.blamesWidening(loop) ? "widening" : "join" };
  }

  /** What a named domain can't express is lost as soon as the iterations are joined. */
  private blamesWidening(loop: While): boolean {
    const { domain, transfer } = this.quick;
    if (transfer.options.domain === "auto") return true;
    const passing = domain.assume(this.carried(this.quick.storeAt(loop, "head")), this.requirement);
    return WIDENING_DOMAINS.test(transfer.options.domain) && this.passesIn(passing);
  }

  private after(statement: Statement): Loss {
    if (!this.matters(statement)) return this.before(statement);
    switch (statement.kind) {
      case "block":
        return this.after(statement.statements.at(-1)!);
      case "if":
        return this.afterBranches(statement);
      case "while":
        if (statement.condition.kind !== "truth") this.assume(negate(statement.condition));
        return this.atHead(statement);
      case "call":
      case "broken":
        return undefined;
      default:
        for (const variable of ownReads(statement)) this.needed.add(variable);
        this.steps.push((store) => this.quick.transfer.step(statement, store).after);
        return this.before(statement);
    }
  }

  private afterBranches(statement: If): Loss {
    const fails = (branch: Block): boolean => !this.passesFrom(this.quick.storeAt(branch, "after"));
    const failing = [statement.thenBranch, statement.elseBranch].find(fails);
    return failing ? this.after(failing) : { at: statement, by: "join" };
  }

  private matters(statement: Statement): boolean {
    const { graph } = this.quick;
    const touched =
      statement.kind === "assume" ? graph.variablesOf(statement) : graph.writtenBy(statement);
    return touched.some((variable) => this.needed.has(variable));
  }

  private assume(condition: Condition): void {
    if (this.quick.transfer.options.guards === "refine") {
      this.steps.push((store) => this.quick.domain.assume(store, condition));
    }
  }

  private passesFrom(start: S): boolean {
    return this.passesIn(this.carried(start));
  }

  private passesIn(store: S): boolean {
    const { domain } = this.quick;
    return domain.isBottom(domain.assume(store, negate(this.requirement)));
  }

  /** From where the walk has got to, on to the check. */
  private carried(start: S): S {
    return this.steps.reduceRight((before, step) => step(before), start);
  }
}
