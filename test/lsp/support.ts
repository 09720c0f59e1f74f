import assert from "node:assert/strict";
import type { InlayHint } from "vscode-languageserver";
import { LspClient, type ClientOptions } from "../support/lsp-client";

export const COUNTING = "i := 0;\nwhile (i < 10) {\n  i := i + 1;\n}\nassert(i == 10);\n";

/** One server for a whole suite, since starting one costs more than most tests. */
export function sharedServer(options: ClientOptions = {}): () => LspClient {
  let client: LspClient;
  suiteSetup(async () => {
    client = await LspClient.start(options);
  });
  suiteTeardown(() => client.stop());
  return () => client;
}

export async function withServer(
  options: ClientOptions,
  use: (client: LspClient) => Promise<void>,
) {
  const client = await LspClient.start(options);
  try {
    await use(client);
  } finally {
    await client.stop();
  }
}

/** Each as `line: label`, with lines from 0. */
export function labelsOf(hints: readonly InlayHint[]): string[] {
  return hints.map(({ position, label }) => `${position.line}: ${label as string}`);
}

export function assertRefused(request: Promise<unknown>, code: number, message = /./) {
  return assert.rejects(request, { code, message });
}

/** Loops whose assertions need the deep tier, no two alike. */
export function longProgram(blocks: number): string {
  const block = (k: number) =>
    `n${k} := rand(0, ${100 + k});\ni${k} := 0;\nj${k} := 0;\n` +
    `while (i${k} < n${k}) {\n  i${k} := i${k} + 1;\n  j${k} := j${k} + 2;\n}\nassert(j${k} == 2 * n${k});\n`;
  return Array.from({ length: blocks }, (_, k) => block(k)).join("");
}
