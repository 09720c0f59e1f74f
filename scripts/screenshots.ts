/** `npm run screenshots [-- NAME…]` takes the pictures in docs/images/ from a real VS Code. */
import { Workbench } from "../test/editor/support/workbench";
import { fromRoot } from "./paths";

const ODD_NUMBERS = `assume(n >= 0);
i := 0;
sum := 0;
while (i < n) {
  sum := sum + 2 * i + 1;
  i := i + 1;
}
assert(sum == n * n);
assert(sum != 49);
print(sum / (n + 1));`;

const COUNTDOWN = `// while-analyzer: domain=sign

x := rand(0, 12);
y := 42;
while (x > 0) {
  x := x - 2;
  y := y + 4;
}
`;

/** Each sets the stage for the picture of its name. */
const SCENES: Record<string, (code: Workbench) => Promise<void>> = {
  async editor(code) {
    await code.openFile("odd-numbers.while");
    await code.lens("Replay the counterexample").waitFor();
    await code.problems();
    await code.command("View: Toggle Primary Side Bar Visibility");
    await code.hover(10, 14);
  },

  async fixpoint(code) {
    await code.page.setViewportSize({ width: 1240, height: 780 });
    await code.openFile("countdown.while");
    await code.command("View: Toggle Primary Side Bar Visibility");
    if (await code.page.locator(".markers-panel").isVisible()) {
      await code.command("View: Toggle Panel Visibility");
    }
    await code.command("While: Show Fixpoint");
    await code.webview.locator(".node.loop").click();
    await code.page.keyboard.press("ArrowLeft");
    await code.webview.getByText("Round 2 of 3").waitFor();
    await code.page.mouse.move(0, 0);
  },
};

void main(process.argv.slice(2));

async function main(requested: string[]): Promise<void> {
  const code = await Workbench.start({
    host: "node",
    files: { "odd-numbers.while": ODD_NUMBERS, "countdown.while": COUNTDOWN },
    viewport: { width: 1000, height: 660 },
    deviceScaleFactor: 1.5,
    settings: {
      "workbench.colorTheme": "Default Dark Modern",
      "breadcrumbs.enabled": false,
      "editor.scrollBeyondLastLine": false,
      "editor.occurrencesHighlight": "off",
      "editor.fontSize": 15,
      "editor.cursorBlinking": "solid",
    },
  });
  try {
    for (const [name, stage] of Object.entries(SCENES)) {
      if (requested.length > 0 && !requested.includes(name)) continue;
      await stage(code);
      const path = fromRoot("docs/images", `${name}.png`);
      await code.page.screenshot({ path, animations: "disabled" });
      console.log(`Wrote ${path}`);
      await code.reset();
      // Each scene hides the side bar, and the next one opens its file there.
      await code.command("View: Toggle Primary Side Bar Visibility");
    }
  } finally {
    await code.stop();
  }
}
