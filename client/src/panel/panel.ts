/** "While: Show Fixpoint": keeps a webview in step with the editor. */
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError, type BaseLanguageClient } from "vscode-languageclient";
import type { FixpointView, Point, Subject } from "../../../server/src/ide/fixpoint/view";
import { FIXPOINT_REQUEST, LANGUAGE_ID, type StatusParams } from "../../../server/src/lsp/protocol";
import { requireProgramEditor } from "../editor";
import type { FromPage, ToPage } from "./messages";
import { pageHtml } from "./page";

/** Typing and cursor movement must pause this long before the server is asked again. */
const PAUSE_MS = 120;

export function registerFixpointPanel(
  context: vscode.ExtensionContext,
  client: BaseLanguageClient,
  onStatus: vscode.Event<StatusParams>,
): void {
  let panel: FixpointPanel | undefined;
  const show = (): void => {
    const editor = requireProgramEditor();
    if (!editor) return;
    panel ??= new FixpointPanel(context.extensionUri, client, onStatus, editor, () => {
      panel = undefined;
    });
    panel.show(editor);
  };
  context.subscriptions.push(vscode.commands.registerCommand("whileAnalyzer.showFixpoint", show), {
    dispose: () => panel?.close(),
  });
}

class FixpointPanel {
  private readonly panel: vscode.WebviewPanel;
  private subject: Subject = "stores";
  private view: FixpointView | undefined;
  /** The selection that the page asked for. Points can share code, so it is not sent back. */
  private revealed: vscode.Range | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private request: vscode.CancellationTokenSource | undefined;

  constructor(
    extensionUri: vscode.Uri,
    private readonly client: BaseLanguageClient,
    onStatus: vscode.Event<StatusParams>,
    private editor: vscode.TextEditor,
    onClose: () => void,
  ) {
    const assets = vscode.Uri.joinPath(extensionUri, "dist");
    const options = { enableScripts: true, localResourceRoots: [assets] };
    const column = vscode.ViewColumn.Beside;
    this.panel = vscode.window.createWebviewPanel("whileAnalyzer.fixpoint", "", column, options);
    this.panel.webview.html = pageHtml(this.panel.webview, assets);
    const listeners = [
      this.panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      vscode.window.onDidChangeActiveTextEditor((active) => active && this.follow(active)),
      vscode.window.onDidChangeTextEditorSelection((event) => this.cursorMoved(event.textEditor)),
      onStatus(
        ({ uri, progress }) => uri === this.uri && progress === undefined && this.refreshSoon(),
      ),
    ];
    this.panel.onDidDispose(() => {
      this.cancel();
      for (const listener of listeners) listener.dispose();
      onClose();
    });
  }

  show(editor: vscode.TextEditor): void {
    this.follow(editor);
    this.panel.reveal();
  }

  close(): void {
    this.panel.dispose();
  }

  private get uri(): string {
    return this.client.code2ProtocolConverter.asUri(this.editor.document.uri);
  }

  private follow(editor: vscode.TextEditor): void {
    if (editor.document.languageId !== LANGUAGE_ID) return;
    this.editor = editor;
    this.panel.title = `Fixpoint: ${editor.document.uri.path.split("/").at(-1)}`;
    this.refreshSoon();
  }

  private cursorMoved(editor: vscode.TextEditor): void {
    if (editor !== this.editor || this.revealed?.isEqual(editor.selection)) return;
    this.revealed = undefined;
    const isShown = this.selectAtCursor();
    if (this.view?.part !== undefined && !isShown) this.refreshSoon();
  }

  /** Tells whether the cursor lies within the code that the view shows. */
  private selectAtCursor(): boolean {
    const ranges = this.view?.points.map(rangeOf) ?? [];
    const { start: cursor } = this.editor.selection;
    const touched = ranges.findIndex((range) => range.start.isEqual(cursor));
    const before = ranges.findLastIndex((range) => range.contains(cursor) && !range.isEmpty);
    const onLine = ranges.findIndex((range) => range.start.line === cursor.line);
    const point = [touched, before, onLine].find((index) => index >= 0);
    if (point !== undefined) this.post({ kind: "select", point });
    return point !== undefined;
  }

  private receive(message: FromPage): void {
    if (message.kind === "reveal") void this.reveal(message.point, message.takeFocus);
    else if (message.kind === "copy") void this.copy(message.format);
    else {
      if (message.kind === "subject") this.subject = message.subject;
      void this.refresh();
    }
  }

  private async reveal(index: number, takeFocus: boolean): Promise<void> {
    const point = this.view?.points.at(index);
    if (!point) return;
    const { document, viewColumn } = this.editor;
    this.revealed = rangeOf(point);
    const options = { viewColumn, selection: this.revealed, preserveFocus: !takeFocus };
    this.editor = await vscode.window.showTextDocument(document, options);
  }

  private async copy(format: "markdown" | "latex"): Promise<void> {
    if (this.view) await vscode.env.clipboard.writeText(this.view[format]);
  }

  private refreshSoon(): void {
    this.cancel();
    this.timer = setTimeout(() => void this.refresh(), PAUSE_MS);
  }

  /** A hidden page is thrown away, and says `ready` when it is back. */
  private async refresh(): Promise<void> {
    this.cancel();
    if (!this.panel.visible) return;
    const { token } = (this.request = new vscode.CancellationTokenSource());
    const { line, character } = this.editor.selection.active;
    const params = {
      textDocument: { uri: this.uri },
      position: { line, character },
      subject: this.subject,
    };
    try {
      const view = await this.client.sendRequest<FixpointView | null>(
        FIXPOINT_REQUEST,
        params,
        token,
      );
      if (token.isCancellationRequested) return;
      this.view = view ?? undefined;
      this.post(
        view
          ? { kind: "view", view, uri: this.uri }
          : { kind: "notice", text: "Open a While program." },
      );
      this.selectAtCursor();
    } catch (error) {
      // After an edit the next status asks again.
      const isStale =
        error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified;
      if (token.isCancellationRequested || isStale) return;
      const cause = error instanceof Error ? error.message : String(error);
      this.post({ kind: "notice", text: `The fixpoint can't be shown: ${cause}` });
    }
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.request?.cancel();
  }

  private post(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }
}

function rangeOf({ range: { start, end } }: Point): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
