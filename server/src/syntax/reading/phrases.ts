/**
 * What the grammar finds in a piece. Names and numbers are only spans, so that all pieces of one
 * shape share their phrases. Offsets count from the start of the piece.
 */
import type { ArithmeticOp, ComparisonOp, Span } from "../tree";

export type Phrase = Simple | Head | ProcedureHead | Mark;

export interface Simple extends Span {
  readonly kind: "simple";
  readonly actions: readonly Action[];
  readonly label?: Span;
}

/** The three kinds of `for` and `while` are all a "loop". */
export interface Head extends Span {
  readonly kind: "loop" | "if" | "elif" | "until";
  readonly keyword: Span;
  readonly test: Term;
  readonly setup?: readonly Action[];
  readonly step?: readonly Action[];
  /** The `e` of `for … to e`. */
  readonly bound?: Term;
}

export interface ProcedureHead extends Span {
  readonly kind: "procedure";
  readonly name: Span;
  /** Missing when they can't be read. */
  readonly parameters?: readonly Formal[];
  readonly hasIs: boolean;
}

export interface Formal extends Span {
  readonly isArray: boolean;
  readonly isResult: boolean;
}

export interface Mark extends Span {
  readonly kind: ";" | "do" | "then" | "else" | "repeat" | "program" | Opener | Closer;
}

export type Opener = "{" | "(" | "begin";

/** "od" and "fi" stand for all the words that close only loops, or only branches. */
export type Closer = "}" | ")" | "end" | "od" | "fi";

export type Action = Span & { readonly implied?: true } & (
    | { readonly kind: "assign"; readonly target: Term; readonly value: Term }
    | { readonly kind: "declare"; readonly name: Span; readonly value?: Term }
    | { readonly kind: "array"; readonly name: Span; readonly length: Term }
    | { readonly kind: "assume" | "assert"; readonly test: Term }
    | { readonly kind: "print"; readonly word: Span; readonly values: readonly Term[] }
    | { readonly kind: "call"; readonly call: CallTerm }
    | { readonly kind: "return"; readonly value?: Term }
    | { readonly kind: "skip" | "halt" | "break" | "continue" | "broken" }
  );

/** An expression or a condition: which one it must be is known only from its place. */
export type Term =
  | Infix
  | CallTerm
  | (Span &
      (
        | { readonly kind: "name" | "number" | "unknown" | "step" | "unreadable" }
        | { readonly kind: "constant"; readonly value: 0n | 1n }
        | { readonly kind: "group"; readonly inner: Term; readonly label?: Span }
        | { readonly kind: "range"; readonly low: Term; readonly high: Term }
        | { readonly kind: "cell"; readonly name: Span; readonly index: Term }
        | { readonly kind: "prefix"; readonly op: PrefixOp; readonly operand: Term }
        | {
            readonly kind: "forall" | "exists";
            readonly name: Span;
            readonly low: Term;
            readonly high: Term;
            readonly body: Term;
          }
      ));

export type PrefixOp = "!" | "-" | "+";
export type InfixOp = ArithmeticOp | ComparisonOp | "&&" | "||" | "nand";

export interface Infix extends Span {
  readonly kind: "infix";
  readonly op: InfixOp;
  readonly operator: Span;
  readonly left: Term;
  readonly right: Term;
}

export interface CallTerm extends Span {
  readonly kind: "call";
  readonly name: Span;
  readonly args: readonly Term[];
}

const ENDS_BODY = new Set<Phrase["kind"]>(["}", ")", "end", "od", "fi", "else", "elif", "until"]);

export function endsBody(kind: Phrase["kind"]): boolean {
  return kind !== "simple" && ENDS_BODY.has(kind);
}

/** Visits a term and then all that it holds. */
export function visitTerms(term: Term, visit: (term: Term) => void): void {
  visit(term);
  for (const part of subterms(term)) visitTerms(part, visit);
}

/** The outermost terms of a phrase. */
export function termsOf(phrase: Phrase): Term[] {
  return [...actionsOf(phrase).flatMap(operandsOf), ...("test" in phrase ? [phrase.test] : [])];
}

export function actionsOf(phrase: Phrase): readonly Action[] {
  if (phrase.kind === "simple") return phrase.actions;
  return "test" in phrase ? [...(phrase.setup ?? []), ...(phrase.step ?? [])] : [];
}

export function withoutGroups(term: Term): Term {
  return term.kind === "group" ? withoutGroups(term.inner) : term;
}

function operandsOf(action: Action): readonly Term[] {
  switch (action.kind) {
    case "assign":
      return [action.target, action.value];
    case "declare":
    case "return":
      return action.value ? [action.value] : [];
    case "array":
      return [action.length];
    case "assume":
    case "assert":
      return [action.test];
    case "print":
      return action.values;
    case "call":
      return [action.call];
    default:
      return [];
  }
}

function subterms(term: Term): readonly Term[] {
  switch (term.kind) {
    case "infix":
      return [term.left, term.right];
    case "prefix":
      return [term.operand];
    case "group":
      return [term.inner];
    case "cell":
      return [term.index];
    case "call":
      return term.args;
    case "range":
      return [term.low, term.high];
    case "forall":
    case "exists":
      return [term.low, term.high, term.body];
    default:
      return [];
  }
}
