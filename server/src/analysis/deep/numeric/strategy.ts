/** How hard each level of the numeric prover tries. */
export interface Strategy {
  /** How many disjuncts a state may have. With 1, every state is convex. */
  readonly width: number;
  /** How many iterations of a loop are followed one by one before the rest are merged. */
  readonly peeling: number;
  /** A loop that ends within this many iterations is followed to its end. */
  readonly unrolling: number;
  /**
   * What keeps states apart at a loop's head: the branches of the last iteration, the side of each
   * test in the loop, those and the side of each open assertion, or the variables' parities.
   */
  readonly partition: "none" | "paths" | "tests" | "goals" | "parities";
  /** How often a state grows by a join before it is widened. */
  readonly delay: number;
  /** Whether to look further for the bounds at which a widening should stop. */
  readonly isThorough: boolean;
  /** How many calling contexts of one procedure are kept apart. */
  readonly contexts: number;
  readonly steps: number;
}

export const CONVEX: Strategy = {
  width: 1,
  peeling: 0,
  unrolling: 0,
  partition: "none",
  delay: 1,
  isThorough: false,
  contexts: 6,
  steps: 600_000,
};

const DISJUNCTIVE: Strategy = {
  ...CONVEX,
  width: 8,
  peeling: 1,
  delay: 2,
  isThorough: true,
  contexts: 16,
};

export const STRATEGIES: readonly Strategy[] = [
  CONVEX,
  DISJUNCTIVE,
  { ...DISJUNCTIVE, partition: "tests" },
  { ...DISJUNCTIVE, partition: "paths" },
  { ...DISJUNCTIVE, partition: "goals", width: 16 },
  { ...DISJUNCTIVE, partition: "parities" },
  { ...DISJUNCTIVE, width: 32, peeling: 3, unrolling: 64, delay: 4 },
];
