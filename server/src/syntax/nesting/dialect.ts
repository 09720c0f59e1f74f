/** Finds out whether a file's loops and branches run to a closing word. */
import type { Item } from "../reading/items";
import { nest, type Dialect, type Nesting } from "./nester";

/**
 * `od` and `fi` settle the matter. A bare `end` may close loops, branches or both, so each reading
 * is tried, and the one that fits the text best is taken.
 */
export function nestInOwnDialect(text: string, items: readonly Item[]): Nesting {
  const dialects = possibleDialects(items);
  const readings: Nesting[] = [];
  for (const dialect of dialects) {
    readings.push(nest(text, items, dialect, false));
    if (readings[0].errors.length === 0) return readings[0];
  }
  const best = bestOf(readings);
  if (best.guessedFrom !== undefined) {
    return bestOf([best, ...dialects.map((dialect) => nest(text, items, dialect, true))]);
  }
  const [, loopsOnly, branchesOnly, neither] = readings;
  const isTied =
    readings.length === 4 &&
    best === loopsOnly &&
    neither.errors.length > 0 &&
    branchesOnly.errors.length === 0 &&
    branchesOnly.misfits === best.misfits;
  const end = isTied ? items.find(({ kind }) => kind === "end") : undefined;
  if (!end) return best;
  const message =
    "`end` may close the loops or the branches of this file, and is read as closing the loops. Close both, or write `od` or `fi`.";
  return {
    ...best,
    warnings: [
      ...best.warnings,
      { code: "ambiguous-end", message, start: end.start, end: end.end },
    ],
  };
}

function bestOf(readings: readonly Nesting[]): Nesting {
  return readings.reduce((best, reading) => (isBetter(reading, best) ? reading : best));
}

function isBetter(nesting: Nesting, best: Nesting): boolean {
  // Indentation helps to place an error, and never excuses one.
  if (nesting.trustsIndentation && nesting.guessedFrom === undefined) return false;
  const difference = nesting.mistakes - best.mistakes || nesting.misfits - best.misfits;
  return (
    difference < 0 || (difference === 0 && nesting.trustsIndentation && !best.trustsIndentation)
  );
}

function possibleDialects(items: readonly Item[]): Dialect[] {
  let loopCloser: string | undefined;
  let branchCloser: string | undefined;
  let spareEnds = 0;
  let end: string | undefined;
  for (const item of items) {
    const { kind } = item;
    if (kind === "begin") spareEnds--;
    else if (kind !== "od" && kind !== "fi" && kind !== "end") continue;
    else if (kind === "end" || item.isStandIn) {
      spareEnds++;
      if (!item.isStandIn) end ??= item.text.slice(0, 3);
    } else if (kind === "od") loopCloser ??= item.text;
    else branchCloser ??= item.text;
  }
  const open = spareEnds > 0 ? [end ?? "end", undefined] : [undefined];
  return (loopCloser ? [loopCloser] : open).flatMap((loops) =>
    (branchCloser ? [branchCloser] : open).map((branches) => ({ loops, branches })),
  );
}
