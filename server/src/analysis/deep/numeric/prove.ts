/**
 * The numeric prover: polyhedra and grids over a region. Level 0 is convex and cheap. Each higher
 * level keeps states apart in another way, and stands alone: none subsumes the ones before it.
 */
import { finish, type Task } from "../../../semantics/task";
import type { Budget } from "../../../solver/budget";
import type { CheckId } from "../../../syntax/checks";
import type { Region } from "../region";
import { Attempt } from "./attempt";
import { NumericFindings } from "./findings";
import { Interpreter } from "./interpreter";
import { type Observations, observationsOf } from "./observations";
import { STRATEGIES } from "./strategy";

/** The number of levels. */
export const LEVELS = STRATEGIES.length;

/** Work of a few milliseconds is done again when a state is asked for, rather than kept. */
const REPEATABLE_STEPS = 20_000;

/** `open` are the checks to aim at. A level has its own limit, and only charges `budget`. */
export function* numericFindings(
  region: Region,
  level: number,
  open: readonly CheckId[] = [],
  budget?: Budget,
): Task<NumericFindings> {
  const attempt = new Attempt(region, STRATEGIES[level], open);
  const observations = yield* observe(attempt);
  budget?.spend(attempt.steps);
  const isRepeatable = level === 0 && attempt.steps < REPEATABLE_STEPS;
  const findings = new NumericFindings(
    observations,
    isRepeatable ? repetition(attempt) : undefined,
  );
  return attempt.strategy.peeling === 1 ? yield* withoutPeeling(attempt, findings) : findings;
}

/** A first iteration that is kept apart clutters the invariant, so see if the proof needs it. */
function* withoutPeeling(
  { region, strategy, goals, steps }: Attempt,
  findings: NumericFindings,
): Task<NumericFindings> {
  const proved = goals.filter((goal) => findings.proves(goal));
  if (proved.length === 0) return findings;
  const simpler = { ...strategy, peeling: 0, steps: Math.min(2 * steps, strategy.steps - steps) };
  const other = new NumericFindings(yield* observe(new Attempt(region, simpler, goals)));
  return proved.every((goal) => other.proves(goal)) ? other : findings;
}

function* observe(attempt: Attempt): Task<Observations> {
  return observationsOf(attempt, yield* new Interpreter(attempt).run());
}

function repetition({ region, strategy, goals }: Attempt): () => Observations {
  return () => finish(observe(new Attempt(region, strategy, goals)));
}
