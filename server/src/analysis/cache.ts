/** Entries beyond those in use, so that undoing an edit finds its results again. */
const SPARE_ENTRIES = 32;

/** Its size follows the file's and not the history's. */
export class Cache<Value> {
  private readonly entries = new Map<string, { readonly value: Value; lastUsed: number }>();
  private round = 0;

  get(key: string, make: () => Value): Value {
    let entry = this.entries.get(key);
    if (!entry) this.entries.set(key, (entry = { value: make(), lastUsed: 0 }));
    entry.lastUsed = this.round;
    return entry.value;
  }

  /** Of the entries unused since the last sweep, keeps only the most recent. */
  sweep(): void {
    const unused = [...this.entries].filter(([, { lastUsed }]) => lastUsed < this.round);
    unused.sort(([, a], [, b]) => b.lastUsed - a.lastUsed);
    for (const [key] of unused.slice(SPARE_ENTRIES)) this.entries.delete(key);
    this.round++;
  }
}
