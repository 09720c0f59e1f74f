/** Where things stand on their lines. Only messages and guesses depend on it, never the meaning. */
import { endOf, isLineBreak, isSpace } from "./reading/lexemes";

const TAB_WIDTH = 4;

/** Looking no further back keeps a file of one long line from taking quadratic time. */
const LONGEST_LINE = 2000;

export function lineStart(text: string, offset: number, most = LONGEST_LINE): number {
  let start = offset;
  while (start > 0 && offset - start < most && !isLineBreak(text, start - 1)) start--;
  return start;
}

export function startsLine(text: string, offset: number): boolean {
  let start = offset;
  while (start > 0 && isSpace(text, start - 1) && !isLineBreak(text, start - 1)) start--;
  return start === 0 || isLineBreak(text, start - 1);
}

export function onOneLine(text: string, start: number, end: number): boolean {
  for (let offset = start; offset < end; offset++) if (isLineBreak(text, offset)) return false;
  return true;
}

export function columnAt(text: string, offset: number): number {
  return widthOf(text.slice(lineStart(text, offset), offset));
}

/** The space that begins the line of `offset`. */
export function marginAt(text: string, offset: number): string {
  const start = lineStart(text, offset);
  let end = start;
  while (end < offset && isSpace(text, end)) end++;
  return text.slice(start, end);
}

export function indentationAt(text: string, offset: number): number {
  return widthOf(marginAt(text, offset));
}

/** The end of the line comment that follows `offset`, if one does. */
export function afterComment(text: string, offset: number): number {
  return endOf(/[ \t]*(?:\/\/|[#%]|-- )[^\r\n]*/y, text, offset) ?? offset;
}

export function lineBreakOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    if (character === "\t") width += TAB_WIDTH - (width % TAB_WIDTH);
    else if (character !== "\ufeff") width++;
  }
  return width;
}
