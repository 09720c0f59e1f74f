/** Tables for a terminal, a Markdown file or a LaTeX document. Users' text stays text in each. */
import { printable } from "../syntax/printable";
import { sentence, table, toMarkdown } from "./prose";

export interface Table {
  readonly title: string;
  /** The first row is the heading. */
  readonly rows: readonly (readonly string[])[];
  readonly notes: readonly string[];
}

/** One result, for people and for programs. */
export interface Report {
  readonly table: Table;
  readonly json: object;
}

export const TABLE_FORMATS = { text: toText, markdown: toMarkdownTable, latex: toLatex } as const;

export function readableSet(items: readonly string[]): string {
  return items.length === 0 ? "∅" : `{${items.join(", ")}}`;
}

function toText({ title, rows, notes }: Table): string {
  const [heading, ...body] = rows;
  const widths = heading.map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, widthOf(row[column])), 0),
  );
  const line = (row: readonly string[]): string =>
    row
      .map((cell, column) => printable(cell) + " ".repeat(widths[column] - widthOf(cell)))
      .join("  ")
      .trimEnd();
  const lines = [heading, widths.map((width) => "─".repeat(width)), ...body].map(line);
  return paragraphs([printable(title), lines.join("\n"), notes.join("\n")]);
}

function toMarkdownTable({ title, rows, notes }: Table): string {
  return paragraphs([
    toMarkdown([sentence(title), table(rows), ...notes.map((note) => sentence(note))]),
  ]);
}

/** Needs no package. */
function toLatex({ title, rows, notes }: Table): string {
  const [heading, ...body] = rows.map((row) => `${row.map(escapeLatex).join(" & ")} \\\\`);
  const lines = [
    `% ${printable(title)}`,
    `\\begin{tabular}{${"l".repeat(rows[0].length)}}`,
    "\\hline",
    heading,
    "\\hline",
    // After `\\`, LaTeX would take a leading `[` or `*` for an argument.
    ...body.map((row) => (/^[[*]/.test(row) ? `{}${row}` : row)),
    "\\hline",
    "\\end{tabular}",
  ];
  return paragraphs([lines.join("\n"), ...notes.map(escapeLatex)]);
}

const LATEX_TEXT: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "…": "\\ldots{}",
};

const LATEX_MATH: Readonly<Record<string, string>> = {
  ...{ "<": "<", ">": ">", "|": "|", "-": "-", "−": "-", "·": "\\cdot", "×": "\\times" },
  ...{ "≤": "\\leq", "≥": "\\geq", "≠": "\\neq", "≡": "\\equiv", "≢": "\\not\\equiv" },
  ...{ "∧": "\\land", "∨": "\\lor", "¬": "\\lnot", "∀": "\\forall", "∃": "\\exists" },
  ...{ "∈": "\\in", "∅": "\\emptyset", "∪": "\\cup", "∞": "\\infty", ℤ: "\\mathbf{Z}" },
  ...{ "⊤": "\\top", "⊥": "\\bot", "∇": "\\nabla", Δ: "\\Delta", "²": "{}^2", "³": "{}^3" },
};

const GREEK =
  "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi  pi rho varsigma sigma tau upsilon varphi chi psi omega";

function escapeLatex(text: string): string {
  const escape = (character: string): string => {
    const greek = GREEK.split(" ")[character.codePointAt(0)! - "α".codePointAt(0)!];
    const math = LATEX_MATH[character] ?? (greek ? `\\${greek}` : undefined);
    if (math) return `\\(${math}\\)`;
    return LATEX_TEXT[character] ?? ("{}$&#%_".includes(character) ? `\\${character}` : character);
  };
  return printable(text).replace(/(?<=\p{L})-(?=\p{L})|([^a-zA-Z0-9 ])/gu, (match, special) =>
    special ? escape(match) : match,
  );
}

function widthOf(text: string): number {
  return [...text].length;
}

function paragraphs(texts: readonly string[]): string {
  return `${texts.filter((text) => text !== "").join("\n\n")}\n`;
}
