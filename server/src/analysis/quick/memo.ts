import type { Content, Program, Statement } from "../../syntax/tree";
import { childrenOf } from "../../syntax/walk";
import { footprintOf } from "./footprint";
import { Groups } from "./groups";

/** The parser keeps old contents for a while, which would be costly with results of this size. */
const MIN_SIZE_WATCHED = 30;

/**
 * Values by content and key, kept across versions of a text. A content's entries go with it, and
 * before it gets new ones it drops those that have lain unused since it last did.
 */
export class Memo<T> {
  readonly groups = new Groups();
  private readonly tables = new WeakMap<Content, Table<T>>();
  private readonly watched = new Set<Content>();
  private version = 0;

  nextVersion(program: Program): void {
    this.version++;
    if (this.watched.size === 0) return;
    const present = new Set<Content>();
    for (const statement of program.body.statements) this.findLarge(statement, present);
    for (const { body } of program.procedures.values()) this.findLarge(body, present);
    for (const content of this.watched) {
      if (present.has(content)) continue;
      this.watched.delete(content);
      this.tables.delete(content);
    }
    this.groups.sweep();
  }

  get({ content }: Statement, key: string): T | undefined {
    const entry = this.tables.get(content)?.get(key);
    if (entry) entry.lastUsed = this.version;
    return entry?.value;
  }

  set(statement: Statement, key: string, value: T): void {
    const { content } = statement;
    let table = this.tables.get(content);
    if (!table) this.tables.set(content, (table = new Table()));
    if (table.prunedAt !== this.version) this.prune(table);
    table.set(key, { value, lastUsed: this.version });
    if (footprintOf(statement).size >= MIN_SIZE_WATCHED) this.watched.add(content);
  }

  private prune(table: Table<T>): void {
    for (const [key, entry] of table) if (entry.lastUsed < table.prunedAt) table.delete(key);
    table.prunedAt = this.version;
  }

  private findLarge(statement: Statement, found: Set<Content>): void {
    if (footprintOf(statement).size < MIN_SIZE_WATCHED) return;
    found.add(statement.content);
    const groups = statement.kind === "block" ? this.groups.of(statement) : undefined;
    for (const part of groups ?? childrenOf(statement)) this.findLarge(part, found);
  }
}

class Table<T> extends Map<string, { readonly value: T; lastUsed: number }> {
  prunedAt = 0;
}
