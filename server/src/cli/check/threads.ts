/** Checks many files. This thread starts alone, and calls in others once they would pay. */
import { availableParallelism } from "node:os";
import { setImmediate as deliverMessages } from "node:timers/promises";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { STANDARD_INPUT, type Found } from "../files";
import { ProgressLine } from "../terminal";
import { checkFile, crashedFile, type CheckedFile, type Request } from "./check-file";

/** A new thread spends about this long on loading and compiling before it is up to speed. */
const WARM_UP_MILLISECONDS = 1000;
/** Each thread has a heap of its own. */
const MAX_THREADS = 16;

interface Job {
  readonly files: readonly Found[];
  readonly request: Request;
  /** The index of the next file that no thread has taken, in shared memory. */
  readonly next: Int32Array;
}

type Delivery = readonly [index: number, file: CheckedFile];

/** Calls `onChecked` in the order of `files`. `jobs` fixes the number of threads. */
export async function checkFiles(
  files: readonly Found[],
  request: Request,
  jobs: number | undefined,
  onChecked: (file: CheckedFile) => void,
): Promise<void> {
  const job: Job = { files, request, next: new Int32Array(new SharedArrayBuffer(4)) };
  const progress = new ProgressLine();
  const early = new Map<number, CheckedFile>();
  let passedOn = 0;
  const deliver = ([index, file]: Delivery): void => {
    early.set(index, file);
    for (; early.has(passedOn); early.delete(passedOn++)) {
      progress.clear();
      onChecked(early.get(passedOn)!);
    }
  };

  const team = new Team(job, deliver);
  const started = performance.now();
  for (const index of claims(job)) {
    const waiting = files.length - index - 1;
    const wanted = jobs ?? threadsThatPay(performance.now() - started, index, waiting);
    team.growTo(Math.min(wanted - 1, waiting));
    const showProgress = (fraction: number): void =>
      progress.show(() => {
        const position = `${passedOn + early.size + 1}/${files.length}`;
        return `Checking ${position}: ${files[index].path} ${Math.floor(100 * fraction)}%`;
      });
    showProgress(0);
    deliver([index, checkFile(files[index], request, showProgress)]);
    await deliverMessages();
  }
  await team.until(() => passedOn === files.length);
  while (passedOn < files.length)
    deliver([passedOn, crashedFile(files[passedOn].path, team.fault)]);
}

export function serveAsWorker(): void {
  const job = workerData as Job;
  for (const index of claims(job)) {
    parentPort!.postMessage([index, checkFile(job.files[index], job.request)] satisfies Delivery);
  }
}

function* claims({ files, next }: Job): Iterable<number> {
  for (let index; (index = Atomics.add(next, 0, 1)) < files.length;) yield index;
}

/** Judges by the pace so far. The first file says little, since it also warms this thread up. */
function threadsThatPay(elapsed: number, done: number, waiting: number): number {
  if (elapsed < WARM_UP_MILLISECONDS / 2 || done === 0) return 1;
  const shares = Math.floor(((elapsed / done) * waiting) / WARM_UP_MILLISECONDS);
  return Math.min(shares, availableParallelism(), MAX_THREADS);
}

/** The threads that help this one. */
class Team {
  /** Why a thread died, taking its file with it. */
  fault: unknown = "a thread stopped";
  private readonly workers: Worker[] = [];
  private running = 0;
  private onEvent?: () => void;

  constructor(
    private readonly job: Job,
    private readonly deliver: (delivery: Delivery) => void,
  ) {}

  growTo(size: number): void {
    if (size <= this.workers.length) return;
    // Standard input can be read only once, and only this thread remembers it.
    if (this.job.files.some(({ path }) => path === STANDARD_INPUT)) return;
    while (this.workers.length < size) this.start();
  }

  /** Also ends when no thread is left. Threads that are still loading are not waited for. */
  async until(isDone: () => boolean): Promise<void> {
    while (this.running > 0 && !isDone()) await new Promise<void>((wake) => (this.onEvent = wake));
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private start(): void {
    const worker = new Worker(__filename, { workerData: this.job });
    this.workers.push(worker);
    this.running++;
    worker.on("error", (error) => (this.fault = error));
    worker.on("message", (delivery: Delivery) => {
      this.deliver(delivery);
      this.onEvent?.();
    });
    worker.on("exit", () => {
      this.running--;
      this.onEvent?.();
    });
  }
}
