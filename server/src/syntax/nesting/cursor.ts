import { onOneLine } from "../layout";
import type { Item } from "../reading/items";

/** A place in the items of a file. */
export class Cursor {
  protected index = 0;

  constructor(
    protected readonly text: string,
    protected readonly items: readonly Item[],
  ) {}

  protected get next(): Item | undefined {
    return this.index < this.items.length ? this.items[this.index] : undefined;
  }

  protected get last(): Item {
    return this.items[this.index - 1];
  }

  protected take(): Item {
    return this.items[this.index++];
  }

  protected opensBlock(): boolean {
    return this.next?.kind === "{" || this.next?.kind === "begin";
  }

  /** A header takes in the `{` on its line. */
  protected headerEnd(): number {
    const { last, next } = this;
    return next?.kind === "{" && onOneLine(this.text, last.end, next.start) ? next.end : last.end;
  }

  protected afterSemicolons(from = this.index): number {
    let index = from;
    while (index < this.items.length && this.items[index].kind === ";") index++;
    return index;
  }
}

export function isOpener({ kind }: Item): boolean {
  return kind === "{" || kind === "(" || kind === "begin";
}

export function startsStatement(item: Item): boolean {
  const { kind } = item;
  return (
    kind === "simple" ||
    kind === "if" ||
    kind === "loop" ||
    kind === "procedure" ||
    kind === "repeat" ||
    kind === "do" ||
    isOpener(item)
  );
}
