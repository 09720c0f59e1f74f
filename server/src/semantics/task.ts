/**
 * Long work, written as a generator that yields every millisecond or so. Whoever drives it may
 * serve requests between two steps, or cancel by dropping it. Yields never affect the result.
 */
export type Task<T> = Generator<void, T, void>;

export function finish<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}
