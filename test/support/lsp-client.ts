/** A small client that drives the bundled server over stdio, for tests and benchmarks. */
import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { EventEmitter, once } from "node:events";
import path from "node:path";
import { createMessageConnection, type MessageConnection } from "vscode-jsonrpc/node";
import type * as lsp from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { STATUS_NOTIFICATION, type StatusParams } from "../../server/src/lsp/protocol";

const SERVER = path.join(__dirname, "../../dist/server.js");

/** What a full editor declares. Pass `{}` for a client that declares nothing. */
const RICH_CAPABILITIES: lsp.ClientCapabilities = {
  workspace: {
    configuration: true,
    applyEdit: true,
    inlayHint: { refreshSupport: true },
    codeLens: { refreshSupport: true },
    didChangeConfiguration: { dynamicRegistration: true },
    didChangeWatchedFiles: { dynamicRegistration: true },
  },
  window: { workDoneProgress: true },
  textDocument: {
    hover: { contentFormat: ["markdown", "plaintext"] },
    publishDiagnostics: { relatedInformation: true, tagSupport: { valueSet: [1] } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    rename: { prepareSupport: true },
  },
};

export interface ClientOptions {
  readonly capabilities?: lsp.ClientCapabilities;
  /** The answer to `workspace/configuration`. */
  readonly settings?: unknown;
  readonly initializationOptions?: unknown;
  readonly rootUri?: string;
  readonly nodeArgs?: readonly string[];
  /** The script to run and its arguments, in place of the bundled server's. */
  readonly command?: readonly string[];
}

export interface Received {
  readonly method: string;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- it is whatever the server sent
  readonly params: any;
}

export class LspClient {
  readonly process: ChildProcessWithoutNullStreams;
  readonly connection: MessageConnection;
  /** The server's requests and notifications, in order. */
  readonly received: Received[] = [];
  readonly exited: Promise<number | null>;
  settings: unknown;
  capabilities: lsp.ServerCapabilities = {};
  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly documents = new Map<string, OpenDocument>();

  static async start(options: ClientOptions = {}): Promise<LspClient> {
    const client = new LspClient(options);
    await client.initialize();
    return client;
  }

  /** Starts the process, and sends it nothing yet. */
  constructor(private readonly options: ClientOptions = {}) {
    const { nodeArgs = [], command = [SERVER, "--stdio"] } = options;
    this.settings = options.settings ?? null;
    this.process = spawn(process.execPath, [...nodeArgs, ...command]);
    this.process.stderr.pipe(process.stderr, { end: false });
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    this.exited = once(this.process, "exit").then(([status]) => status);
    void this.exited.then(() => this.connection.dispose());
    this.connection.onNotification((method, params) => this.receive(method, params));
    this.connection.onUnhandledProgress((params) => this.receive("$/progress", params));
    this.connection.onRequest(async (method, params) => {
      this.receive(method, params);
      return method === "workspace/configuration" ? [await this.settings] : null;
    });
    this.connection.listen();
  }

  async initialize(): Promise<void> {
    const {
      capabilities = RICH_CAPABILITIES,
      initializationOptions,
      rootUri = null,
    } = this.options;
    const params = { processId: process.pid, rootUri, capabilities, initializationOptions };
    this.capabilities = (
      await this.request<lsp.InitializeResult>("initialize", params)
    ).capabilities;
    this.notify("initialized", {});
  }

  request<T>(method: string, params: object): Promise<T> {
    return this.connection.sendRequest<T>(method, params);
  }

  notify(method: string, params: object): void {
    void this.connection.sendNotification(method, params);
  }

  open(text: string, uri = `file:///project/${this.documents.size}.while`): OpenDocument {
    const document = new OpenDocument(this, TextDocument.create(uri, "while", 1, text));
    this.documents.set(uri, document);
    this.notify("textDocument/didOpen", {
      textDocument: { uri, languageId: "while", version: 1, text },
    });
    return document;
  }

  /** The parameters of the messages with this method, from the given index of `received` on. */
  all(method: string, from = 0): Received["params"][] {
    return this.received
      .slice(from)
      .flatMap((message) => (message.method === method ? [message.params] : []));
  }

  /** Tries `condition` now, and after each message from the server. */
  async until(condition: () => unknown): Promise<void> {
    while (!condition()) await once(this.events, "message");
  }

  /** Gives the exit status. */
  async stop(): Promise<number | null> {
    if (this.process.exitCode === null) {
      await this.connection.sendRequest("shutdown").catch(() => {});
      await this.connection.sendNotification("exit");
    }
    return this.exited;
  }

  private receive(method: string, params: Received["params"]): void {
    this.received.push({ method, params });
    const document = this.documents.get(params?.uri);
    if (document && method === STATUS_NOTIFICATION) document.status = params;
    if (document && method === "textDocument/publishDiagnostics")
      document.diagnostics = params.diagnostics;
    this.events.emit("message");
  }
}

/** Places are offsets into `text`. */
export class OpenDocument {
  /** The last that the server sent. */
  diagnostics: lsp.Diagnostic[] = [];
  status: StatusParams | undefined;

  constructor(
    private readonly client: LspClient,
    readonly model: TextDocument,
  ) {}

  get uri(): string {
    return this.model.uri;
  }

  get text(): string {
    return this.model.getText();
  }

  edit(start: number, end: number, text: string): void {
    const range = { start: this.model.positionAt(start), end: this.model.positionAt(end) };
    this.change({ range, text });
  }

  /** Replaces the first occurrence. */
  replace(old: string, text: string): void {
    const start = this.text.indexOf(old);
    this.edit(start, start + old.length, text);
  }

  change(...contentChanges: lsp.TextDocumentContentChangeEvent[]): void {
    const version = this.model.version + 1;
    TextDocument.update(this.model, contentChanges, version);
    this.client.notify("textDocument/didChange", {
      textDocument: { uri: this.uri, version },
      contentChanges,
    });
  }

  close(): void {
    this.client.notify("textDocument/didClose", { textDocument: { uri: this.uri } });
  }

  request<T>(method: string, params: object = {}): Promise<T> {
    return this.client.request(method, { textDocument: { uri: this.uri }, ...params });
  }

  requestAt<T>(method: string, offset: number, params: object = {}): Promise<T> {
    return this.request(method, { position: this.model.positionAt(offset), ...params });
  }

  /** Lines count from 0, and `toLine` is left out. */
  hints(fromLine = 0, toLine = this.model.lineCount): Promise<lsp.InlayHint[]> {
    const range = { start: { line: fromLine, character: 0 }, end: { line: toLine, character: 0 } };
    return this.request("textDocument/inlayHint", { range });
  }

  async hover(offset: number): Promise<string | undefined> {
    const hover = await this.requestAt<lsp.Hover | null>("textDocument/hover", offset);
    return (hover?.contents as lsp.MarkupContent | undefined)?.value;
  }

  /** Waits until the current version's results are final. */
  done(): Promise<void> {
    return this.client.until(
      () => this.status?.state === "done" && this.status.version === this.model.version,
    );
  }

  /** Does something that starts the analysis again without an edit, and waits for its end. */
  doneAfter(change: () => void): Promise<void> {
    this.status = undefined;
    change();
    return this.done();
  }
}
