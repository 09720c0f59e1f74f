import assert from "node:assert/strict";
import {
  ErrorCodes,
  type Command,
  type Hover,
  type SymbolInformation,
} from "vscode-languageserver";
import { COMMANDS, DOMAINS_REQUEST } from "../../server/src/lsp/protocol";
import { assertIncludes } from "../support/fixture";
import { LspClient } from "../support/lsp-client";
import { assertRefused, COUNTING, labelsOf, sharedServer, withServer } from "./support";

suite("the server's life cycle", () => {
  test("serves only between initialize and shutdown, and then exits with 0", async () => {
    const client = new LspClient();
    const early = client.open(COUNTING);
    await assertRefused(early.hints(), ErrorCodes.ServerNotInitialized);
    await assertRefused(client.request(DOMAINS_REQUEST, {}), ErrorCodes.ServerNotInitialized);
    assert.deepEqual(client.received, []);

    await client.initialize();
    assert.equal(client.capabilities.positionEncoding, "utf-16");
    assert.deepEqual(client.capabilities.textDocumentSync, { openClose: true, change: 2 });
    assert.equal(await early.hints(), null);
    await assertRefused(client.initialize(), ErrorCodes.InvalidRequest);

    assert.equal(await client.connection.sendRequest("shutdown"), null);
    await assertRefused(client.open(COUNTING).hints(), ErrorCodes.InvalidRequest);
    assert.equal(await client.stop(), 0);
  });

  test("exits with 1 when exit comes without shutdown", async () => {
    const client = await LspClient.start();
    await client.connection.sendNotification("exit");
    assert.equal(await client.exited, 1);
  });

  test("reports an internal error for its file, and goes on", async () => {
    // Legal nesting overflows so small a stack.
    await withServer({ nodeArgs: ["--stack-size=120"] }, async (client) => {
      const deep = client.open(`${"if (x > 0) {\n".repeat(450)}skip${"}".repeat(450)}`);
      assert.equal(await deep.hints(), null);
      await deep.done();
      assert.deepEqual(
        deep.diagnostics.map(({ code }) => code),
        ["internal-error"],
      );
      deep.change({ text: COUNTING });
      await deep.done();
      assert.deepEqual(deep.diagnostics, []);
    });
  });
});

suite("a client that declares no capability", () => {
  const server = sharedServer({ capabilities: {} });

  test("gets hints, plain hovers and a counterexample's path in the message", async () => {
    const document = server().open(
      "assume(n > 2);\ni := 0;\nwhile (i < n) i := i + 1;\nassert(i < 3);",
    );
    await document.done();
    assertIncludes(labelsOf(await document.hints()).join(), "0 ≤ i ≤ n");
    const hover = await document.requestAt<Hover>(
      "textDocument/hover",
      document.text.indexOf("i <"),
    );
    assert.equal((hover.contents as { kind: string }).kind, "plaintext");
    assert.equal(document.diagnostics[0].relatedInformation, undefined);
    assertIncludes(document.diagnostics[0].message, "n = 3", "line 2: ");
  });

  test("gets flat symbols, and commands in place of code actions", async () => {
    const document = server().open(COUNTING);
    const symbols = await document.request<SymbolInformation[]>("textDocument/documentSymbol");
    assert.deepEqual(
      symbols.map(({ location }) => location.uri),
      [document.uri, document.uri],
    );
    const start = { line: 1, character: 0 };
    const params = { range: { start, end: start }, context: { diagnostics: [] } };
    const [action] = await document.request<Command[]>("textDocument/codeAction", params);
    assert.equal(action.command, COMMANDS.applyEdit);
    assert.equal(server().capabilities.renameProvider, true);
  });

  test("is sent no request", async () => {
    const { uri } = server().open("");
    await server().request("workspace/executeCommand", {
      command: COMMANDS.applyEdit,
      arguments: [{ uri, edit: {} }],
    });
    const methods = new Set(server().received.map(({ method }) => method));
    assert.deepEqual([...methods].sort(), [
      "textDocument/publishDiagnostics",
      "whileAnalyzer/status",
    ]);
  });
});

suite("the server, sent what it shouldn't be", () => {
  const server = sharedServer();
  const AT_POSITION =
    "hover completion signatureHelp definition references documentHighlight prepareRename"
      .split(" ")
      .map((name) => `textDocument/${name}`)
      .concat("whileAnalyzer/fixpoint", "whileAnalyzer/compareDomains");

  teardown(async () => {
    assert.deepEqual(labelsOf(await server().open(COUNTING).hints()), ["1: 0 ≤ i ≤ 10", "4: ✓"]);
  });

  test("moves a position outside the text to its edge", async () => {
    const document = server().open("x := 1");
    for (const method of AT_POSITION) {
      const at = (line: number, character: number) =>
        document.request(method, { position: { line, character } });
      assert.deepEqual(await at(0, 999), await at(0, 6), method);
      assert.deepEqual(await at(999, 0), await at(0, 6), method);
    }
  });

  test("answers null for a document that was never opened", async () => {
    const params = {
      textDocument: { uri: "file:///none.while" },
      position: { line: 0, character: 0 },
    };
    for (const method of AT_POSITION) assert.equal(await server().request(method, params), null);
    server().notify("textDocument/didChange", { ...params, contentChanges: [{ text: "" }] });
    server().notify("textDocument/didClose", params);
  });

  test("names what a request lacks", async () => {
    const document = server().open(COUNTING);
    const { InvalidParams } = ErrorCodes;
    for (const method of [...AT_POSITION, "textDocument/inlayHint", "textDocument/codeAction"]) {
      await assertRefused(document.request(method), InvalidParams, /position/);
      await assertRefused(server().connection.sendRequest(method), InvalidParams, /document/);
    }
    await assertRefused(document.requestAt("textDocument/rename", 0), InvalidParams, /new name/);
    const unknown = { command: "nothing", arguments: [{ uri: document.uri }] };
    await assertRefused(
      server().request("workspace/executeCommand", unknown),
      InvalidParams,
      /no command/,
    );
  });

  test("refuses an unknown request, and ignores an unknown notification", async () => {
    server().notify("$/whatever", {});
    for (const method of ["$/whatever", "textDocument/moniker", "constructor"]) {
      await assertRefused(server().request(method, {}), ErrorCodes.MethodNotFound);
    }
  });

  test("outlives malformed notifications", async () => {
    const document = server().open(COUNTING);
    const textDocument = { uri: document.uri, version: 2 };
    const methods = ["didOpen", "didChange", "didClose"].map((name) => `textDocument/${name}`);
    for (const method of [
      ...methods,
      "workspace/didChangeConfiguration",
      "workspace/didChangeWatchedFiles",
    ]) {
      for (const params of [{}, { textDocument: {} }, { changes: [null] }])
        server().notify(method, params);
    }
    server().notify("textDocument/didOpen", { textDocument });
    for (const contentChanges of [null, [null], [{}], [{ range: {}, text: "x" }]]) {
      server().notify("textDocument/didChange", { textDocument, contentChanges });
    }
    assert.equal((await document.hints()).length, 2);
  });

  test("outlives messages that are not JSON-RPC", async () => {
    for (const body of ["{", "null", "[]", "42", '{"id":{}}', '{"method":"$/cancelRequest"}']) {
      server().process.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
    }
  });
});
