import type { Span } from "./tree";

/** Counted from 0, in UTF-16 units, as in the Language Server Protocol. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

/** Converts between offsets and positions. What lies outside the text is moved to its edge. */
export class LineIndex {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    const lineBreak = /\r\n?|\n/g;
    while (lineBreak.test(text)) this.starts.push(lineBreak.lastIndex);
  }

  get lineCount(): number {
    return this.starts.length;
  }

  positionAt(offset: number): Position {
    let line = 0;
    for (let high = this.starts.length - 1; line < high;) {
      const middle = (line + high + 1) >> 1;
      if (this.starts[middle] <= offset) line = middle;
      else high = middle - 1;
    }
    const { start, end } = this.lineSpan(line);
    return { line, character: clamp(offset, start, end) - start };
  }

  offsetAt({ line, character }: Position): number {
    if (line < 0) return 0;
    if (line >= this.lineCount) return this.text.length;
    const { start, end } = this.lineSpan(line);
    return clamp(start + character, start, end);
  }

  /** Without the line break. */
  lineSpan(line: number): Span {
    const index = clamp(line, 0, this.lineCount - 1);
    const start = this.starts[index];
    if (index === this.lineCount - 1) return { start, end: this.text.length };
    const next = this.starts[index + 1];
    return { start, end: next - (next >= 2 && this.text.startsWith("\r\n", next - 2) ? 2 : 1) };
  }
}

function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}
