/**
 * The numeric prover: polyhedra and grids over a region. Level 0 is convex and cheap. Each higher
 * level keeps states apart in another way, and stands alone: none subsumes the ones before it.
 */
import type { Task } from "../../../semantics/task";
import type { CheckId } from "../../../syntax/checks";
import type { Region } from "../region";
import { Attempt } from "./attempt";
import { NumericFindings } from "./findings";
import { Interpreter } from "./interpreter";
import { STRATEGIES } from "./strategy";

/** The number of levels. */
export const LEVELS = STRATEGIES.length;

/** `open` are the checks to aim at. */
export function* numericFindings(
  region: Region,
  level: number,
  open: readonly CheckId[] = [],
): Task<NumericFindings> {
  const attempt = new Attempt(region, STRATEGIES[level], open);
  return new NumericFindings(attempt, yield* new Interpreter(attempt).run());
}
