/** What the server sends of its own accord, each only to a client that can take it. */
import {
  CodeLensRefreshRequest,
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  InlayHintRefreshRequest,
  MessageType,
  ShowMessageNotification,
  type ClientCapabilities,
  type Connection,
  type WorkspaceEdit,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Diagnostic } from "../ide/results";
import { Converter } from "./convert";
import { SETTINGS_SECTION, STATUS_NOTIFICATION, type StatusParams } from "./protocol";

export interface ProgressBar {
  report(fraction: number): void;
  close(): void;
}

export class Client {
  constructor(
    private readonly connection: Connection,
    readonly capabilities: ClientCapabilities,
  ) {}

  get canBeAskedForSettings(): boolean {
    return this.capabilities.workspace?.configuration === true;
  }

  converterFor(document: TextDocument): Converter {
    return new Converter(document, this.capabilities);
  }

  subscribe(): void {
    const { client } = this.connection;
    if (this.capabilities.workspace?.didChangeConfiguration?.dynamicRegistration) {
      // A client that can be asked need only say that something has changed.
      const options = this.canBeAskedForSettings ? undefined : { section: SETTINGS_SECTION };
      send(client.register(DidChangeConfigurationNotification.type, options));
    }
    if (this.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = [{ globPattern: "**/*.lattice" }];
      send(client.register(DidChangeWatchedFilesNotification.type, { watchers }));
    }
  }

  pullSettings(): Promise<unknown> {
    return this.connection.workspace.getConfiguration(SETTINGS_SECTION).catch(() => null);
  }

  publish(document: TextDocument, found: readonly Diagnostic[]): void {
    const converter = this.converterFor(document);
    const diagnostics = found.map((diagnostic) => converter.diagnostic(diagnostic));
    send(
      this.connection.sendDiagnostics({
        uri: document.uri,
        version: document.version,
        diagnostics,
      }),
    );
  }

  status({ uri, version }: TextDocument, status: Omit<StatusParams, "uri" | "version">): void {
    send(this.connection.sendNotification(STATUS_NOTIFICATION, { uri, version, ...status }));
  }

  refreshHints(): void {
    if (!this.capabilities.workspace?.inlayHint?.refreshSupport) return;
    send(this.connection.sendRequest(InlayHintRefreshRequest.type));
  }

  refreshLenses(): void {
    if (!this.capabilities.workspace?.codeLens?.refreshSupport) return;
    send(this.connection.sendRequest(CodeLensRefreshRequest.type));
  }

  applyEdit(edit: WorkspaceEdit): void {
    if (this.capabilities.workspace?.applyEdit) send(this.connection.workspace.applyEdit(edit));
  }

  show(message: string, type: MessageType = MessageType.Info): void {
    send(this.connection.sendNotification(ShowMessageNotification.type, { type, message }));
  }

  log(message: string): void {
    this.connection.console.log(message);
  }

  openProgressBar(title: string): ProgressBar {
    // The library gives a reporter that does nothing when the client has no progress bars.
    const reporter = this.connection.window.createWorkDoneProgress();
    send(reporter.then((bar) => bar.begin(title, 0)));
    return {
      report: (fraction) => send(reporter.then((bar) => bar.report(Math.floor(fraction * 100)))),
      close: () => send(reporter.then((bar) => bar.done())),
    };
  }
}

/** A client that refuses a message, or has gone, must not bring the server down. */
function send(message: Promise<unknown>): void {
  message.catch(() => {});
}
