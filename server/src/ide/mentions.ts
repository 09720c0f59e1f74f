/** Where the text names a variable, an array or a procedure. */
import type { Task } from "../semantics/task";
import type { Name, Procedure, Program, Span, Statement } from "../syntax/tree";
import { sourceName, type Variable } from "../syntax/variables";
import { nodesIn } from "../syntax/walk";
import {
  absolute,
  covers,
  pointAt,
  stepsTouching,
  stretchesOf,
  touches,
  wholeText,
  type Step,
} from "./locate";

export interface Mention extends Span {
  readonly kind: "integer" | "array" | "procedure";
  /** The resolved variable, or the procedure's name. */
  readonly symbol: Variable;
  readonly role: "read" | "write" | "declaration";
  /** Missing in a procedure's header. */
  readonly statement?: Step;
}

const mentionsByProgram = new WeakMap<Program, readonly Mention[]>();

/** Editors ask for these after every edit, so a large file's are gathered a stretch at a time. */
export function* allMentions(program: Program): Task<readonly Mention[]> {
  const known = mentionsByProgram.get(program);
  if (known) return known;
  const all: Mention[] = [];
  for (const stretch of stretchesOf(wholeText(program))) {
    all.push(...mentionsIn(program, stretch).filter((mention) => covers(stretch, mention.start)));
    yield;
  }
  mentionsByProgram.set(program, all);
  return all;
}

/** Those that touch `span`, in source order, one for each place. */
export function mentionsIn(program: Program, span: Span): Mention[] {
  const headers = [...program.procedures.values()].filter(({ header }) => touches(header, span));
  const steps = stepsTouching(program, span);
  const byPlace = new Map<number, Mention>();
  for (const mention of [...headers.flatMap(headerMentions), ...steps.flatMap(mentionsOf)]) {
    // `x += 1` and `for … to` mention a variable more often than their text does.
    const isWritten = program.text.slice(mention.start, mention.end) === sourceName(mention.symbol);
    if (isWritten && touches(mention, span) && !byPlace.has(mention.start)) {
      byPlace.set(mention.start, mention);
    }
  }
  return [...byPlace.values()].sort((a, b) => a.start - b.start);
}

export function mentionAt(program: Program, offset: number): Mention | undefined {
  const mentions = mentionsIn(program, pointAt(offset));
  return mentions.find((mention) => covers(mention, offset)) ?? mentions[0];
}

/** The statement's own mentions, its target first. */
export function mentionsOf(statement: Step): Mention[] {
  const mentions: Mention[] = [];
  const add = (name: Name, kind: Mention["kind"], role: Mention["role"]): void => {
    const { start, end } = absolute(statement, name);
    mentions.push({ start, end, kind, role, symbol: name.variable, statement });
  };
  addTargets(statement, add);
  for (const node of nodesIn(statement)) {
    const isTarget = statement.kind === "assignCell" && node === statement.target;
    if (node.kind === "variable") add(node, "integer", "read");
    else if ("array" in node && !isTarget) add(node.array, "array", "read");
    else if (node.kind === "quantified") add(node.bound, "integer", "declaration");
    else if (node.kind === "unreadable")
      for (const name of node.names) add(name, "integer", "read");
  }
  return mentions;
}

function addTargets(
  statement: Statement,
  add: (name: Name, kind: Mention["kind"], role: Mention["role"]) => void,
): void {
  switch (statement.kind) {
    case "assign":
      return add(statement.target, "integer", statement.declares ? "declaration" : "write");
    case "assignCell":
      return add(statement.target.array, "array", "write");
    case "declare":
      return add(statement.target, "integer", "declaration");
    case "declareArray":
      return add(statement.target, "array", "declaration");
    case "broken":
      return statement.names.forEach((name) => add(name, "integer", "write"));
    case "call":
      if (statement.target) add(statement.target, "integer", "write");
      add({ ...statement.procedureSpan, variable: statement.procedure }, "procedure", "read");
      for (const argument of statement.args) {
        if (argument.kind === "array") add(argument, "array", "read");
      }
  }
}

function headerMentions({ name, nameSpan, parameters }: Procedure): Mention[] {
  const role = "declaration";
  return [
    { ...nameSpan, kind: "procedure", symbol: name, role },
    ...parameters.map(({ start, end, variable, isArray }): Mention => {
      return { start, end, kind: isArray ? "array" : "integer", symbol: variable, role };
    }),
  ];
}
