import assert from "node:assert/strict";
import type { Region } from "../../server/src/analysis/deep/region";
import { type CheckId, checkSitesOf } from "../../server/src/syntax/checks";
import { parse } from "../../server/src/syntax/parser";
import type { Program, Statement } from "../../server/src/syntax/tree";
import { visitStatements } from "../../server/src/syntax/walk";

/** A program, as one region. */
export function whole(text: string) {
  const program = parse(text);
  assert.deepEqual(program.errors, []);
  const checks: CheckId[] = statementsOf(program).flatMap((statement) =>
    checkSitesOf(statement).map((_, index) => ({ statement, index })),
  );
  return { program, region: regionOf(program), checks };
}

export function regionOf(program: Program): Region {
  return {
    statements: program.body.statements,
    entry: [],
    ignored: new Set(),
    procedures: program.procedures,
    ownsProcedures: true,
    initial: "any",
  };
}

export function statementsOf(program: Program): Statement[] {
  const statements: Statement[] = [];
  for (const { body } of [...program.procedures.values(), program]) {
    visitStatements(body, (statement) => statements.push(statement));
  }
  return statements;
}
