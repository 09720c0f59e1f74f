/** A text as items and comments, read again only where it changed. */
import { beyondLimit, LIMITS } from "../limits";
import { unclosedComment } from "../mistakes/comments";
import { shifted } from "../offsets";
import { syntaxError } from "../problems";
import type { Problem, Span } from "../tree";
import { readPiece, type Item } from "./items";
import { percentStyleOf, type Percent } from "./lexemes";
import { PieceList, type Piece } from "./pieces";
import { tokensIn } from "./scanner";

export interface Source {
  readonly items: readonly Item[];
  readonly comments: readonly Span[];
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
  /** The words in pieces that can't be read. */
  readonly unreadNames: ReadonlySet<string>;
  /** Set when a limit leaves the rest of the text unread. */
  readonly unreadFrom?: number;
  /** How many pieces were new. */
  readonly piecesRead: number;
}

export class SourceReader {
  private readonly plain = new PieceList("remainder");
  private commented: { readonly percent: Percent; readonly list: PieceList } | undefined;

  read(text: string): Source {
    const items: Item[] = [];
    const comments: Span[] = [];
    const errors: Problem[] = [];
    const warnings: Problem[] = [];
    const unreadNames = new Set<string>();
    let piecesRead = 0;
    const pieces = text.length > LIMITS.fileSize ? [] : this.piecesOf(text);
    const tooLarge = sizeError(text, pieces);
    let unreadFrom = tooLarge && 0;
    if (tooLarge) errors.push(tooLarge);
    for (const piece of tooLarge ? [] : pieces) {
      const isTooLong = piece.tokens > LIMITS.statement;
      if (isTooLong)
        errors.push(
          syntaxError(
            { start: piece.start, end: piece.start + piece.length },
            beyondLimit(piece.exceeds ?? "statement"),
          ),
        );
      if (isTooLong || errors.length > LIMITS.errors) {
        unreadFrom = piece.start;
        break;
      }
      if (!piece.reading) piecesRead++;
      const reading = (piece.reading ??= readPiece(piece));
      for (const item of reading.items) items.push(item);
      for (const { start, end } of piece.comments)
        comments.push({ start: piece.start + start, end: piece.start + end });
      if (reading.warning) warnings.push(shifted(reading.warning, piece.start));
      if (!reading.error) continue;
      for (const token of tokensIn(piece)) if (token.kind === "word") unreadNames.add(token.text);
      const error = shifted(reading.error, piece.start);
      if (!continues(text, errors.at(-1), error)) errors.push(error);
    }
    const unclosed = unclosedComment(text, comments.at(-1));
    if (unclosed) errors.push(unclosed);
    unreadFrom ??= unclosed?.start;
    return { items, comments, errors, warnings, unreadNames, unreadFrom, piecesRead };
  }

  private piecesOf(text: string): readonly Piece[] {
    const pieces = this.plain.update(text);
    if (!pieces.some((piece) => piece.hasLonePercent)) {
      this.commented = undefined;
      return pieces;
    }
    const percent = percentStyleOf(text);
    if (this.commented?.percent !== percent)
      this.commented = { percent, list: new PieceList(percent) };
    return this.commented.list.update(text);
  }
}

function sizeError(text: string, pieces: readonly Piece[]): Problem | undefined {
  const tokens = pieces.reduce((sum, piece) => sum + piece.tokens, 0);
  const sizes = { fileSize: text.length, tokens, statements: pieces.length };
  const limit = (["fileSize", "tokens", "statements"] as const).find(
    (name) => sizes[name] > LIMITS[name],
  );
  return limit && syntaxError({ start: 0, end: 1 }, beyondLimit(limit));
}

/** What stands between the same line's semicolons is one mistake, as in `a := {1, 2}`. */
function continues(text: string, previous: Problem | undefined, error: Problem): boolean {
  return (
    previous !== undefined &&
    error.start - previous.end < 10 &&
    !/[;\r\n]/.test(text.slice(previous.start, error.start))
  );
}
