import { lineStart } from "./layout";
import { lexemeAt } from "./reading/lexemes";
import type { Program, Span } from "./tree";
import { BUILTINS, KEYWORDS } from "./words";

export interface SyntaxToken extends Span {
  readonly type: "comment" | "keyword" | "number";
}

/**
 * What to colour in a range, apart from names. Each token lies on one line. A word such as `done`
 * is always given as a keyword: where the tree has a name at its place, the name wins.
 */
export function tokensOf({ text, comments }: Program, within: Span): SyntaxToken[] {
  const tokens: SyntaxToken[] = [];
  let offset = lineStart(text, within.start);
  const addCodeUpTo = (end: number): void => {
    for (let next = lexemeAt(text, offset, "remainder", false); next && next.start < end;) {
      const word = next.text.toLowerCase();
      const isKeyword = KEYWORDS.has(word) || BUILTINS.has(word) || word === "len";
      const type = next.kind === "number" ? "number" : isKeyword ? "keyword" : undefined;
      if (type) tokens.push({ type, start: next.start, end: next.end });
      next = lexemeAt(text, next.end, "remainder", false);
    }
  };
  for (const { start, end } of comments) {
    if (end <= offset || start >= within.end) continue;
    addCodeUpTo(start);
    for (const { index, 0: line } of text.slice(start, end).matchAll(/[^\r\n]+/g)) {
      tokens.push({ type: "comment", start: start + index, end: start + index + line.length });
    }
    offset = end;
  }
  addCodeUpTo(within.end);
  return tokens.filter(({ start, end }) => end > within.start && start < within.end);
}
