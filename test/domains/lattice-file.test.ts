import assert from "node:assert/strict";
import fc from "fast-check";
import type { FiniteDomain } from "../../server/src/domains/finite/finite-domain";
import { parseLattice } from "../../server/src/domains/finite/lattice-file";
import { hasseDiagram, operatorTables } from "../../server/src/domains/finite/tables";
import { marking } from "../support/fixture";
import { propertySettings } from "../support/property";
import { readExample, valueDomain } from "./support";

function latticeOf(text: string): FiniteDomain {
  const { domain, problems } = parseLattice(text);
  assert.deepEqual(problems, []);
  return domain!;
}

function apply(domain: FiniteDomain, left: string, op, right: string): string {
  const names = domain.elements.map(({ name }) => name);
  return names[domain.forward(op, names.indexOf(left), names.indexOf(right))];
}

/** `«…»` marks where the one problem must be. */
function checkProblem(marked: string, message: RegExp) {
  test(JSON.stringify(marked.slice(-60)), () => {
    const text = marked.replace(/[«»]/g, "");
    const { domain, problems } = parseLattice(text);
    assert.equal(domain, undefined);
    assert.equal(marking(text, problems), marked);
    assert.match(problems[0].message, message);
  });
}

suite("a .lattice file", () => {
  test("of the eight signs gives the tables of sign", () => {
    const [written, builtIn] = [latticeOf(readExample("signs.lattice")), valueDomain("sign")];
    assert.deepEqual(operatorTables(written), operatorTables(builtIn as FiniteDomain));
    assert.equal(hasseDiagram(written).edges.length, 12);
  });

  test("whose pos includes 0 does not get pos × neg = neg", () => {
    assert.equal(apply(latticeOf("pos: v >= 0\nneg: v < 0"), "pos", "*", "neg"), "⊤");
    assert.equal(apply(latticeOf("pos: v > 0\nneg: v < 0"), "pos", "*", "neg"), "neg");
  });

  test("knows that a prime is no product", () => {
    const domain = latticeOf("few: 2 <= v <= 6\nnot13: v != 13");
    assert.equal(apply(domain, "few", "*", "few"), "not13");
  });

  test("may have huge bounds", () => {
    const domain = latticeOf(
      `int: -${2n ** 31n} <= v < ${2n ** 31n}\nlong: -${2n ** 63n} <= v < ${2n ** 63n}`,
    );
    assert.equal(apply(domain, "int", "*", "int"), "long");
    assert.equal(apply(domain, "int", "/", "int"), "long");
    assert.equal(apply(domain, "int", "%", "long"), "int");
    assert.equal(apply(domain, "long", "+", "int"), "⊤");
  });

  test("may name its own top and bottom, and use comments and any spelling", () => {
    const text =
      "# signs\r\nany: true /* all\r\nof them */\r\n+ : v ≥ 0 and v <> 0; // x\r\nnone: false";
    assert.deepEqual(
      latticeOf(text).elements.map(({ name }) => name),
      ["any", "+", "none"],
    );
  });

  test("gets every missing intersection from its quick fixes", () => {
    let text = "small: 0 <= v && v <= 9\nodd: v % 2 != 0\nfar: v < -5 || v > 5";
    for (let round = 0; parseLattice(text).problems.length > 0; round++) {
      text += parseLattice(text).problems[0].fixes![0].edits[0].text;
      assert.ok(round < 8);
    }
    assert.equal(latticeOf(text).elements.length, 9);
  });

  test("is read or refused with a place, whatever it holds", () => {
    const words = "a b : v v v 0 2 -7 % * + == != <= > && || ! ( ) \n \n // rand() [ ⊤".split(" ");
    const line = fc.array(fc.constantFrom(...words), { maxLength: 7 });
    const texts = fc
      .array(line, { maxLength: 3 })
      .map((lines) => lines.map((parts, index) => `e${index}: v ${parts.join(" ")}`).join("\n"));
    const property = fc.property(fc.oneof(texts, fc.string({ unit: "binary" })), (text) => {
      const { domain, problems } = parseLattice(text);
      assert.equal(domain === undefined, problems.length > 0);
      for (const { start, end } of problems)
        assert.ok(0 <= start && start <= end && end <= text.length);
    });
    fc.assert(property, propertySettings(60));
  });
});

suite("a bad .lattice file", () => {
  checkProblem("low: v <= 0\n«high»: v >= 0", /`low` and `high` overlap.*`low_high: v == 0`/);
  checkProblem(
    "small: 0 <= v <= 9\n«odd»: v % 2 != 0",
    /`small_odd: 1 <= v && v <= 9 && v % 2 != 0`/,
  );
  checkProblem("«»// nothing", /no elements/);
  checkProblem("«pos v > 0»", /a name, a colon and a condition/);
  checkProblem("«pos := v > 0»", /a name, a colon and a condition/);
  checkProblem("«pos:»", /Say what `pos` means/);
  checkProblem("«very big»: v > 99", /no spaces/);
  checkProblem("pos: «x» > 0", /called `v`, not `x`/);
  checkProblem("square: «v * v» < 10", /a bound such as/);
  checkProblem("any: v == «rand()»", /a bound such as/);
  checkProblem("odd: v % «0» == 1", /can't be zero/);
  checkProblem("a: v > 0\n«a»: v < 0", /already an element/);
  checkProblem("a: v > 0\n«b»: v >= 1", /same integers as `a`/);
  checkProblem("«⊤»: v > 0", /kept for the element that holds all/);
  checkProblem("a: v % 9 == 0\n«b»: v % 8 == 0", /limit of 64/);
  checkProblem("a: v % 64 == 0\n«b»: v > 100 || v < -100", /too many pieces/);
  const many = Array.from({ length: 64 }, (_, n) => `e${n}: v == ${n}\n`).join("");
  checkProblem(`${many}«last: v == 64»`, /limit is 64 elements/);
});
