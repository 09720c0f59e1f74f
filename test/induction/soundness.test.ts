import assert from "node:assert/strict";
import fc from "fast-check";
import { inductiveFindings } from "../../server/src/analysis/deep/induction/prove";
import { firstPass } from "../../server/src/analysis/deep/prover";
import type { Findings } from "../../server/src/analysis/deep/region";
import { searchCounterexamples } from "../../server/src/analysis/search/search";
import { finish } from "../../server/src/semantics/task";
import { Budget } from "../../server/src/solver/budget";
import { parse } from "../../server/src/syntax/parser";
import { whole } from "../relational/regions";
import { propertySettings } from "../support/property";
import { randomPrograms } from "../support/random-programs";
import { assertFindingsSound } from "../support/soundness";
import { EXERCISES } from "./support";

const NOTHING_KNOWN: Findings = { facts: () => [], outcome: () => "open" };

const SLIPS: [RegExp, string[]][] = [
  [/ (<|<=|>|>=|==|!=) /g, [" < ", " <= ", " > ", " >= ", " == ", " != "]],
  [/ [-+] /g, [" + ", " - "]],
  [/\b\d\b/g, ["0", "1", "2", "-1"]],
  [/(?<=\[)\w+(?=\])/g, ["0", "i", "i + 1", "i - 1", "n - 1"]],
  [/&&|\|\|/g, ["&&", "||"]],
  [/forall|exists/g, ["forall", "exists"]],
  [/(?<=;)\n(?= )/g, ["\nt := a[i];\n", "\nt := a[mid];\n", "\na[i] := t;\n", "\ni := i + 1;\n"]],
];

/** An exercise with a slip or two, so that most guesses are nearly right. */
const mutants = fc
  .tuple(
    fc.constantFrom(...EXERCISES.values()),
    fc.array(fc.tuple(fc.constantFrom(...SLIPS), fc.nat(), fc.nat()), {
      minLength: 1,
      maxLength: 2,
    }),
  )
  .map(([exercise, slips]) =>
    slips.reduce((text, [[pattern, options], place, option]) => {
      const matches = [...text.matchAll(pattern)];
      if (matches.length === 0) return text;
      const { index, 0: found } = matches[place % matches.length];
      return (
        text.slice(0, index) + options[option % options.length] + text.slice(index + found.length)
      );
    }, exercise),
  )
  .filter((text) => parse(text).errors.length === 0);

function assertSoundOn(
  text: string,
  knownOf: (region: ReturnType<typeof whole>["region"]) => Findings,
) {
  const { program, region, checks } = whole(text);
  const aim = {
    open: checks,
    sources: ["goals", "weakenings", "samples"],
    budget: new Budget(1_000_000),
  } as const;
  const findings = finish(inductiveFindings(region, knownOf(region), aim));
  assertFindingsSound(program, findings, "any", 30);
  const claimed = checks.filter(
    ({ statement, index }) => findings.outcome(statement, index) !== "open",
  );
  const found = finish(
    searchCounterexamples(program, claimed, { initial: "any", effort: "light" }),
  );
  assert.deepEqual(
    found.filter(({ outcome }) => outcome === "refuted"),
    [],
    text,
  );
}

suite("guess and check is sound", () => {
  test("on exercises with slips", () => {
    const property = fc.property(mutants, (text) =>
      assertSoundOn(text, (region) => finish(firstPass(region))),
    );
    fc.assert(property, propertySettings(12));
  });

  for (const features of [{}, { arrays: true }, { arrays: true, procedures: true }]) {
    test(`on random programs with ${Object.keys(features).join(" and ") || "integers"}`, () => {
      const property = fc.property(randomPrograms(features), (text) =>
        assertSoundOn(text, () => NOTHING_KNOWN),
      );
      fc.assert(property, propertySettings(8));
    });
  }
});
