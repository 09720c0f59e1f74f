/** Turns a piece into items: its phrases, each at its place in the file. */
import { beyondLimit } from "../limits";
import type { Lowered } from "../meaning/actions";
import { misleadingComment } from "../mistakes/comments";
import { diagnose } from "../mistakes/diagnose";
import { standIns } from "../mistakes/stand-ins";
import { syntaxError } from "../problems";
import type { Problem, Span } from "../tree";
import { BUILTINS } from "../words";

import { actionsOf, termsOf, visitTerms, type Phrase } from "./phrases";
import type { Piece } from "./pieces";
import { matchPiece } from "./shapes";

export interface Reading {
  readonly items: readonly Item[];
  /** Counted from the start of the piece. With an error, the items are stand-ins. */
  readonly error: Problem | undefined;
  readonly warning: Problem | undefined;
}

/** Lives as long as its piece, so from parse to parse until an edit touches it. */
export class Item<P extends Phrase = Phrase> implements Span {
  readonly kind: P["kind"];
  /** Words such as `input` that the phrase uses as variables. */
  readonly takenWords: readonly string[] | undefined;
  readonly hasCall: boolean = false;
  lowered: Lowered | undefined = undefined;

  constructor(
    readonly phrase: P,
    readonly piece: Piece,
    readonly isStandIn: boolean,
  ) {
    this.kind = phrase.kind;
    const taken = definedNames(phrase)
      .map((name) => this.textOf(name))
      .filter((name) => BUILTINS.has(name.toLowerCase()));
    this.takenWords = taken.length > 0 ? taken : undefined;
    let hasCall = false;
    for (const term of termsOf(phrase))
      visitTerms(term, ({ kind }) => (hasCall ||= kind === "call"));
    this.hasCall = hasCall;
  }

  get start(): number {
    return this.piece.start + this.phrase.start;
  }

  get end(): number {
    return this.piece.start + this.phrase.end;
  }

  get text(): string {
    return this.textOf(this.phrase);
  }

  /** For a span of the phrase, which counts from the start of the piece. */
  textOf(span: Span): string {
    return this.piece.text.slice(span.start, span.end);
  }

  /** The same name may be typed with its accents composed or apart. */
  nameAt(span: Span): string {
    return this.textOf(span).normalize();
  }

  place(span: Span): Span {
    return { start: this.piece.start + span.start, end: this.piece.start + span.end };
  }
}

export function readPiece(piece: Piece): Reading {
  const phrases = piece.exceeds ? undefined : matchPiece(piece.shape);
  const warning = misleadingComment(piece);
  if (phrases)
    return {
      items: phrases.map((phrase) => new Item(phrase, piece, false)),
      error: undefined,
      warning,
    };
  const code = { start: piece.shape.search(/\S/), end: piece.shape.length };
  const { error, meant } = piece.exceeds
    ? { error: syntaxError(code, beyondLimit(piece.exceeds)), meant: undefined }
    : diagnose(piece);
  return {
    items: standIns(piece, meant).map((phrase) => new Item(phrase, piece, true)),
    error,
    warning,
  };
}

function definedNames(phrase: Phrase): readonly Span[] {
  if (phrase.kind === "procedure") return phrase.parameters ?? [];
  return actionsOf(phrase).flatMap((action) => {
    if (action.kind === "assign") return [action.target];
    return action.kind === "declare" || action.kind === "array" ? [action.name] : [];
  });
}
