/** Runs the provers on the stretches of one version, and looks up their findings by statement. */
import type { Task } from "../../semantics/task";
import type { CheckId } from "../../syntax/checks";
import type { Condition, Statement } from "../../syntax/tree";
import type { Moment } from "../analysis";
import { isSpoilt } from "../broken-text";
import { isHarmless, meetOutcomes } from "../outcomes";
import { footprintOf } from "../quick/footprint";
import type { QuickTier } from "../quick/quick-tier";
import { sitesIn } from "../sites";
import { Plan, type Stretch } from "./plan";
import type { Outcome } from "./region";
import type { Case, Studies } from "./studies";

export type Point = readonly [Statement, Moment];

/** Only the first so many stretches with open checks get the costly provers. */
const MAX_REFINED = 40;
const STRETCHES_PER_SLICE = 16;

export class Proofs {
  /** Until this is set, answers come from whatever earlier versions have left. */
  isFinal = false;
  /** The statements of the stretches that the first pass had to run on. */
  readonly analysed: Statement[] = [];
  private readonly plan: Plan;
  /** What this version's own work has shown, by root. It never depends on earlier versions. */
  private readonly cases = new Map<Statement, Case[]>();

  constructor(
    private readonly quick: QuickTier<unknown>,
    private readonly studies: Studies,
  ) {
    this.plan = new Plan(quick.graph, quick.outline);
  }

  /** This and `refine` report the share of their work that is done. */
  *firstPass(report: (share: number) => void): Task<void> {
    const stretches: Stretch[] = [];
    for (const stretch of this.plan.stretches()) {
      if (stretches.push(stretch) % STRETCHES_PER_SLICE === 0) yield;
    }
    for (const [position, stretch] of stretches.entries()) {
      const { length } = this.analysed;
      if (this.isWorthProving(stretch)) yield* this.prove(stretch);
      report(position / stretches.length);
      if (this.analysed.length > length || position % STRETCHES_PER_SLICE === 0) yield;
    }
  }

  *refine(open: readonly CheckId[], report: (share: number) => void): Task<void> {
    const views = this.viewsOf(open);
    for (const [position, { stretch, checks }] of views.entries()) {
      const proof = yield* this.prove(stretch);
      const goals = checks.filter(
        (check) => !this.settles(check) && proof?.covers(check.statement),
      );
      if (proof && goals.length > 0) yield* proof.refine(goals);
      report(position / views.length);
    }
  }

  /** Whether this version's own work so far shows that no run fails the check. */
  settles(check: CheckId): boolean {
    return isHarmless(outcomeIn(this.ownCasesOver(check.statement), check));
  }

  followsBrokenText({ statement }: CheckId): boolean {
    if (this.quick.program.errors.length === 0) return false;
    return isSpoilt(statement, this.plan.stretchOver(statement)?.statements ?? [], this.quick);
  }

  facts(point: Point): readonly Condition[] {
    const { cases, at } = this.casesAt(point);
    return cases.flatMap((own) => own.facts(...at));
  }

  isReachable(point: Point): boolean {
    const { cases, at } = this.casesAt(point);
    return cases.every((own) => own.isReachable(...at));
  }

  outcome(check: CheckId): Outcome {
    return outcomeIn(this.casesOver(check.statement), check);
  }

  /** A block that is in no stretch starts and ends where its statements do. */
  private casesAt(at: Point): { cases: readonly Case[]; at: Point } {
    const [statement, moment] = at;
    const cases = this.casesOver(statement);
    if (cases.length > 0 || statement.kind !== "block") return { cases, at };
    const { statements, locals } = statement;
    if (statements.length === 0) return { cases, at };
    if (moment !== "after") return this.casesAt([statements[0], "before"]);
    return locals.length > 0 ? { cases, at } : this.casesAt([statements.at(-1)!, "after"]);
  }

  private casesOver(statement: Statement): readonly Case[] {
    if (this.isFinal) return this.ownCasesOver(statement);
    const stretch = this.plan.stretchOver(statement);
    if (!stretch || !this.isWorthProving(stretch)) return [];
    const recalled = this.studies.open(stretch, this.quick)?.recall();
    return recalled?.covers(statement) ? [recalled] : [];
  }

  private ownCasesOver(statement: Statement): Case[] {
    return this.quick.outline.ancestry(statement).flatMap((outer) => this.cases.get(outer) ?? []);
  }

  private isWorthProving({ statements, isWhole }: Stretch): boolean {
    const hasLoop = (statement: Statement): boolean => footprintOf(statement).loopDepth > 0;
    const isOpen = ({ statement, index }: CheckId): boolean =>
      !isHarmless(this.quick.outcome(statement, index));
    return isWhole || statements.some(hasLoop) || sitesIn(statements).some(isOpen);
  }

  private *prove(stretch: Stretch): Task<Case | undefined> {
    const proof = this.studies.open(stretch, this.quick);
    if (!proof) return undefined;
    if (!proof.isStudied) this.analysed.push(...stretch.statements);
    yield* proof.firstPass();
    for (const root of proof.roots) {
      const others = this.cases.get(root)?.filter((other) => !other.isSameAs(proof)) ?? [];
      this.cases.set(root, [...others, proof]);
    }
    return proof;
  }

  /** The stretches on which to refine the checks. Of two that end alike, the longer serves both. */
  private viewsOf(open: readonly CheckId[]): { stretch: Stretch; checks: CheckId[] }[] {
    const views = new Map<Statement, { stretch: Stretch; checks: CheckId[] }>();
    for (const check of open) {
      const stretch = this.plan.widestOver(check.statement);
      if (!stretch) continue;
      const last = stretch.statements.at(-1)!;
      const view = views.get(last) ?? { stretch, checks: [] };
      if (views.set(last, view).size > MAX_REFINED) break;
      if (stretch.statements.length > view.stretch.statements.length) view.stretch = stretch;
      view.checks.push(check);
    }
    return [...views.values()].slice(0, MAX_REFINED);
  }
}

function outcomeIn(cases: readonly Case[], check: CheckId): Outcome {
  return cases.map((own) => own.outcome(check)).reduce(meetOutcomes, "open");
}
