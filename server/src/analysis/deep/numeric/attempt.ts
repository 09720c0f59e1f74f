import type { Meter } from "../../../domains/relational/linear-domain";
import { ShapeDomain } from "../../../domains/relational/shapes";
import type { CheckId } from "../../../syntax/checks";
import type { Region } from "../region";
import { Effects } from "../effects";
import { hasStrides, literalsOf } from "./landmarks";
import type { Strategy } from "./strategy";

const STEPS_PER_PAUSE = 4000;

/** What the parts of the prover share while one strategy runs on one region. */
export class Attempt implements Meter {
  steps = 0;
  readonly domain: ShapeDomain;
  readonly effects: Effects;
  readonly literals: ReadonlySet<bigint>;
  /** How many loops lie around the statement that is running. */
  loopDepth = 0;
  private lastPause = 0;

  /** @param goals The checks that are still to be proved. */
  constructor(
    readonly region: Region,
    readonly strategy: Strategy,
    readonly goals: readonly CheckId[],
  ) {
    this.domain = new ShapeDomain(
      this,
      strategy.parts ?? (hasStrides(region) ? "polyhedra+grids" : "polyhedra"),
    );
    this.effects = new Effects(region.procedures);
    this.literals = literalsOf(region);
  }

  /**
   * From now on, loops and calls at this depth only forget what they write. Inner loops give up
   * first, which leaves enough to solve the outer ones.
   */
  get isSpent(): boolean {
    return this.steps > this.strategy.steps * (0.4 + 0.6 * 0.7 ** this.loopDepth);
  }

  get limit(): number {
    return 1.2 * this.strategy.steps;
  }

  /** Even the hurried way to the end has taken too long. */
  get isOverdrawn(): boolean {
    return this.steps > this.limit;
  }

  shouldPause(): boolean {
    if (this.steps - this.lastPause < STEPS_PER_PAUSE) return false;
    this.lastPause = this.steps;
    return true;
  }
}
