/** The slow work on one version, cheapest first: provers on stretches, and runs of the whole. */
import type { Task } from "../../semantics/task";
import { allOf, anyOf } from "../../syntax/build";
import type { CheckId } from "../../syntax/checks";
import type { Condition, Procedure, Statement } from "../../syntax/tree";
import { isGlobal } from "../../syntax/variables";
import { visitStatements } from "../../syntax/walk";
import type { Moment } from "../analysis";
import { isSpoilt, restsOnGuess } from "../broken-text";
import { isHarmless, meetOutcomes } from "../outcomes";
import { footprintOf } from "../quick/footprint";
import type { QuickTier } from "../quick/quick-tier";
import { searchCounterexamples, type Discovery, type SearchOptions } from "../search/search";
import { bodiesOf, sitesIn } from "../sites";
import { isFalse, projected } from "../state";
import { CarryOver, type Settled } from "./carry-over";
import { Plan, type Stretch } from "./cut";
import type { Outcome } from "./region";
import { Studies, type Case } from "./studies";
import { Summaries } from "./summaries";

/** Only the first so many stretches with open checks get the costly provers. */
const MAX_REFINED = 40;
const STRETCHES_PER_SLICE = 16;

type Point = readonly [Statement, Moment];

/** What the deep tier keeps from version to version. */
export class DeepMemory {
  readonly studies = new Studies();
  readonly summaries = new Summaries();
  /** The last version whose work was finished. */
  settled?: Settled;
}

export class DeepTier {
  isFinal = false;
  progress = 0;
  /** The statements of the stretches that a prover had to run on. */
  readonly analysed: Statement[] = [];
  /** Under `guards=decide` or `ignore` the provers would learn from tests what they must not. */
  private readonly usesProvers: boolean;
  /** What this version's own work has shown, by root. It never depends on earlier versions. */
  private readonly cases = new Map<Statement, Case[]>();
  private readonly discoveries = new Map<Statement, Discovery[]>();
  private readonly summaries = new Map<Procedure, readonly Condition[]>();
  /** Stands in for the rest until the work is done, so that hints don't blink. */
  private carryOver?: CarryOver;
  private readonly plan: Plan;

  constructor(
    readonly quick: QuickTier<unknown>,
    private readonly memory: DeepMemory,
  ) {
    this.plan = new Plan(quick.graph, quick.outline);
    const { domain, guards } = quick.transfer.options;
    this.usesProvers = domain === "auto" && guards === "refine";
    if (this.usesProvers && memory.settled) this.carryOver = new CarryOver(memory.settled, quick);
  }

  *run(): Task<void> {
    const { quick, memory } = this;
    yield* quick.complete();
    const stretches = this.usesProvers ? [...this.plan.stretches()] : [];
    yield* this.proveEach(stretches);
    let open = yield* this.openChecks();
    yield* this.search(open, "light");
    this.progress = 0.7;
    // A check that exploration has settled is still worth an invariant, which can be certified.
    open = open.filter((check) => this.discovery(check)?.outcome !== "refuted");
    open = open.filter((check) => !this.followsBrokenText(check));
    if (this.usesProvers) yield* this.refine(open);
    this.progress = 0.9;
    yield* this.search(
      open.filter((check) => this.isOpen(check) && !this.discovery(check)),
      "heavy",
    );
    for (const procedure of this.usesProvers ? quick.program.procedures.values() : []) {
      this.summaries.set(procedure, yield* memory.summaries.work(procedure, quick));
      yield;
    }
    this.progress = 1;
    this.isFinal = true;
    this.carryOver = undefined;
    memory.settled = this;
    memory.studies.sweep();
    memory.summaries.sweep();
  }

  facts(statement: Statement, moment: Moment): readonly Condition[] {
    const carried = this.carryOver?.facts(statement, moment);
    if (carried) return carried;
    const { cases, point } = this.claimsOn(statement, moment);
    return cases.flatMap((own) => own.facts(...point));
  }

  isReachable(statement: Statement, moment: Moment): boolean {
    const { cases, point } = this.claimsOn(statement, moment);
    return cases.every((own) => own.isReachable(...point));
  }

  outcome(check: CheckId): Outcome {
    const own = outcomeIn(this.casesOver(check.statement), check);
    return own === "open" ? (this.carryOver?.outcome(check) ?? own) : own;
  }

  discovery({ statement, index }: CheckId): Discovery | undefined {
    return this.discoveries.get(statement)?.[index];
  }

  summaryOf(procedure: Procedure): readonly Condition[] {
    if (!this.usesProvers) return [];
    return this.summaries.get(procedure) ?? this.memory.summaries.recall(procedure, this.quick);
  }

  /** Runs end normally at the program's end and at each `halt`. */
  finalFacts(): readonly Condition[] {
    const { program } = this.quick;
    const exits: Point[] = [[program.body, "after"]];
    for (const body of bodiesOf(program)) {
      visitStatements(
        body,
        (statement) => statement.kind === "halt" && exits.push([statement, "before"]),
      );
    }
    const cases = exits
      .filter((exit) => this.quick.isReachable(...exit))
      .map((exit) => projected(this.facts(...exit), isGlobal))
      .filter((facts) => !facts.some(isFalse));
    if (cases.some((facts) => facts.length === 0)) return [];
    return cases.length === 1 ? cases[0] : [anyOf(cases.map(allOf))];
  }

