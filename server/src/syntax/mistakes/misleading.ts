/** Code whose layout suggests another nesting than the one it has. */
import {
  afterComment,
  columnAt,
  indentationAt,
  lineBreakOf,
  lineStart,
  marginAt,
  onOneLine,
  startsLine,
} from "../layout";
import { insert, insertion, removal, replacement, syntaxError } from "../problems";
import type { Item } from "../reading/items";
import { endsBody } from "../reading/phrases";
import type { Edit, Fix, Problem, Span } from "../tree";

const CODE = "misleading-indentation";

/** For the item at `index`, which follows the one statement that is the body of `head`. */
export function outsideBody(
  text: string,
  items: readonly Item[],
  index: number,
  head: Item,
  beforeBody: Item,
  body: Span,
): Problem | undefined {
  const next: Item | undefined = items[index];
  if (
    !next ||
    endsBody(next.kind) ||
    [head, beforeBody, next, items[index - 1]].some(({ isStandIn }) => isStandIn)
  )
    return undefined;
  const standsAlone = startsLine(text, next.start);
  if (!standsAlone && !(startsLine(text, body.start) && onOneLine(text, body.start, next.start)))
    return undefined;
  const margin = indentationAt(text, head.start);
  const least = startsLine(text, head.start)
    ? margin + 1
    : Math.max(margin + 1, columnAt(text, body.start));
  if (indentationAt(text, next.start) < least) return undefined;

  const last = lastIndented(text, items, index, least);
  const part =
    head.kind === "else"
      ? "`else` branch"
      : head.kind === "if" || head.kind === "elif"
        ? "`if`"
        : "loop";
  const usesParentheses = items.some(({ kind }) => kind === "(");
  const [open, close] = usesParentheses ? "()" : "{}";
  const closer = lineBreakOf(text) + marginAt(text, head.start) + close;
  const edits = [insert(beforeBody.end, ` ${open}`), insert(afterComment(text, last.end), closer)];
  const fixes: Fix[] = [{ title: `Put the indented statements inside the ${part}`, edits }];
  if (standsAlone)
    fixes.push({
      title: `Indent as outside the ${part}`,
      edits: outdent(text, { start: next.start, end: last.end }, head),
    });
  const message = `This is indented as if it were inside the ${part}, but it is outside: without \`${open} … ${close}\`, the body is one statement.`;
  const related = [{ start: body.start, end: body.end, message: "The body is only this." }];
  return { code: CODE, message, start: next.start, end: next.end, related, fixes };
}

/** For the `;` at `index`, when it is the body of `head` and something else looks like that. */
export function emptyBody(
  text: string,
  items: readonly Item[],
  index: number,
  head: Item,
): Problem | undefined {
  const [before, , semicolon, next] = [-2, -1, 0, 1].map(
    (step): Item | undefined => items[index + step],
  );
  const followsBlock =
    head.kind === "loop" && before?.kind === "}" && onOneLine(text, before.end, head.start);
  const precedesBody =
    next &&
    !endsBody(next.kind) &&
    (next.kind === "{" || indentationAt(text, next.start) > indentationAt(text, head.start));
  if (!semicolon || head.isStandIn || !(followsBlock || precedesBody)) return undefined;
  const message = `This \`;\` is the whole body, so what ${precedesBody ? "follows" : "precedes"} is outside it.`;
  const fixes = precedesBody ? [removal(semicolon, ";")] : [];
  return { code: CODE, message, start: semicolon.start, end: semicolon.end, fixes };
}

/** For the item at `index`, which follows a branch without `else`, as in `if (b) { … } { … }`. */
export function missingElse(
  text: string,
  items: readonly Item[],
  index: number,
): Problem | undefined {
  const [closer, opener] = [items[index - 1], items.at(index)];
  if (closer.kind !== "}" || opener?.kind !== "{" || !onOneLine(text, closer.end, opener.start))
    return undefined;
  const message = "Without `else` before it, this block is outside the `if` and always runs.";
  const fixes = [insertion(opener.start, "else ")];
  return { code: CODE, message, start: opener.start, end: opener.end, fixes };
}

