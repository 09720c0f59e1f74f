/** How the command ends, and how it says that it can't go on. */
import { printable } from "../syntax/printable";

/** `brokenPipe` is what a shell reports for any tool whose reader went away. */
export const ExitStatus = { settled: 0, unsettled: 1, error: 2, brokenPipe: 141 } as const;

/** A wrong call or a bad input. The message is for the user. */
export class Refusal extends Error {}

/** A refusal whose message is already laid out, with the places in the file. */
export class BadFile extends Refusal {}

/** The worst status wins, so that a later file can't hide an earlier one's. */
export function raiseExitStatus(status: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}

export function complain(error: unknown): void {
  raiseExitStatus(ExitStatus.error);
  if (error instanceof BadFile) process.stderr.write(error.message);
  else if (error instanceof Refusal) console.error(`error: ${printable(error.message)}`);
  else console.error("error: This is a fault in while-analyzer itself.\n", error);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For code outside the command, whose errors have messages for the user. */
export function refusing<T>(attempt: () => T): T {
  try {
    return attempt();
  } catch (cause) {
    throw new Refusal(messageOf(cause), { cause });
  }
}
