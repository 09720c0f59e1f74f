/** Which hints a client is given, and whether those that it holds are out of date. */
import type { Analysis } from "../analysis/analysis";
import { quietHints, type DataflowView } from "../ide/dataflow";
import { hintsIn } from "../ide/hints";
import { stretchesOf } from "../ide/locate";
import type { Hint } from "../ide/results";
import type { Task } from "../semantics/task";
import type { Span } from "../syntax/tree";
import type { Display } from "./settings";

const REMEMBERED_VIEWPORTS = 8;

interface Results {
  readonly analysis: Analysis;
  readonly dataflow: DataflowView | undefined;
}

/** A viewport takes one step, but some editors ask for the whole file after every edit. */
export function* chosenHints(results: Results, display: Display, within: Span): Task<Hint[]> {
  if (!display["hints.enabled"]) return [];
  const { analysis } = results;
  const options = {
    invariants: display["hints.invariants"],
    checks: display["hints.checks"],
    values: display["hints.values"],
    maxLength: display["hints.maxLength"],
  };
  const sets = display["hints.dataflow"] === "off" ? undefined : results.dataflow;
  const hints: Hint[] = [];
  // A hint may stand at either end of a span, so the spans are kept one character apart.
  for (const { start, end } of stretchesOf({ start: within.start, end: within.end + 1 })) {
    if (start > within.start) yield;
    const span = { start, end: end - 1 };
    hints.push(
      ...hintsIn(analysis, span, options),
      ...quietHints(analysis, span),
      ...(sets?.hints(span) ?? []),
    );
  }
  return hints.sort((a, b) => a.offset - b.offset);
}

/** The hints that the client was given before they were final. */
export class ProvisionalHints {
  private readonly given: { readonly within: Span; readonly hints: string }[] = [];

  remember(within: Span, hints: readonly Hint[]): void {
    this.given.push({ within, hints: JSON.stringify(hints) });
    if (this.given.length > REMEMBERED_VIEWPORTS) this.given.shift();
  }

  *differFrom(finalHints: (within: Span) => Task<Hint[]>): Task<boolean> {
    for (let seen = this.given.pop(); seen; seen = this.given.pop()) {
      if (seen.hints !== JSON.stringify(yield* finalHints(seen.within))) return true;
      yield;
    }
    return false;
  }
}
