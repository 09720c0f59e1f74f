/** The plain data that the editor features give. Places are offsets into the program's text. */
import type { Problem, Span } from "../syntax/tree";

export interface Diagnostic extends Problem {
  readonly severity: "error" | "warning" | "information" | "hint";
  /** Shown dimmed: the code is never run, or has no effect. */
  readonly faded?: true;
}

export interface Hint {
  readonly offset: number;
  readonly label: string;
  readonly tooltip?: Prose;
}

export interface Hover extends Span {
  readonly prose: Prose;
}

/** Paragraphs for people. Users' text is safe anywhere in them: rendering escapes it. */
export type Prose = readonly Paragraph[];

export type Paragraph =
  | { readonly kind: "sentence"; readonly parts: readonly Phrase[] }
  | { readonly kind: "listing"; readonly lines: readonly string[] }
  | { readonly kind: "table"; readonly rows: readonly (readonly Phrase[])[] };

export type Phrase = string | { readonly code: string };
