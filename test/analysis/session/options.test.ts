import assert from "node:assert/strict";
import type { Configuration } from "../../../server/src/analysis/analysis";
import { DEFAULT_OPTIONS } from "../../../server/src/analysis/options";
import { Session } from "../../../server/src/analysis/session";
import { printFacts } from "../../../server/src/syntax/print";

const opened = (text: string, configuration?: Configuration) =>
  new Session().update(text, configuration);

suite("options", () => {
  test("a flag beats the comment, which beats a setting", () => {
    const { options } = opened("// while-analyzer: domain=sign initial=zero\nskip", {
      settings: { domain: "parity", initial: "any", narrowing: 5, thresholds: false },
      flags: { domain: "interval", "widening-delay": "3" },
    });
    const expected = {
      domain: "interval",
      initial: "zero",
      narrowing: 5,
      thresholds: false,
      wideningDelay: 3,
    };
    assert.deepEqual(options, { ...DEFAULT_OPTIONS, ...expected });
  });

  test("any kind of comment will do", () => {
    for (const comment of [
      "/* while-analyzer: domain=sign*/",
      "(* while-analyzer: domain = sign *)",
      "# while-analyzer: domain=sign",
    ]) {
      assert.equal(opened(`${comment}\nskip`).options.domain, "sign");
    }
  });

  test("a bad entry is reported at its place, and the others still count", () => {
    const text = "// while-analyzer: narrowing=-1 colour=red guards initial=zero\nskip";
    const { options, optionProblems } = opened(text);
    assert.deepEqual(options, { ...DEFAULT_OPTIONS, initial: "zero" });
    assert.deepEqual(
      optionProblems.map(({ start, end }) => text.slice(start, end)),
      ["narrowing=-1", "colour=red", "guards"],
    );
    assert.match(
      optionProblems[0].message,
      /"narrowing" must be a whole number from 0 to 1000, not "-1"/,
    );
  });

  test("a change to a lattice file reaches the next version", () => {
    const session = new Session();
    const finalWith = (lattice: string) => {
      const configuration = { flags: { domain: "own.lattice" }, readLattice: () => lattice };
      return printFacts(session.update("x := 5", configuration).finalState().facts());
    };
    assert.equal(finalWith("small: 0 <= v && v <= 9"), "0 <= x && x <= 9");
    assert.equal(finalWith("small: 0 <= v && v <= 99"), "0 <= x && x <= 99");
  });
});
