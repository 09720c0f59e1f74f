/** A real VS Code in Chromium, driven by keys and clicks, on a copy of examples/. */
import fs from "node:fs";
import path from "node:path";
import type { Browser, FrameLocator, Locator, Page } from "playwright-core";
import { fromRoot, temporaryFolder } from "../../../scripts/paths";
import type { Host } from "../../../scripts/vscode/host";
import { startNodeHost } from "../../../scripts/vscode/node-host";
import { startWebHost } from "../../../scripts/vscode/web-host";
import { launchBrowser } from "./browser";
import { PATIENCE_MS, retry } from "./retry";

export type HostKind = "node" | "web";

export interface WorkbenchOptions {
  readonly host: HostKind;
  readonly untrusted?: boolean;
  /** More files for the workspace: their text by name. */
  readonly files?: Readonly<Record<string, string>>;
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly viewport?: { width: number; height: number };
  readonly deviceScaleFactor?: number;
}

const SETTINGS = {
  "workbench.startupEditor": "none",
  "editor.hover.above": false,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: false },
  "files.autoSave": "off",
  "files.exclude": { ".vscode": true },
};

export class Workbench {
  static async start(options: WorkbenchOptions): Promise<Workbench> {
    const { untrusted, viewport = { width: 1400, height: 850 }, deviceScaleFactor } = options;
    const folder = createWorkspace(options);
    const host = await (options.host === "node"
      ? startNodeHost({ folder, untrusted })
      : startWebHost(folder));
    let browser: Browser | undefined;
    try {
      browser = await launchBrowser();
      const page = await browser.newPage({ viewport, deviceScaleFactor });
      page.setDefaultTimeout(PATIENCE_MS);
      await page.goto(host.url);
      return new Workbench(page, browser, host);
    } catch (error) {
      await Promise.all([browser?.close(), host.stop()]);
      throw error;
    }
  }

  private constructor(
    readonly page: Page,
    private readonly browser: Browser,
    private readonly host: Host,
  ) {}

  async stop(): Promise<void> {
    await this.browser.close();
    await this.host.stop();
  }

  /** The text editor of the first group. */
  get editor(): Locator {
    return this.page.locator(".editor-instance > .monaco-editor").first();
  }

  get statusItem(): Locator {
    return this.page.locator(".statusbar-item", { hasText: "While:" });
  }

