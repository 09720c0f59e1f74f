import type { Content } from "../../syntax/tree";

/**
 * Values by content and key, kept across versions of a text. A content's entries go with it, and
 * before it gets new ones it drops those that have lain unused since it last did.
 */
export class Memo<T> {
  private readonly tables = new WeakMap<Content, Table<T>>();
  private version = 0;

  nextVersion(): void {
    this.version++;
  }

  get(content: Content, key: string): T | undefined {
    const entry = this.tables.get(content)?.get(key);
    if (entry) entry.lastUsed = this.version;
    return entry?.value;
  }

  set(content: Content, key: string, value: T): void {
    let table = this.tables.get(content);
    if (!table) this.tables.set(content, (table = new Table()));
    if (table.prunedAt !== this.version) this.prune(table);
    table.set(key, { value, lastUsed: this.version });
  }

  private prune(table: Table<T>): void {
    for (const [key, entry] of table) if (entry.lastUsed < table.prunedAt) table.delete(key);
    table.prunedAt = this.version;
  }
}

class Table<T> extends Map<string, { readonly value: T; lastUsed: number }> {
  prunedAt = 0;
}
