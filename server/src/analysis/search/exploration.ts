/**
 * Concolic search: runs the program, and asks the solver for values that take each decision of the
 * run the other way. When no decision is left to flip, every run of the program has been covered.
 */
import { clamp, type Chooser, type Run, type Site } from "../../semantics/run";
import type { Task } from "../../semantics/task";
import type { Witness } from "../../semantics/witness";
import { Budget } from "../../solver/budget";
import { junction, not } from "../../solver/formula";
import { solve } from "../../solver/solver";
import { checkSitesOf, type CheckId } from "../../syntax/checks";
import type { ComparisonOp } from "../../syntax/tree";
import { ranOutOfSteps, type Hunt } from "./hunt";
import type { Constraint } from "./path";
import { plainPlan } from "./plans";
import type { Survey } from "./survey";
import { Trace } from "./trace";

/** A run to make. Its constraints before `from` were flipped, or queued, by earlier runs. */
interface Start extends Witness {
  readonly from: number;
}

/** Without a decision at `position`, the run is to be followed further instead. */
interface Flip {
  readonly trace: Trace;
  readonly inputs: Witness["inputs"];
  readonly position: number;
}

/** Queues take turns, so that no loop starves one. */
interface Queue {
  readonly flips: Flip[];
  taken: number;
  readonly costOfTurn: number;
}

/** The flips of one comparison in one direction. A new offset shows a new state of the program. */
interface Lanes {
  readonly offsets: Set<bigint>;
  readonly novel: Queue;
  readonly familiar: Queue;
}

/** A run is followed this far past its start, or twice as far as that, before others get a turn. */
const FIRST_STRETCH = 40;
const CONSTRAINTS_PER_PATH = 600;
/** A step of the solver, in steps of the interpreter. */
const SOLVER_COST = 3;
const SOLVER_STEPS_PER_FLIP = 20_000;

export class Explorer {
  /** The open checks that some run came to. */
  readonly reached = new Set<CheckId>();
  /** The most constraints on any path. */
  depth = 0;
  /** False once some runs are beyond reach, whatever the budget. */
  mayComplete = true;
  private unfinished: Start[] = [{ inputs: new Map(), choices: [], from: 0 }];
  private stepLimit = 0;
  private readonly continuations: Queue = { flips: [], taken: 0, costOfTurn: 2 };
  private readonly queues: Queue[] = [this.continuations];
  private readonly queuesBySite = new Map<Site, Partial<Record<ComparisonOp, Lanes>>>();
  private waiting = 0;

  constructor(
    private readonly hunt: Hunt,
    private readonly survey: Survey,
  ) {}

  get isComplete(): boolean {
    return this.mayComplete && this.waiting === 0 && this.unfinished.length === 0;
  }

  /** Whether all that is left is to give some runs more steps. */
  get onlyLacksSteps(): boolean {
    return this.mayComplete && this.waiting === 0 && this.unfinished.length > 0;
  }

  /** Goes on from where it stopped. With a higher `stepLimit`, unfinished runs come first. */
  *explore(limit: number, stepLimit: number): Task<void> {
    const { hunt } = this;
    const retries = stepLimit > this.stepLimit ? this.unfinished.splice(0) : [];
    this.stepLimit = stepLimit;
    for (const start of retries) {
      if (hunt.goesOn(limit)) yield* this.run(start, limit);
      else this.unfinished.push(start);
    }
    while (this.waiting > 0 && hunt.goesOn(limit)) {
      const start = yield* this.flip(this.nextFlip(), limit);
      if (start) yield* this.run(start, limit);
    }
  }

  private *run(start: Start, limit: number): Task<void> {
    const { hunt, survey, stepLimit } = this;
    const mostWork = Math.max(limit - hunt.spent, stepLimit);
    const longest = CONSTRAINTS_PER_PATH + 2 * survey.statementCount;
    const stretch = Math.min(longest, 2 * start.from + FIRST_STRETCH + survey.statementCount);
    const trace = new Trace(stretch, mostWork);
    const run = yield* hunt.run({
      chooser: this.chooserFor(start),
      tracker: trace,
      stepLimit,
      hasSeenEnough: () => trace.isFull && stretch < longest,
    });
    yield* hunt.charge(trace.work + run.reached.length);
    for (const id of run.reached) {
      const check = hunt.find(id);
      if (check) this.reached.add(check);
    }
    const { inputs } = run.witness;
    const { length } = trace.path.constraints;
    for (let position = start.from; position < length; position++) {
      this.enqueue({ trace, inputs, position });
    }
    this.depth = Math.max(this.depth, length);
    if (!trace.isExact || run.sharesInputs) this.mayComplete = false;
    if (trace.isFull) {
      if (length >= longest) this.mayComplete = false;
      else this.enqueue({ trace, inputs, position: length });
    } else if (ranOutOfSteps(run)) {
      this.unfinished.push({ inputs, choices: trace.choices, from: Math.max(length, start.from) });
    } else if (!isWhole(run) || length < start.from) this.mayComplete = false;
  }

