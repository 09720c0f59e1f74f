/** What the extension does on either host. */
import * as vscode from "vscode";
import type { BaseLanguageClient, LanguageClientOptions } from "vscode-languageclient";
import {
  LANGUAGE_ID,
  LATTICE_LANGUAGE_ID,
  READ_FILE_REQUEST,
  SETTINGS_SECTION,
  STATUS_NOTIFICATION,
  type StatusParams,
} from "../../server/src/lsp/protocol";
import { chooseDomain, compareDomains } from "./domains";
import { openExample } from "./examples";
import { registerFixpointPanel } from "./panel/panel";
import { runMiddleware, runWithInputs } from "./run";
import { toggleHints } from "./settings";
import { StatusBar } from "./status-bar";

type ClientFactory = (
  id: string,
  name: string,
  options: LanguageClientOptions,
) => BaseLanguageClient;

let running: BaseLanguageClient | undefined;

export async function startExtension(
  context: vscode.ExtensionContext,
  createClient: ClientFactory,
): Promise<void> {
  const runOutput = vscode.window.createOutputChannel("While Run");
  const client = createClient(SETTINGS_SECTION, "While Analyzer", {
    // No scheme, so that untitled files and virtual workspaces are served too.
    documentSelector: [{ language: LANGUAGE_ID }, { language: LATTICE_LANGUAGE_ID }],
    middleware: { executeCommand: runMiddleware(runOutput) },
  });
  const statuses = new vscode.EventEmitter<StatusParams>();
  const statusBar = new StatusBar(client, statuses.event);
  const commands: Record<string, () => unknown> = {
    chooseDomain: () => chooseDomain(client, statusBar.domain),
    compareDomains: () => compareDomains(client, statusBar.domain),
    getStarted: () =>
      vscode.commands.executeCommand(
        "workbench.action.openWalkthrough",
        `${context.extension.id}#getStarted`,
      ),
    openExample: () => openExample(context.extensionUri),
    restartServer: () => restart(client),
    runWithInputs,
    toggleHints,
  };

  context.subscriptions.push(
    runOutput,
    statuses,
    statusBar,
    client.onNotification(STATUS_NOTIFICATION, (status: StatusParams) => statuses.fire(status)),
    client.onRequest(READ_FILE_REQUEST, ({ uri }: { uri: string }) => readFile(uri)),
    ...Object.entries(commands).map(([name, command]) =>
      vscode.commands.registerCommand(`${SETTINGS_SECTION}.${name}`, command),
    ),
  );
  registerFixpointPanel(context, client, statuses.event);

  running = client;
  await client.start();
}

export async function deactivate(): Promise<void> {
  if (running?.isRunning()) await running.stop();
}

async function restart(client: BaseLanguageClient): Promise<void> {
  // A server that hangs can't answer the request to stop, and is replaced all the same.
  if (client.isRunning()) await client.stop().catch(() => {});
  await client.start();
}

async function readFile(uri: string): Promise<string | null> {
  try {
    return new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.parse(uri)));
  } catch {
    // The server reports the missing file at the option that names it.
    return null;
  }
}
