/** What is open at a point of the file, and the errors for what is not closed or not opened. */
import {
  afterComment,
  columnAt,
  indentationAt,
  lineBreakOf,
  marginAt,
  onOneLine,
  startsLine,
} from "../layout";
import { LIMITS } from "../limits";
import { insert, insertion, quote, removal, replacement, syntaxError } from "../problems";
import type { Item } from "../reading/items";
import { endsBody, type Head, type Phrase } from "../reading/phrases";
import type { Fix, Problem } from "../tree";
import type { Node } from "./skeleton";

export interface Frame {
  /** A bracket, or a head whose body runs to a closing word. */
  readonly opener: Item;
  /** What the enclosure belongs to, and lines up with. */
  readonly head: Item;
  readonly closers: readonly Phrase["kind"][];
  /** The closer in the file's own spelling. */
  readonly word: string;
  readonly mayEndWithFile?: () => boolean;
  /** Added to the message, should the closer be missing. */
  readonly note?: string;
}

const MISSING_OPENER: Partial<Record<Phrase["kind"], string>> = {
  "}": "`{`",
  ")": "`(`",
  end: "`begin`, loop or `if`",
  od: "loop",
  fi: "`if`",
  else: "`if`",
  elif: "`if`",
  then: "`if`",
  until: "`repeat`",
};

export class Enclosures {
  readonly errors: Problem[] = [];
  mistakes = 0;
  guessedFrom: number | undefined;
  misalignedEnds = 0;
  private readonly frames: Frame[] = [];
  private outermostLoop: Item | undefined;
  private hasGivenUp = false;

  constructor(
    private readonly text: string,
    private readonly trustsIndentation: boolean,
  ) {}

  open(frame: Frame): void {
    this.frames.push(frame);
  }

  /** Whether the statements of the innermost enclosure stop before this item. */
  endsAt(item: Item, before: readonly Node[]): boolean {
    const { frames, text } = this;
    if (frames.length === 0) return false;
    if (this.trustsIndentation && startsLine(text, item.start)) {
      const column = columnAt(text, item.start);
      return column <= this.marginOf(frames[frames.length - 1]);
    }
    const followsThen = item.kind === "else" && frames[frames.length - 1].head.kind === "if";
    if (followsThen && !before.some(({ kind }) => kind === "branch")) return true;
    return (
      endsBody(item.kind) &&
      frames.findLast(({ closers }) => closers.includes(item.kind)) !== undefined
    );
  }

  /** Ends the innermost enclosure, and tells whether `next` is its closer, to be skipped. */
  close(next: Item | undefined, last: Item): boolean {
    const { text } = this;
    const frame = this.frames.pop()!;
    const needsLayout = this.trustsIndentation || next?.kind === "end";
    const shift =
      next && needsLayout && startsLine(text, next.start)
        ? columnAt(text, next.start) - this.marginOf(frame)
        : 0;
    if (shift !== 0 && next?.kind === "end") this.misalignedEnds++;
    const isInPlace = next !== undefined && (shift === 0 || !this.trustsIndentation);
    const isCloser = isInPlace && endsBody(next.kind) && !/^(?:else|elif|until)$/.test(next.kind);
    if (isInPlace && frame.closers.includes(next.kind)) return isCloser;
    if (!next && frame.mayEndWithFile?.()) return false;
    const isWrongWord = isCloser && this.trustsIndentation && startsLine(text, next.start);
    this.guess(
      isWrongWord ? this.wrongCloser(frame, next) : this.unclosed(frame, next, last),
      frame.head.start,
      frame.opener.isStandIn && frame.opener.kind !== "{",
    );
    return isWrongWord;
  }

  /** `misleading` is the last warning about indentation, whose fix may also give an `else` its `if`. */
  stray(
    item: Item,
    previous: Item | undefined,
    before: readonly Node[],
    misleading?: Problem,
  ): void {
    // A misspelt word that was taken for a closer, and closes nothing, was not one.
    if (this.mistakes > LIMITS.errors || (item.isStandIn && /^(?:od|fi|end)$/.test(item.kind)))
      return;
    const compounds = before.filter((node) =>
      item.kind === ")" ? mayLackOpener(node) : node.kind !== "simple",
    );
    const last = compounds.at(-1);
    const from = (this.trustsIndentation ? last : compounds[0]) ?? item;
    const isElse = item.kind === "else" || item.kind === "elif";
    const isCutOff = isElse && last?.kind === "branch" && !last.elseBody;
    const hint = isCutOff ? " A branch of several statements needs `{ … }` around them." : "";
    const message = `This ${quote(nameOf(item))} has no matching ${MISSING_OPENER[item.kind]}.${hint}`;
    const enclose =
      isCutOff && misleading && misleading.start >= last.end
        ? misleading.fixes?.slice(0, 1)
        : undefined;
    const fixes = enclose ?? (isElse || item.kind === "until" ? [] : [removal(item, item.text)]);
    const followsError =
      item.isStandIn || (previous?.isStandIn === true && (isElse || item.kind === "then"));
    this.guess(syntaxError(item, message, ...fixes), from.start, followsError);
  }

