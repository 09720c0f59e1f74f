import assert from "node:assert/strict";
import * as lsp from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import * as ours from "../../server/src/lsp/protocol";
import { assertIncludes } from "../support/fixture";
import type { OpenDocument } from "../support/lsp-client";
import { assertRefused, COUNTING, labelsOf, sharedServer } from "./support";

const CALLING = "proc twice(v) {\n  return 2 * v;\n}\nx := twice(n);\nassert(x != 6);\n";

suite("the server's features", () => {
  const server = sharedServer();
  const edited = (document: OpenDocument, edit?: lsp.WorkspaceEdit) =>
    TextDocument.applyEdits(document.model, edit!.changes![document.uri]);
  const execute = ({ command, arguments: given }: Omit<lsp.Command, "title">) =>
    server().request<ours.RunResult>("workspace/executeCommand", { command, arguments: given });

  test("a counterexample's path is related information, and dead code is tagged", async () => {
    const document = server().open(`${CALLING}if (x % 2 == 1) print(x);`);
    await document.done();
    const [refuted, dead] = document.diagnostics;
    assertIncludes(refuted.message, "fails for n = 3");
    assert.ok(refuted.relatedInformation?.some(({ location }) => location.range.start.line === 3));
    assert.deepEqual([dead.code, dead.tags], ["unreachable", [lsp.DiagnosticTag.Unnecessary]]);
  });

  test("a lens replays the counterexample, whose values stay until the next edit", async () => {
    const document = server().open(CALLING);
    const lenses = await document.request<lsp.CodeLens[]>("textDocument/codeLens");
    const commands = lenses.map(({ command }) => command!);
    assert.deepEqual(
      commands.map(({ title }) => title),
      ["Run", "Replay the counterexample with n = 3"],
    );
    assertIncludes((await execute(commands[1])).summary, "n = 3", "fails on line 5");
    assertIncludes(labelsOf(await document.hints()).join("\n"), "3: x = 6", "4: ✗ fails here");
    document.replace("6", "7");
    await document.done();
    assert.deepEqual(labelsOf(await document.hints()), ["0: returns 2·v", "4: ✓"]);
  });

  test("run takes inputs, and its values can be hidden", async () => {
    const { uri } = server().open("print(n * n);");
    const run = (n: string) =>
      execute({ command: ours.COMMANDS.run, arguments: [{ uri, inputs: { n } }] });
    assert.deepEqual((await run("-7")).output, ["49"]);
    await assertRefused(run("1.5"), lsp.ErrorCodes.InvalidParams, /integer/);
    const hints = () =>
      server().request<lsp.InlayHint[]>("textDocument/inlayHint", {
        textDocument: { uri },
        range: lsp.Range.create(0, 0, 1, 0),
      });
    assert.deepEqual(labelsOf(await hints()), ["0: n = -7"]);
    await execute({ command: ours.COMMANDS.hideValues, arguments: [{ uri }] });
    assert.deepEqual(await hints(), []);
  });

  test("an input that is named feeds the read of that variable", async () => {
    const { uri } = server().open("read x; write x");
    const { output } = await execute({
      command: ours.COMMANDS.run,
      arguments: [{ uri, inputs: { x: "2345" } }],
    });
    assert.deepEqual(output, ["2345"]);
  });

  test("code actions carry their edits, and keep to the kinds asked for", async () => {
    const document = server().open(COUNTING);
    const actions = (only: string[]) =>
      document.request<lsp.CodeAction[]>("textDocument/codeAction", {
        range: lsp.Range.create(1, 0, 1, 0),
        context: { diagnostics: [], only },
      });
    const [insert, ...others] = await actions(["refactor"]);
    assertIncludes(edited(document, insert.edit), "{\n  assert(0 <= i && i <= 10);\n  i := i + 1;");
    assert.deepEqual(others, []);
    const [toSign] = await actions(["source"]);
    assert.equal(edited(document, toSign.edit), `// while-analyzer: domain=sign\n${COUNTING}`);
  });

  test("a dead assignment's fix removes it", async () => {
    const document = server().open("x := 1;\nx := 2;\nprint(x);\n");
    await document.done();
    const params = {
      range: document.diagnostics[0].range,
      context: { diagnostics: document.diagnostics },
    };
    const [fix] = await document.request<lsp.CodeAction[]>("textDocument/codeAction", params);
    assert.equal(edited(document, fix.edit), "x := 2;\nprint(x);\n");
    assert.deepEqual(fix.diagnostics, document.diagnostics);
  });

  test("definition, references, highlights and rename", async () => {
    const document = server().open(CALLING);
    const [call, use] = [CALLING.lastIndexOf("twice"), CALLING.lastIndexOf("v")];
    const definition = await document.requestAt<lsp.Location>("textDocument/definition", call);
    assert.deepEqual(definition, { uri: document.uri, range: lsp.Range.create(0, 5, 0, 10) });
    const references = (includeDeclaration: boolean) =>
      document.requestAt<lsp.Location[]>("textDocument/references", use, {
        context: { includeDeclaration },
      });
    assert.deepEqual([(await references(true)).length, (await references(false)).length], [2, 1]);
    const highlights = await document.requestAt<lsp.DocumentHighlight[]>(
      "textDocument/documentHighlight",
      use,
    );
    assert.deepEqual(
      highlights.map(({ kind }) => kind),
      [3, 2],
    );

    assert.deepEqual(
      await document.requestAt("textDocument/prepareRename", use),
      lsp.Range.create(1, 13, 1, 14),
    );
    const rename = (newName: string) =>
      document.requestAt<lsp.WorkspaceEdit>("textDocument/rename", use, { newName });
    assert.equal(edited(document, await rename("w")), CALLING.replaceAll("v", "w"));
    await assertRefused(rename("while"), lsp.LSPErrorCodes.RequestFailed, /word of the language/);
  });

  test("completion, signature help, symbols, folds and tokens", async () => {
    const document = server().open(CALLING);
    const argument = CALLING.indexOf("n)");
    const items = await document.requestAt<lsp.CompletionItem[]>(
      "textDocument/completion",
      CALLING.length,
    );
    assert.deepEqual(
      items.slice(0, 3).map(({ label }) => label),
      ["x", "n", "twice"],
    );
    const help = await document.requestAt<lsp.SignatureHelp>(
      "textDocument/signatureHelp",
      argument,
    );
    assert.deepEqual(help.signatures, [{ label: "twice(v)", parameters: [{ label: "v" }] }]);
    const symbols = await document.request<lsp.DocumentSymbol[]>("textDocument/documentSymbol");
    assert.deepEqual(
      symbols.map(({ name }) => name),
      ["twice", "x"],
    );
    assert.deepEqual(await document.request("textDocument/foldingRange"), [
      { startLine: 0, endLine: 1 },
    ]);
    const { data } = await document.request<lsp.SemanticTokens>("textDocument/semanticTokens/full");
    assert.deepEqual(data.slice(0, 10), [0, 0, 4, 3, 0, 0, 5, 5, 2, 1]);
    const range = lsp.Range.create(4, 0, 5, 0);
    assert.deepEqual(await document.request("textDocument/semanticTokens/range", { range }), {
      data: [4, 0, 6, 3, 0, 0, 7, 1, 0, 0, 0, 5, 1, 4, 0],
    });
  });

  test("formatting follows the editor's indentation, and leaves broken text alone", async () => {
    const format = (document: OpenDocument) =>
      document.request<lsp.TextEdit[]>("textDocument/formatting", {
        options: { tabSize: 4, insertSpaces: true },
      });
    const document = server().open("while (i<1) {\ni:=i+1;\n}\n");
    assert.equal(
      TextDocument.applyEdits(document.model, await format(document)),
      "while (i < 1) {\n    i := i + 1;\n}\n",
    );
    assert.deepEqual(await format(server().open("while (i<1) {")), []);
  });

  test("the additions to the protocol", async () => {
    const document = server().open(COUNTING);
    const head = COUNTING.indexOf("i <");
    const domains = await server().request<ours.DomainChoice[]>(ours.DOMAINS_REQUEST, {});
    const { rows, markdown } = await document.requestAt<ours.DomainComparison>(
      ours.COMPARE_DOMAINS_REQUEST,
      head,
    );
    assert.deepEqual(
      rows.map(({ domain }) => domain),
      domains.map(({ name }) => name),
    );
    assertIncludes(markdown, "| sign | `i ≥ 0` |");
    const view = await document.requestAt<{ points: unknown[] }>(ours.FIXPOINT_REQUEST, head);
    assert.equal(view.points.length, 5);
    const edits = await server().request<lsp.TextEdit[]>(ours.DOMAIN_EDITS_REQUEST, {
      uri: document.uri,
      domain: "parity",
    });
    assertIncludes(edits[0].newText, "domain=parity");
  });
});
