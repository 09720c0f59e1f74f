/** Puts the items of a file inside each other. */
import { columnAt, indentationAt, onOneLine, startsLine } from "../layout";
import { beyondLimit, LIMITS } from "../limits";
import {
  danglingElse,
  emptyBody,
  hoareAnnotation,
  missingElse,
  outsideBody,
  pascalComment,
} from "../mistakes/misleading";
import { insertion, quote, replacement, syntaxError } from "../problems";
import type { Item } from "../reading/items";
import type { Head, Phrase, ProcedureHead, Simple } from "../reading/phrases";
import type { Problem } from "../tree";
import { Cursor, isOpener, startsStatement } from "./cursor";
import { Enclosures, type Frame } from "./enclosures";
import {
  isDeclaration,
  type Branch,
  type Loop,
  type Node,
  type Routine,
  type Sequence,
} from "./skeleton";
import { isCalledAtMargin } from "./wrappers";

/** The words that close the file's loops and its branches, if any do. */
export interface Dialect {
  readonly loops: string | undefined;
  readonly branches: string | undefined;
}

export interface Nesting {
  readonly root: Sequence;
  readonly errors: readonly Problem[];
  /** The errors, and those that are not reported since they may follow from an earlier one. */
  readonly mistakes: number;
  readonly warnings: readonly Problem[];
  readonly guessedFrom: number | undefined;
  /** How often the indentation says something else. */
  readonly misfits: number;
  readonly trustsIndentation: boolean;
}

/** With `trustsIndentation`, a block ends where the indentation says, and misses its closer there. */
export function nest(
  text: string,
  items: readonly Item[],
  dialect: Dialect,
  trustsIndentation: boolean,
): Nesting {
  const nester = new Nester(text, items, dialect, trustsIndentation);
  const root = {
    kind: "sequence",
    nodes: nester.nodes(),
    opener: undefined,
    start: 0,
    end: text.length,
  } as const;
  const { errors, mistakes, guessedFrom, misalignedEnds } = nester.enclosures;
  const warnings = nester.warnings.filter(({ start }) => start < (guessedFrom ?? Infinity));
  return {
    root,
    errors,
    mistakes,
    warnings,
    guessedFrom,
    // Of two poor fits, the one that warns is the safer.
    misfits: 2 * misalignedEnds + warnings.length,
    trustsIndentation,
  };
}

type Kind = Phrase["kind"];

const CLOSES_LOOP: readonly Kind[] = ["od", "end"];
const CLOSES_ELSE: readonly Kind[] = ["fi", "end"];
const CLOSES_THEN: readonly Kind[] = ["fi", "end", "else", "elif"];
const BRACKETS: Partial<Record<Kind, readonly Kind[]>> = { "{": ["}"], "(": [")"], begin: ["end"] };

class Nester extends Cursor {
  readonly warnings: Problem[] = [];
  readonly enclosures: Enclosures;

  private depth = 0;
  private inProgram = false;

  constructor(
    text: string,
    items: readonly Item[],
    private readonly dialect: Dialect,
    private readonly trustsIndentation: boolean,
  ) {
    super(text, items);
    this.enclosures = new Enclosures(text, trustsIndentation);
  }

  /** The statements up to what ends the innermost enclosure. */
  nodes(): Node[] {
    const nodes: Node[] = [];
    for (let item = this.next; item; item = this.next) {
      if (item.kind === ";") this.index++;
      else if (this.enclosures.endsAt(item, nodes)) break;
      else if (item.kind === "program" || this.endsProgram(item)) {
        this.inProgram = this.take().kind === "program";
      } else if (startsStatement(item)) {
        this.checkSeparator(item);
        nodes.push(this.statement(item));
      } else {
        this.enclosures.stray(item, this.items[this.index - 1], nodes, this.warnings.at(-1));
        this.index++;
      }
    }
    return nodes;
  }

  private endsProgram(item: Item): boolean {
    const isLast = this.index >= this.items.length - 2;
    return item.kind === "end" && this.inProgram && this.depth === 0 && isLast;
  }

  private checkSeparator(item: Item): void {
    if (this.index === 0 || this.last.kind !== "simple" || item.isStandIn || this.last.isStandIn)
      return;
    if (!onOneLine(this.text, this.last.end, item.start) || this.remarkAt(this.index)) return;
    const message = `Expected \`;\` between ${quote(this.last.text)} and ${quote(item.text)}.`;
    this.enclosures.report(syntaxError(item, message, insertion(this.last.end, ";")));
  }

  private statement(item: Item): Node {
    this.index++;
    if (item.kind === "simple") return item as Item<Simple>;
    if (this.depth === LIMITS.nesting) {
      this.enclosures.giveUp(syntaxError(item, beyondLimit("nesting")));
      this.index = this.items.length;
      return sequence([], item.start, item.start);
    }
    this.depth++;
    const node = this.compound(item);
    this.depth--;
    return node;
  }

