/** Assignments whose value nothing reads, and their removal. */
import type { Analysis } from "../../analysis/analysis";
import { bodiesOf } from "../../analysis/sites";
import { liveVariables } from "../../dataflow/analyses";
import { intersection } from "../../dataflow/bitset";
import { forEachNode, type Flow } from "../../dataflow/flow";
import { solveSets } from "../../dataflow/gen-kill";
import type { Task } from "../../semantics/task";
import type { Assign, Edit, Fix, Statement } from "../../syntax/tree";
import { isGlobal, sourceName } from "../../syntax/variables";
import { childrenOf, nodesIn, visitStatements } from "../../syntax/walk";
import { headOf, lineAround } from "../locate";
import type { Diagnostic } from "../results";

/**
 * The globals' final values are what a program computes, so here they are live at its end.
 * Otherwise the last assignment to each result would be faded.
 */
export function* deadAssignmentsIn(analysis: Analysis, flow: Flow): Task<Diagnostic[]> {
  const { program } = flow;
  if (program.guessedFrom !== undefined) return [];
  const live = yield* solveSets(flow, liveVariables(flow, flow.globals));
  const dead: Assign[] = [];
  yield* forEachNode(flow, (node) => {
    const { statement } = node;
    if (statement?.kind !== "assign" || statement.implied) return;
    if (!intersection(live.kill(node), live.exit(node))) dead.push(statement);
  });
  const alone = dead.length > 0 ? soleStatements(flow) : new Set();
  const diagnostics: Diagnostic[] = [];
  for (const statement of dead) {
    // Unreachable code is faded already, for a better reason.
    if (!analysis.stateAt(statement, "before").isReachable) continue;
    const fixes = isRemovable(analysis, statement)
      ? [removal(program.text, statement, alone.has(statement))]
      : undefined;
    diagnostics.push({
      ...headOf(statement),
      code: "dead-assignment",
      message: messageFor(statement),
      severity: "hint",
      faded: true,
      fixes,
    });
    yield;
  }
  return diagnostics;
}

function messageFor({ target }: Assign): string {
  const reason = isGlobal(target.variable) ? "is overwritten before it is read" : "is never read";
  return `Dead assignment: this value of ${sourceName(target.variable)} ${reason}.`;
}

/** A `rand` may drop the run, or stand for a `read` that uses up an input. */
function isRemovable(analysis: Analysis, statement: Assign): boolean {
  if (nodesIn(statement).some(({ kind }) => kind === "random")) return false;
  const checks = analysis.checks(statement).filter((check) => check.statement === statement);
  return checks.every(({ verdict }) => verdict === "proved");
}

function removal(text: string, statement: Assign, isAlone: boolean): Fix {
  if (statement.declares) {
    const start = statement.origin + statement.target.end;
    const type = /^\s*:\s*\p{L}+/u.exec(text.slice(start, statement.end))?.[0] ?? "";
    const ending = text[statement.end - 1] === ";" ? ";" : "";
    const edit = { start, end: statement.end, text: type + ending };
    return { title: "Remove the unused initial value", edits: [edit] };
  }
  const edit = (isAlone ? undefined : deletion(text, statement)) ?? skipping(text, statement);
  return { title: "Remove the dead assignment", edits: [edit] };
}

/** Undefined where the statement is part of something else, such as a `for` header. */
function deletion(text: string, { start, end }: Statement): Edit | undefined {
  const line = { start: lineAround(text, start).start, end: lineAround(text, end).end };
  const before = text.slice(line.start, start);
  const trail = /^[ \t]*;?[ \t]*/.exec(text.slice(end, line.end))![0];
  const after = text.slice(end + trail.length, line.end);
  if (/(\(|,)\s*$/.test(text.slice(Math.max(0, start - 80), start)) || /^[),]/.test(after)) {
    return undefined;
  }
  if (before.trim() === "" && after === "") {
    const lineBreak = /^\r?\n|^\r/.exec(text.slice(line.end, line.end + 2))?.[0] ?? "";
    return { start: line.start, end: line.end + lineBreak.length, text: "" };
  }
  return { start, end: end + trail.length, text: "" };
}

function skipping(text: string, { start, end }: Statement): Edit {
  return { start, end, text: text[end - 1] === ";" ? "skip;" : "skip" };
}

/** Deleting one of these could leave a loop or a branch to take the next statement for its own. */
function soleStatements({ program }: Flow): Set<Statement> {
  const found = new Set<Statement>();
  const inspect = (block: Statement): void => {
    const inner = childrenOf(block);
    if (inner.length === 1) found.add(inner[0]);
    for (const child of inner) if (child.kind === "block") inspect(child);
  };
  for (const body of bodiesOf(program)) {
    inspect(body);
    visitStatements(body, (statement) => childrenOf(statement).forEach(inspect));
  }
  return found;
}
