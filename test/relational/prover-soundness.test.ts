import fc from "fast-check";
import { LEVELS, numericFindings } from "../../server/src/analysis/deep/numeric/prove";
import { finish } from "../../server/src/semantics/task";
import { propertySettings } from "../support/property";
import { randomPrograms } from "../support/random-programs";
import { assertFindingsSound } from "../support/soundness";
import { whole } from "./regions";

const programs = fc.oneof(
  randomPrograms(),
  randomPrograms({ procedures: true }),
  randomPrograms({ arrays: true, procedures: true }),
);

suite("the numeric prover against concrete runs", () => {
  for (let level = 0; level < LEVELS; level++) {
    test(`level ${level} leaves out no run`, () => {
      const ignored = fc.constantFrom([], [], ["x"], ["n", "len(a)"]);
      const property = fc.property(programs, ignored, (text, variables) => {
        const { program, region, checks } = whole(text);
        const task = numericFindings({ ...region, ignored: new Set(variables) }, level, checks);
        assertFindingsSound(program, finish(task));
      });
      const { numRuns, seed } = propertySettings(level === 0 ? 16 : 3);
      fc.assert(property, { numRuns, seed: seed + level });
    });
  }
});
