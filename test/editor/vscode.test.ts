/** The packaged extension in a real VS Code, in a folder that the user has not trusted. */
import assert from "node:assert/strict";
import { eventually, useWorkbench } from "./support/fixture";
import type { Workbench } from "./support/workbench";

const LOOP = "while (i < 10) { «0 ≤ i ≤ 10»";
const PROVED = "assert(i == 10); «✓»";

suite("VS Code with the Node host", () => editorTests(useWorkbench("node")));
suite("VS Code with the web-worker host", () => editorTests(useWorkbench("web")));

function editorTests(workbench: () => Workbench): void {
  const hints = () => workbench().hintedLines();
  const problems = () => workbench().problems();
  const status = () => workbench().statusItem.innerText();

  test("see an invariant, hover, break an assertion, find it in Problems, and mend it", async () => {
    const code = workbench();
    await code.openFile("counting.while");
    await eventually(hints, [LOOP, PROVED]);
    assert.match(await code.hover(6, 8), /^i ∈ \[0, 10\]: non-negative/);

    await code.typeOver(9, 13, 2, "11");
    await eventually(problems, /^Error: Assertion fails: here i = 10\..* at line 9/);
    await code.editor.locator(".squiggly-error").waitFor();
    await eventually(hints, [LOOP]);
    await eventually(status, /While: auto · 0\/1 safe/);

    await code.typeOver(9, 13, 2, "10");
    await eventually(problems, []);
    await eventually(hints, [LOOP, PROVED]);
    await eventually(status, /While: auto · 1\/1 safe/);
  });

  test("a half-typed line gets one error, and the loop above keeps its hint", async () => {
    const code = workbench();
    await code.openFile("counting.while");
    await code.typeOver(10, 1, 0, "j := i +");
    await eventually(status, /1 syntax error/);
    await eventually(problems, /^Error: .* at line 10[^\n]*$/);
    await eventually(hints, /«0 ≤ i ≤ 10»/);
  });

  test("the status bar switches the domain by the setting", async () => {
    const code = workbench();
    await code.openFile("counting.while");
    await code.statusItem.click();
    await code.pick("sign");
    await eventually(hints, ["while (i < 10) { «i ≥ 0»"]);
    await eventually(status, /While: sign · 0\/1 safe/);
    await code.statusItem.click();
    await code.pick("auto");
    await eventually(hints, [LOOP, PROVED]);
  });

  test("it changes the file's own comment, where that names the domain", async () => {
    const code = workbench();
    await code.openFile("signs.while");
    await eventually(status, /While: sign/);
    await code.statusItem.click();
    await code.pick("Other…");
    await code.answer("Choose the Abstract Domain", "interval+parity");
    await eventually(status, /While: interval\+parity/);
    assert.match(await code.editor.innerText(), /domain=interval\+parity/);
  });

  test("a lattice file beside the program is read", async () => {
    await workbench().openFile("digits.while");
    await eventually(hints, ["assert(x >= 0); «✓»"]);
    assert.match(await workbench().hover(3, 8), /\bdigit\b/);
  });

  test("domains are compared at the cursor", async () => {
    const code = workbench();
    await code.openFile("counting.while");
    await code.moveCursor(9, 8);
    await code.command("While: Compare Domains at Cursor");
    await eventually(() => code.choices(), /^sign i > 0$[^]*^interval i = 10$/m);
  });

  test("hints are toggled", async () => {
    const code = workbench();
    await code.openFile("counting.while");
    await eventually(hints, [LOOP, PROVED]);
    await code.command("While: Toggle Hints");
    await eventually(hints, []);
    await code.command("While: Toggle Hints");
    await eventually(hints, [LOOP, PROVED]);
  });

  test("a counterexample is replayed, with its values beside the lines", async () => {
    const code = workbench();
    await code.openFile("counterexample.while");
    await code.lens("Replay the counterexample with n = 1").click();
    await eventually(hints, /left := left - 6; «left = -5»[^]*«.*✗ fails here: boxes = 1, n = 1»/);
    await code.lens("Hide the run's values").click();
    await eventually(hints, /^while .*\nassert\(6 \* boxes >= n\); «✓»$/);
  });

  test("a program is run with typed inputs", async () => {
    const code = workbench();
    await code.openFile("squares.while");
    await code.command("While: Run with Inputs…");
    await code.answer("Run with Inputs", "n = 3");
    await eventually(hints, /«sum = 1, 4, 9»/);
  });

  test("the walkthrough opens an example beside it", async () => {
    const code = workbench();
    await code.command("While: Get Started");
    await code.page.locator(".gettingStartedContainer").getByText("Open an Example").click();
    await code.pick("counting");
    await eventually(hints, [LOOP, PROVED]);
  });

  test("the server is restarted", async () => {
    const code = workbench();
    await code.openFile("counting.while");
    await eventually(hints, [LOOP, PROVED]);
    await code.command("While: Restart Server");
    await code.typeOver(6, 12, 2, "20");
    await eventually(hints, ["while (i < 20) { «0 ≤ i ≤ 20»"]);
  });
}
