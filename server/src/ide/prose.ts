/** Building text for people, and writing it out as Markdown or as plain text. */
import type { Paragraph, Phrase, Prose } from "./results";

const MAX_LISTED_LINES = 60;

export function sentence(...parts: readonly Phrase[]): Paragraph {
  return { kind: "sentence", parts };
}

export function code(text: string): Phrase {
  return { code: text };
}

export function listing(lines: readonly string[]): Paragraph {
  return { kind: "listing", lines: atMost(MAX_LISTED_LINES, lines) };
}

/** The first row is the heading. */
export function table(rows: readonly (readonly Phrase[])[]): Paragraph {
  return { kind: "table", rows };
}

/** The first items, and then a count of the rest. */
export function atMost(limit: number, items: readonly string[]): readonly string[] {
  if (items.length <= limit + 1) return items;
  return [...items.slice(0, limit), `… and ${items.length - limit} more`];
}

/** On one line, and cut at `limit` characters. */
export function shortened(text: string, limit: number): string {
  const characters = [...text.replace(/\s+/g, " ")];
  if (characters.length <= limit) return characters.join("");
  return `${characters.slice(0, limit - 1).join("")}…`;
}

/** As many of the first parts as fit in `limit` characters, and `…` if there are more. */
export function fitted(parts: readonly string[], limit: number, hasMore = false): string {
  for (let count = parts.length; count > 0; count--) {
    const isCut = hasMore || count < parts.length;
    const text = [...parts.slice(0, count), ...(isCut ? ["…"] : [])].join(", ");
    if (text.length <= limit) return text;
  }
  return shortened(parts.join(", "), limit);
}

export function toMarkdown(prose: Prose): string {
  return prose.map(paragraphToMarkdown).join("\n\n");
}

export function toPlainText(prose: Prose): string {
  return prose.map(paragraphToPlainText).join("\n\n");
}

function paragraphToMarkdown(paragraph: Paragraph): string {
  switch (paragraph.kind) {
    case "sentence":
      return paragraph.parts.map(phraseToMarkdown).join("");
    case "listing": {
      const text = paragraph.lines.join("\n");
      const fence = fenceFor(text, 3);
      return `${fence}text\n${text}\n${fence}`;
    }
    case "table": {
      const cell = (phrase: Phrase): string => phraseToMarkdown(phrase).replaceAll("|", "\\|");
      const [heading, ...rows] = paragraph.rows.map((row) => row.map(cell));
      const lines = [heading, heading.map(() => "---"), ...rows];
      return lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
    }
  }
}

function phraseToMarkdown(phrase: Phrase): string {
  const text = textOf(phrase).replace(/[\r\n]+/g, " ");
  if (typeof phrase === "string") return text.replace(/[\\`*_[\]<>&~#!$]/g, "\\$&");
  const fence = fenceFor(text, 1);
  return fence.length === 1 ? `\`${text}\`` : `${fence} ${text} ${fence}`;
}

/** More backticks than any run in `text`, so that the text can't close its own fence. */
function fenceFor(text: string, shortest: number): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), shortest));
}

function paragraphToPlainText(paragraph: Paragraph): string {
  switch (paragraph.kind) {
    case "sentence":
      return paragraph.parts.map(textOf).join("");
    case "listing":
      return paragraph.lines.map((line) => `  ${line}`).join("\n");
    case "table":
      return paragraph.rows
        .slice(1)
        .map((row) => row.map(textOf).join(": "))
        .join("\n");
  }
}

function textOf(phrase: Phrase): string {
  return typeof phrase === "string" ? phrase : phrase.code;
}
