import assert from "node:assert/strict";
import { beyondLimit, LIMITS } from "../../server/src/syntax/limits";
import { parse } from "../../server/src/syntax/parser";
import { complaints } from "./support";

const nested = (depth: number, inner: string) =>
  "while (?) {\n".repeat(depth) + inner + "}\n".repeat(depth);
const sum = (operators: number) => `x := 1${"+x".repeat(operators)};`;

/** Each makes a text of exactly the given size. */
const TEXTS: [keyof typeof LIMITS, string, (size: number) => string][] = [
  ["fileSize", "characters", (size) => `//${" ".repeat(size - 2)}`],
  ["nesting", "loops around the longest sum", (size) => nested(size, sum(LIMITS.operators))],
  ["nesting", "cases of `else if`", (size) => `${"if (?) skip; else ".repeat(size)}skip`],
  ["operators", "terms", sum],
  ["operators", "negations", (size) => `assert ${"!".repeat(size)}true`],
  ["brackets", "parentheses", (size) => `x := ${"(".repeat(size)}1${")".repeat(size)}`],
  ["brackets", "quantifiers", (size) => `assert ${"forall k in 0..1: ".repeat(size)}true`],
  ["digits", "digits", (size) => `x := ${"9".repeat(size)}`],
];

/** Reading these at their bound takes seconds, and most of a gigabyte. */
const LARGE_TEXTS: typeof TEXTS = [
  ["statements", "statements", (size) => "x++;".repeat(size)],
  [
    "tokens",
    "tokens",
    (size) => `x := 1${"+x".repeat(498)};`.repeat(size / 1000) + ";".repeat(size % 1000),
  ],
];

suite("limits", () => {
  const { LARGE } = process.env;
  for (const [limit, what, textOf] of LARGE ? [...TEXTS, ...LARGE_TEXTS] : TEXTS) {
    test(`${LIMITS[limit]} ${what} are read, and one more is refused`, () => {
      assert.deepEqual(complaints(parse(textOf(LIMITS[limit]))), []);
      assert.deepEqual(complaints(parse(textOf(LIMITS[limit] + 1))), [beyondLimit(limit)]);
    });
  }

  test("a statement that never ends is refused, and the rest is left unread", () => {
    const program = parse(`skip; ${"x ".repeat(LIMITS.statement + 1)}\nskip`);
    assert.deepEqual([complaints(program), program.guessedFrom], [[beyondLimit("statement")], 6]);
  });

  test("errors stop at their limit, and say so", () => {
    assert.equal(parse("x := ;\n".repeat(LIMITS.errors)).errors.length, LIMITS.errors);
    const messages = complaints(parse("x := ;\n".repeat(5 * LIMITS.errors)));
    assert.deepEqual(messages.slice(LIMITS.errors), [beyondLimit("errors")]);
  });
});
