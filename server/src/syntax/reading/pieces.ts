/** The pieces of a document, cut again only near an edit. */
import { lineStart } from "../layout";
import { detached } from "../meaning/contents";
import { LIMITS } from "../limits";
import type { Reading } from "./items";
import type { Percent } from "./lexemes";
import { cutPiece, type Cut } from "./scanner";

export interface Piece extends Cut {
  /** Moves with the edits before it. */
  start: number;
  readonly text: string;
  /** Filled in by the first parse that gets this far. */
  reading: Reading | undefined;
}

export class PieceList {
  private text = "";
  private pieces: Piece[] = [];

  constructor(private readonly percent: Percent) {}

  /**
   * The pieces that tile `text`. Those that the change didn't touch are the same objects.
   * Past a limit on the file's size, the last ones may be missing.
   */
  update(text: string): readonly Piece[] {
    const { pieces, text: old } = this;
    const prefix = commonLength(old, text, Math.min(old.length, text.length), false);
    const suffix = commonLength(old, text, Math.min(old.length, text.length) - prefix, true);
    const shift = text.length - old.length;
    const first = Math.max(0, this.indexAt(lineStart(text, prefix, Infinity)) - 1);
    const fresh: Piece[] = [];
    let offset = pieces[first]?.start ?? 0;
    let kept = first;
    let tokens = 0;
    while (offset < text.length) {
      while (kept < pieces.length && pieces[kept].start + shift < offset) kept++;
      if (offset >= text.length - suffix && pieces[kept]?.start === offset - shift) break;
      const piece = this.cut(text, offset, pieces[first + fresh.length], prefix);
      fresh.push(piece);
      offset += piece.length;
      tokens += piece.tokens;
      if (tokens > LIMITS.tokens || fresh.length > LIMITS.statements) {
        [this.text, this.pieces] = ["", []];
        return pieces.slice(0, first).concat(fresh);
      }
    }
    const rest = offset < text.length ? pieces.slice(kept) : [];
    for (const piece of rest) piece.start += shift;
    this.text = text;
    return (this.pieces = pieces.slice(0, first).concat(fresh, rest));
  }

  private cut(text: string, start: number, old: Piece | undefined, prefix: number): Piece {
    const cut = cutPiece(text, start, this.percent);
    const end = start + cut.length;
    const isUntouched = end <= prefix && old?.start === start && old.length === cut.length;
    if (isUntouched && old.shape === cut.shape && old.hasLonePercent === cut.hasLonePercent) {
      return old;
    }
    const { length, shape, comments, tokens, hasLonePercent, exceeds } = cut;
    const own = detached(text.slice(start, end));
    return {
      start,
      length,
      text: own,
      shape: detached(shape),
      comments,
      tokens,
      hasLonePercent,
      exceeds,
      reading: undefined,
    };
  }

  private indexAt(offset: number): number {
    return this.pieces.findLastIndex((piece) => piece.start <= offset);
  }
}

/** Compares long stretches first, which the engine does far faster than single characters. */
function commonLength(a: string, b: string, most: number, fromEnd: boolean): number {
  const stretch = (text: string, from: number, size: number): string =>
    fromEnd
      ? text.slice(text.length - from - size, text.length - from)
      : text.slice(from, from + size);
  let length = 0;
  for (const size of [4096, 64, 1]) {
    while (length + size <= most && stretch(a, length, size) === stretch(b, length, size)) {
      length += size;
    }
  }
  return length;
}