  /** A block that is in no stretch starts and ends where its statements do. */
  private claimsOn(statement: Statement, moment: Moment): { cases: readonly Case[]; point: Point } {
    const cases = this.casesOver(statement);
    const isEnd = moment === "after";
    const isOuter =
      cases.length === 0 && statement.kind === "block" && !(isEnd && statement.locals.length > 0);
    const edge = isOuter ? statement.statements.at(isEnd ? -1 : 0) : undefined;
    return edge
      ? this.claimsOn(edge, isEnd ? "after" : "before")
      : { cases, point: [statement, moment] };
  }

  private casesOver(statement: Statement): readonly Case[] {
    if (!this.usesProvers) return [];
    if (this.isFinal) return this.ownCasesOver(statement);
    const stretch = this.plan.stretchOver(statement);
    const recalled =
      stretch && this.isWorthProving(stretch) && this.memory.studies.open(stretch, this.quick);
    return recalled && recalled.covers(statement) ? [recalled.recall()] : [];
  }

  private ownCasesOver(statement: Statement): Case[] {
    return this.quick.outline.ancestry(statement).flatMap((outer) => this.cases.get(outer) ?? []);
  }

  private isWorthProving({ statements, isWhole }: Stretch): boolean {
    if (isWhole || statements.some((statement) => footprintOf(statement).loopDepth > 0))
      return true;
    return sitesIn(statements).some(
      ({ statement, index }) => !isHarmless(this.quick.outcome(statement, index)),
    );
  }

  private isOpen(check: CheckId): boolean {
    if (isHarmless(this.quick.outcome(check.statement, check.index))) return false;
    return !isHarmless(outcomeIn(this.ownCasesOver(check.statement), check));
  }

  /** Such a check is not worth the costly work, which the next keystroke would cancel. */
  private followsBrokenText({ statement }: CheckId): boolean {
    if (this.quick.program.errors.length === 0) return false;
    return isSpoilt(statement, this.plan.stretchOver(statement)?.statements ?? [], this.quick);
  }

  private *openChecks(): Task<CheckId[]> {
    const open: CheckId[] = [];
    for (const [position, check] of sitesIn(bodiesOf(this.quick.program)).entries()) {
      if (this.isOpen(check) && !restsOnGuess(check.statement, this.quick)) open.push(check);
      if (position % 100 === 99) yield;
    }
    return open;
  }

  private *proveEach(stretches: readonly Stretch[]): Task<void> {
    for (const [position, stretch] of stretches.entries()) {
      const isNew = this.isWorthProving(stretch) && (yield* this.prove(stretch)).isNew;
      this.progress = (0.6 * position) / stretches.length;
      if (isNew || position % STRETCHES_PER_SLICE === 0) yield;
    }
  }

  private *prove(stretch: Stretch): Task<{ proof?: Case; isNew: boolean }> {
    const proof = this.memory.studies.open(stretch, this.quick);
    if (!proof) return { isNew: false };
    const isNew = yield* proof.firstPass();
    if (isNew) this.analysed.push(...stretch.statements);
    for (const root of proof.roots) {
      const others = this.cases.get(root)?.filter((other) => !other.isSameAs(proof)) ?? [];
      this.cases.set(root, [...others, proof]);
    }
    return { proof, isNew };
  }

  private *refine(open: readonly CheckId[]): Task<void> {
    const { graph } = this.quick;
    const views = new Map<Statement, { stretch: Stretch; checks: CheckId[] }>();
    for (const check of open) {
      const own = this.plan.stretchOver(check.statement);
      if (!own) continue;
      const stretch = this.memory.studies.isClosed(own, graph) ? own : this.plan.widened(own);
      const last = stretch.statements.at(-1)!;
      if (!views.has(last) && views.size < MAX_REFINED) views.set(last, { stretch, checks: [] });
      const view = views.get(last);
      if (view && stretch.statements.length > view.stretch.statements.length)
        view.stretch = stretch;
      view?.checks.push(check);
    }
    for (const { stretch, checks } of views.values()) {
      const { proof } = yield* this.prove(stretch);
      const goals = checks.filter((check) => this.isOpen(check) && proof?.covers(check.statement));
      if (proof && goals.length > 0) yield* proof.refine(goals);
      this.progress += 0.2 / views.size;
    }
  }

  /** A named domain proves only what its textbook does, so there only a failing run counts. */
  private *search(open: readonly CheckId[], effort: SearchOptions["effort"]): Task<void> {
    const { program, transfer } = this.quick;
    for (const found of yield* searchCounterexamples(program, open, {
      initial: transfer.options.initial,
      effort,
    })) {
      if (found.outcome !== "refuted" && !this.usesProvers) continue;
      const { statement, index } = found.check;
      this.discoveries.set(
        statement,
        Object.assign(this.discoveries.get(statement) ?? [], { [index]: found }),
      );
    }
  }
}

function outcomeIn(cases: readonly Case[], check: CheckId): Outcome {
  return cases.map((own) => own.outcome(check)).reduce(meetOutcomes, "open");
}
