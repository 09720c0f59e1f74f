/** Finding and reading files, with the cause in plain words when that fails. */
import { closeSync, fstatSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { sep } from "node:path";
import { getSystemErrorMap } from "node:util";
import { decode } from "../syntax/decode";
import { LIMITS } from "../syntax/limits";
import { messageOf } from "./failure";

export const STANDARD_INPUT = "-";

/** No encoding takes more than four bytes for a character. */
const MAX_BYTES = 4 * LIMITS.fileSize;
const CHUNK_BYTES = 1 << 16;
const INPUT_POLL_MILLISECONDS = 20;

/** A file to read, or a folder that gave none, with the reason. */
export interface Found {
  readonly path: string;
  readonly failure?: string;
}

/** Keeps the order of `paths`. A folder stands for its programs, at any depth, sorted by name. */
export function findPrograms(paths: readonly string[]): Found[] {
  return paths.flatMap((path) => {
    if (path === STANDARD_INPUT || !isFolder(path)) return { path };
    const found = programsIn(path);
    return found.length > 0 ? found : { path, failure: "This folder has no .while or .imp file." };
  });
}

let standardInput: string | undefined;

/** Throws an error whose message is the cause, as a clause. */
export function readText(path: string): string {
  try {
    if (path === STANDARD_INPUT) return (standardInput ??= decode(readAll(0)));
    const descriptor = openSync(path, "r");
    try {
      return decode(readAll(descriptor));
    } finally {
      closeSync(descriptor);
    }
  } catch (cause) {
    throw new Error(causeOf(cause), { cause });
  }
}

export function causeOf(error: unknown): string {
  const { code, errno = 0 } = error as NodeJS.ErrnoException;
  if (code === "ENOENT" || code === "ENOTDIR") return "there is no such file";
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Links to folders are not followed, so a cycle is harmless. */
function programsIn(folder: string): Found[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    return entries
      .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        const path = `${folder}${folder.endsWith("/") || folder.endsWith(sep) ? "" : "/"}${entry.name}`;
        if (entry.isDirectory()) return programsIn(path);
        const mayBeFile = entry.isFile() || entry.isSymbolicLink();
        return mayBeFile && /\.(while|imp)$/i.test(entry.name) ? { path } : [];
      });
  } catch (error) {
    return [{ path: folder, failure: `This folder can't be read: ${causeOf(error)}.` }];
  }
}

/** In chunks, since a pipe doesn't tell its size and may have no end. */
function readAll(descriptor: number): Uint8Array {
  if (fstatSync(descriptor).isDirectory()) throw new Error("it is a folder");
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= MAX_BYTES;) {
    const chunk = readChunk(descriptor);
    if (chunk.length === 0) return Buffer.concat(chunks);
    chunks.push(chunk);
    size += chunk.length;
  }
  throw new Error(
    `it is beyond the limit of ${LIMITS.fileSize.toLocaleString("en-US")} characters`,
  );
}

function readChunk(descriptor: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (;;) {
    try {
      return buffer.subarray(0, readSync(descriptor, buffer));
    } catch (error) {
      // Windows ends a pipe with an error, and a parent process may have made it non-blocking.
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return buffer.subarray(0, 0);
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, INPUT_POLL_MILLISECONDS);
    }
  }
}
