/** Splits text into words, numbers, symbols and comments. */
import type { Span } from "../tree";

export interface Lexeme extends Span {
  readonly kind: "word" | "number" | "string" | "symbol" | "comment";
  readonly text: string;
  /** Whether a line ends in the space before it. */
  readonly followsBreak: boolean;
}

/** What `%` means in a file: the remainder, a comment to the line's end, or `% … %`. */
export type Percent = "remainder" | "line" | "paired";

/** The first lexeme at or after `offset`. Without `mayBeComment`, `#` and `--` are symbols. */
export function lexemeAt(
  text: string,
  offset: number,
  percent: Percent,
  mayBeComment = true,
): Lexeme | undefined {
  let start = offset;
  let followsBreak = false;
  for (; start < text.length && isSpace(text, start); start++) {
    followsBreak ||= isLineBreak(text, start);
  }
  if (start === text.length) return undefined;
  let kind: Lexeme["kind"] = "comment";
  let end = commentEnd(text, start, percent, mayBeComment);
  for (let index = 0; end === undefined; index++) {
    kind = PATTERNS[index][0];
    end = endOf(PATTERNS[index][1], text, start);
  }
  return { kind, text: text.slice(start, end), start, end, followsBreak };
}

export function isLineBreak(text: string, offset: number): boolean {
  const code = text.charCodeAt(offset);
  return code === 10 || code === 13;
}

export function isSpace(text: string, offset: number): boolean {
  const code = text.charCodeAt(offset);
  return code === 32 || ((code < 32 || code > 126) && SPACE.test(text[offset]));
}

/** Where a sticky pattern ends, if it matches at `offset`. */
export function endOf(pattern: RegExp, text: string, offset: number): number | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/**
 * In a file where `%` marks comments: do they all end at a second `%`? They do if the marks pair up
 * with each second one at a line's end. A pair around lines of code needs more: another pair on
 * one line, or a second mark that directly follows prose.
 */
export function percentStyleOf(text: string): Percent {
  let hasPairOnOneLine = false;
  let hasPairAroundCode = false;
  for (let open = text.indexOf("%"); open >= 0;) {
    const close = text.indexOf("%", open + 1);
    if (close < 0 || endOf(/[ \t]*(?:[\r\n]|$)/y, text, close + 1) === undefined) return "line";
    const inside = text.slice(open + 1, close);
    const followsProse = /[^\s;][ \t]*$/.test(inside.slice(-80));
    if (!/[\r\n]/.test(inside)) hasPairOnOneLine ||= followsProse;
    else if (/[=;]/.test(inside) && !followsProse) hasPairAroundCode = true;
    open = text.indexOf("%", close + 1);
  }
  return hasPairAroundCode && !hasPairOnOneLine ? "line" : "paired";
}

/** With the invisible characters that come along when text is copied, and the DOS end mark. */
// eslint-disable-next-line no-control-regex
const SPACE = /[\s\x1a\u0085\u00ad\u200b-\u200f\u2060]/;

const PATTERNS: readonly (readonly [Lexeme["kind"], RegExp])[] = [
  ["word", /(?!ˆ)[\p{L}_][\p{L}\p{M}\p{Nd}_'′’₀-₉]*/uy],
  ["number", /\d+(?:\.\d+)?\w*/y],
  ["string", /"[^"\r\n]{0,1000}"|“[^”\r\n]{0,1000}”/y],
  ["symbol", /: =|[-+*/%−×:=!<>~]=|<>|\+\+|--|−−|&&|\|\||\.\.|\/\\|\\\/|=\u0338|[^]/uy],
];

const REST_OF_LINE = /[^\r\n]*/y;

/** `--x` and `-- x;` are no comments. */
const DASH_COMMENT = /--(?![^\s-]|[ \t]*[\p{L}\d_'[\]]*[ \t]*[;)}])[^\r\n]*/uy;

/** In `while (*)` and `if (* && b)`, the star is a condition. */
const STAR_CONDITION = /\(\*[ \t]*(?:\)|&&|\|\|)/y;

/** Among comments that run to the line's end, `% … %` is one too when plainly code follows it. */
const PERCENT_PAIR_BEFORE_CODE =
  /%[^%\r\n]+%(?=[ \t]*(?:[\p{L}_][\p{L}\d_']*[ \t]*(?::=|=[^%\r\n]*;)|[;{}]|(?:then|do|else|od|fi|end|skip)[ \t]*(?:[;\r\n]|$)|(?:if|while)\b[^%\r\n]*(?:\bthen\b|\bdo\b|\{)|(?:assert|assume|print)[ \t]*\())/iuy;

function commentEnd(
  text: string,
  start: number,
  percent: Percent,
  mayBeComment: boolean,
): number | undefined {
  switch (text[start]) {
    case "/":
      if (text[start + 1] === "*") return closedBy("*/", text, start + 2);
      return text[start + 1] === "/" ? endOf(REST_OF_LINE, text, start) : undefined;
    case "(":
      if (text[start + 1] !== "*" || endOf(STAR_CONDITION, text, start)) return undefined;
      return closedBy("*)", text, start + 2);
    case "#":
      return mayBeComment ? endOf(REST_OF_LINE, text, start) : undefined;
    case "-":
      return mayBeComment ? endOf(DASH_COMMENT, text, start) : undefined;
    case "{":
      return endOf(/\{-\s/y, text, start) ? closedBy("-}", text, start + 2) : undefined;
    case "%":
      if (percent === "remainder") return undefined;
      if (percent === "paired") return closedBy("%", text, start + 1);
      return endOf(PERCENT_PAIR_BEFORE_CODE, text, start) ?? endOf(REST_OF_LINE, text, start);
    default:
      return undefined;
  }
}

function closedBy(closer: string, text: string, from: number): number {
  const index = text.indexOf(closer, from);
  return index < 0 ? text.length : index + closer.length;
}
