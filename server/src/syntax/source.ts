/** A text as items and comments, read again only where it changed. */
import { readPiece, type Item } from "./items";
import { percentStyleOf, type Percent } from "./lexemes";
import { beyondLimit, LIMITS } from "./limits";
import { PieceList, type Piece } from "./pieces";
import { insertion, shifted, syntaxError } from "./problems";
import type { Problem, Span } from "./tree";

export interface Source {
  readonly pieces: readonly Piece[];
  readonly items: readonly Item[];
  readonly comments: readonly Span[];
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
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
    let piecesRead = 0;
    if (text.length > LIMITS.fileSize) {
      errors.push(syntaxError({ start: 0, end: 1 }, beyondLimit("fileSize")));
      return { pieces: [], items, comments, errors, warnings: [], unreadFrom: 0, piecesRead };
    }
    const pieces = this.piecesOf(text);
    for (const piece of pieces) {
      if (errors.length > LIMITS.errors) {
        return {
          pieces,
          items,
          comments,
          errors,
          warnings: [],
          unreadFrom: piece.start,
          piecesRead,
        };
      }
      if (!piece.reading) piecesRead++;
      const reading = (piece.reading ??= readPiece(piece));
      for (const item of reading.items) items.push(item);
      for (const { start, end } of piece.comments)
        comments.push({ start: piece.start + start, end: piece.start + end });
      if (reading.error) errors.push(shifted(reading.error, piece.start));
    }
    const unclosed = unclosedComment(text, comments.at(-1));
    if (unclosed) errors.push(unclosed);
    const warnings = this.commented ? swallowedRemainders(text, comments) : [];
    return { pieces, items, comments, errors, warnings, unreadFrom: unclosed?.start, piecesRead };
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

function unclosedComment(text: string, last: Span | undefined): Problem | undefined {
  if (last?.end !== text.length) return undefined;
  const opener = text.slice(last.start, last.start + 2);
  const closer = opener === "/*" ? "*/" : opener === "(*" ? "*)" : undefined;
  if (!closer || (last.end - last.start >= 4 && text.endsWith(closer))) return undefined;
  const lineEnd = last.start + text.slice(last.start).search(/[\r\n]|$/);
  const message = `This comment is never closed: expected \`${closer}\`.`;
  return syntaxError(
    { start: last.start, end: last.start + 2 },
    message,
    insertion(lineEnd, ` ${closer}`),
  );
}

/** In a file where `%` marks comments, `x := y % 2;` may well be meant as a remainder. */
function swallowedRemainders(text: string, comments: readonly Span[]): Problem[] {
  const message =
    "This is a comment, since the file uses `%` for comments. Write `mod` for the remainder.";
  return comments
    .filter(({ start, end }) =>
      /^%[ \t]*[\w(][-+*/\w() \t]*(?:;|[=!<>]=? ?\w+ ?(?:\)|then|do))/.test(
        text.slice(start, Math.min(end, start + 80)),
      ),
    )
    .filter(({ start }) => /[\w)\]][ \t]*$/.test(text.slice(Math.max(0, start - 8), start)))
    .map(({ start, end }) => {
      const fixes = [{ title: "Write `mod`", edits: [{ start, end: start + 1, text: " mod " }] }];
      return { code: "percent-comment", message, start, end, fixes };
    });
}
