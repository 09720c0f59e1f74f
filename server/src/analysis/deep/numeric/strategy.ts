import type { ShapeParts } from "../../../domains/relational/shapes";

/** How hard each level of the numeric prover tries. */
export interface Strategy {
  /** By default polyhedra, with grids if the text suggests them. */
  readonly parts?: ShapeParts;
  /** How many disjuncts a state may have. With 1, every state is convex. */
  readonly width: number;
  /** How many iterations of a loop are followed one by one before the rest are merged. */
  readonly peeling: number;
  /** A loop that ends within this many iterations is followed to its end. */
  readonly unrolling: number;
  /** A loop is analysed for each value of its parameters, up to this many cases. */
  readonly enumeration: number;
  /**
   * What keeps states apart at a loop's head: the branches of the last iteration, the side of each
   * test in the loop, those and the side of each open assertion, or the variables' parities.
   */
  readonly partition: "none" | "paths" | "tests" | "goals" | "parities";
  /** How often a state grows by a join before it is widened. */
  readonly delay: number;
  /** Which inequalities an invariant keeps: as a person would, with small coefficients, or all. */
  readonly relations: "plain" | "small" | "all";
  /** Whether to forget dead variables, and look further for where a widening should stop. */
  readonly isThorough: boolean;
  /** How many calling contexts of one procedure are kept apart. */
  readonly contexts: number;
  /** The budget. A million take about a third of a second. */
  readonly steps: number;
}

const CONVEX: Strategy = {
  width: 1,
  peeling: 0,
  unrolling: 0,
  enumeration: 1,
  partition: "none",
  delay: 1,
  relations: "plain",
  isThorough: false,
  contexts: 6,
  steps: 300_000,
};

const DISJUNCTIVE: Strategy = {
  ...CONVEX,
  parts: "polyhedra+grids",
  width: 8,
  peeling: 1,
  delay: 2,
  relations: "small",
  isThorough: true,
  contexts: 16,
  steps: 200_000,
};

export const STRATEGIES: readonly Strategy[] = [
  CONVEX,
  { ...DISJUNCTIVE, steps: 300_000 },
  { ...DISJUNCTIVE, partition: "tests", steps: 300_000 },
  {
    ...DISJUNCTIVE,
    parts: "intervals+grids",
    width: 1,
    peeling: 0,
    relations: "all",
    steps: 150_000,
  },
  { ...DISJUNCTIVE, partition: "paths", relations: "all" },
  { ...DISJUNCTIVE, partition: "goals", width: 16 },
  { ...DISJUNCTIVE, partition: "parities", steps: 150_000 },
  {
    ...DISJUNCTIVE,
    width: 32,
    peeling: 3,
    unrolling: 64,
    enumeration: 16,
    delay: 4,
    relations: "all",
  },
];
