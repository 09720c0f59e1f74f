/** The slow work on one version, cheapest first: provers on stretches, and runs of the whole. */
import type { Task } from "../../semantics/task";
import type { CheckId } from "../../syntax/checks";
import type { Condition, Procedure, Statement } from "../../syntax/tree";
import { isGlobal } from "../../syntax/variables";
import { visitStatements } from "../../syntax/walk";
import { restsOnGuess } from "../broken-text";
import { isHarmless } from "../outcomes";
import type { QuickTier } from "../quick/quick-tier";
import { searchCounterexamples, type Discovery, type SearchOptions } from "../search/search";
import { bodiesOf, sitesIn } from "../sites";
import { isFalse, projected } from "../state";
import { CarryOver, type Settled } from "./carry-over";
import { oneOf } from "./cases";
import { Proofs, type Point } from "./proofs";
import type { Outcome } from "./region";
import { Studies } from "./studies";
import { Summaries } from "./summaries";

const CHECKS_PER_SLICE = 100;
/** With more ways to end, a case for each would be too long to read. */
const MAX_EXITS = 6;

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
  /** Only for `auto`, and only where tests may sharpen what is known. */
  readonly proofs?: Proofs;
  private readonly discoveries = new Map<Statement, Discovery[]>();
  private readonly summaries = new Map<Procedure, readonly Condition[]>();
  /** Stands in until the work is done, so that hints don't blink. */
  private carryOver?: CarryOver;

  constructor(
    readonly quick: QuickTier<unknown>,
    private readonly memory: DeepMemory,
  ) {
    const { domain, guards } = quick.transfer.options;
    if (domain !== "auto" || guards !== "refine") return;
    this.proofs = new Proofs(quick, memory.studies);
    this.carryOver = memory.settled && new CarryOver(memory.settled, quick);
  }

  *run(): Task<void> {
    const { proofs } = this;
    yield* this.quick.complete();
    if (proofs) yield* proofs.firstPass((share) => (this.progress = 0.6 * share));
    const open = yield* this.openChecks();
    yield* this.search(open, "light");
    // A check that exploration has settled is still worth an invariant, which can be certified.
    // One that follows broken text is not worth more work: the next keystroke will change it.
    const goals = open.filter(
      (check) => this.discovery(check)?.outcome !== "refuted" && !proofs?.followsBrokenText(check),
    );
    if (proofs) yield* proofs.refine(goals, (share) => (this.progress = 0.7 + 0.2 * share));
    this.progress = 0.9;
    const left = goals.filter((check) => !this.discovery(check) && !proofs?.settles(check));
    yield* this.search(left, "heavy");
    if (proofs) yield* this.summarize();
    this.settle();
  }

  facts(point: Point): readonly Condition[] {
    return this.carryOver?.facts(point) ?? this.proofs?.facts(point) ?? [];
  }

  isReachable(point: Point): boolean {
    return this.proofs?.isReachable(point) ?? true;
  }

  outcome(check: CheckId): Outcome {
    const own = this.proofs?.outcome(check) ?? "open";
    return own === "open" && this.carryOver?.isSafe(check) ? "safe" : own;
  }

  discovery({ statement, index }: CheckId): Discovery | undefined {
    return this.discoveries.get(statement)?.[index];
  }

  summaryOf(procedure: Procedure): readonly Condition[] {
    if (!this.proofs) return [];
    return this.summaries.get(procedure) ?? this.memory.summaries.recall(procedure, this.quick);
  }

  /** Runs end normally at the program's end and at each `halt`. */
  finalFacts(): readonly Condition[] {
    const { program } = this.quick;
    const exits: Point[] = [[program.body, "after"]];
    for (const body of bodiesOf(program)) {
      visitStatements(body, (own) => own.kind === "halt" && exits.push([own, "before"]));
    }
    const reached = exits.filter((exit) => this.quick.isReachable(...exit));
    if (reached.length > MAX_EXITS) return [];
    const cases = reached
      .map((exit) => projected(this.facts(exit), isGlobal))
      .filter((facts) => !facts.some(isFalse));
    if (cases.some((facts) => facts.length === 0)) return [];
    return cases.length === 1 ? cases[0] : [oneOf(cases)];
  }

  private *openChecks(): Task<CheckId[]> {
    const { quick, proofs } = this;
    const open: CheckId[] = [];
    for (const [position, check] of sitesIn(bodiesOf(quick.program)).entries()) {
      const isSettled =
        isHarmless(quick.outcome(check.statement, check.index)) || proofs?.settles(check);
      if (!isSettled && !restsOnGuess(check.statement, quick)) open.push(check);
      if ((position + 1) % CHECKS_PER_SLICE === 0) yield;
    }
    return open;
  }

  /** A named domain proves only what its textbook does, so there only a failing run counts. */
  private *search(open: readonly CheckId[], effort: SearchOptions["effort"]): Task<void> {
    const { program, transfer } = this.quick;
    const options = { initial: transfer.options.initial, effort };
    for (const found of yield* searchCounterexamples(program, open, options)) {
      if (found.outcome !== "refuted" && !this.proofs) continue;
      const { statement, index } = found.check;
      const siblings = this.discoveries.get(statement) ?? [];
      siblings[index] = found;
      this.discoveries.set(statement, siblings);
    }
  }

  private *summarize(): Task<void> {
    for (const procedure of this.quick.program.procedures.values()) {
      this.summaries.set(procedure, yield* this.memory.summaries.work(procedure, this.quick));
      yield;
    }
  }

  private settle(): void {
    const { memory, proofs } = this;
    this.progress = 1;
    this.isFinal = true;
    if (!proofs) return;
    proofs.isFinal = true;
    this.carryOver = undefined;
    memory.settled = this;
    memory.studies.sweep();
    memory.summaries.sweep();
  }
}
