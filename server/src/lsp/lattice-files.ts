/** The `.lattice` files that open programs use: as edited if they are open, else as saved. */
import type { TextDocument } from "vscode-languageserver-textdocument";
import { asError } from "./errors";
import type { Host } from "./host";

/** A program that is told when a file it has read changes. */
export interface LatticeReader {
  readonly uri: string;
  restart(): void;
}

interface UsedFile {
  readonly readers: Set<LatticeReader>;
  readonly stopWatching?: () => void;
  /** Kept only for a host that reads asynchronously. */
  fetched?: string | Error;
}

export class LatticeFiles {
  private readonly open = new Map<string, TextDocument>();
  private readonly used = new Map<string, UsedFile>();

  constructor(
    private readonly host: Host,
    private readonly folders: readonly string[],
  ) {}

  /** A relative path starts at the program, and failing that at a workspace folder. */
  read(reader: LatticeReader, path: string): string {
    let firstError: Error | undefined;
    for (const base of [reader.uri, ...this.folders.map((folder) => folder.replace(/\/?$/, "/"))]) {
      try {
        return this.textOf(resolve(path, base), reader);
      } catch (error) {
        firstError ??= asError(error);
      }
    }
    throw firstError!;
  }

  documentAt(uri: string): TextDocument | undefined {
    return this.open.get(keyOf(uri));
  }

  isFetchingFor(reader: LatticeReader): boolean {
    return [...this.used.values()].some(
      ({ readers, fetched }) => readers.has(reader) && fetched === PENDING,
    );
  }

  release(reader: LatticeReader): void {
    for (const [key, file] of this.used) {
      if (!file.readers.delete(reader) || file.readers.size > 0) continue;
      file.stopWatching?.();
      this.used.delete(key);
    }
  }

  edited(document: TextDocument): void {
    this.open.set(keyOf(document.uri), document);
    this.changed(document.uri);
  }

  closed(uri: string): void {
    this.open.delete(keyOf(uri));
    this.changed(uri);
  }

  changed(uri: string, fetched?: string | Error): void {
    const file = this.used.get(keyOf(uri));
    if (!file) return;
    file.fetched = fetched;
    for (const reader of file.readers) reader.restart();
  }

  private textOf(uri: string, reader: LatticeReader): string {
    const key = keyOf(uri);
    const file = this.used.get(key) ?? {
      readers: new Set(),
      stopWatching: this.host.watchFile?.(uri, () => this.changed(uri)),
    };
    this.used.set(key, file);
    file.readers.add(reader);
    const text = this.open.get(key)?.getText() ?? file.fetched ?? this.host.readFile(uri);
    if (typeof text === "string") return text;
    if (text instanceof Error) throw text;
    file.fetched = PENDING;
    void text.catch(asError).then((fetched) => this.changed(uri, fetched));
    throw PENDING;
  }
}

const PENDING = new Error("it is still being read");

function resolve(path: string, base: string): string {
  if (!URL.canParse(".", base))
    throw new Error("save the program first, so that the path has a start");
  const rooted = /^[a-z]:[\\/]/i.test(path) ? `/${path}` : path;
  return new URL(rooted.split(/[\\/]/).map(encodeURIComponent).join("/"), base).href;
}

/** Clients differ in what they escape, and in the case of a drive letter. */
function keyOf(uri: string): string {
  const lowered = uri.replace(/^file:\/\/\/[A-Z](?=:|%3A)/i, (drive) => drive.toLowerCase());
  try {
    return decodeURIComponent(lowered);
  } catch {
    return lowered;
  }
}
