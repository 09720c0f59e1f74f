/** Random core trees, without the positions that only a parse can give. */
import fc from "fast-check";
import * as build from "../../server/src/syntax/build";

/** With words that some spelling has as a keyword. */
const variable = fc.constantFrom(
  "x",
  "y",
  "X",
  "n'",
  "größe",
  "_t1",
  "done",
  "end",
  "to",
  "len",
  "res",
  "iffy",
);
const literal = fc.bigInt(-3n, 300n).map(build.literal);
const block = (statements: unknown[]) => ({ kind: "block", statements });
const array = build.name("a");

function made(make: (...parts) => object, ...parts: fc.Arbitrary<unknown>[]): fc.Arbitrary<object> {
  return fc.tuple(...parts).map((values) => make(...values));
}

function expression(depth: number): fc.Arbitrary<object> {
  const leaf = fc.oneof(literal, variable.map(build.read));
  if (depth === 0) return leaf;
  const inner = expression(depth - 1);
  const binary = made(build.arithmetic, fc.constantFrom("+", "-", "*", "/", "%"), inner, inner);
  const choices = [
    fc.constant({ kind: "random" }),
    made((low, high) => ({ kind: "random", range: { low, high } }), inner, inner),
  ];
  return fc.oneof(
    leaf,
    binary,
    binary,
    made(build.negation, inner),
    made((index) => build.cell("a", index), inner),
    fc.constant({ kind: "length", array }),
    ...choices,
  );
}

function condition(depth: number): fc.Arbitrary<object> {
  const comparison = made(
    build.compare,
    fc.constantFrom("==", "!=", "<", "<=", ">", ">="),
    expression(2),
    expression(1),
  );
  if (depth === 0) return comparison;
  const inner = condition(depth - 1);
  const overCells = (quantifier: "forall" | "exists", low, high, bound) =>
    build.quantified(
      quantifier,
      "k#-1",
      low,
      high,
      build.compare("<", build.cell("a", build.read("k#-1")), bound),
    );
  return fc.oneof(
    comparison,
    fc.constantFrom(build.TRUE, build.FALSE),
    inner.map((operand) => ({ kind: "not", operand })),
    made(build.logical, fc.constantFrom("&&", "||"), inner, inner),
    made(
      overCells,
      fc.constantFrom("forall", "exists"),
      expression(1),
      expression(1),
      expression(1),
    ),
  );
}

function statement(depth: number, inLoop: boolean): fc.Arbitrary<object> {
  const simple = fc.oneof(
    made(
      (name, value) => ({ kind: "assign", target: build.name(name), value }),
      variable,
      expression(3),
    ),
    made(
      (index, value) => ({ kind: "assignCell", target: build.cell("a", index), value }),
      expression(1),
      expression(1),
    ),
    made(
      (kind, condition) => ({ kind, condition }),
      fc.constantFrom("assume", "assert"),
      condition(2),
    ),
    fc
      .array(expression(1), { minLength: 1, maxLength: 2 })
      .map((values) => ({ kind: "print", values })),
    fc
      .constantFrom("skip", "halt", ...(inLoop ? ["break", "continue"] : []))
      .map((kind) => ({ kind })),
  );
  if (depth === 0) return simple;
  const body = (inLoop: boolean, minLength: number) =>
    fc.array(statement(depth - 1, inLoop), { minLength, maxLength: 3 }).map(block);
  return fc.oneof(
    simple,
    made((condition, body) => ({ kind: "while", condition, body }), condition(1), body(true, 1)),
    made(
      (condition, thenBranch, elseBranch) => ({ kind: "if", condition, thenBranch, elseBranch }),
      condition(1),
      body(inLoop, 1),
      body(inLoop, 0),
    ),
  );
}

const declaration = { kind: "declareArray", target: array, length: build.literal(9n) };

export const randomTrees: fc.Arbitrary<object> = fc
  .array(statement(3, false), { minLength: 1, maxLength: 3 })
  .map((statements) => block([declaration, ...statements]));
