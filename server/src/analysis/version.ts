/** One version of a text: puts together what the two tiers know of it. */
import type { StoreDomain } from "../domains/domain";
import type { Task } from "../semantics/task";
import { checkSpan } from "../syntax/checks";
import type { Call, Condition, Problem, Procedure, Program, Span, Statement } from "../syntax/tree";
import { isVisible, type Scope, type Variable } from "../syntax/variables";
import type { Analysis, Check, Moment, State, Verdict } from "./analysis";
import type { DeepTier } from "./deep/deep-tier";
import type { Outcome } from "./deep/region";
import { restsOnGuess } from "./broken-text";
import { findLoss } from "./loss";
import type { Options } from "./options";
import { isHarmless, meetOutcomes } from "./outcomes";
import type { QuickTier } from "./quick/quick-tier";
import { sitesOfProgram, type PlacedSite } from "./sites";
import { CombinedState, isFalse, withNews } from "./state";

const VERDICTS: Readonly<Record<Outcome, Verdict>> = {
  safe: "proved",
  fails: "failsIfReached",
  open: "unknown",
  unreachable: "unreachable",
};

export class Version implements Analysis {
  readonly program: Program;
  readonly options: Options;
  readonly domain: StoreDomain<unknown>;
  private readonly work: Task<void>;
  private finalChecks?: readonly Check[];

  constructor(
    private readonly quick: QuickTier<unknown>,
    private readonly deep: DeepTier,
    readonly optionProblems: readonly Problem[],
  ) {
    this.program = quick.program;
    this.options = quick.transfer.options;
    this.domain = quick.domain;
    this.work = deep.run();
  }

  get isFinal(): boolean {
    return this.deep.isFinal;
  }

  get progress(): number {
    return this.deep.progress;
  }

  /** A second call goes on where the first was dropped. */
  *deepen(): Task<void> {
    while (!this.work.next().done) yield;
  }

  checks(within?: Span): readonly Check[] {
    if (!within && this.finalChecks) return this.finalChecks;
    const checks = sitesOfProgram(this.program, within)
      .map((site) => this.judge(site))
      .sort((a, b) => a.span.start - b.span.start);
    if (!within && this.isFinal) this.finalChecks = checks;
    return checks;
  }

  stateAt(statement: Statement, moment: Moment): State {
    const isReached = this.quick.isReachable(statement, moment);
    return this.stateWith(statement, moment, isReached, () =>
      this.quick.storeAt(statement, moment),
    );
  }

  statesByCall(statement: Statement, moment: Moment): readonly { call: Call; state: State }[] {
    return this.quick.storesByCall(statement, moment).map(({ call, store }) => ({
      call,
      state: this.stateWith(statement, moment, !this.domain.isBottom(store), () => store),
    }));
  }

  finalState(): State {
    const [store, facts] = [this.quick.finalStore(), this.deep.finalFacts()];
    return new CombinedState(this.domain, {
      isReachable: !this.domain.isBottom(store) && !facts.some(isFalse),
      store: () => store,
      deepFacts: () => facts,
      isShown: (variable) => isVisible(undefined, variable),
    });
  }

  /** What holds for any arguments comes first, so that `2·v` isn't hidden by the one `v` in use. */
  summaryOf(procedure: Procedure): readonly Condition[] {
    const ofTheseCalls = this.domain.facts(this.quick.returnStore(procedure));
    return withNews(this.deep.summaryOf(procedure), ofTheseCalls);
  }

  private stateWith(
    statement: Statement,
    moment: Moment,
    isReached: boolean,
    store: () => unknown,
  ): State {
    const scope = scopeAt(statement, moment);
    return new CombinedState(this.domain, {
      isReachable: isReached && this.deep.isReachable([statement, moment]),
      store,
      deepFacts: () => this.deep.facts([statement, moment]),
      isShown: (variable) => isVisible(scope, variable),
    });
  }

  private judge({ statement, index, site }: PlacedSite): Check {
    const check = { statement, index, site, span: checkSpan(statement, site), loss: noLoss };
    if (restsOnGuess(statement, this.quick)) return { ...check, verdict: "unknown" };
    const quick = this.quick.outcome(statement, index);
    const outcome = quick === "unreachable" ? quick : meetOutcomes(quick, this.deep.outcome(check));
    if (isHarmless(outcome)) return { ...check, verdict: VERDICTS[outcome], basis: "invariants" };
    const found = this.deep.discovery(check);
    if (found && found.outcome !== "refuted") {
      return { ...check, verdict: VERDICTS[found.outcome], basis: "exploration" };
    }
    const calls = found?.callPath ?? this.quick.callPath(statement, index);
    const failing = calls.length > 0 ? { ...check, callPath: calls } : check;
    if (found) return { ...failing, verdict: "refuted", counterexample: found.counterexample };
    if (outcome === "fails") return { ...failing, verdict: VERDICTS[outcome] };
    return { ...failing, verdict: "unknown", loss: () => findLoss(this.quick, statement, site) };
  }
}

function noLoss(): undefined {
  return undefined;
}

/** A statement's `scope` doesn't yet hold what the statement itself declares. */
function scopeAt(statement: Statement, moment: Moment): Scope {
  const variable = moment === "after" ? declaredBy(statement) : undefined;
  return variable === undefined ? statement.scope : { variable, outer: statement.scope };
}

function declaredBy(statement: Statement): Variable | undefined {
  if (statement.implied || statement.kind === "assignCell") return undefined;
  return "target" in statement ? statement.target?.variable : undefined;
}
