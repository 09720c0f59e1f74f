import assert from "node:assert/strict";
import fc from "fast-check";
import { decode } from "../../server/src/syntax/decode";
import { format } from "../../server/src/syntax/format";
import { parse, Parser } from "../../server/src/syntax/parser";
import { tokensOf } from "../../server/src/syntax/tokens";
import type { Program, Span, Statement } from "../../server/src/syntax/tree";
import { childrenOf, formulasOf, visitNodes } from "../../server/src/syntax/walk";
import { propertySettings } from "../support/property";
import { randomPrograms } from "../support/random-programs";
import { randomTexts } from "./spellings";
import { sketch, sketchProgram } from "./support";

const SNIPPETS = [
  ...'{ } ( ) [ ] ; , : := = % # // /* */ (* *) -- ++ * ? ^ .. " 1 x a f 😀'.split(" "),
  ..."if then else elif fi while do od end begin for to repeat until proc is res int array".split(
    " ",
  ),
  ...[
    "\n",
    "\r",
    "\n% ",
    "int x;",
    "array x[1];",
    "input := 1;",
    "return;",
    "break;",
    "proc f(a) {",
    "program p",
    "main()",
  ],
];

const soup = fc
  .array(fc.constantFrom(...SNIPPETS), { maxLength: 12 })
  .map((parts) => parts.join(" "));
const programs = fc.oneof(randomTexts, randomPrograms({ arrays: true, procedures: true }), soup);
const place = fc.noBias(fc.nat(9999));
const edits = fc.tuple(
  fc.constantFrom("delete", "swap", "insert", "type"),
  place,
  fc.constantFrom(...SNIPPETS),
);

/** A smaller program would take its edits at other places, so shrinking is slow and seldom helps. */
const unshrunk = (runs: number) => ({ ...propertySettings(runs), endOnFailure: true });

function edited(text: string, [kind, where, snippet]: [string, number, string]): string {
  const tokens = text.match(/\s*(?:\w+|\S)|\s+/gu) ?? [""];
  const index = where % tokens.length;
  const offset = where % (text.length + 1);
  if (kind === "type") return text.slice(0, offset) + snippet + text.slice(offset);
  if (kind === "swap") tokens.splice(index, 2, ...tokens.slice(index, index + 2).reverse());
  else if (kind === "delete") tokens.splice(index, 1);
  else tokens.splice(index, 0, ` ${snippet} `);
  return tokens.join("");
}

function checkSurvives(text: string): void {
  const program = parse(text);
  const inside = ({ start, end }: Span, outer: Span = { start: 0, end: text.length }, origin = 0) =>
    assert.ok(outer.start <= origin + start && start <= end && origin + end <= outer.end, text);
  for (const problem of [...program.errors, ...program.warnings]) {
    assert.doesNotMatch(problem.message, /undefined|\$0/);
    const fixes = problem.fixes?.flatMap((fix) => fix.edits) ?? [];
    for (const span of [problem, ...(problem.related ?? []), ...fixes]) inside(span);
  }
  let isDoubtful = program.guessedFrom !== undefined;
  const visit = (statement: Statement, outer?: Span) => {
    inside(statement, outer);
    isDoubtful ||= statement.kind === "broken";
    for (const formula of formulasOf(statement))
      visitNodes(formula, (node) => inside(node, statement, statement.origin));
    for (const child of childrenOf(statement)) visit(child, statement);
  };
  visit(program.body);
  for (const procedure of program.procedures.values()) visit(procedure.body, procedure);
  assert.ok(!isDoubtful || program.errors.length > 0, text);
  [...program.comments, ...tokensOf(program, { start: 0, end: text.length })].forEach((span) =>
    inside(span),
  );
  const formatted = format(text, "  ");
  if (formatted !== text)
    assert.equal(sketchProgram(parse(formatted)), sketchProgram(program), text);
}

suite("the parser takes any text, and its ranges lie inside it", () => {
  test("tokens deleted, swapped and inserted", () => {
    const mangled = fc
      .tuple(programs, fc.array(edits, { minLength: 1, maxLength: 4 }))
      .map(([text, steps]) => steps.reduce(edited, text));
    fc.assert(fc.property(mangled, checkSurvives), unshrunk(60));
  });

  test("every prefix of a program", () => {
    const text = `% sum\nproc f(val a, res r) is r := a[0] end;\narray a[2]; /* é */\nfor (int i = 0; i < 2; i++) { a[i] += [0; 9]; }\nrepeat [call f(a, x)]^1 until ¬(x ≥ 1);\nif x = 1 then assert(forall k in 0..1: a[k] > 0) else skip fi`;
    assert.deepEqual(parse(text).errors, []);
    for (let length = 0; length < text.length; length++) checkSurvives(text.slice(0, length));
  });

  test("keywords and symbols in any order", () => {
    fc.assert(fc.property(soup, checkSurvives), propertySettings(200));
  });

  test("random bytes", () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 200, size: "max" }).map(decode), checkSurvives),
      propertySettings(40),
    );
  });
});

suite("parsing after edits", () => {
  /** All but the identity of contents. */
  const plain = (program: Program) =>
    JSON.stringify({ ...program, procedures: [...program.procedures] }, (key, value) =>
      key === "content" ? undefined : typeof value === "bigint" ? `${value}n` : value,
    );

  test("gives what a fresh parse gives, and never one content to two trees", () => {
    const agrees = (first: string, steps: [string, number, string][]) => {
      const parser = new Parser();
      const trees = new Map<unknown, string>();
      const record = (statement: Statement) => {
        const tree = sketch(statement);
        assert.equal(trees.get(statement.content) ?? tree, tree);
        trees.set(statement.content, tree);
        childrenOf(statement).forEach(record);
      };
      const versions = [first];
      for (const step of steps) versions.push(edited(versions.at(-1)!, step));
      for (const text of [...versions, ...versions.toReversed()]) {
        const program = parser.parse(text);
        assert.equal(plain(program), plain(parse(text)), JSON.stringify(versions));
        [program, ...program.procedures.values()].forEach(({ body }) => record(body));
      }
    };
    fc.assert(
      fc.property(programs, fc.array(edits, { minLength: 1, maxLength: 4 }), agrees),
      unshrunk(30),
    );
  });
});
