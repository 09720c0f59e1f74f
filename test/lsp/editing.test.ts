import assert from "node:assert/strict";
import { LSPErrorCodes, type Hover } from "vscode-languageserver";
import { CancellationTokenSource } from "vscode-jsonrpc/node";
import { STATUS_NOTIFICATION } from "../../server/src/lsp/protocol";
import { assertIncludes } from "../support/fixture";
import { assertRefused, COUNTING, labelsOf, longProgram, sharedServer } from "./support";

const PUBLISH = "textDocument/publishDiagnostics";
const REFRESH = "workspace/inlayHint/refresh";

suite("the server, as a file is edited", () => {
  const server = sharedServer();

  test("shows the invariant, the value and the verdict, and follows a break and its mending", async () => {
    const document = server().open(COUNTING);
    assert.deepEqual(labelsOf(await document.hints()), ["1: 0 ≤ i ≤ 10", "4: ✓"]);
    assertIncludes(await document.hover(COUNTING.indexOf("i < 10")), "i ∈ [0, 10]", "non-negative");

    document.replace("== 10", "== 11");
    await document.done();
    const [{ code, severity, range }] = document.diagnostics;
    assert.deepEqual([code, severity, range.start.line], ["refuted", 1, 4]);

    document.replace("== 11", "== 10");
    await document.done();
    assert.deepEqual(document.diagnostics, []);
  });

  test("answers a request for the text that it followed", async () => {
    const document = server().open(COUNTING);
    const answers = [11, 12, 13].map((bound) => {
      document.replace(`< ${bound - 1}`, `< ${bound}`);
      return document.hints(1, 2);
    });
    const labels = (await Promise.all(answers)).flatMap(labelsOf);
    assert.deepEqual(labels, ["1: 0 ≤ i ≤ 11", "1: 0 ≤ i ≤ 12", "1: 0 ≤ i ≤ 13"]);
  });

  test("says analyzing, sends the version's diagnostics, and then says done", async () => {
    const document = server().open(COUNTING);
    await document.done();
    const from = server().received.length;
    document.replace("== 10", "== 9");
    await document.done();
    const sent = server()
      .received.slice(from)
      .filter(({ params }) => params?.uri === document.uri);
    assert.deepEqual(
      sent.map(({ params }) => params.version),
      sent.map(() => 2),
    );
    assert.equal(sent[0].params.state, "analyzing");
    assert.deepEqual(
      sent.slice(-2).map(({ method }) => method),
      [PUBLISH, STATUS_NOTIFICATION],
    );
    assert.equal(document.status?.verdicts?.refuted, 1);
    assert.equal(document.status?.domain, "auto");
  });

  test("keeps the other hints beside a half-typed line", async () => {
    const document = server().open(`${COUNTING}y := 1 +\n`);
    await document.done();
    assert.deepEqual(
      document.diagnostics.map(({ code }) => code),
      ["syntax"],
    );
    assertIncludes(labelsOf(await document.hints()).join(), "0 ≤ i ≤ 10");
  });

  test("keeps every hint at each keystroke of a statement typed inside a loop", async () => {
    const document = server().open(COUNTING.replace("}", "  \n}"));
    let cursor = document.text.indexOf("\n}");
    for (const character of "y := 2 * (y + 1);") {
      document.edit(cursor, cursor++, character);
      await document.done();
      assertIncludes(labelsOf(await document.hints()).join(), "1: 0 ≤ i ≤ 10", "5: ✓");
      assert.ok(document.diagnostics.every(({ code }) => code === "syntax"));
    }
  });

  test("answers a request that an edit overtakes for the text that it was asked about", async () => {
    const document = server().open(`${"x := x + 1; y := x * 2;\n".repeat(1500)}${COUNTING}`);
    const ask = () =>
      Promise.all([document.request("textDocument/semanticTokens/full"), document.hints()]);
    const [text, overtaken] = [document.text, ask()];
    document.edit(0, 0, "\n\nskip;");
    const answers = await overtaken;
    document.change({ text });
    assert.deepEqual(answers, await ask());
    document.close();
  });

  test("refuses a rename beside a syntax error before the new name is typed", async () => {
    const document = server().open("x := 1;\ny :=");
    await document.done();
    const prepared = document.requestAt("textDocument/prepareRename", 0);
    await assertRefused(prepared, LSPErrorCodes.RequestFailed, /line 2/);
  });

  test("asks for no refresh after an edit whose hints were final at once", async () => {
    const document = server().open(COUNTING);
    await document.done();
    const from = server().received.length;
    document.replace("i := 0", "i := 1");
    await document.hints();
    await document.done();
    assert.equal(server().all(REFRESH, from).length, 0);
  });

  test("counts columns in UTF-16 units, with any line ending", async () => {
    for (const newline of ["\n", "\r\n", "\r"]) {
      const text = `/* 😀${newline}😀 */ x := 3; assert(x == 4);${newline}`;
      const document = server().open(text);
      await document.done();
      assert.deepEqual(document.diagnostics[0].range.start, { line: 1, character: 14 });
      const hover = await document.requestAt<Hover>("textDocument/hover", text.indexOf("x =="));
      assert.deepEqual(hover.range, {
        start: { line: 1, character: 21 },
        end: { line: 1, character: 22 },
      });
    }
  });

  test("applies several changes in order, whole texts and ranges past the end", async () => {
    const document = server().open("skip");
    const far = { line: 99, character: 99 };
    const first = { start: { line: 0, character: 5 }, end: { line: 0, character: 6 } };
    server().notify("textDocument/didChange", {
      textDocument: { uri: document.uri, version: 2 },
      contentChanges: [
        { text: "x := 1;" },
        { range: { start: far, end: far }, text: "\nskip;" },
        { range: { start: far, end: far }, text: "\nassert(x == 2);" },
        { range: first, text: "2" },
      ],
    });
    assert.deepEqual(labelsOf(await document.hints(0, 9)), ["2: ✓"]);
  });

  test("clears a closed file's diagnostics, and answers null for it", async () => {
    const document = server().open("assert(false)");
    await document.done();
    assert.equal(document.diagnostics.length, 1);
    document.close();
    assert.equal(await document.hints(), null);
    assert.deepEqual(document.diagnostics, []);
  });

  suite("during deep work", () => {
    const text = longProgram(40);

    test("answers a hover first, and then refreshes the hints that changed", async () => {
      const document = server().open("");
      await document.done();
      const from = server().received.length;
      document.edit(0, 0, text);
      const [quick, hover] = await Promise.all([
        document.hints(312, 320),
        document.hover(text.indexOf("i0 <")),
      ]);
      assertIncludes(hover, "i0 ∈ [0, 100]");
      assert.equal(document.status?.state, "analyzing");
      await document.done();
      assert.equal(server().all(REFRESH, from).length, 1);
      const deep = await document.hints(312, 320);
      assert.notDeepEqual(deep, quick);
      assertIncludes(labelsOf(deep).join(), "j39 = 2·i39", "✓");
    });

    test("gets to the end while a client asks without a pause", async () => {
      const document = server().open(longProgram(5).replaceAll("rand(0", "rand(1"));
      while (document.status?.state !== "done") await document.hover(0);
      assert.equal(document.status.verdicts?.proved, 5);
    });

    test("drops the work and the waiting requests of a version that an edit replaces", async () => {
      const from = server().received.length;
      const document = server().open(text.replaceAll("+ 2", "+ 3"));
      const lenses = document.request("textDocument/codeLens");
      document.change({ text: COUNTING });
      await assertRefused(lenses, LSPErrorCodes.ContentModified);
      await document.done();
      const done = server()
        .all(STATUS_NOTIFICATION, from)
        .filter(({ state }) => state === "done");
      assert.deepEqual(
        done.map(({ version }) => version),
        [2],
      );
    });

    test("keeps a refuted check refuted in the provisional diagnostics", async () => {
      const document = server().open("assert(m != 7);\n");
      await document.done();
      const from = server().received.length;
      const sent = () =>
        server()
          .all(PUBLISH, from)
          .find(({ uri }) => uri === document.uri);
      document.change({ text: document.text + longProgram(300).replaceAll("+ 2", "+ 1 + 1") });
      await server().until(sent);
      document.close();
      assert.equal(sent().diagnostics[0].message, "Assertion fails for m = 7.");
    });

    test("answers a cancelled request with RequestCancelled", async () => {
      const document = server().open(text.replaceAll("+ 2", "+ 4"));
      const source = new CancellationTokenSource();
      const params = { textDocument: { uri: document.uri } };
      const lenses = server().connection.sendRequest("textDocument/codeLens", params, source.token);
      source.cancel();
      await assertRefused(lenses, LSPErrorCodes.RequestCancelled);
      document.close();
    });

    test("reports progress, and ends the bar when the work is dropped", async () => {
      const from = server().received.length;
      const document = server().open(longProgram(300));
      const kinds = () =>
        server()
          .all("$/progress", from)
          .map(({ value }) => value.kind);
      await server().until(() => kinds().length > 0 || document.status?.state === "done");
      document.close();
      assert.equal(kinds()[0], "begin");
      await server().until(() => kinds().at(-1) === "end");
      assert.equal(server().all("window/workDoneProgress/create", from).length, 1);
    });
  });
});
