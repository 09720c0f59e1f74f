/** Comments that swallow what was meant as code. */
import { insertion, syntaxError } from "../problems";
import type { Piece } from "../reading/pieces";
import type { Problem, Span } from "../tree";

/** The rest of an expression and the end of its statement, as in `2;` or `n == 0)`. */
const REST_OF_EXPRESSION =
  /^(%|\/\/)[ \t]*\(?\w+(?:[ \t)]*[-+*/][ \t(]*\w+)*[ \t)]*(?:;|[=!<>]=? ?\w+ ?(?:\)|then|do))/;

const CLOSERS = new Map([
  ["/*", "*/"],
  ["(*", "*)"],
  ["{-", "-}"],
]);

export function unclosedComment(text: string, last: Span | undefined): Problem | undefined {
  if (last?.end !== text.length) return undefined;
  const opener = text.slice(last.start, last.start + 2);
  const closer = CLOSERS.get(opener);
  if (!closer || (last.end - last.start >= 4 && text.endsWith(closer))) return undefined;
  const lineEnd = last.start + text.slice(last.start).search(/[\r\n]|$/);
  const message = `This comment is never closed: expected \`${closer}\`.`;
  return syntaxError(
    { start: last.start, end: last.start + 2 },
    message,
    insertion(lineEnd, ` ${closer}`),
  );
}

export function misleadingComment({ text, shape, comments }: Piece): Problem | undefined {
  for (const { start, end } of comments) {
    const comment = text.slice(start, Math.min(end, start + 80));
    const warning = { code: "misleading-comment", start, end };
    if (/^#define\s+\w+\s+\S/.test(comment)) {
      return {
        ...warning,
        message:
          "`#define` is a comment here, so it gives its name no value. Assign the value instead.",
      };
    }
    const mark = REST_OF_EXPRESSION.exec(comment)?.[1];
    if (!mark) continue;
    const followsOperand =
      /[x0)\]]$/.test(shape.slice(0, start).trimEnd()) &&
      /\S[ \t]*$/.test(text.slice(Math.max(0, start - 4), start));
    if (!followsOperand) continue;
    const [operator, message] =
      mark === "%"
        ? [
            "mod",
            "This is a comment, since the file uses `%` for comments. Write `mod` for the remainder.",
          ]
        : ["/", "This is a comment. Write `/` to divide."];
    const spaced =
      (text[start - 1] === " " ? "" : " ") + operator + (comment[mark.length] === " " ? "" : " ");
    const edits = [{ start, end: start + mark.length, text: spaced }];
    return { ...warning, message, fixes: [{ title: `Write \`${operator}\``, edits }] };
  }
  return undefined;
}
