/** "While: Show Fixpoint" in a real VS Code. */
import assert from "node:assert/strict";
import { eventually, useWorkbench } from "./support/fixture";

const COUNTDOWN = `// while-analyzer: domain=weak-sign
x = rand(0, 12);
y = 42;
while (x > 0) { x = x - 2;
y = y + 4; }`;

suite("the fixpoint panel", () => {
  const workbench = useWorkbench("node");
  const inPanel = (selector: string) => workbench().webview.locator(selector);
  const texts = (selector: string) => () => inPanel(selector).allTextContents();
  const press = (key: string) => workbench().page.keyboard.press(key);
  const round = texts("#status b");
  const headState = texts(".node.loop .state");
  const selectedCode = texts(".node.selected .code");
  const cursor = () => workbench().page.locator('[id="status.editor.selection"]').innerText();

  async function showFixpoint(text: string): Promise<void> {
    await workbench().openFile("counting.while");
    await workbench().setText(text);
    await workbench().command("While: Show Fixpoint");
    await inPanel(".node.loop").waitFor();
  }

  test("step, scrub and play through the rounds, by mouse and by keyboard", async () => {
    await showFixpoint(COUNTDOWN);
    await eventually(round, ["Round 3 of 3"]);
    await eventually(texts("#hasse .element"), /≥0/);

    await inPanel("#first").click();
    await eventually(headState, ["⊥"]);
    await press("ArrowRight");
    await eventually(headState, ["x: ≥0, y: ≥0"]);
    await inPanel("#scrubber").fill("2");
    await eventually(headState, ["x: ⊤, y: ≥0"]);
    await eventually(texts('.node[data-change="changed"] .code'), ["while x > 0", "end"]);

    await press("Home");
    await eventually(round, ["Round 0 of 3"]);
    await press("Space");
    await eventually(round, ["Round 3 of 3"]);
  });

  test("a node leads to its code, and the cursor to its node", async () => {
    await showFixpoint(COUNTDOWN);
    await inPanel(".node.loop").click();
    await press("ArrowUp");
    await eventually(selectedCode, ["y = 42"]);
    await press("Enter");
    await eventually(cursor, /^Ln 3, /);
    await workbench().moveCursor(5, 3);
    await eventually(selectedCode, ["y = y + 4"]);
  });

  test("it follows edits, the domain and the choice of analysis", async () => {
    await showFixpoint(COUNTDOWN);
    await workbench().setText(COUNTDOWN.replace("weak-sign", "interval").replace("42", "7"));
    await eventually(headState, /y ≥ 7/);
    await eventually(texts("#table .mark"), /∇/);
    assert.equal(await inPanel("#hasse").isVisible(), false);
    await inPanel("#subject").selectOption("live");
    await eventually(headState, ["x, y"]);
  });

  test("the table is copied, and a program's text stays text", async () => {
    const { page } = workbench();
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await showFixpoint("while (x /* <b>bold</b> */ > 0) { x := x - 1; }");
    await eventually(texts(".node.loop .code"), ["while x /* <b>bold</b> */ > 0"]);
    assert.equal(await inPanel("#table b").count(), 0);
    const policy = inPanel('meta[http-equiv="Content-Security-Policy"]');
    assert.doesNotMatch((await policy.getAttribute("content"))!, /unsafe/);

    const clipboard = () => page.evaluate("navigator.clipboard.readText()");
    await inPanel("#markdown").click();
    await eventually(clipboard, /\| Line \| Point \| Round 0 \|/);
    await inPanel("#latex").click();
    await eventually(clipboard, /\\begin\{tabular\}/);
  });
});
