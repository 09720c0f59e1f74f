/** Each measure drives the built server over stdio, or runs the built command. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Dice } from "../../server/src/semantics/random";
import type { Edit } from "../../server/src/syntax/tree";
import { LspClient, type OpenDocument } from "../support/lsp-client";
import { Typist, workload } from "./workload";

const COMMAND = path.join(__dirname, "../../dist/cli.js");
const PROBE = ["--expose-gc", "--require", path.join(__dirname, "probe.cjs")];
const VIEWPORT_LINES = 60;
const SEED = 1;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "while-bench-"));
process.env.BENCH_PROBE = folder;
process.on("exit", () => fs.rmSync(folder, { recursive: true }));

export interface Editing {
  /** From opening the file to its final results. */
  readonly opening: number;
  /** From each edit to the viewport's hints. */
  readonly hints: number[];
  /** From the last edit of each episode to the final results. */
  readonly settling: number[];
}

/** Within an episode each edit follows the previous one's hints at once, cancelling deep work. */
export function editing(text: string, edits: number): Promise<Editing> {
  return withServer([], async (client) => {
    const opened = performance.now();
    const document = client.open(text);
    await document.done();
    const result: Editing = { opening: performance.now() - opened, hints: [], settling: [] };
    const typist = new Typist(SEED);
    while (result.hints.length < edits) {
      let last = 0;
      for (const edit of typist.episode(document.text)) {
        last = performance.now();
        await editAndLook(document, edit);
        result.hints.push(performance.now() - last);
      }
      await document.done();
      result.settling.push(performance.now() - last);
      assertAllProved(document);
    }
    return result;
  });
}

/** Hovers over counters from the first hints of a file until its deep work is done. */
export function hoversDuringDeepWork(text: string): Promise<number[]> {
  return withServer([], async (client) => {
    const document = client.open(text);
    await document.hints(0, VIEWPORT_LINES);
    const places = [...text.matchAll(/(?<=while \()i/g)].map(({ index }) => index);
    const dice = new Dice(SEED);
    const times: number[] = [];
    while (document.status?.state !== "done") {
      const start = performance.now();
      assert.ok(await document.hover(places[dice.below(places.length)]));
      times.push(performance.now() - start);
      await sleep(10);
    }
    return times;
  });
}

export async function startToFirstHints(text: string): Promise<number> {
  const start = performance.now();
  return withServer([], async (client) => {
    assert.notEqual((await client.open(text).hints(0, VIEWPORT_LINES)).length, 0);
    return performance.now() - start;
  });
}

/** The server's live heap in bytes, once it has taken each of these numbers of edits. */
export function heapAfter(text: string, counts: readonly number[]): Promise<number[]> {
  return withServer(PROBE, async (client) => {
    const document = client.open(text);
    const typist = new Typist(SEED);
    const heaps: number[] = [];
    for (const count of counts) {
      while (document.model.version <= count) {
        for (const edit of typist.episode(document.text)) await editAndLook(document, edit);
        await document.done();
      }
      fs.writeFileSync(path.join(folder, "wanted"), "");
      while (fs.existsSync(path.join(folder, "wanted"))) await sleep(50);
      heaps.push(probed("heap"));
    }
    return heaps;
  });
}

export function checking(lines: number): { milliseconds: number; peakBytes: number } {
  const file = path.join(folder, "workload.while");
  fs.writeFileSync(file, workload(lines));
  const start = performance.now();
  const { status } = spawnSync(process.execPath, [...PROBE, COMMAND, "check", file], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  const milliseconds = performance.now() - start;
  assert.equal(status, 0, "every check is proved");
  return { milliseconds, peakBytes: probed("peak") };
}

async function editAndLook(document: OpenDocument, { start, end, text }: Edit): Promise<void> {
  document.edit(start, end, text);
  const top = Math.max(0, document.model.positionAt(start).line - VIEWPORT_LINES / 2);
  assert.notEqual((await document.hints(top, top + VIEWPORT_LINES)).length, 0);
}

function assertAllProved({ status }: OpenDocument): void {
  const { proved, ...others } = status!.verdicts!;
  assert.ok(
    proved > 0 && Object.values(others).every((count) => count === 0),
    JSON.stringify(status),
  );
}

async function withServer<T>(
  nodeArgs: string[],
  use: (client: LspClient) => Promise<T>,
): Promise<T> {
  const client = await LspClient.start({ nodeArgs });
  try {
    return await use(client);
  } finally {
    await client.stop();
  }
}

function probed(name: string): number {
  return Number(fs.readFileSync(path.join(folder, name), "utf8"));
}
