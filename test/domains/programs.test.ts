/** The value domains on whole programs: the textbooks' answers, and other analysers' faults. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { analyze } from "../../server/src/analysis/session";
import { DOMAIN_NAMES } from "../../server/src/domains/registry";
import { printFacts } from "../../server/src/syntax/print";
import { propertySettings } from "../support/property";
import { randomPrograms } from "../support/random-programs";
import { assertSound } from "../support/soundness";
import { readExample, valueDomain } from "./support";

function analysisOf(options: string, text: string) {
  return analyze(`// while-analyzer: domain=${options}\n${text}`, { readLattice: readExample });
}

function checkFinal(options: string, text: string, expected: string) {
  test(`${options}: ${text.slice(0, 80)}`, () => {
    const analysis = analysisOf(options, text);
    assert.deepEqual([...analysis.program.errors, ...analysis.optionProblems], []);
    assert.equal(printFacts(analysis.finalState().facts()), expected);
  });
}

/** The fused product that `auto` starts with is reached here through its three factors. */
const PRODUCT = "interval+congruence+sign";

suite("the textbooks' answers", () => {
  checkFinal("flat-sign initial=zero", "x := 4; y := -3; z := x + y", "x > 0 && y < 0");
  checkFinal(
    "flat-sign initial=zero guards=decide",
    "x := 4; y := 3; if (x > y) then x := x + y else y := y - x",
    "x > 0",
  );
  checkFinal("sign", "x = 0; while (?) { x = x + 1 }", "x >= 0");
  checkFinal(
    "sign",
    "assume(x > 0); assume(y <= 0); z := x - y; w := x - x",
    "x > 0 && y <= 0 && z > 0",
  );
  checkFinal("sign", "d := 0 * -1", "d == 0");
  checkFinal("sign", "x = 0; if (0 == 1) x = 1;", "x == 0");
  checkFinal(
    "constant-sign guards=ignore",
    "a := 2; b := a * 3; if c > 0 then d := 1 else d := 2; e := d + b; f := d - b; g := 0 * c",
    "a == 2 && b == 6 && d > 0 && e > 0 && g == 0",
  );
  checkFinal("parity", "x := 1; while (?) { x := x + 2 }; y := x * 2", "x % 2 != 0 && y % 2 == 0");
  checkFinal("constant", "x := 1 - 1 - 1; if (?) y := 1 else y := 2", "x == -1");
  checkFinal(
    "weak-sign",
    "x = rand(0, 12); y = 42; while (x > 0) { x = x - 2; y = y + 4; }",
    "x <= 0 && y >= 0",
  );
  checkFinal("interval", "int x = 0; while (x < 1000) { x = x + 1; }", "x == 1000");
  checkFinal(
    "interval thresholds=off narrowing=0",
    "x = 0; while (x < 1000) x = x + 1;",
    "x >= 1000",
  );
});

suite("a named domain knows no more than its textbook", () => {
  checkFinal("interval", "x := rand(-2, 3); y := x * x", "-2 <= x && x <= 3 && -6 <= y && y <= 9");
  checkFinal("interval", "x := rand(0, 9); assume(x % 2 == 0)", "0 <= x && x <= 9");
  checkFinal("sign", "x := 3 - 1", "true");
  checkFinal("sign", "assume(x > -1)", "true");
  checkFinal("constant", "x := y - y", "true");
});

suite("tests sharpen", () => {
  checkFinal(
    "interval",
    "x := rand(0, 10); y := rand(0, 5); assume(x + 1 < y)",
    "0 <= x && x <= 3 && 2 <= y && y <= 5",
  );
  checkFinal("sign", "assume(x > 0); assume(x * y < 0)", "x > 0 && y < 0");
  checkFinal("parity", "assume(x % 2 != 0); assume(y % 2 == 0)", "x % 2 != 0 && y % 2 == 0");
  checkFinal("parity", "assume(0 != x % 2)", "x % 2 != 0");
  checkFinal("congruence", "assume(3 * x + 1 == 6 * y + 4)", "x % 2 != 0");
  checkFinal("interval+parity", "x := 2 * rand(0, 9); assume(3 <= x && x <= 5)", "x == 4");
  checkFinal(
    "thirds.lattice",
    "x := 1; while (?) x := x + 3; y := -x",
    "(x - 1) % 3 == 0 && (y - 2) % 3 == 0",
  );
  checkFinal(
    "digits.lattice",
    "x := rand(0, 9); y := x / 10; z := x + 10",
    "0 <= x && x <= 9 && y == 0 && z >= 10",
  );
});

