/** Lays a program out anew. Only the space between tokens and comments changes. */
import { placeItems, type Placement } from "./format/placement";
import { spacesIn } from "./format/spacing";
import { lineBreakOf, onOneLine } from "./layout";
import { nestInOwnDialect } from "./nesting/dialect";
import { endsBody } from "./reading/phrases";
import type { Piece } from "./reading/pieces";
import { tokensIn, type Token } from "./reading/scanner";
import { SourceReader } from "./reading/source";
import type { Span } from "./tree";

/** A token or a comment, with how it wants to be placed. */
interface Atom extends Span {
  readonly role: "comment" | "opener" | "closer" | "item" | "continuation";
  readonly depth: number;
  readonly before: "line" | "space" | "nothing";
}

/** `indent` is one level of indentation. A text whose structure can't be read stays as it is. */
export function format(text: string, indent: string): string {
  const atoms = atomsOf(text);
  if (!atoms) return text;
  const formatted = write(text, atoms, indent);
  // Layout can settle what a `%` or an `end` means, and the meaning must never change.
  const isFaithful =
    formatted === text || essenceOf(text, atoms) === essenceOf(formatted, atomsOf(formatted) ?? []);
  return isFaithful ? formatted : text;
}

function atomsOf(text: string): Atom[] | undefined {
  const { items, comments, errors } = new SourceReader().read(text);
  const nesting = nestInOwnDialect(text, items);
  if (errors.length > 0 || nesting.errors.length > 0) return undefined;
  const tokens = new Map<Piece, Token[]>();
  const code = placeItems(text, items, nesting.root).flatMap((placement) => {
    const { piece } = placement.item;
    if (!tokens.has(piece)) tokens.set(piece, tokensIn(piece).reverse());
    return atomsOfItem(placement, tokens.get(piece)!);
  });
  const remarks = comments.map((span): Atom => ({
    ...span,
    role: "comment",
    depth: 0,
    before: "space",
  }));
  return [...code, ...remarks].sort((a, b) => a.start - b.start);
}

/** Takes the item's tokens off the end of `remaining`. */
function atomsOfItem({ item, depth, startsLine }: Placement, remaining: Token[]): Atom[] {
  const tokens: Token[] = [];
  while ((remaining.at(-1)?.start ?? Infinity) < item.phrase.end) tokens.push(remaining.pop()!);
  const spaces = spacesIn(item, tokens);
  const isOpener = /^(?:[{(]|begin|do|then)$/.test(item.kind);
  const role = isOpener ? "opener" : endsBody(item.kind) ? "closer" : "item";
  return tokens.map((token, index): Atom => {
    const span = item.place(token);
    if (index === 0)
      return {
        ...span,
        role,
        depth,
        before: startsLine ? "line" : item.kind === ";" ? "nothing" : "space",
      };
    const before = token.followsBreak ? "line" : spaces[index] ? "space" : "nothing";
    return {
      ...span,
      role: "continuation",
      depth: /^[)\]]$/.test(token.text) ? depth : depth + 2,
      before,
    };
  });
}

function write(text: string, atoms: readonly Atom[], indent: string): string {
  const lineBreak = lineBreakOf(text);
  const parts = text.startsWith("\ufeff") ? ["\ufeff"] : [];
  let nextCode = 0;
  let lineHasCode = false;
  atoms.forEach((atom, index) => {
    const previous: Atom | undefined = atoms[index - 1];
    while (nextCode < index || atoms[nextCode]?.role === "comment") nextCode++;
    const code: Atom | undefined = atoms[nextCode];
    const wasOnNewLine = previous !== undefined && !onOneLine(text, previous.end, atom.start);
    const keepsBreak = wasOnNewLine && (atom.role === "comment" || previous.role === "comment");
    if (keepsBreak || (atom.before === "line" && lineHasCode)) {
      const hadBlankLine = /(?:\r\n|\r(?!\n)|\n)[^\r\n]*[\r\n]/.test(
        text.slice(previous.end, atom.start),
      );
      const keepsBlankLine =
        hadBlankLine && previous.role !== "opener" && !/^(?:closer|continuation)$/.test(atom.role);
      const isInside = atom !== code && code?.role === "closer";
      parts.push(
        lineBreak.repeat(keepsBlankLine ? 2 : 1),
        indent.repeat((code?.depth ?? 0) + (isInside ? 1 : 0)),
      );
      lineHasCode = false;
    } else if (previous && (atom.before !== "nothing" || previous.role === "comment"))
      parts.push(" ");
    parts.push(text.slice(atom.start, atom.end));
    lineHasCode ||= atom.role !== "comment";
  });
  return parts.join("") + (atoms.length > 0 ? lineBreak : "");
}

function essenceOf(text: string, atoms: readonly Atom[]): string {
  return atoms
    .map(({ role, depth, start, end }) => `${role} ${depth} ${text.slice(start, end)}`)
    .join("\n");
}
