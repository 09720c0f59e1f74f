/** Finds out whether a file's loops and branches run to a closing word. */
import type { Item } from "./items";
import { nest, type Dialect, type Nesting } from "./nesting";

/**
 * `od` and `fi` settle the matter. A bare `end` may close loops, branches or both, so each reading
 * is tried, and the one that fits the text best is taken.
 */
export function nestInOwnDialect(text: string, items: readonly Item[]): Nesting {
  let best: Nesting | undefined;
  const dialects = possibleDialects(items);
  for (const trustsIndentation of [false, true]) {
    for (const dialect of dialects) {
      const nesting = nest(text, items, dialect, trustsIndentation);
      if (!best || isBetter(nesting, best)) best = nesting;
      if (best.errors.length + best.misfits === 0) return best;
    }
    if (best?.guessedFrom === undefined) break;
  }
  return best!;
}

function isBetter(nesting: Nesting, best: Nesting): boolean {
  // Indentation helps to place an error, and never excuses one.
  if (nesting.trustsIndentation && nesting.guessedFrom === undefined) return false;
  const difference = nesting.errors.length - best.errors.length || nesting.misfits - best.misfits;
  return (
    difference < 0 || (difference === 0 && nesting.trustsIndentation && !best.trustsIndentation)
  );
}

function possibleDialects(items: readonly Item[]): Dialect[] {
  let loopCloser: string | undefined;
  let branchCloser: string | undefined;
  let spareEnds = 0;
  let end: Item | undefined;
  for (const item of items) {
    if (item.kind === "od") loopCloser ??= item.text;
    else if (item.kind === "fi") branchCloser ??= item.text;
    else if (item.kind === "begin") spareEnds--;
    else if (item.kind === "end") {
      spareEnds++;
      end ??= item;
    }
  }
  const open = end && spareEnds > 0 ? [end.text.slice(0, 3), undefined] : [undefined];
  return (loopCloser ? [loopCloser] : open).flatMap((loops) =>
    (branchCloser ? [branchCloser] : open).map((branches) => ({ loops, branches })),
  );
}
