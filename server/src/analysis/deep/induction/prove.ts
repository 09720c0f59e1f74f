/**
 * The guess-and-check prover. It guesses loop invariants on cells and on polynomials, keeps those
 * that the solver shows to be inductive, and decides the open checks with them.
 */
import type { Task } from "../../../semantics/task";
import type { Budget } from "../../../solver/budget";
import { ALWAYS } from "../../../solver/formula";
import type { CheckId } from "../../../syntax/checks";
import { keyOf } from "../../../syntax/identity";
import type { Condition, Statement } from "../../../syntax/tree";
import { childrenOf } from "../../../syntax/walk";
import type { Moment } from "../../analysis";
import { oneOf } from "../cases";
import type { Findings, Outcome, Region } from "../region";
import { unambiguous } from "./binders";
import { Context } from "./context";
import { Executor, type Place } from "./executor";
import { Frame } from "./frame";
import { Guesser, type Source } from "./guesses/guesser";

export interface Aim {
  readonly open: readonly CheckId[];
  readonly sources: readonly Source[];
  readonly budget: Budget;
}

const STEPS_PER_CHECK = 300_000;
const STEPS_PER_REACHABILITY = 5000;

/** The findings add to `known`: they are inductive, and prove their checks, together with it. */
export function* inductiveFindings(region: Region, known: Findings, aim: Aim): Task<Findings> {
  const context = new Context(region, known, aim.budget);
  const guesser = new Guesser(context, aim.sources);
  const executor = new Executor(context, guesser);
  const frame = new Frame();
  let best = yield* pass(executor, frame, aim.open);

  // A speculative guess is true but says little, so it is reported only if a proof needs it.
  const settled = aim.open.filter(
    (check) => best.findings.outcome(check.statement, check.index) !== "open",
  );
  function* canDoWithout(keys: Iterable<string>): Task<boolean> {
    context.repeatWithout(new Set(keys));
    const other = yield* pass(executor, frame, settled);
    if (other.settledCount < settled.length || context.guessing.isSpent) return false;
    best = other;
    return true;
  }
  const shown = [...best.invariants].filter((key) => guesser.speculative.has(key));
  if (shown.length === 0 || (yield* canDoWithout(guesser.speculative))) return best.findings;
  const dropped = [...guesser.speculative].filter((key) => !shown.includes(key));
  for (const key of shown.length > 1 ? shown.reverse() : []) {
    if (yield* canDoWithout([...dropped, key])) dropped.push(key);
  }
  return best.findings;
}

interface Pass {
  readonly findings: Findings;
  readonly settledCount: number;
  /** The keys of the facts at the loops' heads. */
  readonly invariants: ReadonlySet<string>;
}

function* pass(executor: Executor, frame: Frame, open: readonly CheckId[]): Task<Pass> {
  const { context } = executor;
  const place: Place = { frame, jumps: { procedure: {} }, enclosing: [], isFinal: true };
  let state = context.assume(context.memory.start(), context.region.entry, frame);
  for (const statement of context.region.statements)
    state = yield* executor.run(statement, state, place);

  const covered = coveredStatements(context);
  const outcomes = new Map<Statement, Outcome[]>();
  let settledCount = 0;
  for (const check of open.filter(({ statement }) => covered.has(statement))) {
    const outcome = yield* decide(context, check);
    if (outcome !== "open") settledCount++;
    if (!outcomes.has(check.statement)) outcomes.set(check.statement, []);
    outcomes.get(check.statement)![check.index] = outcome;
  }
  const visits = new Map<Statement, Record<Moment, (readonly Condition[])[]>>();
  const invariants = new Set<string>();
  for (const entry of context.log) {
    if (entry.kind !== "facts" || !covered.has(entry.statement)) continue;
    if (!visits.has(entry.statement))
      visits.set(entry.statement, { before: [], head: [], after: [] });
    visits.get(entry.statement)![entry.moment].push(entry.facts);
    if (entry.moment === "head") for (const fact of entry.facts) invariants.add(keyOf(fact));
  }
  return { findings: findingsOf(visits, outcomes, context.known), settledCount, invariants };
}

/** Apart from the above, so that cached findings don't hold on to the solver's terms. */
function findingsOf(
  visits: ReadonlyMap<Statement, Record<Moment, (readonly Condition[])[]>>,
  outcomes: ReadonlyMap<Statement, readonly Outcome[]>,
  known: Findings,
): Findings {
  return {
    facts: (statement, moment) => {
      const calls = (visits.get(statement)?.[moment] ?? []).map((facts) => facts.map(unambiguous));
      if (calls.length <= 1) return calls[0] ?? [];
      const { shared, rests } = overAllCalls(calls);
      // The proofs need each call's own invariant too.
      const hasCases = moment === "head" && rests.every((rest) => rest.length > 0);
      return hasCases ? [...shared, oneOf(rests, known.facts(statement, moment))] : shared;
    },
    outcome: (statement, index) => outcomes.get(statement)?.[index] ?? "open",
  };
}

/** The statements whose runs the log accounts for, all of them. */
function coveredStatements({ region, effects, log }: Context): Set<Statement> {
  const called = region.statements.flatMap((statement) => [...effects.of(statement).procedures]);
  const skipped = new Set(log.flatMap((it) => (it.kind === "skipped" ? [...it.procedures] : [])));
  const followed = region.ownsProcedures ? called.filter((it) => !skipped.has(it)) : [];
  const covered = new Set([...region.statements, ...followed.map(({ body }) => body)]);
  for (const statement of covered) for (const child of childrenOf(statement)) covered.add(child);
  return covered;
}

function* decide(context: Context, { statement, index }: CheckId): Task<Outcome> {
  let outcome: Outcome = "unreachable";
  for (const entry of context.log) {
    if (entry.kind !== "check" || entry.statement !== statement || entry.index !== index) continue;
    const oracle = context.oracle(entry.state, context.budget);
    if (!oracle.excludes(entry.failure, STEPS_PER_CHECK)) return "open";
    if (outcome !== "safe" && !oracle.excludes(ALWAYS, STEPS_PER_REACHABILITY)) outcome = "safe";
    yield;
  }
  return outcome;
}

/** What holds in every call, and what else holds in each. */
function overAllCalls(calls: readonly (readonly Condition[])[]): {
  shared: Condition[];
  rests: Condition[][];
} {
  const keys = calls.map((facts) => new Set(facts.map(keyOf)));
  const isShared = (fact: Condition): boolean => keys.every((known) => known.has(keyOf(fact)));
  const rests = calls.map((facts) => facts.filter((fact) => !isShared(fact)));
  return { shared: calls[0].filter(isShared), rests };
}
