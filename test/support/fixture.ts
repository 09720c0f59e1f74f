/** Tiny programs with a cursor, for the tests of the editor features. */
import assert from "node:assert/strict";
import type { Analysis } from "../../server/src/analysis/analysis";
import type { RawOptions } from "../../server/src/analysis/options";
import { analyze } from "../../server/src/analysis/session";
import type { Span } from "../../server/src/syntax/tree";

export interface Fixture {
  readonly text: string;
  readonly analysis: Analysis;
  /** Where `$0` stood. */
  readonly offset: number;
}

export function fixture(marked: string, flags: RawOptions = {}): Fixture {
  const { text, offset } = withoutCursor(marked);
  return { text, offset, analysis: analyze(text, { flags }) };
}

export function withoutCursor(marked: string): { text: string; offset: number } {
  return { text: marked.replace("$0", ""), offset: Math.max(0, marked.indexOf("$0")) };
}

/** The text with `«` and `»` around each span. */
export function marking(text: string, spans: readonly Span[]): string {
  return spans
    .toSorted((a, b) => b.start - a.start)
    .reduce(
      (marked, { start, end }) =>
        `${marked.slice(0, start)}«${marked.slice(start, end)}»${marked.slice(end)}`,
      text,
    );
}

export function assertIncludes(actual: unknown, ...expected: readonly string[]): void {
  for (const part of expected)
    assert.ok(String(actual).includes(part), `No "${part}" in:\n${String(actual)}`);
}
