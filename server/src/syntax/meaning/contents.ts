/** Gives equal statements one `Content`, from parse to parse. */
import type { Content, Statement } from "../tree";

export interface Entry extends Content {
  /** The last parse that used it. */
  generation: number;
  readonly parts: readonly Entry[];
}

const NO_PARTS: readonly Entry[] = [];

/** How many entries may pile up, beside a twentieth of those in use, before the unused ones go. */
const SLACK = 200;

/** Each edit makes a new entry for the outermost block, with a part for each of its statements. */
const SLACK_IN_PARTS = 100_000;

let lastId = 0;

export class Contents {
  /** Keyed by a leaf's description, or by a hash of the parts. */
  private readonly entries = new Map<string | number, Entry>();
  private generation = 0;
  private sweepAt = SLACK;
  private newParts = 0;

  get size(): number {
    return this.entries.size;
  }

  leaf(description: string): Entry {
    return this.keep(this.entries.get(description) ?? this.add(detached(description), NO_PARTS));
  }

  /** The first part must be a leaf that names the kind of statement, and no statement's own. */
  compound(parts: readonly Entry[]): Entry {
    let hash = 0;
    for (const { id } of parts) hash = Math.imul(hash ^ (hash >>> 15) ^ id, 0x2c1b3c6d);
    for (hash >>= 2; ; hash++) {
      const entry = this.entries.get(hash) ?? this.add(hash, parts);
      if (haveSameElements(entry.parts, parts)) return this.keep(entry);
    }
  }

  sequence(statements: readonly Statement[]): Entry {
    return this.compound(
      statements.length === 0 ? NO_PARTS : statements.map(({ content }) => content as Entry),
    );
  }

  keep(entry: Entry): Entry {
    entry.generation = this.generation;
    return entry;
  }

  finishParse(): void {
    if (this.entries.size > this.sweepAt || this.newParts > SLACK_IN_PARTS) {
      this.newParts = 0;
      for (const [key, entry] of this.entries) {
        if (entry.generation !== this.generation) this.entries.delete(key);
      }
      this.sweepAt = this.entries.size * 1.05 + SLACK;
    }
    this.generation++;
  }

  private add(key: string | number, parts: readonly Entry[]): Entry {
    const entry = { id: ++lastId, generation: 0, parts };
    this.entries.set(key, entry);
    this.newParts += parts.length;
    return entry;
  }
}

/** A slice of a string keeps the whole string alive; this copy doesn't. */
export function detached(slice: string): string {
  return ` ${slice}`.slice(1);
}

function haveSameElements(a: readonly Entry[], b: readonly Entry[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}