  private compound(item: Item): Node {
    if (item.kind === "if" || item.kind === "elif") return this.branch(item as Item<Head>);
    if (item.kind === "procedure") return this.routine(item as Item<ProcedureHead>);
    if (isOpener(item)) {
      const annotation = this.remarkAt(this.index - 1);
      if (annotation) this.enclosures.guess(annotation, item.start, false);
      return this.group(item, item);
    }
    this.enclosures.enterLoop(item);
    const loop = item.kind === "loop" ? this.loop(item as Item<Head>) : this.testedAfter(item);
    this.enclosures.leaveLoop(item);
    return loop;
  }

  /** Braces that are meant as a comment or a claim, and not as a block. */
  private remarkAt(index: number): Problem | undefined {
    return pascalComment(this.items, index) ?? hoareAnnotation(this.text, this.items, index);
  }

  private group(opener: Item, head: Item): Sequence {
    const closers = BRACKETS[opener.kind]!;
    const word = closers[0] === "end" && opener.text === "BEGIN" ? "END" : closers[0];
    const nodes = this.enclosed({ opener, head, closers, word });
    return { kind: "sequence", nodes, opener, start: opener.start, end: this.last.end };
  }

  /** The statements of an enclosure. Its closer is taken, unless that begins the next part. */
  private enclosed(frame: Frame): Node[] {
    this.enclosures.open(frame);
    const nodes = this.nodes();
    if (this.enclosures.close(this.next, this.last)) this.index++;
    return nodes;
  }

  private loop(head: Item<Head>): Loop {
    const word = this.introducer("do");
    const headerEnd = this.headerEnd();
    const closer = this.dialect.loops;
    const body =
      closer !== undefined && (word || !this.opensBlock())
        ? this.closedBody({ opener: head, head, closers: CLOSES_LOOP, word: closer })
        : this.body(head, "do");
    return {
      kind: "loop",
      head,
      opener: undefined,
      headerEnd,
      body,
      start: head.start,
      end: this.last.end,
    };
  }

  /** `repeat S until b`, or `do S while b`. */
  private testedAfter(opener: Item): Loop {
    const isRepeat = opener.kind === "repeat";
    const headerEnd = this.headerEnd();
    const body = isRepeat
      ? this.closedBody({ opener, head: opener, closers: ["until"], word: "until" })
      : this.body(opener, "do");
    if (!isRepeat && this.next?.kind === ";") this.index++;
    const hasTest =
      this.next?.kind === (isRepeat ? "until" : "loop") && !(this.next as Item<Head>).phrase.step;
    const head = hasTest ? (this.take() as Item<Head>) : undefined;
    const follower = this.next;
    const hasOwnBody = !isRepeat && (follower?.kind === "do" || follower?.kind === "{");
    if (!isRepeat && (!head || hasOwnBody)) {
      if (head) this.index--;
      const message = "This `do` has no test: write `while b do …` or `do { … } while (b);`.";
      this.enclosures.guess(syntaxError(opener, message), opener.start, opener.isStandIn);
    }
    return {
      kind: "loop",
      head: hasOwnBody ? undefined : head,
      opener,
      headerEnd,
      body,
      start: opener.start,
      end: this.last.end,
    };
  }

  private branch(head: Item<Head>): Branch {
    const word = this.introducer("then");
    const headerEnd = this.headerEnd();
    const closer = word || !this.opensBlock() ? this.dialect.branches : undefined;
    const thenBody =
      closer === undefined
        ? this.body(head, "then")
        : this.closedBody({ opener: head, head, closers: CLOSES_THEN, word: closer });
    const wasClosed =
      closer !== undefined &&
      (this.last.kind === "fi" || this.last.kind === "end") &&
      this.last.end > thenBody.end;
    const elseBody = wasClosed ? undefined : this.elseBody(head, closer);
    if (!elseBody) this.warn(() => missingElse(this.text, this.items, this.index));
    return {
      kind: "branch",
      head,
      headerEnd,
      thenBody,
      elseBody,
      start: head.start,
      end: this.last.end,
    };
  }

  private elseBody(head: Item<Head>, closer: string | undefined): Sequence | undefined {
    const index = this.afterSemicolons();
    const word = index < this.items.length ? this.items[index] : undefined;
    if (word?.kind !== "else" && word?.kind !== "elif") return undefined;
    this.index = index;
    if (word.kind === "elif") return around(this.statement(word));
    this.index++;
    if (closer !== undefined) {
      const note =
        this.next?.kind === "if"
          ? " Each `else if` needs a closer of its own, and `elif` needs none."
          : undefined;
      return this.closedBody({ opener: head, head, closers: CLOSES_ELSE, word: closer, note });
    }
    const body = this.body(word, undefined);
    this.warn(() => danglingElse(this.text, this.items, index, head));
    return body;
  }