  /** The content of the open webview. Only the Node host can show one. */
  get webview(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  lens(title: string): Locator {
    return this.editor.locator(".codelens-decoration a", { hasText: title });
  }

  async openFile(name: string): Promise<void> {
    await this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick();
    await this.page.locator(`.editor-instance > .monaco-editor[data-uri$="/${name}"]`).waitFor();
  }

  /** Runs a command by its title in the palette. */
  async command(title: string): Promise<void> {
    await this.quickOpen(`>${title}`, title);
  }

  /** An editor that is still opening or closing takes the focus and shuts the box: then try again. */
  private async quickOpen(text: string, label: string | RegExp): Promise<void> {
    const input = this.page.locator(".quick-input-box input");
    const briefly = { timeout: 3000 };
    await retry(async () => {
      if (!(await input.isVisible())) await this.page.keyboard.press("F1");
      await input.fill(text, briefly);
      await this.row(label).click({ ...briefly, trial: true });
    });
    await this.row(label).click();
  }

  private row(label: string | RegExp): Locator {
    const name = this.page.locator(".label-name").getByText(label, { exact: true });
    return this.page.locator(".quick-input-list .monaco-list-row", { has: name }).first();
  }

  /** Clicks the row of the open quick pick whose label is `label`. */
  async pick(label: string): Promise<void> {
    await this.row(label).click();
  }

  /** The rows in view of the open quick pick. */
  async choices(): Promise<string[]> {
    const rows = await this.page.locator(".quick-input-list .monaco-list-row").all();
    const parts = rows.map((row) => row.locator(".label-name, .label-description").allInnerTexts());
    return (await Promise.all(parts)).map((texts) => plain(texts.join(" ")));
  }

  /** Types `text` into the open input box, and accepts it. */
  async answer(title: string, text: string): Promise<void> {
    await this.page.locator(".quick-input-title", { hasText: title }).waitFor();
    await this.page.locator(".quick-input-box input").fill(text);
    await this.page.keyboard.press("Enter");
  }

  /** Lines and columns count from 1. */
  async moveCursor(line: number, column: number): Promise<void> {
    await this.quickOpen(`:${line}:${column}`, new RegExp(`^Go to line ${line}\\b`));
  }

  /** Types `text`, key by key, over the `length` characters from that place. */
  async typeOver(line: number, column: number, length: number, text: string): Promise<void> {
    await this.moveCursor(line, column);
    for (let count = 0; count < length; count++) await this.page.keyboard.press("Shift+ArrowRight");
    await this.page.keyboard.type(text);
  }

  /** Replaces the whole text of the editor. */
  async setText(text: string): Promise<void> {
    await this.command("View: Focus First Editor Group");
    await this.page.keyboard.press("ControlOrMeta+A");
    await this.page.keyboard.insertText(text);
  }

  /** The lines in view that have inlay hints, each as its code followed by `«hints»`. */
  async hintedLines(): Promise<string[]> {
    const lines = await this.editor
      .locator(".view-line")
      .evaluateAll((elements) =>
        elements
          .sort((a, b) => a.offsetTop - b.offsetTop)
          .map((line) =>
            [...line.querySelectorAll("span > span")]
              .map((part) =>
                part.className.includes("dyn-rule-") ? `«${part.textContent}»` : part.textContent,
              )
              .join(""),
          ),
      );
    return lines
      .map((line) => plain(line.replaceAll("»«", "")).replace(/ ?« ?/g, " «").replace(/ »/g, "»"))
      .filter((line) => line.includes("«"));
  }

  /** Shows the hover at that place, and leaves it open. */
  async hover(line: number, column: number): Promise<string> {
    await this.moveCursor(line, column);
    await this.page.keyboard.press("ControlOrMeta+K");
    await this.page.keyboard.press("ControlOrMeta+I");
    const hover = this.editor.locator(".monaco-hover:not(.hidden)").filter({ visible: true });
    await hover.locator(".hover-contents", { hasNotText: "Loading..." }).first().waitFor();
    return plain(await hover.innerText());
  }

  /** The rows of the Problems panel, as a screen reader hears them. */
  async problems(): Promise<string[]> {
    const panel = this.page.locator(".markers-panel");
    if (!(await panel.isVisible())) {
      await this.page.keyboard.press("ControlOrMeta+Shift+M");
      await panel.waitFor();
    }
    return panel
      .locator('.monaco-list-row[aria-level="2"]')
      .evaluateAll((rows) => rows.map((row) => row.getAttribute("aria-label") ?? ""));
  }

  /** Drops unsaved edits, and leaves no editor or pop-up open. */
  async reset(): Promise<void> {
    await this.page.keyboard.press("Escape");
    const tabs = this.page.locator(".tabs-container .tab");
    for (let open = await tabs.count(); open > 0; open--) {
      await tabs.last().click();
      await this.command("View: Revert and Close Editor");
      await tabs.nth(open - 1).waitFor({ state: "detached" });
    }
  }
}

function createWorkspace({ files = {}, settings }: WorkbenchOptions): string {
  const folder = path.join(temporaryFolder(), "examples");
  fs.cpSync(fromRoot("examples"), folder, { recursive: true });
  fs.mkdirSync(path.join(folder, ".vscode"));
  const all = { ...files, ".vscode/settings.json": JSON.stringify({ ...SETTINGS, ...settings }) };
  for (const [name, text] of Object.entries(all)) fs.writeFileSync(path.join(folder, name), text);
  return folder;
}

/** The editor draws spaces as no-break and hair spaces. */
function plain(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}
