import assert from "node:assert/strict";
import fc from "fast-check";
import { Budget } from "../../server/src/solver/budget";
import { and, division, holds, junction, relation, within } from "../../server/src/solver/formula";
import { Polynomial } from "../../server/src/solver/polynomial";
import { solve, Solver } from "../../server/src/solver/solver";

const settings = {
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 300),
};
const budget = () => new Budget(300_000);
const box = [-3n, -2n, -1n, 0n, 1n, 2n, 3n];
const points = box.flatMap((x) => box.flatMap((y) => box.map((z) => ({ x, y, z }))));
const inBox = and(...["x", "y", "z"].map((name) => within(Polynomial.of(name), -3n, 3n)));

function formulas(monomials) {
  const terms = fc.tuple(fc.constantFrom("", ...monomials), fc.bigInt(-6n, 6n));
  const atoms = fc
    .tuple(
      fc.constantFrom("==", "==", "!=", "<", "<=", ">", ">="),
      fc.array(terms, { maxLength: 4 }),
    )
    .map(([op, sum]) => relation(op, Polynomial.sum(sum), 1n));
  const junctions = (kind, parts, maxLength) =>
    fc.array(parts, { minLength: 1, maxLength }).map((list) => junction(kind, list));
  return junctions("and", junctions("or", junctions("and", atoms, 2), 2), 4);
}

function assertAgrees(answer, formula) {
  if (answer.kind === "sat") assert.ok(holds(formula, (name) => answer.model.get(name) ?? 0n));
  if (answer.kind === "unsat") assert.ok(!points.some((at) => holds(formula, (name) => at[name])));
}

/** Reads `2 x*y -1 z 5 >=` as `2xy - z + 5 >= 0`. */
function atom(text) {
  const words = text.split(" ");
  const op = words.pop();
  const terms = [];
  while (words.length > 0) terms.push([words[1] ?? "", BigInt(words.splice(0, 2)[0])]);
  return relation(op, Polynomial.sum(terms), 0n);
}

suite("solver", () => {
  const linear = formulas(["x", "y", "z"]);
  const nonlinear = formulas(["x", "y", "z", "x*y", "x*x", "y*z", "x*y*z"]);

  test("decides bounded linear formulas, one after another", () => {
    fc.assert(
      fc.property(linear, fc.array(linear, { maxLength: 3 }), (assumed, questions) => {
        const solver = new Solver(and(inBox, assumed));
        for (const question of questions) {
          const answer = solver.check(question, budget());
          assert.notEqual(answer.kind, "unknown");
          assertAgrees(answer, and(inBox, assumed, question));
        }
      }),
      settings,
    );
  });

  test("is never wrong on unbounded or non-linear formulas", () => {
    fc.assert(
      fc.property(fc.oneof(linear, nonlinear), fc.boolean(), (formula, isBounded) => {
        const question = isBounded ? and(inBox, formula) : formula;
        assertAgrees(solve(question, budget()), question);
      }),
      settings,
    );
  });

  test("division truncates toward zero", () => {
    const [a, b, q, r] = ["a", "b", "q", "r"].map((name) => Polynomial.of(name));
    for (const { x, y, z } of points.filter((at) => at.y !== 0n)) {
      for (const divisor of [b, Polynomial.constant(y)]) {
        const at = { a: x, b: y, q: z, r: x - y * z };
        assert.equal(
          holds(division(a, divisor, q, r), (name) => at[name]),
          z === x / y,
        );
      }
    }
  });

  const contradictions = {
    "an even number that is odd": ["1 x -2 y ==", "1 x -2 z -1 =="],
    "a thin strip": ["3 x -3 y 1 z -1 >=", "3 x -3 y 1 z -2 <=", "1 z =="],
    "a negative square": ["1 x*x -2 x*y 1 y*y <"],
    "a product of positives below a factor": ["1 x -1 >=", "1 y -1 >=", "1 x*y -1 x <"],
    "a multiple of an equation": ["1 x*y -1 z*z ==", "1 w*x*y -1 w*z*z !="],
  };
  for (const [name, atoms] of Object.entries(contradictions)) {
    test(`refutes ${name}`, () => {
      assert.equal(solve(and(...atoms.map(atom)), budget()).kind, "unsat");
    });
  }

  test("gives up when its budget is spent", () => {
    assert.equal(solve(atom("1 x 1 y -5 =="), new Budget(0)).kind, "unknown");
  });
});
