/**
 * Finds an inductive set of states at a loop's head, as one shape for each part of a partition.
 * A part is made stable and narrowed before its states flow on to other parts, so that one phase
 * of a loop doesn't start from the overshoot of another (Gopan and Reps's lookahead widening).
 */
import { joinAll } from "../../../domains/relational/linear-domain";
import type { Shape } from "../../../domains/relational/shapes";
import type { Task } from "../../../semantics/task";
import type { Attempt } from "./attempt";
import { type Disjunct, type Disjuncts, include } from "./disjuncts";
import type { Log } from "./log";
import { Growth, type Hints } from "./widening";

/** One iteration from one shape at the head. */
export interface Pass {
  readonly log: Log;
  readonly back: Disjuncts;
  /** Most passes are thrown away, so this is worked out on demand. */
  exits(): Disjuncts;
  readonly returns: Disjuncts;
}

export interface Equations {
  readonly hints: Hints;
  iterate(head: Shape): Task<Pass>;
  /** Cuts a state into pieces, each with the key of its part. */
  classify(state: Disjunct): readonly (readonly [string, Shape])[];
}

interface Visit {
  readonly pass: Pass;
  /** What comes back to the head, by part. */
  readonly sent: ReadonlyMap<string, Shape>;
}

interface Part {
  readonly key: string;
  shape: Shape;
  readonly growth: Growth;
  /** The last one, which started from `shape` if the part `isSettled`. */
  visit?: Visit;
  isSettled: boolean;
}

const MAX_PARTS = 24;
const OVERFLOW = "others";
const MAX_GROWTHS = 30;
const NARROWINGS = 2;

/** A part that others keep feeding is no longer narrowed alone, or it might never settle. */
const NARROWED_GROWTHS = 8;

export class Fixpoint {
  private readonly parts = new Map<string, Part>();
  private readonly keys = new Set<string>();
  private readonly seeds: ReadonlyMap<string, Shape>;

  constructor(
    private readonly attempt: Attempt,
    private readonly equations: Equations,
    private readonly entry: Shape,
    peeled: Disjuncts,
  ) {
    this.seeds = this.sorted(peeled);
  }

  /** The passes from each part of the fixpoint. Undefined when it takes too long. */
  *solve(): Task<Pass[] | undefined> {
    for (const [key, shape] of this.seeds) this.receive(key, shape);
    for (let part = this.unsettled(); part; part = this.unsettled()) {
      if (this.attempt.isSpent || part.growth.rounds > MAX_GROWTHS) return undefined;
      part.visit = yield* this.visit(part.shape);
      part.isSettled = true;
      this.receive(part.key, part.visit.sent.get(part.key));
      if (!part.isSettled) continue;
      if (part.growth.rounds > 0 && part.growth.rounds < NARROWED_GROWTHS)
        yield* this.narrow([part], false);
      for (const [key, shape] of part.visit.sent) if (key !== part.key) this.receive(key, shape);
    }
    const parts = [...this.parts.values()];
    if (parts.length > 1 || parts[0]?.growth.rounds >= NARROWED_GROWTHS)
      yield* this.narrow(parts, true);
    return this.reachablePasses();
  }

  /** Narrowing can cut off a part that only an overshoot led to. */
  private reachablePasses(): Pass[] {
    const keys = new Set(this.seeds.keys());
    const passes: Pass[] = [];
    for (const key of keys) {
      const { pass, sent } = this.parts.get(key)!.visit!;
      passes.push(pass);
      for (const next of sent.keys()) keys.add(next);
    }
    return passes;
  }

  private unsettled(): Part | undefined {
    for (const part of this.parts.values()) if (!part.isSettled) return part;
    return undefined;
  }

  private receive(key: string, shape: Shape | undefined): void {
    const part = this.parts.get(key);
    if (!shape) return;
    if (!part) {
      const growth = new Growth(this.attempt, [this.entry, shape], this.equations.hints);
      this.parts.set(key, { key, shape, growth, isSettled: false });
    } else if (!this.attempt.domain.leq(shape, part.shape)) {
      part.shape = part.growth.cover(part.shape, shape);
      part.isSettled = false;
    }
  }

  /**
   * Shrinks `parts` to what flows into them. Widening inner loops is not monotone, so the smaller
   * shapes count only once they have been shown stable in turn. Once the result `isFinal`, they
   * may lead to no new part.
   */
  private *narrow(parts: readonly Part[], isFinal: boolean): Task<void> {
    const { domain } = this.attempt;
    const rounds = this.attempt.strategy.isThorough ? NARROWINGS : 1;
    for (let round = 0; round < rounds && !this.attempt.isSpent; round++) {
      const shapes = new Map(parts.map((part) => [part.key, this.narrowed(part)]));
      const visits = new Map<Part, Visit>();
      for (const part of parts) {
        const shape = shapes.get(part.key)!;
        if (shape !== part.shape) visits.set(part, yield* this.visit(shape));
      }
      const fits = ([key, shape]: [string, Shape]): boolean =>
        shapes.has(key) ? domain.leq(shape, shapes.get(key)!) : !isFinal;
      if (visits.size === 0 || ![...visits.values()].every(({ sent }) => [...sent].every(fits)))
        return;
      for (const [part, visit] of visits)
        Object.assign(part, { shape: shapes.get(part.key), visit });
    }
  }

  private narrowed({ key, shape, growth }: Part): Shape {
    const { domain } = this.attempt;
    const sources = [this.seeds, ...[...this.parts.values()].map(({ visit }) => visit?.sent)];
    const inflow = joinAll(
      domain,
      sources.flatMap((source) => source?.get(key) ?? []),
    );
    return growth.shrink(shape, inflow);
  }

  private *visit(head: Shape): Task<Visit> {
    const pass = yield* this.equations.iterate(head);
    return { pass, sent: this.sorted(pass.back) };
  }

  private sorted(state: Disjuncts): Map<string, Shape> {
    const shapes = new Map<string, Shape>();
    for (const [key, shape] of state.flatMap((disjunct) => this.equations.classify(disjunct))) {
      if (this.keys.size < MAX_PARTS) this.keys.add(key);
      include(this.attempt.domain, shapes, this.keys.has(key) ? key : OVERFLOW, shape);
    }
    return shapes;
  }
}