suite("a lattice of one's own proves what its elements mean", () => {
  const verdicts = (lattice: string, text: string) =>
    analyze(text, { flags: { domain: "own.lattice" }, readLattice: () => lattice })
      .checks()
      .map(({ verdict }) => verdict);

  for (const meaning of [
    "0 <= v && v <= 9",
    "v >= 0",
    "v % 3 == 1",
    "(v - 1) % 3 == 0",
    "v != 5",
  ]) {
    test(meaning, () => {
      assert.deepEqual(verdicts(`it: ${meaning}`, `v := 7; assert(${meaning});`), [
        "proved",
        ...(meaning.includes("%") ? ["proved"] : []),
      ]);
    });
  }

  test("and a literal divisor is safe in any domain", () => {
    assert.deepEqual(verdicts("≥0: v >= 0\n≤0: v <= 0\nzero: v == 0", "x := y / 2;"), ["proved"]);
  });

  test("but one of signs abstracts a literal first, like sign", () => {
    assert.deepEqual(verdicts(readExample("signs.lattice"), "v := 7; assert(v >= 1);"), [
      "unknown",
    ]);
  });
});

suite("faults that other analysers shipped", () => {
  for (const domain of ["interval", PRODUCT, "auto"]) {
    checkFinal(domain, "x := -8 / rand(5, 6)", "x == -1");
    checkFinal(domain, "x := rand(-1, 1) / -1", "-1 <= x && x <= 1");
    checkFinal(domain, "x := -1 % 5", "x == -1");
    checkFinal(domain, "x := 0 * rand()", "x == 0");
    checkFinal(domain, "x := 9007199254740992 + 1", "x == 9007199254740993");
    checkFinal(domain, "x := 1; assume(x != 1)", "false");
    checkFinal(domain, "assume(2 * x == 1)", "false");
  }
  checkFinal("interval", "x := 6 / rand(-2, 3)", "-6 <= x && x <= 6");
  checkFinal(
    "interval",
    "assume(x >= 1 && y <= -1); p := x * y; q := x / y",
    "p <= -1 && q <= 0 && x >= 1 && y <= -1",
  );
  checkFinal("interval", "assume(x % 5 == -1)", "x <= -1");
  checkFinal("congruence", "x := 2 * rand() + 1; y := x % 2", "x % 2 != 0 && y % 2 != 0");
  checkFinal("congruence", "y := (4 * rand() + 1) / 2", "true");

  const TRAPS = [
    "x := rand(-9, 9); d := rand(-3, 3); q := x / d; r := x % d; assume(r != 1); assume(q < 1);",
    "x := 2 * rand(-3, 3) + 1; assert(x % 2 == 1);",
    "x := rand(-9, 9); assume(x % 4 == -1); y := x / 4;",
    "x := 0 * -1; assert(x < 0);",
    "x := rand(-3, 3); y := rand(-3, 3); x := x + 2 * y; y := y - y; x := -x;",
    "x := rand(-4, 4); if (x * x == 4) { y := x; } else { y := 1 / x; }",
    "y := 100; z := 1; while (x >= 0) { x := x - y; y := y - z; z := -z; }",
  ];
  for (const domain of [...DOMAIN_NAMES.filter(valueDomain), "interval+parity", PRODUCT]) {
    test(`${domain} falls into none of the traps`, () => {
      for (const text of TRAPS) assertSound(text, analysisOf(domain, text), 6);
      for (const delay of [0, 3]) {
        assertSound(TRAPS[6], analysisOf(`${domain} widening-delay=${delay}`, TRAPS[6]));
      }
    });

    test(`${domain} widens the bounds of repeated squaring`, () => {
      for (const start of ["3", "rand(2, 3)", "rand(-3, 2)", "3 * rand() + 2"]) {
        const analysis = analysisOf(domain, `x := ${start};${"x := x * x;\n".repeat(200)}`);
        assert.ok(analysis.finalState().isReachable);
        assert.ok(printFacts(analysis.finalState().facts()).length < 10_000);
      }
    });
  }
});

suite("every run lies inside the reported states", () => {
  const programs = randomPrograms({ arrays: true, procedures: true });
  for (const domain of ["digits.lattice", "thirds.lattice+sign"]) {
    test(domain, () => {
      const property = fc.property(programs, (text) => assertSound(text, analysisOf(domain, text)));
      fc.assert(property, propertySettings(6));
    });
  }
});
