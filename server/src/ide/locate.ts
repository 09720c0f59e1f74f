/** From places in the text to the tree, and back. */
import type { Analysis, Moment, State } from "../analysis/analysis";
import { bodiesOf } from "../analysis/sites";
import { LineIndex } from "../syntax/lines";
import type { Block, Procedure, Program, Span, Statement } from "../syntax/tree";
import { childrenOf, statementsNear } from "../syntax/walk";
import { shortened } from "./prose";

/** A statement with a program point of its own. */
export type Step = Exclude<Statement, Block>;

const CHARACTERS_PER_STEP = 4000;

export function pointAt(offset: number): Span {
  return { start: offset, end: offset };
}

export function wholeText(program: Program): Span {
  return { start: 0, end: program.text.length };
}

/** Cuts a span into parts that each take about one step of a task to go through. */
export function* stretchesOf({ start, end }: Span): Iterable<Span> {
  for (let from = start; from < end; from += CHARACTERS_PER_STEP) {
    yield { start: from, end: Math.min(end, from + CHARACTERS_PER_STEP) };
  }
}

/** Ends count, since a cursor just after a name is on that name. */
export function touches(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

export function covers(span: Span, offset: number): boolean {
  return span.start <= offset && offset < span.end;
}

export function absolute(statement: Statement, { start, end }: Span): Span {
  return { start: statement.origin + start, end: statement.origin + end };
}

/** The block's statements, with those of plain inner blocks in their place. */
export function flattened(block: Block): Statement[] {
  return block.statements.flatMap((inner) => (inner.kind === "block" ? flattened(inner) : inner));
}

/** The statements and blocks that touch `span`, each before those that it holds. */
export function statementsTouching(program: Program, span: Span): Statement[] {
  const found: Statement[] = [];
  const visit = (statement: Statement): void => {
    if (!touches(statement, span)) return;
    found.push(statement);
    const children =
      statement.kind === "block" ? statementsNear(statement, span) : childrenOf(statement);
    children.forEach(visit);
  };
  bodiesOf(program).forEach(visit);
  return found;
}

export function stepsTouching(program: Program, span: Span): Step[] {
  return statementsTouching(program, span).filter((statement) => statement.kind !== "block");
}

/** The innermost written statement at `offset`. */
export function stepAt(program: Program, offset: number): Step | undefined {
  const steps = stepsTouching(program, pointAt(offset)).filter((step) => !step.implied);
  return narrowest(steps.filter((step) => covers(step, offset))) ?? narrowest(steps);
}

export function procedureAt(program: Program, offset: number): Procedure | undefined {
  return [...program.procedures.values()].find((procedure) => covers(procedure, offset));
}

/** When the statement's own expressions are evaluated. */
export function evaluationMoment(statement: Statement): Moment {
  return statement.kind === "while" ? "head" : "before";
}

export function evaluationState(analysis: Analysis, statement: Statement): State {
  return analysis.stateAt(statement, evaluationMoment(statement));
}

/** The part to point at: all of a simple statement, and the header of a compound one. */
export function headOf(statement: Statement): Span {
  const { start, end } = "header" in statement ? statement.header : statement;
  return { start, end };
}

/** The author's own words, fit for a message. */
export function excerpt(program: Program, span: Span): string {
  return shortened(program.text.slice(span.start, span.end), 60);
}

export function quote(program: Program, statement: Statement, node: Span): string {
  return excerpt(program, absolute(statement, node));
}

const lineIndexes = new WeakMap<Program, LineIndex>();

/** Counts from 1, as people do. */
export function lineNumber(program: Program, { start }: Span): number {
  const lines = lineIndexes.get(program) ?? new LineIndex(program.text);
  lineIndexes.set(program, lines);
  return lines.positionAt(start).line + 1;
}

export function lineAround(text: string, offset: number): Span {
  return spanAround(offset, (at) => /[^\r\n]/.test(text.charAt(at)));
}

export function spanAround(offset: number, belongs: (offset: number) => boolean): Span {
  let [start, end] = [offset, offset];
  while (belongs(start - 1)) start--;
  while (belongs(end)) end++;
  return { start, end };
}

/** Where a remark on the statement goes: after its semicolon, or on its keyword's line. */
export function remarkOffset(text: string, statement: Statement): number {
  if (!("header" in statement)) return statement.end + (text[statement.end] === ";" ? 1 : 0);
  const { keyword, header } = statement;
  const firstLine = /^[^\r\n]*/.exec(text.slice(keyword.start, header.end))![0];
  return keyword.start + firstLine.trimEnd().length;
}

function narrowest<T extends Span>(spans: readonly T[]): T | undefined {
  return spans.toSorted((a, b) => a.end - a.start - (b.end - b.start))[0];
}
