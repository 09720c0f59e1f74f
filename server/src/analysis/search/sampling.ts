/** Runs the program on many plans, and aims the promising ones at the comparisons they miss. */
import type { Run, Site } from "../../semantics/run";
import type { Task } from "../../semantics/task";
import type { Witness } from "../../semantics/witness";
import { ranOutOfSteps, type Hunt } from "./hunt";
import { plans, type Plan, type Source } from "./plans";
import type { Survey } from "./survey";

const PLANS_TO_KEEP = 12;
const SOURCES_TO_AIM = 8;
/** Far enough to see past a remainder or a stride of 2, 3, 4 or 6. */
const NUDGE = 12n;
/** A gap gets a few rounds, and more for as long as they have been cheap. */
const AIMING = { rounds: 4, work: 6000 };

/** For each comparison, its left side minus its right, the last time that a run came to it. */
type Gaps = ReadonlyMap<Site, bigint>;

export class Sampler {
  /** Plans whose runs needed more steps than they were given. */
  private readonly unfinished: Plan[] = [];
  private readonly plans: Generator<Plan, never>;
  private readonly promising: Plan[] = [];
  /** How the unfinished runs began. */
  private readonly openings: Witness[] = [];
  private readonly sitesSeen = new Set<Site>();
  /** A program that asks for nothing has one run. */
  private isDeterministic = false;

  constructor(
    private readonly hunt: Hunt,
    survey: Survey,
  ) {
    this.plans = plans(survey);
  }

  get isShortOfSteps(): boolean {
    return this.unfinished.length > 0;
  }

  *sample(limit: number, stepLimit: number): Task<void> {
    while (this.hunt.goesOn(limit) && !this.isDeterministic) {
      const plan = this.plans.next().value;
      const run = yield* this.attempt(plan, stepLimit);
      const isBlocked = run.ending.kind !== "stopped" && !this.comesToGoal(run);
      if (plan.hasIgnored && (isBlocked || plan.habits.size === 0)) {
        yield* this.attempt(plan.unfocused(), stepLimit);
      }
    }
  }

  private *attempt(plan: Plan, stepLimit: number): Task<Run> {
    const run = yield* this.hunt.run({ chooser: plan.chooser(), stepLimit });
    if (ranOutOfSteps(run)) {
      this.keep(this.unfinished, plan);
      const { inputs, choices } = run.witness;
      this.keep(this.openings, { inputs, choices: choices.slice(0, plan.habits.size) });
    } else if (plan.habits.size === 0) this.isDeterministic = !plan.hasIgnored;
    else if (this.isPromising(run)) this.keep(this.promising, plan);
    return run;
  }

  /** Begins as the unfinished runs did and then makes default choices, which a run can leap over. */
  *coast(limit: number, stepLimit: number): Task<void> {
    for (const witness of [{ inputs: new Map(), choices: [] }, ...this.openings]) {
      if (!this.hunt.goesOn(limit) || this.openings.length === 0) return;
      yield* this.hunt.run({ witness, stepLimit });
    }
  }

  /** Gives more steps to the `favourites`, and then to the unfinished plans. */
  *persevere(favourites: readonly Plan[], limit: number, stepLimit: number): Task<void> {
    const { hunt } = this;
    for (const plan of [...favourites, ...this.unfinished]) {
      if (!hunt.goesOn(limit)) return;
      const chooser = plan.chooser();
      yield* hunt.run({ chooser, stepLimit: Math.min(stepLimit, limit - hunt.spent) });
      if (plan.habits.size === 0) return;
    }
  }

  /**
   * Nudges one number of a plan, sees how each comparison's gap responds, and tries the number that
   * would close the gap. This finds the count of iterations that a failure needs, however large.
   */
  *aim(limit: number, stepLimit: number): Task<void> {
    while (this.promising.length > 0 && this.hunt.goesOn(limit)) {
      const plan = this.promising.shift()!;
      const gaps = yield* this.gapsOf(plan, stepLimit);
      for (const [source, { size }] of [...plan.habits].slice(-SOURCES_TO_AIM)) {
        if (!this.hunt.goesOn(limit)) return;
        const nudged = yield* this.gapsOf(plan.resized(source, size + NUDGE), stepLimit);
        for (const [site, gap] of gaps) {
          const line = [[size, gap] as const, [size + NUDGE, nudged.get(site) ?? gap] as const];
          yield* this.closeGap(plan, source, site, line, limit, stepLimit);
        }
      }
    }
  }

  /** The secant method, from two points of size and gap. */
  private *closeGap(
    plan: Plan,
    source: Source,
    site: Site,
    points: (readonly [bigint, bigint])[],
    limit: number,
    stepLimit: number,
  ): Task<void> {
    const cheapUntil = this.hunt.spent + AIMING.work;
    for (let round = 0; this.hunt.goesOn(limit); round++) {
      if (round >= AIMING.rounds && this.hunt.spent > cheapUntil) return;
      const [[size0, gap0], [size1, gap1]] = points.slice(-2);
      if (gap0 === gap1) return;
      const size = size1 - (gap1 * (size1 - size0)) / (gap1 - gap0);
      const gap = (yield* this.gapsOf(plan.resized(source, size), stepLimit)).get(site);
      if (gap === undefined) return;
      points.push([size, gap]);
      if (gap !== 0n && size !== size1) continue;
      for (const near of [size + 1n, size - 1n]) {
        yield* this.hunt.run({ chooser: plan.resized(source, near).chooser(), stepLimit });
      }
      return;
    }
  }

  private *gapsOf(plan: Plan, stepLimit: number): Task<Gaps> {
    const gaps = new Map<Site, bigint>();
    const run = yield* this.hunt.run({
      chooser: plan.chooser(),
      stepLimit,
      observeComparison: (site, left, right) => gaps.set(site, left - right),
    });
    yield* this.hunt.charge(run.steps);
    // A plan that gets to a new comparison is the next to aim from.
    const known = this.sitesSeen.size;
    for (const site of gaps.keys()) this.sitesSeen.add(site);
    if (known > 0 && this.sitesSeen.size > known) this.promising.unshift(plan);
    return gaps;
  }

  /** A run that gets to an open check, or at least goes some way. */
  private isPromising(run: Run): boolean {
    if (this.comesToGoal(run)) return true;
    return run.ending.kind === "normal" && this.promising.length < PLANS_TO_KEEP / 2;
  }

  private comesToGoal({ reached }: Run): boolean {
    return reached.some((check) => this.hunt.isWanted(check));
  }

  private keep<T>(kept: T[], item: T): void {
    if (kept.length < PLANS_TO_KEEP) kept.push(item);
  }
}
