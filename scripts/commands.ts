import spawn from "cross-spawn";
import type { SpawnSyncOptions } from "node:child_process";

/** Runs a program to its end and gives its standard output, or throws with all that it printed. */
export function runCommand(
  command: string,
  args: readonly string[],
  options: SpawnSyncOptions = {},
): string {
  const { error, status, stdout, stderr } = spawn.sync(command, args, {
    ...options,
    encoding: "utf8",
  });
  if (error) throw error;
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}
