import assert from "node:assert/strict";
import fc from "fast-check";
import { execute } from "../../server/src/semantics/interpreter";
import { finish } from "../../server/src/semantics/task";
import { parse } from "../../server/src/syntax/parser";
import { propertySettings } from "../support/property";

function finalValues(text: string): Record<string, bigint> {
  const { ending, store } = finish(execute(parse(text), { stepLimit: 100_000 }));
  assert.equal(ending.kind, "normal");
  return Object.fromEntries(store.variables());
}

const variables = fc.constantFrom("x", "y", "z", "i");
const numbers = fc.constantFrom(1, 2, 3, 4, 7, -1, -2, -3, 0, 60, -150, 333);
const atoms = fc.oneof(variables, numbers, variables, fc.constant("rand(y, 400)"));
const terms = fc.oneof(
  variables,
  fc.tuple(variables, fc.constantFrom(..."+-*/%"), atoms).map((parts) => `(${parts.join(" ")})`),
  fc.tuple(variables, fc.constantFrom(..."/%"), numbers).map((parts) => `(${parts.join(" ")})`),
);
const tests = fc
  .tuple(terms, fc.constantFrom("<", "<=", "==", "!=", ">", ">="), atoms)
  .map((parts) => parts.join(" "));
const updates = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(variables, numbers).map(([v, n]) => `${v} := ${v} + ${n};`) },
  { weight: 1, arbitrary: fc.tuple(variables, terms).map(([v, term]) => `${v} := ${term};`) },
);
const statements = fc.oneof(
  updates,
  fc.tuple(tests, updates, updates).map(([b, s, t]) => `if (${b}) { ${s} } else { ${t} }`),
  fc.tuple(tests, updates).map(([b, s]) => `if (${b}) { ${s} }`),
  fc.tuple(terms, numbers).map(([term, n]) => `if (${term} == ${9 * n + 100}) { break; }`),
  fc.tuple(terms, numbers).map(([term, n]) => `assert(${term} != ${9 * n + 100});`),
  fc.tuple(atoms, updates).map(([n, s]) => `for (j := 0; j < ${n} && j < 70; j++) { ${s} }`),
);
const longLoops = fc
  .tuple(numbers, numbers, numbers, fc.array(statements, { minLength: 1, maxLength: 3 }))
  .map(([x, y, z, body]) => {
    const start = `x := ${x}; y := ${y}; z := ${z}; i := 0;`;
    return `${start}\nwhile (i < 600) {\n${body.join("\n")}\ni := i + 1;\n}`;
  });

suite("leaping over iterations", () => {
  test("a loop with phases and remainders takes few steps", () => {
    const text = `i := 0; x := 0;
      while (i < 3000000000) {
        if (i < 1000000000) { x := x + 1; } else if (i % 2 == 0) { x := x - 3; }
        i := i + 1;
      }`;
    assert.deepEqual(finalValues(text), { i: 3_000_000_000n, x: -2_000_000_000n });
  });

  test("so do nested loops", () => {
    const text = `s := 0;
      for (i := 0; i < 1000000; i++) { for (j := 0; j < 1000000; j++) { s := s + 2; } }`;
    assert.equal(finalValues(text).s, 2_000_000_000_000n);
  });

  test("a run ends just as it does step by step", () => {
    const property = fc.property(longLoops, (text) => {
      const program = parse(text);
      const stepped = finish(execute(program, { accelerate: false, stepLimit: 100_000 }));
      if (stepped.ending.kind === "stopped") return;
      const leapt = finish(execute(program));
      assert.deepEqual(leapt.ending, stepped.ending);
      assert.deepEqual(leapt.store.variables(), stepped.store.variables());
      assert.deepEqual(leapt.reached, stepped.reached);
    });
    fc.assert(property, propertySettings(100));
  });
});
