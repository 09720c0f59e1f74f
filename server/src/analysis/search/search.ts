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
const PER_STATEMENT = { run: 40, phase: 40 };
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
  const explorer = yield* pursue(hunt, yield* survey(program, open), effort);
  const discoveries: Discovery[] = [];
  const shrinking = (effort === "light" ? LIGHT : HEAVY).shrinking / hunt.failures.size;
  for (const check of hunt.failures.keys()) {
    const refutation = yield* replay(
      program,
      check,
      yield* shrink(hunt, check, shrinking),
      initial,
    );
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

function* pursue(hunt: Hunt, survey: Survey, effort: SearchOptions["effort"]): Task<Explorer> {
  const explorer = new Explorer(hunt, survey);
  const sampler = new Sampler(hunt, survey);
  const base = effort === "light" ? LIGHT : HEAVY;
  const run = base.run + PER_STATEMENT.run * survey.statementCount;
  const phase = base.phase + PER_STATEMENT.phase * survey.statementCount;
  const after = (work: number): number => (explorer.isComplete ? 0 : hunt.spent + work);

  // Short runs first, or a loop that never ends would leave no time for the paths before it.
  if (effort === "heavy") yield* explorer.explore(after(phase / 3), run - HEAVY.run + LIGHT.run);
  yield* explorer.explore(after(phase), run);
  yield* sampler.sample(after(phase), run);
  if (effort === "light") return explorer;
  yield* sampler.coast(after(phase / 4), run);
  yield* sampler.aim(after(phase), run);

  const longRun = explorer.onlyLacksSteps ? LONG_RUNS : plausibleRunLength(survey);
  if (longRun > run && (explorer.onlyLacksSteps || sampler.unfinished.length > 0)) {
    const favourites = yield* rehearse(hunt, survey, after(phase), run);
    const end = after(Math.min(LONG_RUNS, 4 * longRun));
    const stepLimit = (): number => Math.min(longRun, end - hunt.spent);
    // Following a long run symbolically pays only if it may end in a proof.
    if (explorer.mayComplete && favourites.length === 0) {
      yield* explorer.explore(after(phase), stepLimit());
    }
    if (!explorer.isComplete) yield* sampler.persevere(favourites, end, longRun);
    if (explorer.mayComplete) yield* explorer.explore(end, stepLimit());
  } else if (explorer.mayComplete && explorer.depth <= DEEPEST_FINITE_PATH) {
    yield* explorer.explore(after(2 * phase), run);
  }
  return explorer;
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
