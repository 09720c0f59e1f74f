/** Colours and the progress line, for a terminal only, so that piped output is always the same. */
import { printable } from "../syntax/printable";

export type Colour = keyof typeof COLOURS;
export type Paint = (colour: Colour, text: string) => string;

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
const PROGRESS_MILLISECONDS = 150;

/** Honours `NO_COLOR` and `TERM=dumb`. */
export function paintFor(stream: NodeJS.WriteStream): Paint {
  const hasColours = stream.isTTY && stream.hasColors();
  return (colour, text) => (hasColours ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** One line on standard error that rewrites itself. Quick work never shows it. */
export class ProgressLine {
  private nextUpdate = performance.now() + PROGRESS_MILLISECONDS;
  private isShown = false;

  show(text: () => string): void {
    if (!process.stderr.isTTY || performance.now() < this.nextUpdate) return;
    this.nextUpdate = performance.now() + PROGRESS_MILLISECONDS;
    this.clear();
    process.stderr.write(printable(text()).slice(0, (process.stderr.columns || 80) - 1));
    this.isShown = true;
  }

  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1b[K");
    this.isShown = false;
  }
}
