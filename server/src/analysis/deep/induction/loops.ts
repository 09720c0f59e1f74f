/**
 * Houdini's algorithm: assume all guesses at the head, run the body once, drop those that it does
 * not bring back, and repeat. What is left is inductive.
 */
import type { Task } from "../../../semantics/task";
import { distinct, keyOf } from "../../../syntax/identity";
import type { Condition, While } from "../../../syntax/tree";
import { mentions } from "../../../syntax/walk";
import { footprintOf } from "../../quick/footprint";
import { Basis } from "./basis";
import type { Executor, Jumps, Place } from "./executor";
import type { Frame } from "./frame";
import { transitiveClosure } from "./order";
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
  const { context } = executor;
  const { frame } = place;
  const forgotten = context.memory.forget(entry, context.memory.writtenBy(loop, frame), frame);
  const anyHead = context.assume(forgotten, context.knownAt(loop, "head"), frame);
  if (!anyHead) return undefined;

  let guesses = yield* plausibleGuesses(executor, loop, entry, place);
  const basis = new Basis(context, anyHead, frame);
  let invariant = yield* basis.of(guesses);
  let round: Iteration | undefined;
  while (!round && invariant.length > 0) {
    const head = context.assume(anyHead, invariant, frame);
    round = yield* iteration(executor, loop, head, {
      ...place,
      enclosing: invariant,
      isFinal: false,
    });
    const kept = yield* context.holding(invariant, round.next, frame, context.guessing);
    if (kept.length === invariant.length) break;
    guesses = guesses.filter((guess) => kept.includes(guess) || !invariant.includes(guess));
    [invariant, round] = [yield* basis.of(guesses), undefined];
  }
  if (!context.banned) frame.survivors.set(loop, guesses);

  if (place.isFinal || !round) {
    const assumed = context.assume(anyHead, invariant, frame);
    const head = assumed && executor.remember(assumed, invariant);
    if (head) executor.note(loop, "head", head, place);
    round = yield* iteration(executor, loop, head, { ...place, enclosing: invariant });
  }
  const { procedure } = place.jumps;
  procedure.return = merge(context.terms, procedure.return, round.returns);
  if (!round.exit || !place.isFinal) return round.exit;
  return yield* concluded(executor, loop, round.exit, invariant, frame);
}

/** The guesses that hold on entry, and on a first visit also in the first iterations. */
function* plausibleGuesses(
  executor: Executor,
  loop: While,
  entry: SymbolicState,
  place: Place,
): Task<readonly Condition[]> {
  const { context, guesser } = executor;
  const { frame } = place;
  const written = context.memory.writtenBy(loop, frame);
  const names = new Set(context.namesIn(loop.scope));
  const inherited = place.enclosing.filter(
    (fact) =>
      mentions(fact, (it) => written.has(frame.resolve(it))) &&
      !mentions(fact, (it) => !names.has(it)),
  );
  const earlier = frame.survivors.get(loop);
  const own = earlier ?? (yield* guesser.guess(loop, entry, frame));
  const all = distinct([...own, ...inherited]).filter((it) => !context.banned?.has(keyOf(it)));
  let guesses = yield* context.holding(all, entry, frame, context.guessing);
  const trials = earlier ? 0 : footprintOf(loop).loopDepth > 1 ? 1 : TRIAL_ITERATIONS;
  let state: Reached = entry;
  for (let count = 0; count < trials && guesses.length > 0; count++) {
    state = (yield* iteration(executor, loop, state, { ...place, enclosing: [], isFinal: false }))
      .next;
    guesses = yield* context.holding(guesses, state, frame, context.guessing);
  }
  return guesses;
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

/** Restates the loop's facts without its counters where it can, since those are soon reused. */
function* concluded(
  { context, guesser }: Executor,
  loop: While,
  exit: SymbolicState,
  invariant: readonly Condition[],
  frame: Frame,
): Task<Reached> {
  const facts: Condition[] = [];
  for (const fact of exit.facts) {
    const closed = invariant.includes(fact) ? guesser.atExit(loop, fact) : [];
    const [restated] = yield* context.holding(closed, exit, frame, context.recalling);
    const isVacuous =
      restated?.kind === "quantified" && (distance(restated.low, restated.high) ?? 0n) > 0n;
    if (!isVacuous) facts.push(restated ?? fact);
  }
  const orders = invariant.flatMap((fact) => transitiveClosure(fact) ?? []);
  return context.assume({ ...exit, facts }, orders, frame);
}