  /** For the `)` of `while x < 10) {`. */
  extraParenthesis(head: Item<Head>, item: Item): void {
    const fix = head.text.endsWith(")")
      ? removal(item, ")")
      : insertion(head.place(head.phrase.test).start, "(");
    if (!item.isStandIn) this.report(syntaxError(item, "This `)` has no matching `(`.", fix));
  }

  /** Whether a `}` lines up with this head, whose body starts at `index` without a `{`. */
  lacksOpener(head: Item, before: Item, items: readonly Item[], index: number): boolean {
    const { text } = this;
    const margin = indentationAt(text, head.start);
    const outer = this.frames.at(-1);
    if (!startsLine(text, items[index].start) || (outer && this.marginOf(outer) >= margin))
      return false;
    while (
      index < items.length &&
      !(startsLine(text, items[index].start) && columnAt(text, items[index].start) <= margin)
    )
      index++;
    if (items[index]?.kind !== "}" || columnAt(text, items[index].start) !== margin) return false;
    const error = syntaxError(
      before,
      `Expected \`{\` after ${quote(before.text)}.`,
      insertion(before.end, " {"),
    );
    const related = [
      { start: items[index].start, end: items[index].end, message: "This `}` would close it." },
    ];
    this.guess({ ...error, related }, head.start, head.isStandIn);
    return true;
  }

  enterLoop(head: Item): void {
    this.outermostLoop ??= head;
  }

  leaveLoop(head: Item): void {
    if (this.outermostLoop === head) this.outermostLoop = undefined;
  }

  report(error: Problem): void {
    if (!this.hasGivenUp && this.mistakes++ <= LIMITS.errors) this.errors.push(error);
  }

  /** For an error after which the nesting is a guess. Later ones may come of that guess. */
  guess(error: Problem, from: number, followsError: boolean): void {
    if (!followsError && this.guessedFrom === undefined) this.report(error);
    else if (!followsError && !this.hasGivenUp) this.mistakes++;
    // In a loop, what comes later also comes before.
    this.guessedFrom = Math.min(this.guessedFrom ?? from, this.outermostLoop?.start ?? from, from);
  }

  giveUp(error: Problem): void {
    this.report(error);
    this.guess(error, error.start, true);
    this.hasGivenUp = true;
  }

  private marginOf({ head }: Frame): number {
    return indentationAt(this.text, head.start);
  }

  private unclosed(
    { opener, head, word, note }: Frame,
    next: Item | undefined,
    last: Item,
  ): Problem {
    const { text } = this;
    const place = next ? `before ${quote(next.text)}` : "before the end of the file";
    const message = `This ${quote(nameOf(opener))} is never closed: expected \`${word}\` ${place}.${note ?? ""}`;
    const isInline = next !== undefined && onOneLine(text, last.end, next.start);
    const space = isInline ? " " : lineBreakOf(text) + marginAt(text, head.start);
    const fix: Fix = {
      title: `Insert \`${word}\``,
      edits: [insert(isInline ? last.end : afterComment(text, last.end), space + word)],
    };
    const related = [{ start: last.end, end: last.end, message: `\`${word}\` may belong here.` }];
    const where = { start: opener.start, end: opener.start + nameOf(opener).length };
    return { ...syntaxError(where, message, ...(word === "until" ? [] : [fix])), related };
  }

  private wrongCloser({ opener, word }: Frame, found: Item): Problem {
    const message = `Expected \`${word}\` to close the ${quote(nameOf(opener))}, not ${quote(found.text)}.`;
    const related = [{ start: opener.start, end: opener.end, message: "It is opened here." }];
    return { ...syntaxError(found, message, replacement(found, word)), related };
  }
}

function nameOf(opener: Item): string {
  return /^\w+/.exec(opener.text)?.[0] ?? opener.text;
}

function mayLackOpener(node: Node): boolean {
  if (node.kind === "loop") return node.body.opener?.kind !== "{";
  return node.kind === "branch" && (node.elseBody ?? node.thenBody).opener?.kind !== "{";
}
