import { printCondition } from "./print";
import type { Condition } from "./tree";
import { variablesOf } from "./walk";

/** Equal for conditions that read the same and speak of the same variables. */
export function keyOf(condition: Condition): string {
  return `${printCondition(condition)}|${[...variablesOf(condition)].join()}`;
}

export function distinct(conditions: readonly Condition[]): Condition[] {
  if (conditions.length < 2) return [...conditions];
  return [...new Map(conditions.map((condition) => [keyOf(condition), condition])).values()];
}
