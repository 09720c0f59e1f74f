/** Messages in the style of a compiler: the place, and the source line with a caret. */
import type { Place, Remark } from "../report/report";
import { LineIndex } from "../syntax/lines";
import { printable } from "../syntax/printable";
import type { Colour, Paint } from "./terminal";

const MAX_BEFORE = 60;
const MAX_WIDTH = 140;
const WIDE = /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff01-\uff60]/gu;

export interface Label {
  readonly text: string;
  readonly colour: Colour;
}

export const ERROR: Label = { text: "error", colour: "red" };

export class Excerpts {
  private readonly lines: LineIndex;

  constructor(
    private readonly path: string,
    private readonly text: string,
    private readonly paint: Paint,
  ) {
    this.lines = new LineIndex(text);
  }

  /** Without a place, it is about the whole file. */
  headline(place: Place | undefined, label: Label, message: string): string {
    const where = printable(this.path) + (place ? `:${place.line}:${place.column}:` : ":");
    const what = this.paint(label.colour, `${label.text}:`);
    return `${this.paint("bold", where)} ${what} ${printable(message)}\n`;
  }

  withSource(remark: Remark, label: Label, extraNotes: readonly string[] = []): string {
    const gutter = ` ${remark.line} `.padStart(6);
    const margin = (text: string): string => this.paint("dim", text.padStart(gutter.length + 1));
    const [before, marked, after] = this.split(remark);
    const indent = " ".repeat(widthOf(before));
    const carets = this.paint(label.colour, "^".repeat(Math.max(1, widthOf(marked))));
    const related = (remark.related ?? []).map(({ line, message }) => `line ${line}: ${message}`);
    return [
      this.headline(remark, label, remark.message),
      `${margin(`${gutter}|`)} ${(before + marked + after).trimEnd()}\n`,
      `${margin("|")} ${indent}${carets}\n`,
      ...[...related, ...extraNotes].map((note) => `${margin("=")} ${printable(note)}\n`),
    ].join("");
  }

  /** The remark's first line, in three parts, cut to what fits a terminal. */
  private split({ line, column, endLine, endColumn }: Remark): string[] {
    const { start, end } = this.lines.lineSpan(line - 1);
    const from = start + column - 1;
    const first = Math.max(start, from - MAX_BEFORE);
    const last = Math.min(end, first + MAX_WIDTH);
    const to = Math.min(last, endLine === line ? start + endColumn - 1 : end);
    const parts = [
      (first > start ? "…" : "") + this.text.slice(first, from),
      this.text.slice(from, to),
      this.text.slice(to, last) + (last < end ? "…" : ""),
    ];
    return parts.map((part) => printable(part).replaceAll("\t", "    "));
  }
}

/** In a terminal's cells. */
function widthOf(text: string): number {
  return [...text.replace(/[\p{Mn}\p{Cf}]/gu, "").replace(WIDE, "  ")].length;
}
