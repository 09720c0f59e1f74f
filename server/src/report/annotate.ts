/** The source with its results as comments. It reads back as the same program. */
import type { Analysis, Check } from "../analysis/analysis";
import { witnessInWords } from "../ide/verdicts";
import { LineIndex } from "../syntax/lines";
import { printFacts } from "../syntax/print";
import type { Program, Span } from "../syntax/tree";
import { invariantsOf, statesOf, stepsOf } from "./build";

/** Our own comments have two marks, so that annotating again replaces them and no others. */
const MARK = "//> ";

export function annotated(analysis: Analysis, withStates: boolean): string {
  const { text } = analysis.program;
  const lines = new LineIndex(text);
  const notes = notesByLine(analysis, lines, withStates);
  const closingComments = commentsAtLineEnds(analysis.program, lines);
  const lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const output: string[] = [];
  for (let line = 0; line < lines.lineCount; line++) {
    const { start, end } = lines.lineSpan(line);
    const from = closingComments.get(line)?.start ?? end;
    output.push(...withNote(text.slice(start, from), text.slice(from, end), notes.get(line)));
  }
  if (output.at(-1) === "") output.pop();
  const final = `${MARK}at the end: ${printFacts(analysis.finalState().facts())}`;
  return [...output, final, ""].join(lineBreak);
}

/** The lines that stand for one, which is split before the comment that ends it. */
function withNote(code: string, comment: string, notes: readonly string[] | undefined): string[] {
  const note = notes && `  ${MARK}${notes.join("; ")}`;
  if (comment !== "" && !/^(\/\/|#)/.test(comment)) {
    // After any other comment, the note might be part of it or end it.
    return note ? [code.trimEnd() + note, /^\s*/.exec(code)![0] + comment] : [code + comment];
  }
  const [kept, oldNote] = comment.split(MARK);
  if (!note && oldNote === undefined) return [code + comment];
  const line = (code + kept).trimEnd() + (note ?? "");
  return line === "" ? [] : [line];
}

function notesByLine(
  analysis: Analysis,
  lines: LineIndex,
  withStates: boolean,
): Map<number, string[]> {
  const notes = new Map<number, string[]>();
  const add = (offset: number, note: string): void => {
    const { line } = lines.positionAt(offset);
    if (!notes.get(line)?.push(note)) notes.set(line, [note]);
  };
  const steps = stepsOf(analysis.program);
  const invariantOf = invariantsOf(analysis);
  for (const step of steps) {
    if (step.kind === "while")
      add(step.keyword.start, `invariant: ${printFacts(invariantOf(step))}`);
  }
  for (const check of analysis.checks()) add(check.span.start, verdictNote(check));
  const stateAt = statesOf(analysis);
  for (const step of withStates ? steps : []) {
    if ("header" in step) continue;
    add(step.end, `after: ${printFacts(stateAt(step, "after"))}`);
  }
  return notes;
}

function verdictNote({ site, verdict, counterexample }: Check): string {
  const given = counterexample && witnessInWords(counterexample.witness);
  return `${site.kind === "assertion" ? "" : `${site.kind} `}${verdict}${given ? ` by ${given}` : ""}`;
}

/** For each line, the comment that starts on it and runs to its end or beyond. */
function commentsAtLineEnds({ comments }: Program, lines: LineIndex): Map<number, Span> {
  const closing = new Map<number, Span>();
  for (const comment of comments) {
    const { line } = lines.positionAt(comment.start);
    if (comment.end >= lines.lineSpan(line).end) closing.set(line, comment);
  }
  return closing;
}
