/**
 * A program that loops to 100,000 allows only a few runs. So plans are first tried on a miniature
 * of it, whose large constants are small. A failure there proves nothing: it only picks the plans.
 */
import { abs, max } from "../../semantics/integers";
import { execute } from "../../semantics/interpreter";
import { LARGE_LITERAL } from "../../semantics/run";
import type { Task } from "../../semantics/task";
import type { CheckId } from "../../syntax/checks";
import { RUN_COST, type Hunt } from "./hunt";
import { plans, type Plan } from "./plans";
import type { Survey } from "./survey";

/** Numbers this near to a large constant keep their distance from it. */
const MARGIN = 2n;
const SMALLEST_STAND_IN = 6n;
const PLANS_PER_CHECK = 4;
/** In steps. A long witness is dear to shrink at full size. */
const WEIGHT_OF_CHOICE = 20;

/** Full-size versions of the plans that fail in the miniature, the best for each check first. */
export function* rehearse(
  hunt: Hunt,
  survey: Survey,
  limit: number,
  stepLimit: number,
): Task<Plan[]> {
  const scale = new Scale(survey.literals);
  const { standIns } = scale;
  if (standIns.size === 0) return [];
  const { program, initial } = hunt;
  const failing = new Map<CheckId, { plan: Plan; cost: number }[]>();
  for (const plan of plans(scale.shrinkSurvey(survey))) {
    if (!hunt.goesOn(limit)) break;
    const run = yield* execute(program, { chooser: plan.chooser(), standIns, initial, stepLimit });
    yield* hunt.charge(2 * (RUN_COST + run.steps));
    const check = hunt.failureOf(run);
    if (check && hunt.isWanted(check)) {
      const cost = run.steps + WEIGHT_OF_CHOICE * run.witness.choices.length;
      failing.set(check, [...(failing.get(check) ?? []), { plan, cost }]);
    }
    if (plan.habits.size === 0) break;
  }
  const rankings = [...failing.values()].map((runs) => runs.sort((a, b) => a.cost - b.cost));
  return Array.from({ length: PLANS_PER_CHECK }, (_, rank) => rank)
    .flatMap((rank) => rankings.flatMap((runs) => runs[rank]?.plan ?? []))
    .map((plan) => plan.rescaled(survey, (size) => scale.enlarge(size)));
}

/** Keeps the order of the constants, and the gaps between those that are neighbours. */
class Scale {
  readonly standIns = new Map<bigint, bigint>();
  /** What `first`, `first + 1` and so on stand for. */
  private readonly originals: bigint[] = [];
  private readonly first: bigint;

  constructor(constants: readonly bigint[]) {
    const sizes = constants.map(abs).sort((a, b) => (a < b ? -1 : 1));
    const small = sizes.filter((size) => size < LARGE_LITERAL);
    this.first = small.map((size) => size + 1n).reduce(max, SMALLEST_STAND_IN);
    for (const size of sizes.slice(small.length)) {
      for (let near = size - MARGIN; near <= size + MARGIN; near++) {
        if (this.standIns.has(near)) continue;
        const standIn = this.first + BigInt(this.originals.push(near) - 1);
        this.standIns.set(near, standIn).set(-near, -standIn);
      }
    }
  }

  shrinkSurvey(survey: Survey): Survey {
    const shrink = (n: bigint): bigint => this.standIns.get(n) ?? n;
    const bounds = [...survey.bounds].map(
      ([source, { low, high }]) =>
        [source, { low: low && shrink(low), high: high && shrink(high) }] as const,
    );
    return { ...survey, constants: survey.constants.map(shrink), bounds: new Map(bounds) };
  }

  enlarge(n: bigint): bigint {
    if (n < 0n) return -this.enlarge(-n);
    if (n < this.first) return n;
    const position = Math.min(Number(n - this.first), this.originals.length - 1);
    return this.originals[position] + (n - this.first - BigInt(position));
  }
}
