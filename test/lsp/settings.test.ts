import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { CodeAction } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { assertIncludes } from "../support/fixture";
import { COUNTING, labelsOf, sharedServer, withServer } from "./support";

const CHANGED = "workspace/didChangeConfiguration";

suite("settings", () => {
  const server = sharedServer({ settings: { domain: "sign" } });
  const configure = (settings: unknown) => {
    server().settings = settings;
    server().notify(CHANGED, { settings: null });
  };

  test("are asked for before the first answer, and lose to the file's comment", async () => {
    assert.deepEqual(labelsOf(await server().open(COUNTING).hints()), ["1: i ≥ 0"]);
    const commented = server().open(`// while-analyzer: domain=interval\n${COUNTING}`);
    assert.deepEqual(labelsOf(await commented.hints()), ["2: 0 ≤ i ≤ 10", "5: ✓"]);
    const registered = server().all("client/registerCapability");
    assert.equal(registered.length, 2);
    assert.deepEqual(registered[0].registrations[0].registerOptions, {});
  });

  test("take effect without an edit, with a refresh", async () => {
    const document = server().open(COUNTING);
    await document.done();
    const from = server().received.length;
    await document.doneAfter(() =>
      configure({ domain: "interval", hints: { values: true, checks: false } }),
    );
    assert.ok(server().all("workspace/inlayHint/refresh", from).length > 0);
    assert.deepEqual(labelsOf(await document.hints()), [
      "0: i = 0",
      "1: 0 ≤ i ≤ 10",
      "2: 1 ≤ i ≤ 10",
    ]);
  });

  test("may be pushed, nested or dotted", async () => {
    const document = server().open(COUNTING);
    server().settings = null;
    server().notify(CHANGED, { settings: { whileAnalyzer: { hints: { enabled: false } } } });
    assert.deepEqual(await document.hints(), []);
    server().notify(CHANGED, { settings: { "whileAnalyzer.domain": "sign" } });
    assert.deepEqual(labelsOf(await document.hints()), ["1: i ≥ 0"]);
    server().notify(CHANGED, {
      settings: { whileAnalyzer: { domain: "interval", "hints.dataflow": "live" } },
    });
    assertIncludes(labelsOf(await document.hints()).join(), "0: live: {i}");
  });

  test("a push of one setting wins, and keeps the others", async () => {
    const document = server().open(COUNTING);
    server().settings = { domain: "sign", hints: { values: false } };
    server().notify(CHANGED, { settings: { whileAnalyzer: { hints: { values: true } } } });
    assert.deepEqual(labelsOf(await document.hints()), ["0: i = 0", "1: i ≥ 0", "2: i > 0"]);
  });

  test("a bad one is named, and its default is used", async () => {
    const document = server().open(COUNTING);
    await document.done();
    await document.doneAfter(() =>
      configure({ domain: "intervall", hints: { maxLength: "long" } }),
    );
    assertIncludes(document.diagnostics[0].message, "intervall", '"interval"');
    assertIncludes(server().all("window/showMessage").at(-1).message, "hints.maxLength", "60");
    assert.deepEqual(labelsOf(await document.hints()), ["1: 0 ≤ i ≤ 10", "4: ✓"]);
  });

  test("a client that never answers for them is served, with its initialization options", async () => {
    const options = { settings: new Promise(() => {}), initializationOptions: { domain: "sign" } };
    await withServer(options, async (client) => {
      assert.deepEqual(labelsOf(await client.open(COUNTING).hints()), ["1: i ≥ 0"]);
      client.notify(CHANGED, { settings: { whileAnalyzer: { domain: "interval" } } });
      assert.deepEqual(labelsOf(await client.open(COUNTING).hints(1, 2)), ["1: 0 ≤ i ≤ 10"]);
    });
  });
});

suite(".lattice files", () => {
  const server = sharedServer();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "while é "));
  const uriOf = (name: string) => pathToFileURL(path.join(folder, name)).href;
  const programFor = (lattice: string) =>
    server().open(
      `// while-analyzer: domain=${lattice}\nx := 3;\nprint(x);`,
      uriOf(`${lattice}.while`),
    );

  suiteTeardown(() => fs.rmSync(folder, { recursive: true }));

  test("a missing intersection is an error, and its quick fix mends it", async () => {
    const lattice = server().open(
      "small: 0 <= v && v <= 9\nodd: v % 2 != 0\n",
      uriOf("gap.lattice"),
    );
    await lattice.done();
    const { diagnostics } = lattice;
    assertIncludes(diagnostics[0].message, "intersection");
    const params = { range: diagnostics[0].range, context: { diagnostics } };
    const [{ edit }] = await lattice.request<CodeAction[]>("textDocument/codeAction", params);
    lattice.change({ text: TextDocument.applyEdits(lattice.model, edit!.changes![lattice.uri]) });
    await lattice.done();
    assert.deepEqual(lattice.diagnostics, []);
  });

  test("a program follows its lattice as that is edited", async () => {
    const lattice = server().open("small: 0 <= v && v <= 9\n", uriOf("open.lattice"));
    const program = programFor("open.lattice");
    await program.done();
    const hover = () => program.hover(program.text.indexOf("x)"));
    assertIncludes(await hover(), "x ∈ [0, 9]", "`small`");
    await program.doneAfter(() => lattice.replace("9", "99"));
    assertIncludes(await hover(), "x ∈ [0, 99]");
  });

  test("a program names its missing lattice, and notices when the file is saved", async () => {
    const program = programFor("saved.lattice");
    await program.done();
    assertIncludes(program.diagnostics[0].message, "saved.lattice", "no such file");
    await program.doneAfter(() =>
      fs.writeFileSync(path.join(folder, "saved.lattice"), "digit: 0 <= v && v <= 9"),
    );
    assert.deepEqual(program.diagnostics, []);
  });
});