/** In a Pascal program, the `{` at `index` begins a comment, which may well hold code. */
export function pascalComment(items: readonly Item[], index: number): Problem | undefined {
  const last = items[items.length - 1];
  if (items[index].kind !== "{" || last.kind !== "end" || !last.text.endsWith("."))
    return undefined;
  const opener = items[index];
  let closer = index + 1;
  while (closer < items.length && !/^[{}]$/.test(items[closer].kind)) closer++;
  if (items[closer]?.kind !== "}") return undefined;
  const edits = [
    { start: opener.start, end: opener.end, text: "(*" },
    { start: items[closer].start, end: items[closer].end, text: "*)" },
  ];
  return syntaxError(
    { start: opener.start, end: items[closer].end },
    "A comment in braces is not read: write `(* … *)`, or `begin … end` for a block.",
    { title: "Write `(* … *)`", edits },
  );
}

/** In a file that assigns with `:=`, a lone `{ x = 0 }` at `index` is a claim, and no assignment. */
export function hoareAnnotation(
  text: string,
  items: readonly Item[],
  index: number,
): Problem | undefined {
  const [opener, inner, closer] = items.slice(index, index + 3);
  const isClaim =
    opener.kind === "{" &&
    closer?.kind === "}" &&
    inner.kind === "simple" &&
    /^[^\s:=]+\s*(?<![-+*/%:])=/.test(inner.text);
  if (!isClaim || inner.isStandIn || !text.includes(":=")) return undefined;
  const whole = { start: opener.start, end: closer.end };
  const message =
    "An annotation in braces is not read: write `assume(…)` for what is given, and `assert(…)` for what must hold.";
  return syntaxError(
    whole,
    message,
    replacement(whole, `assert(${inner.text});`),
    replacement(whole, `assume(${inner.text});`),
  );
}

/** For the `else` at `index`, which belongs to `head`. */
export function danglingElse(
  text: string,
  items: readonly Item[],
  index: number,
  head: Item,
): Problem | undefined {
  const word = items[index];
  if (!startsLine(text, word.start)) return undefined;
  const own = items.lastIndexOf(head, index);
  const outer = items[own - (items[own - 1]?.kind === "then" ? 2 : 1)] as Item | undefined;
  const column = columnAt(text, word.start);
  const isUnderOuter =
    outer?.kind === "if" &&
    column === columnAt(text, outer.start) &&
    column < indentationAt(text, head.start);
  if (!isUnderOuter) return undefined;
  const message = "This `else` lines up with the outer `if`, but it belongs to the nearest one.";
  const related = [{ start: head.start, end: head.end, message: "It belongs to this `if`." }];
  const edits = [insert(items[own - 1].end, " {"), insert(word.start, "} ")];
  return {
    code: CODE,
    message,
    start: word.start,
    end: word.end,
    related,
    fixes: [{ title: "Give the `else` to the outer `if`", edits }],
  };
}

/** The last item of the run from `index` that is indented at least so far, and closes nothing outside. */
function lastIndented(text: string, items: readonly Item[], index: number, least: number): Item {
  let open = 0;
  for (; index < items.length; index++) {
    const { kind, start } = items[index];
    open += /^(?:[{(]|begin)$/.test(kind) ? 1 : /^(?:[})]|end)$/.test(kind) ? -1 : 0;
    if (open < 0 || (startsLine(text, start) && columnAt(text, start) < least)) break;
  }
  return items[index - 1];
}

function outdent(text: string, run: Span, head: Item): Edit[] {
  const from = marginAt(text, run.start);
  const start = lineStart(text, run.start);
  const lines = text.slice(start, run.end).matchAll(new RegExp(`^${from}`, "gm"));
  return [...lines].map(({ index }) => ({
    start: start + index,
    end: start + index + from.length,
    text: marginAt(text, head.start),
  }));
}
