/** Runs long work in short slices, so that requests are served in between. */
import type { Task } from "../semantics/task";
import { asError, cancellation } from "./errors";

const SLICE_MILLISECONDS = 4;
/** A message takes several turns of the event loop to come in and go out. A timer leaves room. */
const GAP_MILLISECONDS = 1;
const GAP_AFTER_MESSAGE_MILLISECONDS = 4;
/** A client that asks without a pause must not starve the work. */
const MAX_TIMES_GIVEN_WAY = 3;

type Purpose = "request" | "background";

interface Job {
  readonly purpose: Purpose;
  readonly task: Task<unknown>;
  readonly isCancelled: () => boolean;
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export class Scheduler {
  /** The last runs first: requests, and among equals the newest, which the user is waiting for. */
  private readonly jobs: Job[] = [];
  private isWaiting = false;
  private mustGiveWay = false;
  private timesGivenWay = 0;

  /** Rejects with `RequestCancelled` if `isCancelled` turns true before the task ends. */
  run<T>(task: Task<T>, isCancelled: () => boolean, purpose: Purpose): Promise<T> {
    return new Promise((resolve, reject) => {
      this.dropCancelled();
      // Work on a text that has just been replaced was not starved: it would have been wasted.
      if (purpose === "background") this.timesGivenWay = 0;
      const below = this.jobs.findLastIndex(
        (job) => purpose === "request" || job.purpose === "background",
      );
      this.jobs.splice(below + 1, 0, { purpose, task, isCancelled, resolve, reject });
      this.wait(GAP_MILLISECONDS);
    });
  }

  /** Puts off the next slice: the answer has yet to go out, and one message is often followed by another. */
  giveWay(): void {
    this.mustGiveWay = true;
  }

  private wait(milliseconds: number): void {
    if (this.isWaiting || this.jobs.length === 0) return;
    this.isWaiting = true;
    setTimeout(() => {
      const givesWay = this.mustGiveWay && this.timesGivenWay < MAX_TIMES_GIVEN_WAY;
      this.isWaiting = this.mustGiveWay = false;
      this.timesGivenWay = givesWay ? this.timesGivenWay + 1 : 0;
      if (givesWay) return this.wait(GAP_AFTER_MESSAGE_MILLISECONDS);
      this.runSlice();
      this.wait(GAP_MILLISECONDS);
    }, milliseconds);
  }

  private runSlice(): void {
    this.dropCancelled();
    const job = this.jobs.pop();
    if (!job) return;
    try {
      const step = advance(job.task);
      if (step.done) job.resolve(step.value);
      else this.jobs.push(job);
    } catch (error) {
      job.reject(asError(error));
    }
  }

  private dropCancelled(): void {
    for (const job of this.jobs.splice(0)) {
      if (job.isCancelled()) job.reject(cancellation());
      else this.jobs.push(job);
    }
  }
}

/** Runs the task for one slice. */
export function advance<T>(task: Task<T>): IteratorResult<void, T> {
  const end = performance.now() + SLICE_MILLISECONDS;
  let step = task.next();
  while (!step.done && performance.now() < end) step = task.next();
  return step;
}