  private chooserFor({ inputs, choices }: Start): Chooser {
    const fallback = plainPlan(this.survey).chooser();
    let next = 0;
    return {
      input: (name) => inputs.get(name) ?? fallback.input(name),
      choose: (site, range) =>
        next < choices.length ? clamp(choices[next++], range) : fallback.choose(site, range),
    };
  }

  /** Values that follow the path up to the flip and then leave it, if there are any. */
  private *flip({ trace, inputs, position }: Flip, limit: number): Task<Start | undefined> {
    const { hunt } = this;
    const start = { inputs: new Map(inputs), choices: [...trace.choices], from: position };
    if (position === trace.path.constraints.length) return start;
    const { formulas, unknowns } = trace.path.relativesOf(position);
    formulas.push(not(trace.path.constraints[position].formula));
    const allowance = Math.min(
      SOLVER_STEPS_PER_FLIP,
      1000 + (limit - hunt.spent) / SOLVER_COST / 2,
    );
    const budget = new Budget(allowance);
    const answer = solve(junction("and", formulas), budget);
    const overhead = 100 + 15 * formulas.length + this.queues.length / 8;
    yield* hunt.charge(overhead + SOLVER_COST * (allowance - budget.remaining));
    if (answer.kind === "unknown") this.mayComplete = false;
    if (answer.kind !== "sat") return undefined;

    start.from++;
    for (const unknown of unknowns) {
      const { origin } = trace.unknowns.get(unknown)!;
      const value = answer.model.get(unknown) ?? 0n;
      if (typeof origin === "string") start.inputs.set(origin, value);
      else if (origin !== undefined) start.choices[origin] = value;
    }
    return start;
  }

  private enqueue(flip: Flip): void {
    const constraint = flip.trace.path.constraints.at(flip.position);
    const queue = constraint ? this.queueOf(constraint) : this.continuations;
    if (!queue) return;
    queue.flips.push(flip);
    this.waiting++;
  }

  private queueOf({ decision }: Constraint): Queue | undefined {
    if (!decision) return undefined;
    const { site, op, offset } = decision;
    const byOp = this.queuesBySite.get(site) ?? {};
    this.queuesBySite.set(site, byOp);
    const { offsets, novel, familiar } = (byOp[op] ??= this.newLanes(site));
    if (offsets.has(offset)) return familiar;
    offsets.add(offset);
    return novel;
  }

  private newLanes(site: Site): Lanes {
    const costOfTurn = this.isUrgent(site) ? 1 : this.survey.focus.has(site.statement) ? 3 : 30;
    const [novel, familiar] = [0, 1].map((): Queue => ({ flips: [], taken: 0, costOfTurn }));
    this.queues.push(novel, familiar);
    return { offsets: new Set(), novel, familiar };
  }

  /** A flip here may fail an open check, or get a run past what dropped it. */
  private isUrgent({ statement }: Site): boolean {
    const isOpen = (_site: unknown, index: number): boolean =>
      this.hunt.isWanted({ statement, index });
    return statement.kind === "assume" || checkSitesOf(statement).some(isOpen);
  }

  private nextFlip(): Flip {
    const costOf = ({ flips, taken, costOfTurn }: Queue): number =>
      taken < flips.length ? (taken + 1) * costOfTurn : Infinity;
    const queue = this.queues.reduce((best, next) => (costOf(next) < costOf(best) ? next : best));
    this.waiting--;
    return queue.flips[queue.taken++];
  }
}

/** Whether the run came to all the checks that it ever would. */
function isWhole({ ending }: Run): boolean {
  return ending.kind !== "stopped" || ending.reason === "endless";
}
