import assert from "node:assert/strict";
import fs from "node:fs";
import { EXAMPLES } from "../../client/src/example-names";
import { fromRoot } from "../../scripts/paths";
import { analyze } from "../../server/src/analysis/session";

/** The checks that are meant to fail. Every other one must be proved. */
const REFUTED = { counterexample: ["assert(6 * boxes == n)"], division: ["count"] };

suite("the examples", () => {
  test("are all offered by Open an Example", () => {
    const files = fs.readdirSync(fromRoot("examples")).filter((file) => file.endsWith(".while"));
    assert.deepEqual(files.sort(), EXAMPLES.map((name) => `${name}.while`).sort());
  });

  for (const name of EXAMPLES) {
    test(`${name} has the verdicts that it is there to show`, () => {
      const text = fs.readFileSync(fromRoot("examples", `${name}.while`), "utf8");
      const checks = analyze(text).checks();
      const unproved = checks.filter(({ verdict }) => verdict !== "proved");
      assert.notEqual(checks.length, 0);
      assert.deepEqual(
        unproved.map(({ verdict, span }) => `${verdict}: ${text.slice(span.start, span.end)}`),
        (REFUTED[name] ?? []).map((code) => `refuted: ${code}`),
      );
    });
  }
});
