import { readFileSync, statSync, unwatchFile, watchFile } from "node:fs";
import { fileURLToPath } from "node:url";
import { createConnection } from "vscode-languageserver/node";
import { decode } from "../syntax/decode";
import type { Host } from "./host";
import { serve } from "./server";
import { expectShortLivedTrees, optimizeOnlyHotCode } from "./tuning-node";

const MAX_FILE_BYTES = 1_000_000;
const POLL_MILLISECONDS = 300;

/** Serves the transport that the command line names, and otherwise standard input and output. */
export function listen(): void {
  optimizeOnlyHotCode();
  expectShortLivedTrees();
  const namesTransport = process.argv.some((argument) => /^--(stdio|node-ipc)$/.test(argument));
  serve(
    namesTransport ? createConnection() : createConnection(process.stdin, process.stdout),
    host,
  );
}

const host: Host = {
  readFile(uri) {
    const path = pathOf(uri);
    const stats = path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
    if (path === undefined || !stats) throw new Error("there is no such file");
    // Reading a pipe or a device could block the server for good.
    if (!stats.isFile()) throw new Error("it is not a regular file");
    if (stats.size > MAX_FILE_BYTES) throw new Error("it is larger than 1 MB");
    return decode(readFileSync(path));
  },

  watchFile(uri, onChange) {
    const path = pathOf(uri);
    if (path === undefined) return () => {};
    watchFile(path, { interval: POLL_MILLISECONDS, persistent: false }, onChange);
    return () => unwatchFile(path, onChange);
  },
};

function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}
