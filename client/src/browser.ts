/** The extension's entry point on the web host, where the server is a worker. */
import { type ExtensionContext, Uri } from "vscode";
import { LanguageClient, type ServerOptions } from "vscode-languageclient/browser";
import { startExtension } from "./extension";

export { deactivate } from "./extension";

declare const Worker: new (url: string) => ServerOptions;

export function activate(context: ExtensionContext): Promise<void> {
  const server = Uri.joinPath(context.extensionUri, "dist/web/server.js");
  return startExtension(
    context,
    (id, name, options) => new LanguageClient(id, name, new Worker(server.toString(true)), options),
  );
}
