/** Settles open checks by running the program: seeded, and bounded by steps rather than time. */
import { abs, max } from "../../semantics/integers";
import type { Task } from "../../semantics/task";
import type { CheckId } from "../../syntax/checks";
import type { Program, Statement } from "../../syntax/tree";
import { visitStatements } from "../../syntax/walk";
import { CallGraph } from "../quick/call-graph";
import { Explorer } from "./exploration";
import { Hunt } from "./hunt";
import { rehearse } from "./rehearsal";
import { replay, type Refutation } from "./replay";
import { Sampler } from "./sampling";
import { shrink } from "./shrink";
import { survey, type Survey } from "./survey";

export interface SearchOptions {
  readonly initial: "any" | "zero";
  readonly effort: "light" | "heavy";
}

/** `safe` and `unreachable` come from having covered every run. */
export type Discovery = { readonly check: CheckId } & (
  ({ readonly outcome: "refuted" } & Refutation) | { readonly outcome: "safe" | "unreachable" }
);

/** Work is counted in steps of the interpreter, of which it takes some 15,000 a millisecond. */
const LIGHT = { run: 2000, phase: 15_000, shrinking: 20_000 };
const HEAVY = { run: 30_000, phase: 300_000, shrinking: 1_000_000 };
/** What a heavy search may spend on the runs that need more steps than it first gave them. */
const LONG_RUNS = 5_000_000;
/** What each statement adds to a run and to a phase, so that runs get to the end of a long file. */
const PER_STATEMENT = 40;
/** Deeper paths are taken for a loop without a bound, which exploration can never cover. */
const DEEPEST_FINITE_PATH = 150;

/** Lists the checks of `open` that it could settle. */
export function* searchCounterexamples(
  program: Program,
  open: readonly CheckId[],
  { initial, effort }: SearchOptions,
): Task<readonly Discovery[]> {
  if (open.length === 0) return [];
  const hunt = new Hunt(program, open, initial);
  const allowance = effort === "light" ? LIGHT : HEAVY;
  const pursuit = new Pursuit(hunt, yield* survey(program, open), allowance);
  yield* pursuit[effort]();
  const { explorer } = pursuit;
  const discoveries: Discovery[] = [];
  for (const check of hunt.failures.keys()) {
    // The result is what a user reads, so even a light search may repeat a long run twice.
    const repeats = Math.min(2 * hunt.failures.get(check)!.steps, HEAVY.shrinking);
    const budget = Math.max(allowance.shrinking, repeats) / hunt.failures.size;
    const refutation = yield* replay(program, check, yield* shrink(hunt, check, budget), initial);
    if (refutation) discoveries.push({ check, outcome: "refuted", ...refutation });
  }
  if (!explorer.isComplete || program.errors.length > 0) return discoveries;
  const uncovered = statementsRunApart(program);
  for (const check of open) {
    if (hunt.failures.has(check) || uncovered.has(check.statement)) continue;
    discoveries.push({ check, outcome: explorer.reached.has(check) ? "safe" : "unreachable" });
  }
  return discoveries;
}

/** The strategies of one search, and the order in which they get their shares of the work. */
class Pursuit {
  readonly explorer: Explorer;
  private readonly sampler: Sampler;
  private readonly run: number;
  private readonly phase: number;

  constructor(
    private readonly hunt: Hunt,
    private readonly survey: Survey,
    allowance: typeof LIGHT,
  ) {
    this.explorer = new Explorer(hunt, survey);
    this.sampler = new Sampler(hunt, survey);
    this.run = allowance.run + PER_STATEMENT * survey.statementCount;
    this.phase = allowance.phase + PER_STATEMENT * survey.statementCount;
  }

  *light(): Task<void> {
    const { hunt, survey, explorer, sampler, run, phase } = this;
    yield* explorer.explore(this.after(phase), run);
    yield* sampler.sample(this.after(phase), run);
    if (!sampler.isShortOfSteps) return;
    // One long run that is likely to fail costs less than the provers' attempts on a false claim.
    const [favourite] = yield* rehearse(hunt, survey, this.after(2 * phase), run);
    const stepLimit = Math.min(LONG_RUNS / 2, plausibleRunLength(survey));
    if (favourite) yield* hunt.run({ chooser: favourite.chooser(), stepLimit });
  }

  *heavy(): Task<void> {
    const { explorer, sampler, run, phase } = this;
    // Short runs first, or a loop that never ends would leave no time for the paths before it.
    yield* explorer.explore(this.after(phase / 3), run - HEAVY.run + LIGHT.run);
    yield* explorer.explore(this.after(phase), run);
    yield* sampler.sample(this.after(phase), run);
    yield* sampler.coast(this.after(phase / 4), run);
    yield* sampler.aim(this.after(phase), run);
    const longRun = explorer.onlyLacksSteps ? LONG_RUNS : plausibleRunLength(this.survey);
    if (longRun > run && (explorer.onlyLacksSteps || sampler.isShortOfSteps)) {
      yield* this.runLong(longRun);
    } else if (explorer.mayComplete && explorer.depth <= DEEPEST_FINITE_PATH) {
      yield* explorer.explore(this.after(2 * phase), run);
    }
  }

  private *runLong(longRun: number): Task<void> {
    const { hunt, survey, explorer, sampler, run, phase } = this;
    const favourites = yield* rehearse(hunt, survey, this.after(phase), run);
    const end = this.after(Math.min(LONG_RUNS, 4 * longRun));
    const stepLimit = (): number => Math.min(longRun, end - hunt.spent);
    // Following a long run symbolically pays only if it may end in a proof.
    if (explorer.mayComplete && favourites.length === 0) {
      yield* explorer.explore(this.after(phase), stepLimit());
    }
    if (!explorer.isComplete) yield* sampler.persevere(favourites, end, longRun);
    if (explorer.mayComplete) yield* explorer.explore(end, stepLimit());
  }

  /** The limit for a strategy that may do `work`. Once every run is covered, none may do any. */
  private after(work: number): number {
    return this.explorer.isComplete ? 0 : this.hunt.spent + work;
  }
}

/** A long run that matters is mostly a few passes up to one of the program's constants. */
function plausibleRunLength({ literals, statementCount, loopCount }: Survey): number {
  const iterations = Number(literals.map(abs).reduce(max, 0n)) ** (loopCount > 1 ? 1.5 : 1);
  return Math.min(LONG_RUNS, 2 * iterations * statementCount);
}

/** A procedure that the program never calls is analysed for any arguments, which no run covers. */
function statementsRunApart(program: Program): Set<Statement> {
  const graph = new CallGraph(program);
  const statements = new Set<Statement>();
  for (const { body } of graph.reachableFrom(graph.openProcedures())) {
    visitStatements(body, (statement) => statements.add(statement));
  }
  return statements;
}
