/** Polls, which works the same on every file system and with editors that save by renaming. */
import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Session } from "../../analysis/session";
import { findPrograms, type Found } from "../files";
import { checkFile, type CheckedFile, type Request } from "./check-file";
import { checkFiles } from "./threads";

const POLL_MILLISECONDS = 200;

interface Known {
  readonly file: CheckedFile;
  /** Of the program and its lattices, by path. */
  readonly stamps: ReadonlyMap<string, string>;
}

/** Shows all results at the start and after each change. Only what changed is analysed again. */
export async function watch(
  paths: readonly string[],
  request: Request,
  jobs: number | undefined,
  show: (files: readonly CheckedFile[]) => void,
): Promise<never> {
  const session = new Session();
  let known = new Map<string, Known>();
  for (; ; await sleep(POLL_MILLISECONDS)) {
    const found = findPrograms(paths);
    const stale = found.filter(({ path }) => !isCurrent(known.get(path)));
    const isSameList = new Set(found.map(({ path }) => path)).size === known.size;
    if (stale.length === 0 && isSameList) continue;
    // Stamped before they are read, so that a save during the analysis is seen next time.
    const before = stampsOf(stale.flatMap((file) => dependenciesOf(file, known)));
    const remember = (file: CheckedFile): void => {
      const stamps = [file.path, ...file.lattices].map(
        (path) => [path, before.get(path) ?? stampOf(path)] as const,
      );
      known.set(file.path, { file, stamps: new Map(stamps) });
    };
    if (stale.length === 1) remember(checkFile(stale[0], request, undefined, session));
    else await checkFiles(stale, request, jobs, remember);
    known = new Map(found.map(({ path }) => [path, known.get(path)!]));
    show(found.map(({ path }) => known.get(path)!.file));
  }
}

function dependenciesOf({ path }: Found, known: ReadonlyMap<string, Known>): string[] {
  return [path, ...(known.get(path)?.file.lattices ?? [])];
}

function isCurrent(known: Known | undefined): boolean {
  return !!known && [...known.stamps].every(([path, stamp]) => stampOf(path) === stamp);
}

function stampsOf(paths: readonly string[]): Map<string, string> {
  return new Map(paths.map((path) => [path, stampOf(path)]));
}

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return "missing";
  }
}
