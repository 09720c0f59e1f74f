import { execute } from "../../semantics/interpreter";
import type { Run, RunOptions } from "../../semantics/run";
import type { Task } from "../../semantics/task";
import type { CheckId } from "../../syntax/checks";
import type { Program, Statement } from "../../syntax/tree";

/** What starting a run costs, in steps. */
export const RUN_COST = 150;
const CHOICE_COST = 3;
const WORK_PER_SLICE = 10_000;

/** What the strategies of one search share: the checks, the failures found and the work done. */
export class Hunt {
  /** The first failing run of each check. */
  readonly failures = new Map<CheckId, Pick<Run, "witness" | "steps">>();
  /** In steps of the interpreter, or their equivalent. */
  spent = 0;
  private lastPause = 0;
  private readonly byStatement = new Map<Statement, CheckId[]>();

  constructor(
    readonly program: Program,
    readonly open: readonly CheckId[],
    readonly initial: RunOptions["initial"],
  ) {
    for (const check of open) {
      const siblings = this.byStatement.get(check.statement) ?? [];
      siblings[check.index] = check;
      this.byStatement.set(check.statement, siblings);
    }
  }

  /** Whether there is anything left to find, and `spent` is still below `limit`. */
  goesOn(limit: number): boolean {
    return this.spent < limit && this.failures.size < this.open.length;
  }

  /** The object in `open` that names this check. */
  find({ statement, index }: CheckId): CheckId | undefined {
    return this.byStatement.get(statement)?.[index];
  }

  isWanted(id: CheckId): boolean {
    const check = this.find(id);
    return check !== undefined && !this.failures.has(check);
  }

  /** The open check that a run failed at. */
  failureOf({ ending }: Run): CheckId | undefined {
    return ending.kind === "failed" ? this.find(ending) : undefined;
  }

  /** Every run serves all the checks. */
  *run(options: RunOptions): Task<Run> {
    const run = yield* execute(this.program, {
      ...options,
      initial: this.initial,
      choiceCost: CHOICE_COST,
    });
    const check = this.failureOf(run);
    if (check && !this.failures.has(check)) {
      this.failures.set(check, { witness: run.witness, steps: run.steps });
    }
    yield* this.charge(RUN_COST + run.steps);
    return run;
  }

  *charge(work: number): Task<void> {
    this.spent += work;
    if (this.spent - this.lastPause < WORK_PER_SLICE) return;
    this.lastPause = this.spent;
    yield;
  }
}

export function ranOutOfSteps({ ending }: Run): boolean {
  return ending.kind === "stopped" && ending.reason === "steps";
}
