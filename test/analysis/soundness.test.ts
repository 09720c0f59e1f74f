import assert from "node:assert/strict";
import fc from "fast-check";
import type { RawOptions } from "../../server/src/analysis/options";
import { analyze, Session } from "../../server/src/analysis/session";
import { DOMAIN_NAMES } from "../../server/src/domains/registry";
import { finish } from "../../server/src/semantics/task";
import { propertySettings } from "../support/property";
import { randomPrograms, type Features } from "../support/random-programs";
import { assertSound } from "../support/soundness";

const PRODUCTS = ["interval+parity", "sign+congruence", "constant+weak-sign+parity"];
const FEATURES: Record<string, Features> = {
  integers: {},
  arrays: { arrays: true },
  calls: { procedures: true },
  "aliased arrays": { arrays: true, procedures: true },
};

const options = fc.record(
  {
    initial: fc.constantFrom("any", "zero"),
    guards: fc.constantFrom("refine", "refine", "decide", "ignore"),
    "widening-delay": fc.nat(3),
    narrowing: fc.nat(3),
    thresholds: fc.constantFrom("on", "off"),
  },
  { requiredKeys: [] },
);

function check(domain: string, programs: fc.Arbitrary<string>, runs: number): void {
  const property = fc.property(programs, options, (text, flags: RawOptions) => {
    const analysis = new Session().update(text, { flags: { ...flags, domain } });
    // In a named domain the deep work is only the search, which is slow and the same for all.
    if (domain === "auto" || domain === "interval") finish(analysis.deepen());
    assertSound(text, analysis);
  });
  fc.assert(property, propertySettings(runs));
}

suite("every run lies inside what the analysis reports", () => {
  for (const domain of [...DOMAIN_NAMES.filter((name) => name !== "auto"), ...PRODUCTS]) {
    test(domain, () => check(domain, fc.oneof(...Object.values(FEATURES).map(randomPrograms)), 5));
  }
  test("the judge notices a state that is too small, and a wrong proof", () => {
    const text = "x := rand(0, 1000); assert(x != 777); y := 1;";
    const honest = analyze(text);
    const tampered = (changes) => Object.assign(Object.create(honest), changes);
    const checks = () => honest.checks().map((check) => ({ ...check, verdict: "proved" }));
    assert.throws(() => assertSound(text, tampered({ checks })), /a run fails the safe check/);
    const finalState = () => analyze("x := rand(0, 5); y := 1;").finalState();
    assert.throws(() => assertSound(text, tampered({ finalState })), /x <= 5 is false/);
  });

  for (const [name, features] of Object.entries(FEATURES)) {
    test(`auto, with ${name}`, () => check("auto", randomPrograms(features), 3));
  }
});
