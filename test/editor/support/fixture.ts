import assert from "node:assert/strict";
import { fromRoot } from "../../../scripts/paths";
import { PATIENCE_MS, retry } from "./retry";
import { type HostKind, Workbench } from "./workbench";

const FILES = {
  "digits.while": "// while-analyzer: domain=digits.lattice\nx := 7;\nassert(x >= 0);\n",
};

/**
 * Call it in a suite. Its tests share one VS Code, which is slow to start, and each finds it with no
 * editor open. A failing test leaves a picture in test-results/.
 */
export function useWorkbench(host: HostKind): () => Workbench {
  let workbench: Workbench;

  suiteSetup(async function () {
    this.timeout(10 * PATIENCE_MS);
    workbench = await Workbench.start({ host, untrusted: true, files: FILES });
  });

  suiteTeardown(() => workbench?.stop());

  teardown(async function () {
    if (this.currentTest?.state !== "passed") {
      const name = this.currentTest?.fullTitle().replace(/\W+/g, "-");
      await workbench.page.screenshot({ path: fromRoot("test-results", `${name}.png`) });
    }
    await workbench.reset();
  });

  return () => workbench;
}

/** Waits until `read` gives a value equal to `expected`, or a text that matches it. */
export function eventually(read: () => Promise<unknown>, expected: unknown): Promise<void> {
  return retry(async () => {
    const actual = await read();
    if (expected instanceof RegExp) assert.match([actual].flat().join("\n"), expected);
    else assert.deepEqual(actual, expected);
  });
}