  private routine(head: Item<ProcedureHead>): Routine {
    const first = this.index;
    let index = this.afterSemicolons();
    while (index < this.items.length && isDeclaration(this.items[index] as Node)) {
      index = this.afterSemicolons(index + 1);
    }
    const declarations = this.items
      .slice(first, index)
      .filter(({ kind }) => kind === "simple") as Node[];
    const opener: Item | undefined = this.items[index];
    let body: Sequence;
    if (opener && (opener.kind === "begin" || (index === first && opener.kind === "{"))) {
      this.index = index + 1;
      const block = this.group(opener, head);
      body = {
        ...block,
        nodes: [...declarations, ...block.nodes],
        start: declarations[0]?.start ?? block.start,
      };
    } else if (
      this.next?.kind === ";" &&
      !head.text.includes("(") &&
      opener &&
      startsStatement(opener)
    ) {
      // In PL/0 the one statement after `procedure p;` is the body.
      this.index = index;
      const node = this.statement(opener);
      body = sequence([...declarations, node], (declarations[0] ?? node).start, node.end);
    } else if (this.next?.kind === ";" || head.isStandIn) body = sequence([], head.end, head.end);
    else
      body = this.closedBody({
        opener: head,
        head,
        closers: ["end"],
        word: "end",
        mayEndWithFile: () => head.phrase.hasIs && !isCalledAtMargin(this.text, this.items, head),
      });
    return { kind: "routine", head, body, start: head.start, end: this.last.end };
  }

  /** Takes the `do` or `then` after a head. */
  private introducer(wanted: "do" | "then"): Item | undefined {
    if (this.next?.kind === ")" && this.next.piece === this.last.piece) {
      this.enclosures.extraParenthesis(this.last as Item<Head>, this.take());
    }
    const word = this.next;
    if (word?.kind !== "do" && word?.kind !== "then") return undefined;
    if (word.kind !== wanted) {
      const message = `Expected \`${wanted}\` after this test, not \`${word.text}\`.`;
      this.enclosures.report(syntaxError(word, message, replacement(word, wanted)));
    }
    return this.take();
  }

  private closedBody(frame: Frame): Sequence {
    const start = this.last.end;
    this.enclosures.open(frame);
    const nodes = this.nodes();
    const end = this.last.end;
    if (this.enclosures.close(this.next, this.last)) this.index++;
    const [only] = nodes;
    const isBlock = nodes.length === 1 && only.kind === "sequence";
    return isBlock ? only : { ...sequence(nodes, only?.start ?? start, end), isClosed: true };
  }

  /** A block, or the one statement after `head`. */
  private body(head: Item, introducer: "do" | "then" | undefined): Sequence {
    const { next: first, last: before, text } = this;
    if (first && isOpener(first)) return this.group(this.take(), head);
    const isBare = before === head && introducer !== undefined && head.kind !== "do";
    const isUnder =
      first &&
      (!startsLine(text, first.start) ||
        columnAt(text, first.start) > indentationAt(text, head.start));
    const lacksWord = isBare && !hasParentheses(head as Item<Head>);
    if (first?.kind === ";" && !lacksWord) {
      this.warn(() => emptyBody(text, this.items, this.index, head));
      return sequence([], before.end, before.end);
    }
    if (!first || !startsStatement(first) || ((head.isStandIn || lacksWord) && !isUnder)) {
      const wanted = lacksWord ? `\`${introducer}\` or \`{\`` : "a statement";
      if (!before.isStandIn)
        this.enclosures.report(
          syntaxError(before, `Expected ${wanted} after ${quote(before.text)}.`),
        );
      return sequence([], before.end, before.end);
    }
    if (
      this.trustsIndentation &&
      this.enclosures.lacksOpener(head, before, this.items, this.index)
    ) {
      const nodes = this.enclosed({ opener: head, head, closers: ["}"], word: "}" });
      return sequence(nodes, first.start, this.last.end);
    }
    if (lacksWord && !head.isStandIn) {
      const message = `Expected \`${introducer}\` or \`{\` after ${quote(head.text)}.`;
      this.enclosures.guess(
        syntaxError(head, message, insertion(head.end, ` ${introducer}`)),
        head.start,
        false,
      );
    }
    const node = this.statement(first);
    this.warn(() => outsideBody(text, this.items, this.afterSemicolons(), head, before, node));
    return around(node);
  }

  private warn(find: () => Problem | undefined): void {
    const warning = this.warnings.length < LIMITS.errors ? find() : undefined;
    if (warning && warning.start !== this.warnings.at(-1)?.start) this.warnings.push(warning);
  }
}

function sequence(nodes: readonly Node[], start: number, end: number): Sequence {
  return { kind: "sequence", nodes, opener: undefined, start, end };
}

function around(node: Node): Sequence {
  return sequence([node], node.start, node.end);
}

/** As in `while (b) S` and `for (…) S`, which need no `do`. */
function hasParentheses({ phrase, text }: Item<Head>): boolean {
  return phrase.test.kind === "group" || text.endsWith(")");
}
