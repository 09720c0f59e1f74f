/**
 * Houdini's algorithm: assume all guesses at the head, run the body once, drop those that it does
 * not bring back, and repeat. What is left is inductive.
 */
import type { Task } from "../../../semantics/task";
import type { Condition, While } from "../../../syntax/tree";
import { footprintOf } from "../../quick/footprint";
import type { Context } from "./context";
import type { Executor, Jumps, Place } from "./executor";
import type { Frame } from "./frame";
import { violation } from "./reading";
import { distance } from "./rewriting";
import { merge, type Reached, type SymbolicState } from "./state";

/** Most wrong guesses fail in the first iterations, where testing them assumes none of them. */
const TRIAL_ITERATIONS = 2;

export function* runLoop(
  executor: Executor,
  loop: While,
  entry: SymbolicState,
  place: Place,
): Task<Reached> {
  const { context, guesser } = executor;
  const { frame } = place;
  const atHead = (state: Reached): Reached => context.assumeKnown(state, loop, "head", frame);
  const holding = (guesses: readonly Condition[], state: Reached): Task<readonly Condition[]> =>
    context.holding(guesses, state, frame, context.guessing);
  const iterate = (
    head: Reached,
    enclosing: readonly Condition[],
    isFinal: boolean,
  ): Task<Iteration> => iteration(executor, loop, head, { ...place, enclosing, isFinal });

  const earlier = frame.survivors.get(loop);
  let trial = atHead(entry);
  let guesses = yield* holding(earlier ?? (yield* guesser.guess(loop, entry, place)), trial);
  const { loopDepth, callees } = footprintOf(loop);
  if (!earlier && loopDepth === 1 && callees.length === 0) {
    for (let count = 0; count < TRIAL_ITERATIONS && guesses.length > 0; count++) {
      trial = atHead((yield* iterate(trial, [], false)).next);
      guesses = yield* holding(guesses, trial);
    }
  }

  const anyHead = atHead(
    context.memory.forget(entry, context.memory.writtenBy(loop, frame), frame),
  );
  if (!anyHead) return undefined;
  let round: Iteration | undefined;
  while (!round && guesses.length > 0) {
    round = yield* iterate(context.assume(anyHead, guesses, frame), guesses, false);
    const kept = yield* holding(guesses, atHead(round.next));
    if (kept.length < guesses.length) [guesses, round] = [kept, undefined];
  }
  frame.survivors.set(loop, guesses);

  if (place.isFinal || !round) {
    if (place.isFinal) guesses = yield* irredundant(context, guesses, anyHead, frame);
    const assumed = context.assume(anyHead, guesses, frame);
    const head = assumed && executor.remember(assumed, guesses);
    if (head) executor.note(loop, "head", head, place);
    round = yield* iterate(head, guesses, place.isFinal);
  }
  const { procedure } = place.jumps;
  procedure.return = merge(context.terms, procedure.return, round.returns);
  return round.exit && place.isFinal
    ? yield* concluded(executor, loop, round.exit, guesses, frame)
    : round.exit;
}

interface Iteration {
  readonly next: Reached;
  readonly exit: Reached;
  readonly returns: Reached;
}

function* iteration(executor: Executor, loop: While, head: Reached, outer: Place): Task<Iteration> {
  const { terms } = executor.context;
  const jumps: Jumps = { procedure: {} };
  const place = { ...outer, jumps };
  const [enters, leaves] = head ? executor.branch(loop, head, place) : [];
  const afterBody = yield* executor.run(loop.body, enters, place);
  const next = yield* executor.run(loop.step, merge(terms, afterBody, jumps.continue), place);
  return { next, exit: merge(terms, leaves, jumps.break), returns: jumps.procedure.return };
}

/** Leaves out the facts that follow from the others. Of two that say the same, the first stays. */
function* irredundant(
  context: Context,
  facts: readonly Condition[],
  state: SymbolicState,
  frame: Frame,
): Task<Condition[]> {
  const setting = context.setting(state, frame);
  const impliedBy = (premises: readonly Condition[]): ((fact: Condition) => boolean) => {
    const assumed = context.assume(state, premises, frame);
    const oracle = assumed && context.oracle(assumed, context.concluding);
    return (fact) => oracle?.excludes(violation(fact, setting)) ?? true;
  };
  let kept: Condition[] = [];
  let isImplied = impliedBy([]);
  for (const fact of facts) {
    if (!isImplied(fact)) isImplied = impliedBy((kept = [...kept, fact]));
    yield;
  }
  for (const fact of kept.slice(0, -1).reverse()) {
    const others = kept.filter((other) => other !== fact);
    if (impliedBy(others)(fact)) kept = others;
    yield;
  }
  return kept;
}

/** Restates the loop's facts without its counters where it can, since those are soon reused. */
function* concluded(
  { context, guesser }: Executor,
  loop: While,
  exit: SymbolicState,
  invariant: readonly Condition[],
  frame: Frame,
): Task<SymbolicState> {
  const facts: Condition[] = [];
  for (const fact of exit.facts) {
    const closed = invariant.includes(fact) ? guesser.atExit(loop, fact) : [];
    const [restated] = yield* context.holding(closed, exit, frame, context.recalling);
    const isVacuous =
      restated?.kind === "quantified" && (distance(restated.low, restated.high) ?? 0n) > 0n;
    if (!isVacuous) facts.push(restated ?? fact);
  }
  return { ...exit, facts };
}
