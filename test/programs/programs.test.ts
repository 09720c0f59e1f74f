/**
 * Runs the annotated programs beside this file. A comment names the verdicts of its line's checks,
 * leaving out proved divisions and indices, or gives the invariant of its line's loop.
 */
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { analyze } from "../../server/src/analysis/session";
import { printFacts } from "../../server/src/syntax/print";
import { visitStatements } from "../../server/src/syntax/walk";
import { assertSound } from "../support/soundness";

const VERDICT = /\b(proved|refuted|failsIfReached|unknown|unreachable)\b/g;

function checkProgram(text: string) {
  const analysis = analyze(text);
  const { program } = analysis;
  assert.deepEqual([...program.errors, ...program.warnings, ...analysis.optionProblems], []);
  const remarks = text.split("\n").map((line) => /\S\s+\/\/ ([^(]*.*)/.exec(line)?.[1] ?? "");
  const lineOf = (offset: number) => text.slice(0, offset).split("\n").length;

  const expected = remarks.flatMap((remark, index) =>
    (remark.match(VERDICT) ?? []).map((verdict) => `${index + 1}: ${verdict}`),
  );
  const actual = analysis
    .checks()
    .filter(({ site, verdict }) => site.kind === "assertion" || verdict !== "proved")
    .map(({ span, verdict }) => `${lineOf(span.start)}: ${verdict}`);
  assert.deepEqual(actual, expected);

  for (const { body } of [program, ...program.procedures.values()]) {
    visitStatements(body, (statement) => {
      const invariant = /^invariant: (.*)/.exec(remarks[lineOf(statement.start) - 1])?.[1];
      if (statement.kind !== "while" || invariant === undefined) return;
      assert.equal(printFacts(analysis.stateAt(statement, "head").facts()), invariant);
    });
  }
  assertSound(text, analysis);
}

suite("annotated programs", () => {
  for (const name of fs.readdirSync(__dirname).filter((file) => file.endsWith(".while"))) {
    test(name, () => checkProgram(fs.readFileSync(path.join(__dirname, name), "utf8")));
  }
});
