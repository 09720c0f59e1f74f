/** Completion: the names in scope, and the words of the brace spelling. */
import type { Task } from "../semantics/task";
import type { Program } from "../syntax/tree";
import { isGlobal, sourceName } from "../syntax/variables";
import { pointAt, procedureAt, statementsTouching, touches } from "./locate";
import { allMentions } from "./mentions";
import { BUILT_INS, signatureOf } from "./signature";

export interface Completion {
  readonly label: string;
  readonly kind: "variable" | "function" | "keyword";
  readonly detail?: string;
}

const KEYWORDS =
  "if else while break continue halt skip true false array forall exists in proc call return";

export function* completionsAt(program: Program, offset: number): Task<Completion[]> {
  if (isInComment(program, offset)) return [];
  const all: Completion[] = [
    ...(yield* variablesInScope(program, offset)),
    ...[...program.procedures.values()].map((procedure): Completion => {
      return { label: procedure.name, kind: "function", detail: signatureOf(procedure).label };
    }),
    ...[...BUILT_INS].map(([label, { label: detail }]): Completion => ({
      label,
      kind: "function",
      detail,
    })),
    ...KEYWORDS.split(" ").map((label): Completion => ({ label, kind: "keyword" })),
  ];
  const labels = new Set<string>();
  return all.filter(({ label }) => !labels.has(label) && labels.add(label));
}

function* variablesInScope(program: Program, offset: number): Task<Completion[]> {
  const cursor = pointAt(offset);
  const around = statementsTouching(program, cursor);
  const locals = new Set([
    ...around.flatMap((statement) => (statement.kind === "block" ? statement.locals : [])),
    ...(procedureAt(program, offset)?.parameters ?? []).map(({ variable }) => variable),
  ]);
  return (yield* allMentions(program))
    .filter((mention) => {
      const { kind, symbol, statement, start } = mention;
      // The word being typed is no name yet, and broken text may hold any word.
      if (kind === "procedure" || touches(mention, cursor) || statement?.kind === "broken")
        return false;
      return (
        isGlobal(symbol) || (start < offset && (locals.has(symbol) || around.at(-1) === statement))
      );
    })
    .map(({ kind, symbol }) => ({ label: sourceName(symbol), kind: "variable", detail: kind }));
}

function isInComment({ comments, text }: Program, offset: number): boolean {
  return comments.some(({ start, end }) => {
    const isClosed = /(\*[/)]|.%)$/s.test(text.slice(Math.max(start, end - 2), end));
    return start < offset && offset < end + (isClosed ? 0 : 1);
  });
}
