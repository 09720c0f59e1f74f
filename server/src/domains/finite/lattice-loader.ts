import { LineIndex } from "../../syntax/lines";
import type { FiniteDomain } from "./finite-domain";
import { parseLattice, type LatticeFile } from "./lattice-file";

/** Gives the text of a `.lattice` file, or throws with the cause. */
export type ReadLattice = (path: string) => string;

const MAX_REMEMBERED = 16;

/** By text, oldest first: the options are resolved at each keystroke, and tables fill lazily. */
const remembered = new Map<string, LatticeFile>();

/** Throws an error whose message is for the user. */
export function loadLattice(path: string, read: ReadLattice | undefined): FiniteDomain {
  const text = textOf(path, read);
  const file = remembered.get(text) ?? parseLattice(text);
  remembered.delete(text);
  remembered.set(text, file);
  if (remembered.size > MAX_REMEMBERED) remembered.delete([...remembered.keys()][0]);
  if (file.domain) return file.domain;
  const [{ start, message }] = file.problems;
  const { line } = new LineIndex(text).positionAt(start);
  throw new Error(`The lattice "${path}" has an error on line ${line + 1}. ${message}`);
}

function textOf(path: string, read: ReadLattice | undefined): string {
  try {
    if (!read) throw new Error("files can't be read here");
    return read(path);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`The lattice "${path}" can't be read: ${reason}.`, { cause });
  }
}
