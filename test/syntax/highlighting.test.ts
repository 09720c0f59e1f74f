import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, Registry } from "vscode-textmate";
import { parse } from "../../server/src/syntax/parser";
import { tokensOf } from "../../server/src/syntax/tokens";
import { KEYWORDS } from "../../server/src/syntax/words";
import lattice from "../../syntaxes/lattice.tmLanguage.json";
import snippets from "../../syntaxes/snippets.json";
import language from "../../syntaxes/while.tmLanguage.json";
import { read } from "./support";

const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(
    () => ({ createOnigScanner, createOnigString }),
  ),
  loadGrammar: async (scope) =>
    [language, lattice].find(({ scopeName }) => scopeName === scope) as never,
});

/** Each coloured stretch, with the first word of its scope. */
async function colours(line: string, scope = "source.while"): Promise<string> {
  const { tokens } = (await registry.loadGrammar(scope))!.tokenizeLine(line, INITIAL);
  return tokens
    .filter(({ scopes }) => scopes.length > 1)
    .map(
      ({ startIndex, endIndex, scopes }) =>
        `${line.slice(startIndex, endIndex)}:${scopes[1].split(".")[0]}`,
    )
    .join(" ");
}

suite("highlighting", () => {
  test("every keyword of the grammar has a colour of its own", async () => {
    for (const word of [...KEYWORDS].filter((word) => /^\w+$/.test(word))) {
      assert.doesNotMatch(await colours(`${word.toUpperCase()} x`), /^\w+:variable/);
    }
  });

  test("a keyword that is assigned to is a variable", async () => {
    assert.equal(await colours("done := 1"), "done:variable :=:keyword 1:constant");
  });

  test("a remainder and a star are not comments", async () => {
    assert.doesNotMatch(await colours("while (*) x := y % 2"), /comment/);
    assert.match(await colours("skip; % a"), /% a:comment$/);
  });

  test("two dashes are a comment, unless they decrement", async () => {
    assert.match(await colours("skip; -- a"), /-- a:comment$/);
    assert.doesNotMatch(await colours("--x; y --; {--z}"), /comment/);
  });

  test("a lattice", async () => {
    assert.equal(
      await colours("≥0: v >= 0", lattice.scopeName),
      "≥0:entity ::punctuation v:variable >=:keyword 0:constant",
    );
  });

  test("the server's tokens know when `%` is a comment", () => {
    const text = "% a\nwhile x > 1 % b\ndo /* c\nd */ skip";
    const tokens = tokensOf(parse(text), { start: 4, end: text.length });
    assert.equal(
      tokens.map(({ start, end, type }) => `${text.slice(start, end)}:${type}`).join(" "),
      "while:keyword 1:number % b:comment do:keyword /* c:comment d */:comment skip:keyword",
    );
  });

  test("each snippet, with its defaults, can be read", () => {
    for (const { body } of Object.values(snippets)) {
      const text = body
        .join("\n")
        .replaceAll("$1", "i")
        .replace(/\$\{\d[:|]([^}]*)\}|\$\d/g, "$1");
      read(`array a[1]; ${/^(?:forall|exists)/.test(text) ? "assert " : ""}${text}`);
    }
  });
});
