/** Names for quantifiers' variables. A fact is printed by source names, so those must not clash. */
import { name, read } from "../../../syntax/build";
import type { Condition } from "../../../syntax/tree";
import { localVariable, sourceName, type Variable } from "../../../syntax/variables";
import { nodesOf, variablesOf } from "../../../syntax/walk";
import { byValues, rewrite } from "./rewriting";

const BINDER_NAMES = ["k", "j", "m", "p", "q"];

/** A name for a quantifier around `body` that reads as none of `variables` does. */
export function unusedBinder(variables: Iterable<Variable>, body?: Condition): Variable {
  const inner = body ? nodesOf(body).filter((node) => node.kind === "quantified") : [];
  const taken = new Set(
    [...variables, ...inner.map(({ bound }) => bound.variable)].map(sourceName),
  );
  for (let count = 0; ; count++) {
    const spelling = BINDER_NAMES[count] ?? `k${count - BINDER_NAMES.length + 1}`;
    if (!taken.has(spelling)) return localVariable(spelling, "guess");
  }
}

/** Renames each quantifier whose variable reads like another one in it. Else it is the same object. */
export function unambiguous(fact: Condition): Condition {
  if (fact.kind === "not") {
    const operand = unambiguous(fact.operand);
    return operand === fact.operand ? fact : { ...fact, operand };
  }
  if (fact.kind === "logical") {
    const [left, right] = [unambiguous(fact.left), unambiguous(fact.right)];
    return left === fact.left && right === fact.right ? fact : { ...fact, left, right };
  }
  if (fact.kind !== "quantified") return fact;
  const [body, free, own] = [unambiguous(fact.body), variablesOf(fact), fact.bound.variable];
  if (![...free].some((variable) => sourceName(variable) === sourceName(own))) {
    return body === fact.body ? fact : { ...fact, body };
  }
  const binder = unusedBinder(free, body);
  return { ...fact, bound: name(binder), body: rewrite(body, byValues([[own, read(binder)]])) };
}
