import { setTimeout as sleep } from "node:timers/promises";

/** Generous, since the first hint waits for all of VS Code to start. */
export const PATIENCE_MS = 90_000;

/** Repeats `attempt` until it succeeds. When patience runs out, its last error stands. */
export async function retry(attempt: () => Promise<void>): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}
