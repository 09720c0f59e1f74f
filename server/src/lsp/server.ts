/** The protocol's life cycle, and the order in which messages are served. */
import {
  ErrorCodes,
  ResponseError,
  type CancellationToken,
  type Connection,
  type InitializeResult,
} from "vscode-languageserver";
import { version } from "../../../package.json";
import { Client } from "./client";
import { asError, cancellation } from "./errors";
import { capabilitiesFor, serveRequest } from "./features";
import type { Host } from "./host";
import { flatten, type FlatSettings } from "./settings";
import { Workspace } from "./workspace";

/** How long messages wait for a client that doesn't answer when asked for its settings. */
const SETTINGS_PATIENCE_MILLISECONDS = 1000;

export function serve(connection: Connection, host: Host): void {
  const server = new Server(connection);

  connection.onInitialize((params): InitializeResult => {
    const client = new Client(connection, params.capabilities ?? {});
    server.start(new Workspace(client, host, params));
    const serverInfo = { name: "while-analyzer", version };
    return { capabilities: capabilitiesFor(client.capabilities), serverInfo };
  });
  connection.onInitialized(() => {
    server.notify(({ client }) => client.subscribe());
    server.pullSettings();
  });
  connection.onShutdown(() => server.shutDown());

  connection.onDidChangeConfiguration(({ settings }) => {
    const pushed = flatten(settings);
    if (server.canPullSettings) server.pullSettings(pushed);
    else server.notify((workspace) => workspace.configure({ pushed }));
  });
  connection.onDidOpenTextDocument(({ textDocument }) =>
    server.notify((workspace) => workspace.open(textDocument)),
  );
  connection.onDidChangeTextDocument((params) =>
    server.notify((workspace) => workspace.change(params)),
  );
  connection.onDidCloseTextDocument(({ textDocument }) =>
    server.notify((workspace) => workspace.close(textDocument.uri)),
  );
  connection.onDidChangeWatchedFiles(({ changes }) =>
    server.notify(({ lattices }) => changes.forEach(({ uri }) => lattices.changed(uri))),
  );

  connection.onRequest((method, params, token) =>
    server.request(token, (workspace) => serveRequest(workspace, method, params, token)),
  );
  connection.listen();
}

class Server {
  private workspace: Workspace | undefined;
  private isShutDown = false;
  /** Messages wait here, in order, while the settings that they depend on are on their way. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly connection: Connection) {}

  get canPullSettings(): boolean {
    return this.workspace?.client.canBeAskedForSettings === true;
  }

  start(workspace: Workspace): void {
    if (this.workspace)
      throw new ResponseError(ErrorCodes.InvalidRequest, "The server is already initialized.");
    this.workspace = workspace;
  }

  shutDown(): Promise<void> {
    const done = this.request(undefined, (workspace) => workspace.shutDown());
    this.isShutDown = this.workspace !== undefined;
    return done;
  }

  /** What was pushed takes effect with the answer, so that files are analysed once for both. */
  pullSettings(pushed: FlatSettings = {}): void {
    const { workspace } = this;
    if (!workspace || this.isShutDown || !this.canPullSettings) return;
    const patience = (): Promise<void> =>
      new Promise((resolve) => setTimeout(resolve, SETTINGS_PATIENCE_MILLISECONDS));
    this.turn = this.turn.then(async () => {
      const answer = workspace.client.pullSettings().then(flatten);
      const pulled = await Promise.race([answer, patience()]);
      workspace.configure(pulled ? { pushed, pulled } : { pushed });
      if (!pulled) void answer.then((late) => workspace.configure({ pulled: late }));
    });
  }

  /** A notification has no answer to carry a refusal or an error. */
  notify(handle: (workspace: Workspace) => void): void {
    this.request(undefined, handle).catch(() => {});
  }

  async request<T>(
    token: CancellationToken | undefined,
    handle: (workspace: Workspace) => T | Promise<T>,
  ): Promise<T> {
    const { workspace } = this;
    if (!workspace)
      throw new ResponseError(ErrorCodes.ServerNotInitialized, "Send initialize first.");
    if (this.isShutDown)
      throw new ResponseError(ErrorCodes.InvalidRequest, "The server has been shut down.");
    await this.turn;
    if (token?.isCancellationRequested) throw cancellation();
    workspace.scheduler.giveWay();
    try {
      return await handle(workspace);
    } catch (error) {
      if (!(error instanceof ResponseError))
        this.connection.console.error(String(asError(error).stack));
      throw error;
    }
  }
}
