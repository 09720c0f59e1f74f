import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import {
  AbstractMessageReader,
  AbstractMessageWriter,
  createMessageConnection,
} from "vscode-jsonrpc/node";
import { READ_FILE_REQUEST, STATUS_NOTIFICATION } from "../../server/src/lsp/protocol";
import { COUNTING, labelsOf } from "./support";

/** Runs the browser bundle with a worker's globals and none of Node's. test/editor has it in VS Code. */
function startWorker() {
  const scope: Record<string, unknown> = {
    setTimeout,
    clearTimeout,
    performance,
    URL,
    TextDecoder,
    TextEncoder,
    console,
  };
  class Reader extends AbstractMessageReader {
    listen(deliver: (message: never) => void) {
      scope.postMessage = (message: never) => deliver(structuredClone(message));
      return { dispose() {} };
    }
  }
  class Writer extends AbstractMessageWriter {
    async write(data: unknown) {
      (scope.onmessage as (event: object) => void)({ data });
    }
    end() {}
  }
  const connection = createMessageConnection(new Reader(), new Writer());
  connection.listen();
  scope.addEventListener = () => {};
  vm.runInNewContext(
    fs.readFileSync(path.join(__dirname, "../../dist/web/server.js"), "utf8"),
    scope,
  );
  return connection;
}

suite("the server in a browser worker", () => {
  test("asks the client for a lattice, and is done only once it has used it", async () => {
    const connection = startWorker();
    const asked: string[] = [];
    connection.onRequest(READ_FILE_REQUEST, ({ uri }: { uri: string }) => {
      asked.push(uri);
      return "natural: v >= 0";
    });
    const done = new Promise((resolve) => {
      connection.onNotification(STATUS_NOTIFICATION, ({ state, domain }) => {
        if (state === "done") resolve(domain);
      });
    });
    await connection.sendRequest("initialize", {
      processId: null,
      rootUri: null,
      capabilities: {},
    });
    const text = `// while-analyzer: domain=own.lattice\n${COUNTING}`;
    const textDocument = {
      uri: "vfs://class/week1/a.while",
      languageId: "while",
      version: 1,
      text,
    };
    await connection.sendNotification("textDocument/didOpen", { textDocument });

    assert.equal(await done, "own.lattice");
    assert.deepEqual(asked, ["vfs://class/week1/own.lattice"]);
    const range = { start: { line: 0, character: 0 }, end: { line: 3, character: 0 } };
    assert.deepEqual(
      labelsOf(await connection.sendRequest("textDocument/inlayHint", { textDocument, range })),
      ["2: i ≥ 0"],
    );
    connection.dispose();
  });
});
