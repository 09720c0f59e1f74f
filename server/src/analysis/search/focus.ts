/** Which parts of a program bear on the open checks. It is a guess, and only aims the search. */
import type { Task } from "../../semantics/task";
import { negate } from "../../syntax/build";
import type { CheckId } from "../../syntax/checks";
import type { Condition, Program, Statement } from "../../syntax/tree";
import { sourceName, type Variable } from "../../syntax/variables";
import { childrenOf, conjunctsOf } from "../../syntax/walk";
import { RESULT } from "../analysis";
import { ownReads, ownWrites } from "../quick/footprint";
import { bodiesOf } from "../sites";

/** Statements, and variables by their source names. */
export type Focus = ReadonlySet<Statement | string>;

type Node = Statement | Variable;

const STATEMENTS_PER_SLICE = 1000;

/** A backward slice that takes no note of the order of statements. */
export function* focusOn(program: Program, open: readonly CheckId[]): Task<Focus> {
  const needs = new Map<Node, Node[]>();
  const link = (from: Node, to: Node): void => {
    if (!needs.get(from)?.push(to)) needs.set(from, [to]);
  };
  const statements: Statement[] = bodiesOf(program);
  const loops = new Map<Statement, Statement>();
  for (const [position, statement] of statements.entries()) {
    if (position % STATEMENTS_PER_SLICE === STATEMENTS_PER_SLICE - 1) yield;
    for (const variable of ownWrites(statement)) link(variable, statement);
    const constrains = assumptionsOf(statement).length > 0;
    for (const variable of ownReads(statement)) {
      link(statement, variable);
      if (constrains) link(variable, statement);
    }
    const loop = statement.kind === "while" ? statement : loops.get(statement);
    if (loop && ["break", "continue", "return"].includes(statement.kind)) link(loop, statement);
    if (statement.kind === "call") {
      const { body, parameters } = program.procedures.get(statement.procedure)!;
      link(body, statement);
      for (const part of [RESULT, ...parameters.map((it) => it.variable)]) link(statement, part);
    }
    for (const child of childrenOf(statement)) {
      link(child, statement);
      if (loop) loops.set(child, loop);
      statements.push(child);
    }
  }
  const found = new Set<Node>(open.map(({ statement }) => statement));
  for (const node of found) for (const needed of needs.get(node) ?? []) found.add(needed);
  return new Set([...found].map((node) => (typeof node === "string" ? sourceName(node) : node)));
}

/** `if (b) halt` assumes as much as `assume(!b)`. */
export function assumptionsOf(statement: Statement): Condition[] {
  if (statement.kind === "assume") return conjunctsOf(statement.condition);
  const halts = statement.kind === "if" && statement.thenBranch.statements[0]?.kind === "halt";
  return halts ? conjunctsOf(negate(statement.condition)) : [];
}
