import assert from "node:assert/strict";
import fc from "fast-check";
import { storeDomain } from "../../server/src/domains/registry";
import { propertySettings } from "../support/property";
import {
  condition,
  conditions,
  evaluate,
  expressions,
  POINTS,
  printed,
  variables,
} from "./support";

/** Steps are assignments and conditions, between semicolons. */
function run(domain, steps: string) {
  return steps.split(";").reduce((store, step) => {
    const [target, value] = step.split(":=");
    if (value === undefined) return domain.assume(store, condition(step));
    return domain.assign(store, target.trim(), condition(`0 == ${value}`).right);
  }, domain.top);
}

function checkFacts(name: string, steps: string, expected: string) {
  const domain = storeDomain(name);
  assert.equal(printed(domain.facts(run(domain, steps))), expected, `${name}: ${steps}`);
}

for (const name of ["octagon", "polyhedra", "octagon+parity", "polyhedra+congruence"]) {
  suite(`${name} stores`, () => {
    const domain = storeDomain(name);

    test("any assignments and tests keep every point that survives them", () => {
      const steps = fc.array(
        fc.oneof(fc.tuple(variables, expressions(2)), conditions(expressions(1))),
        { maxLength: 4 },
      );
      const box = "-3 <= x && x <= 3 && -3 <= y && y <= 3";
      const property = fc.property(
        fc.constantFrom("true", box),
        fc.noBias(steps),
        (start, program) => {
          let [store, points] = [run(domain, start), POINTS];
          for (const step of program) {
            if (Array.isArray(step)) {
              const [target, value] = step;
              store = domain.assign(store, target, value);
              points = points
                .map((point) => ({ ...point, [target]: evaluate(value, point) }))
                .filter((point) => point[target] !== undefined);
            } else {
              store = domain.assume(store, step);
              points = points.filter((point) => evaluate(step, point));
            }
          }
          for (const fact of domain.facts(store)) {
            assert.ok(
              points.every((point) => evaluate(fact, point)),
              printed([fact]),
            );
          }
        },
      );
      fc.assert(property, propertySettings(60));
    });

    test("integers are not rationals", () => {
      for (const steps of [
        "x - y > 0 && x - y < 1",
        "x == 1; x != 1",
        "2 * x == 1",
        "x == y; x + y == 1",
      ]) {
        checkFacts(name, steps, "false");
      }
    });

    test("a non-linear test is neither true nor false", () => {
      for (const steps of ["x * y == 6", "x * y != 6"])
        assert.ok(!domain.isBottom(run(domain, steps)));
    });

    test("repeated squaring stays cheap and keeps the sign", () => {
      const store = run(domain, `x := 3${"; x := x * x".repeat(200)}`);
      assert.ok(domain.isBottom(domain.assume(store, condition("x < 0"))));
    });
  });
}

suite("what the relational domains find", () => {
  test("the target on both sides", () => {
    for (const name of ["octagon", "polyhedra"]) {
      checkFacts(name, "x := x - x", "x == 0");
      checkFacts(name, "x <= y; x := -x", "x + y >= 0");
      checkFacts(name, "x == y; x := x + 1", "x == y + 1");
    }
    checkFacts("polyhedra", "x == z; x := x + 2 * y", "x == 2 * y + z");
  });

  test("an octagon keeps only unit coefficients", () => {
    checkFacts("octagon", "0 <= x && x <= 2; y := 2 * x", "0 <= x, y <= x + 2, x <= 2, x <= y");
    checkFacts("polyhedra", "0 <= x && x <= 2; y := 2 * x", "0 <= x, x <= 2, y == 2 * x");
  });

  test("division truncates", () => {
    for (const name of ["octagon", "polyhedra"]) {
      checkFacts(name, "x := -8 / rand(5, 6)", "x == -1");
      checkFacts(name, "x := -1 % 5", "x == -1");
      checkFacts(name, "x := rand(-1, 1) / -1", "-1 <= x, x <= 1");
      checkFacts(name, "x := 0 * y", "x == 0");
    }
  });

  test("a test too long for the budget ends, and keeps the bounds", () => {
    const names = Array.from({ length: 12 }, (_, i) => `v${i}`);
    const box = names.map((name) => `${name} := rand(-9, 9)`).join(";");
    const tests = Array.from(
      { length: 200 },
      (_, i) => `v${i % 12} != v${(5 * i + 1) % 12} + ${i % 5}`,
    );
    const domain = storeDomain("polyhedra");
    const store = run(domain, `${box}; ${tests.join(" && ")}`);
    const { lower, upper } = domain.summarize(store, condition("0 == v0").right);
    assert.deepEqual([lower, upper], [-9n, 9n]);
  });

  test("bounds past 2^63 are exact", () => {
    checkFacts(
      "polyhedra",
      "x == 9223372036854775808; y := x + 1",
      "x == 9223372036854775808, y == 9223372036854775809",
    );
  });

  test("in a product, each side sharpens the other", () => {
    checkFacts("octagon+parity", "x := 2 * y; 1 <= x && x <= 3; y := 0", "x == 2, y == 0");
  });
});
