/** The extension's entry point on the Node host, where the server is a child process. */
import type { ExtensionContext } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { startExtension } from "./extension";

export { deactivate } from "./extension";

export function activate(context: ExtensionContext): Promise<void> {
  const run = { module: context.asAbsolutePath("dist/server.js"), transport: TransportKind.ipc };
  const debug = { ...run, options: { execArgv: ["--inspect=6009"] } };
  return startExtension(
    context,
    (id, name, options) => new LanguageClient(id, name, { run, debug }, options),
  );
}
