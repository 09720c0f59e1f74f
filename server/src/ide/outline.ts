/** The shape of a file: its symbols and its folds. */
import type { Task } from "../semantics/task";
import type { Procedure, Program, Span, Statement } from "../syntax/tree";
import { isGlobal, sourceName } from "../syntax/variables";
import { childrenOf } from "../syntax/walk";
import { covers, excerpt, lineNumber, stepsTouching, wholeText } from "./locate";
import { allMentions, type Mention } from "./mentions";
import { signatureOf } from "./signature";

export interface OutlineSymbol extends Span {
  readonly name: string;
  readonly kind: Mention["kind"] | "loop";
  readonly detail?: string;
  readonly nameSpan: Span;
  readonly children: readonly OutlineSymbol[];
}

/** Procedures, loops, and each variable where it is first given a value. */
export function* symbolsOf(program: Program): Task<OutlineSymbol[]> {
  const procedures = [...program.procedures.values()];
  const definitions = new Map<string, Mention>();
  for (const mention of yield* allMentions(program)) {
    const defines = mention.role !== "read" && mention.kind !== "procedure";
    if (defines && mention.statement?.kind !== "broken" && !definitions.has(mention.symbol)) {
      definitions.set(mention.symbol, mention);
    }
  }
  const variablesWhere = (belongs: (mention: Mention) => boolean): OutlineSymbol[] =>
    [...definitions.values()].filter(belongs).map(variableSymbol);
  const isLocalOf = (procedure: Procedure, { symbol, start }: Mention): boolean =>
    !isGlobal(symbol) && covers(procedure, start);
  return inOrder([
    ...variablesWhere((mention) => !procedures.some((procedure) => isLocalOf(procedure, mention))),
    ...loopsIn(program, program.body),
    ...procedures.map((procedure): OutlineSymbol => {
      const { start, end, name, nameSpan, body } = procedure;
      const locals = variablesWhere((mention) => isLocalOf(procedure, mention));
      const children = inOrder([...locals, ...loopsIn(program, body)]);
      return {
        start,
        end,
        name,
        nameSpan,
        kind: "procedure",
        detail: signatureOf(procedure).label,
        children,
      };
    }),
  ]);
}

export interface Fold {
  /** From 0; the first line stays visible. */
  readonly startLine: number;
  readonly endLine: number;
  readonly kind?: "comment";
}

/** A body folds up to its last statement, so that its closer or `else` stays in view. */
export function foldsOf(program: Program): Fold[] {
  const lineAt = (start: number): number => lineNumber(program, { start, end: start }) - 1;
  const fold = (start: number, body: Statement): Fold => {
    const closerLine = lineAt(body.end);
    const last = childrenOf(body).at(-1);
    return {
      startLine: lineAt(start),
      endLine: Math.max(last ? lineAt(last.end) : 0, closerLine - 1),
    };
  };
  const folds = [...program.procedures.values()].map(({ start, body }) => fold(start, body));
  for (const step of stepsTouching(program, wholeText(program))) {
    if (step.kind === "while") folds.push(fold(step.keyword.start, step.body));
    if (step.kind !== "if" || step.implied) continue;
    folds.push(fold(step.keyword.start, step.thenBranch));
    const [first, ...others] = step.elseBranch.statements;
    if (
      !first ||
      (first.kind === "if" && others.length === 0 && first.start === step.elseBranch.start)
    )
      continue;
    const beforeElse = program.text.slice(step.thenBranch.end, first.start).search(/\belse\b/i);
    folds.push(fold(step.thenBranch.end + Math.max(0, beforeElse), step.elseBranch));
  }
  return [...folds, ...commentFolds(program, lineAt)]
    .filter(({ startLine, endLine }) => startLine < endLine)
    .sort((a, b) => a.startLine - b.startLine);
}

function variableSymbol({ start, end, kind, symbol }: Mention): OutlineSymbol {
  return { start, end, name: sourceName(symbol), kind, nameSpan: { start, end }, children: [] };
}

function loopsIn(program: Program, statement: Statement): OutlineSymbol[] {
  const children = childrenOf(statement).flatMap((child) => loopsIn(program, child));
  if (statement.kind !== "while") return children;
  const { start, end, header, keyword } = statement;
  const name = excerpt(program, header).replace(/\s*(\{|\bdo)$/i, "");
  return [
    { start: Math.min(start, keyword.start), end, name, kind: "loop", nameSpan: keyword, children },
  ];
}

/** Comments that fill neighbouring lines fold as one. */
function commentFolds({ comments, text }: Program, lineAt: (offset: number) => number): Fold[] {
  const runs: { start: number; end: number }[] = [];
  for (const { start, end } of comments) {
    const last = runs.at(-1);
    if (last && /^[ \t]*(\r\n?|\n)[ \t]*$/.test(text.slice(last.end, start))) last.end = end;
    else runs.push({ start, end });
  }
  return runs.map(({ start, end }) => ({
    startLine: lineAt(start),
    endLine: lineAt(end),
    kind: "comment",
  }));
}

function inOrder(symbols: OutlineSymbol[]): OutlineSymbol[] {
  return symbols.sort((a, b) => a.start - b.start);
}
