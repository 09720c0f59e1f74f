/** Keeps an error in place across an edit, while the search has yet to find it again. */
import type { Analysis, Check } from "../analysis/analysis";
import { replay } from "../analysis/search/replay";
import { execute } from "../semantics/interpreter";
import type { Task } from "../semantics/task";
import type { Witness } from "../semantics/witness";

/** For all witnesses together. */
const STEP_BUDGET = 2_000_000;

export function witnessesOf(checks: readonly Check[]): Witness[] {
  return checks.flatMap(({ counterexample }) => counterexample?.witness ?? []);
}

/** Runs an earlier version's witnesses on this one, and refutes the checks where they fail. */
export function* refutedAgain(
  { program, options: { initial } }: Analysis,
  checks: readonly Check[],
  witnesses: readonly Witness[],
): Task<Check[]> {
  const updated = [...checks];
  if (program.guessedFrom !== undefined) return updated;
  let stepLimit = STEP_BUDGET;
  for (const witness of witnesses) {
    if (stepLimit <= 0) break;
    const options = { witness, initial, stepLimit, accelerate: true };
    const { ending, steps } = yield* execute(program, options);
    stepLimit -= steps;
    if (ending.kind !== "failed") continue;
    const at = updated.findIndex(
      ({ statement, index }) => statement === ending.statement && index === ending.index,
    );
    if (at < 0 || updated[at].counterexample) continue;
    const refutation = yield* replay(program, updated[at], { witness, steps }, initial);
    if (refutation) updated[at] = { ...updated[at], ...refutation, verdict: "refuted" };
  }
  return updated;
}
