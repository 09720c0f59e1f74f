/** The extension's entry point on the web host, where the server is a worker. */
import { type ExtensionContext, Uri } from "vscode";
import { LanguageClient } from "vscode-languageclient/browser";
import { startExtension } from "./extension";

export { deactivate } from "./extension";

export function activate(context: ExtensionContext): Promise<void> {
  const server = Uri.joinPath(context.extensionUri, "dist/web/server.js").toString(true);
  let worker: Worker | undefined;
  const replaceWorker = (): Promise<Worker> => {
    worker?.terminate();
    return Promise.resolve((worker = new Worker(server)));
  };
  return startExtension(
    context,
    (id, name, options) => new LanguageClient(id, name, replaceWorker, options),
  );
}
