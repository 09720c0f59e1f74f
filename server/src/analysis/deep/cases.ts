/** Joins what is known of several sets of runs into one fact, which each of them can evaluate. */
import { simplify } from "../../domains/simplify";
import { allOf, anyOf, compare, logical, negate, read } from "../../syntax/build";
import { distinct } from "../../syntax/identity";
import type { Condition } from "../../syntax/tree";
import { conjunctsOf, nodesOf, type Formula } from "../../syntax/walk";
import { requirementOf } from "../quick/transfer";
import { isFalse } from "../state";

/**
 * A run evaluates the cases before its own, where an index may be out of bounds or a divisor zero.
 * So those cases test for that first, unless `given`, which holds in every run, rules it out.
 */
export function oneOf(
  cases: readonly (readonly Condition[])[],
  given: readonly Condition[] = [],
): Condition {
  const options = distinct(cases.map(allOf));
  return anyOf(options.map((it) => (it === options.at(-1) ? it : guarded(it, given))));
}

/** Never fails where `known` holds, and agrees with the condition wherever that does not fail. */
function guarded(condition: Condition, known: readonly Condition[]): Condition {
  switch (condition.kind) {
    case "not":
      return guarded(negate(condition.operand), known);
    case "logical": {
      const left = guarded(condition.left, known);
      const passed = condition.op === "&&" ? left : negate(left);
      return logical(condition.op, left, guarded(condition.right, [...known, passed]));
    }
    case "comparison":
      return allOf([...guardsOf([condition], known), condition]);
    case "quantified": {
      const { bound, low, high } = condition;
      const index = read(bound.variable);
      const inside = [...known, compare("<=", low, index), compare("<=", index, high)];
      const body = guarded(condition.body, inside);
      return allOf([...guardsOf([low, high], known), { ...condition, body }]);
    }
    default:
      return condition;
  }
}

/** In the order of evaluation, so that each is safe once those before it hold. */
function guardsOf(formulas: readonly Formula[], known: readonly Condition[]): Condition[] {
  const requirements = formulas.flatMap(nodesOf).flatMap((node) => {
    const divides = node.kind === "arithmetic" && (node.op === "/" || node.op === "%");
    if (!divides && node.kind !== "cell") return [];
    const kind = divides ? "division" : "bounds";
    return conjunctsOf(requirementOf({ kind, node, isLength: false }));
  });
  return distinct(requirements).filter((it) => !simplify([...known, negate(it)]).some(isFalse));
}
