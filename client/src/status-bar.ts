import * as vscode from "vscode";
import { type BaseLanguageClient, State } from "vscode-languageclient";
import { SETTINGS_SECTION, type StatusParams } from "../../server/src/lsp/protocol";
import { programEditor, withoutIcons } from "./editor";
import { describeStatus } from "./status-text";

/** An analysis that ends sooner than this never shows as under way, so typing doesn't flicker. */
const BUSY_DELAY_MS = 250;

/** Shows the domain and the state of the analysis for the program in view. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(vscode.StatusBarAlignment.Left);
  private readonly statuses = new Map<string, StatusParams>();
  private readonly subscriptions: vscode.Disposable[];
  private pendingRender: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly client: BaseLanguageClient,
    onStatus: vscode.Event<StatusParams>,
  ) {
    this.item.name = "While Analyzer";
    this.subscriptions = [
      this.item,
      onStatus((status) => this.receive(status)),
      client.onDidChangeState(() => this.render()),
      vscode.window.onDidChangeActiveTextEditor(() => this.render()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.render()),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.statuses.delete(uri.toString())),
    ];
  }

  /** The domain in force for the program in view. */
  get domain(): string | undefined {
    return this.current()?.domain;
  }

  dispose(): void {
    clearTimeout(this.pendingRender);
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private current(): StatusParams | undefined {
    const editor = programEditor();
    return editor && this.statuses.get(editor.document.uri.toString());
  }

  private receive(status: StatusParams): void {
    this.statuses.set(status.uri, status);
    if (status.state === "done") this.render();
    else this.pendingRender ??= setTimeout(() => this.render(), BUSY_DELAY_MS);
  }

  private render(): void {
    clearTimeout(this.pendingRender);
    this.pendingRender = undefined;
    const status = this.current();
    if (this.client.state === State.Stopped && programEditor()) {
      this.show("$(error) While: stopped", "Click to restart the server.", "restartServer");
    } else if (status) {
      const { icon, label, details } = describeStatus(status);
      const domain = status.domain ? `${withoutIcons(status.domain)} · ` : "";
      const text = `$(${icon}) While: ${domain}${label}`;
      this.show(text, `${details}\nClick to switch domain.`, "chooseDomain");
    } else {
      this.item.hide();
    }
  }

  private show(text: string, tooltip: string, command: string): void {
    this.item.text = text;
    this.item.tooltip = tooltip;
    this.item.command = `${SETTINGS_SECTION}.${command}`;
    this.item.show();
  }
}
