import assert from "node:assert/strict";
import fc from "fast-check";
import type { Analysis } from "../../../server/src/analysis/analysis";
import type { RawOptions } from "../../../server/src/analysis/options";
import { analyze, Session } from "../../../server/src/analysis/session";
import { diagnosticsOf } from "../../../server/src/ide/diagnostics";
import { hintsIn } from "../../../server/src/ide/hints";
import { hoverAt } from "../../../server/src/ide/hover";
import { Dice } from "../../../server/src/semantics/random";
import { finish } from "../../../server/src/semantics/task";
import { printFacts } from "../../../server/src/syntax/print";
import { workload } from "../../bench/workload";
import { propertySettings } from "../../support/property";
import { randomPrograms } from "../../support/random-programs";
import { assertSound } from "../../support/soundness";

const SETTINGS: readonly RawOptions[] = [
  { domain: "interval" },
  { domain: "sign", guards: "decide" },
  { domain: "octagon", initial: "zero" },
  { domain: "interval+parity", narrowing: 0 },
];
const EDITS = 4;
const HOVERS = 8;

/** Changes a number or a name, or deletes, copies or cuts short a line. */
function edited(text: string, dice: Dice): string {
  const lines = text.split("\n");
  const at = dice.below(lines.length);
  const line = lines[at];
  const names = text.match(/\b[a-z]\d*\b/g) ?? ["x"];
  const replacements = [
    [line.replace(/\b\d+/, `${dice.below(12)}`)],
    [line.replace(/\b\d+(?!.*\d)/, `${dice.below(12)}`)],
    [line.replace(/\b[a-z]\d*\b/, dice.pick(names))],
    [dice.pick(lines.filter((other) => !/[{}]/.test(other)).concat("")), line],
    /[{}]/.test(line) ? ["", line] : [],
    [line.slice(0, dice.below(line.length + 1))],
  ];
  return lines.toSpliced(at, 1, ...dice.pick(replacements)).join("\n");
}

/** Makes some blocks long enough to be split into groups and stretches. */
function padded(text: string, dice: Dice): string {
  const padding = () => (dice.oneIn(5) ? " skip;".repeat(dice.pick([20, 70, 120])) : "");
  return text.replace(/[;{]$/gm, (end) => end + padding());
}

function shown(analysis: Analysis, seed: number) {
  const { length } = analysis.program.text;
  const dice = new Dice(seed);
  const options = { invariants: true, checks: true, values: true, maxLength: 200 };
  return {
    hints: hintsIn(analysis, { start: 0, end: length }, options),
    hovers: Array.from({ length: HOVERS }, () => hoverAt(analysis, dice.below(length + 1))),
    diagnostics: diagnosticsOf(analysis),
  };
}

/** Some versions are dropped midway, as when typing goes on; a broken one is mostly undone. */
function checkEdits(original: string, seed: number, choices: readonly RawOptions[]) {
  const dice = new Dice(seed);
  const session = new Session();
  let [text, settings] = [original, dice.pick(choices)];
  finish(session.update(text, { settings }).deepen());
  for (let step = 0; step < EDITS; step++) {
    if (dice.oneIn(8)) settings = dice.pick([...choices, ...SETTINGS]);
    const analysis = session.update(edited(text, dice), { settings });
    const { program } = analysis;
    if (program.errors.length === 0 || dice.oneIn(4)) text = program.text;
    const work = analysis.deepen();
    for (let steps = dice.below(4); steps > 0; steps--) work.next();
    if (program.errors.length === 0) assertSound(program.text, analysis, 3);
    if (dice.oneIn(4)) continue;
    finish(work);
    if (program.errors.length === 0) assertSound(program.text, analysis, 3);
    const fresh = analyze(program.text, { settings });
    assert.deepEqual(shown(analysis, step), shown(fresh, step), program.text);
  }
}

suite(
  "after any edits, the results are sound at once and in the end those of a fresh analysis",
  () => {
    const programs = randomPrograms({ arrays: true, procedures: true });
    const long = fc.tuple(programs, fc.nat()).map(([text, seed]) => padded(text, new Dice(seed)));
    const blocks = fc.boolean().map((inOneLoop) => workload(110, { inOneLoop }));
    const cases: [string, fc.Arbitrary<string>, readonly RawOptions[], number][] = [
      ["named domains, with arrays and calls", programs, SETTINGS, 3],
      ["any domain, in long programs", long, [...SETTINGS, {}, {}], 1],
      ["auto, with arrays and calls", programs, [{}], 1],
      ["auto, in a program of many stretches", blocks, [{}], 1],
    ];
    for (const [name, texts, choices, runs] of cases) {
      test(name, () => {
        const property = fc.property(texts, fc.nat(), (text, seed) =>
          checkEdits(text, seed, choices),
        );
        fc.assert(property, { ...propertySettings(runs), endOnFailure: true });
      });
    }
  },
);

test("how a long block is split doesn't change what a named domain finds", () => {
  const programs = randomPrograms({ arrays: true, procedures: true });
  const property = fc.property(
    programs,
    fc.nat(),
    fc.constantFrom(...SETTINGS),
    (text, seed, given) => {
      // A long loop takes fewer thresholds.
      const settings = { ...given, thresholds: "off" };
      const found = (source: string) => {
        const analysis = new Session().update(source, { settings });
        return [
          printFacts(analysis.finalState().facts()),
          analysis.checks().map(({ verdict }) => verdict),
        ];
      };
      assert.deepEqual(found(padded(text, new Dice(seed))), found(text));
    },
  );
  fc.assert(property, propertySettings(20));
});
