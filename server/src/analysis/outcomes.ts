import type { Outcome } from "./deep/region";

/** What holds of a check over two sets of runs. */
export function joinOutcomes(a: Outcome, b: Outcome): Outcome {
  if (a === "unreachable" || a === b) return b;
  return b === "unreachable" ? a : "open";
}

/** What follows from two true claims on the same runs. */
export function meetOutcomes(a: Outcome, b: Outcome): Outcome {
  if (a === "open" || a === b) return b;
  return b === "open" ? a : "unreachable";
}

export function isHarmless(outcome: Outcome): boolean {
  return outcome === "safe" || outcome === "unreachable";
}
