import type { Edit, Fix, Problem, Span } from "./tree";

export function syntaxError(where: Span, message: string, ...fixes: Fix[]): Problem {
  const { start, end } = where;
  return { code: "syntax", message, start, end, ...(fixes.length > 0 && { fixes }) };
}

export function replacement(where: Span, text: string): Fix {
  const title = `Write ${quote(text)}`;
  return { title, edits: [{ start: where.start, end: where.end, text }] };
}

export function removal(where: Span, text: string): Fix {
  const title = /\p{C}/u.test(text) ? "Remove it" : `Remove ${quote(text)}`;
  return { title, edits: [{ start: where.start, end: where.end, text: "" }] };
}

export function insertion(offset: number, text: string): Fix {
  return { title: `Insert \`${text.trim()}\``, edits: [insert(offset, text)] };
}

export function insert(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

/** Source text for a message: on one line, short, and between backticks. */
export function quote(source: string): string {
  const line = source.slice(0, 200).replace(/[\s`\p{Cc}]+/gu, " ");
  return `\`${line.length > 40 ? `${line.slice(0, 39)}…` : line}\``;
}

/** Messages and fixes say `:=`; this one says `=`. */
export function withPlainEquals(problem: Problem): Problem {
  return JSON.parse(JSON.stringify(problem).replaceAll(":=", "=")) as Problem;
}
