/** Semantic tokens. Only the parser knows a name from a keyword, or `%` from a comment. */
import type { Task } from "../semantics/task";
import { tokensOf } from "../syntax/tokens";
import type { Program, Span } from "../syntax/tree";
import { stretchesOf } from "./locate";
import { mentionsIn } from "./mentions";

export const TOKEN_TYPES = [
  "variable",
  "parameter",
  "function",
  "keyword",
  "number",
  "comment",
] as const;
export const TOKEN_MODIFIERS = ["declaration", "modification"] as const;

export interface Token extends Span {
  readonly type: (typeof TOKEN_TYPES)[number];
  readonly modifier?: (typeof TOKEN_MODIFIERS)[number];
}

const MODIFIERS = { read: undefined, write: "modification", declaration: "declaration" } as const;

/** In order, each on one line, and none overlapping another. */
export function* tokensIn(program: Program, within: Span): Task<Token[]> {
  const declared = [...program.procedures.values()].flatMap(({ parameters }) => parameters);
  const parameters = new Set(declared.map(({ variable }) => variable));
  const tokens: Token[] = [];
  for (const stretch of stretchesOf(within)) {
    const names = mentionsIn(program, stretch)
      .filter(({ statement }) => statement?.kind !== "broken")
      .map(({ start, end, kind, symbol, role }): Token => {
        const type =
          kind === "procedure" ? "function" : parameters.has(symbol) ? "parameter" : "variable";
        return { start, end, type, modifier: MODIFIERS[role] };
      });
    // The sort is stable, so a name wins over the keyword that it looks like.
    for (const token of [...names, ...tokensOf(program, stretch)].sort(
      (a, b) => a.start - b.start,
    )) {
      if (token.start >= (tokens.at(-1)?.end ?? 0)) tokens.push(token);
    }
    yield;
  }
  return tokens;
}
