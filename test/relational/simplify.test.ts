import assert from "node:assert/strict";
import fc from "fast-check";
import { simplify } from "../../server/src/domains/simplify";
import { allOf, arithmetic, compare, literal } from "../../server/src/syntax/build";
import { propertySettings } from "../support/property";
import { condition, conditions, evaluate, expressions, POINTS, printed } from "./support";

function check(given: string, expected: string, first: string[] = []) {
  assert.equal(printed(simplify([condition(given)], first)), expected);
}

suite("simplify", () => {
  test("keeps the meaning", () => {
    const sums = expressions(2, "++-*");
    const congruences = fc
      .tuple(fc.constantFrom("==", "!="), sums, fc.bigInt(2n, 4n))
      .map(([op, sum, modulus]) =>
        compare(op, arithmetic("%", sum, literal(modulus)), literal(0n)),
      );
    const facts = fc.array(
      fc.oneof(conditions(sums, 0), conditions(expressions(1, "+-"), 2), congruences),
      { maxLength: 4 },
    );
    const solutions = (all) => POINTS.filter((point) => evaluate(allOf(all), point));
    const property = fc.property(fc.noBias(facts), (given) => {
      assert.deepEqual(solutions(simplify(given)), solutions(given));
    });
    fc.assert(property, propertySettings(400));
  });

  test("drops what the rest implies", () => {
    check("i >= 0 && i <= n && n >= 0 && i >= -5", "0 <= i, i <= n");
    check("x % 4 == 0 && x % 2 == 0", "x % 4 == 0");
    check("x == 4 && x % 2 == 0 && x != 7", "x == 4");
  });

  test("solves equalities, and speaks of the first variables", () => {
    check("2 * i - j == 0 && j >= 0 && j <= 20", "0 <= i, i <= 10, j == 2 * i", ["i", "j"]);
    check("n >= z && z >= 0", "0 <= z, z <= n", ["z"]);
  });

  test("says an inequality in the simplest terms that the equalities allow", () => {
    check("n == x + y && x <= n", "n == x + y, y >= 0", ["n", "x"]);
    check("n == 6 * q + r && 5 * q + r >= 0", "q <= n, n == 6 * q + r", ["q", "r"]);
  });

  test("moves a bound past an excluded value", () => {
    check("x >= 0 && x != 0", "x >= 1");
  });

  test("finds contradictions over the integers", () => {
    check("2 * x == 2 * y + 1", "false");
    check("x % 2 != 0 && x == 2 * y", "false");
  });

  test("cuts a disjunction down to what the rest leaves open", () => {
    check("x >= 0 && (x < 0 || y == 1)", "x >= 0, y == 1");
    check("x >= 0 && (x >= -1 || y == 1)", "x >= 0");
  });

  test("keeps other facts as they are, last", () => {
    check("s == i * i && i >= 0", "i >= 0, s == i * i");
  });
});
