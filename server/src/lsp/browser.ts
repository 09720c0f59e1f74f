/** The entry point of the server in a browser worker. */
import {
  BrowserMessageReader,
  BrowserMessageWriter,
  createConnection,
} from "vscode-languageserver/browser";
import { READ_FILE_REQUEST } from "./protocol";
import { serve } from "./server";

// The server is compiled without the browser's types.
const worker = globalThis as never;
const connection = createConnection(
  new BrowserMessageReader(worker),
  new BrowserMessageWriter(worker),
);

serve(connection, {
  async readFile(uri) {
    const text = await connection.sendRequest<string | null>(READ_FILE_REQUEST, { uri });
    if (text === null) throw new Error("there is no such file");
    return text;
  },
});
