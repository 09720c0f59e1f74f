import { cell, compare, mirroredOp, quantified, read } from "../../../syntax/build";
import type { Condition } from "../../../syntax/tree";
import { localVariable } from "../../../syntax/variables";
import { isDeterminate } from "../../../syntax/walk";
import { distance, plus } from "./rewriting";

/**
 * If the fact orders each cell of a range before the next, says that it orders any two of them.
 * That takes an induction on their distance, which no choice of instances can replace.
 */
export function transitiveClosure(fact: Condition): Condition | undefined {
  if (fact.kind === "logical" && fact.op === "||") {
    const right = transitiveClosure(fact.right);
    return right && { ...fact, right };
  }
  if (fact.kind !== "quantified" || fact.quantifier !== "forall" || !isDeterminate(fact)) return;
  const { body, bound } = fact;
  if (body.kind !== "comparison" || body.op === "!=") return;
  const { left, right } = body;
  if (left.kind !== "cell" || right.kind !== "cell") return;
  const array = left.array.variable;
  const [from, to] = [left, right].map(({ index }) => distance(index, read(bound.variable)));
  if (array !== right.array.variable || from === undefined || to === undefined) return;
  if (to - from !== 1n && from - to !== 1n) return;
  const [offset, op] = from < to ? [from, body.op] : [to, mirroredOp[body.op]];
  const [first, second] = ["j", "k"].map((name) => localVariable(name, "order"));
  const ordered = compare(op, cell(array, read(first)), cell(array, read(second)));
  const later = quantified(
    "forall",
    second,
    plus(read(first), 1n),
    plus(fact.high, offset + 1n),
    ordered,
  );
  return quantified("forall", first, plus(fact.low, offset), plus(fact.high, offset), later);
}
