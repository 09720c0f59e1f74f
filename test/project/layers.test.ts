import assert from "node:assert/strict";
import { ROOT } from "../../scripts/paths";

/** Which rules object to `code` in the file `filePath`. Only the rules on layers are run. */
async function objections(filePath, code) {
  const { ESLint } = await import("eslint");
  const eslint = new ESLint({
    cwd: ROOT,
    overrideConfig: { languageOptions: { parserOptions: { projectService: false } } },
    ruleFilter: ({ ruleId }) => ruleId.startsWith("no-restricted-"),
  });
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

const IMPORTS = [
  ["server/src/domains/values/a.ts", "../../syntax/tree", true],
  ["server/src/domains/values/a.ts", "../../analysis/options", false],
  ["server/src/analysis/a.ts", "../dataflow", false],
  ["server/src/ide/a.ts", "vscode-languageserver", false],
  ["server/src/ide/a.ts", "fs", false],
  ["server/src/lsp/a.ts", "node:fs", false],
  ["server/src/lsp/host-node.ts", "node:fs", true],
  ["server/src/lsp/host-node.ts", "../cli/main", false],
  ["client/src/a.ts", "../../server/src/lsp/protocol", true],
  ["client/src/a.ts", "../../server/src/syntax/parser", false],
] as const;

suite("the lint rules on layers", () => {
  for (const [file, source, isAllowed] of IMPORTS) {
    test(`${file} may${isAllowed ? "" : " not"} import ${source}`, async () => {
      const expected = isAllowed ? [] : ["no-restricted-imports"];
      assert.deepEqual(await objections(file, `import { a } from "${source}";`), expected);
    });
  }

  test("the analysis may not read the clock or roll dice", async () => {
    assert.deepEqual(await objections("server/src/analysis/a.ts", "Date.now(); Math.random();"), [
      "no-restricted-globals",
      "no-restricted-properties",
    ]);
  });
});
