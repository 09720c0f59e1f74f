import { compare, read } from "../../../../syntax/build";
import type { Condition } from "../../../../syntax/tree";
import type { Variable } from "../../../../syntax/variables";
import { hasCell, variablesOf } from "../../../../syntax/walk";
import type { Subject } from "./subject";

const MAX_FLAGS = 2;

/** A variable that tells whether something has happened: until then, it has its first value. */
export interface Flag {
  readonly variable: Variable;
  readonly isUnset: Condition;
}

export function flagsOf({ changing, starts, sketch }: Subject): Flag[] {
  const isIndex = (variable: Variable): boolean =>
    sketch.trails.some(({ cells }) => cells.some(({ index }) => variablesOf(index).has(variable)));
  return changing
    .filter((variable) => starts.has(variable) && !isIndex(variable))
    .filter((variable) => sketch.repeating.some(({ values }) => !values.has(variable)))
    .filter((variable) =>
      sketch.trails.every(({ values }) => !hasCell(values.get(variable) ?? read(variable))),
    )
    .slice(0, MAX_FLAGS)
    .map((variable) => ({
      variable,
      isUnset: compare("==", read(variable), starts.get(variable)!),
    }));
}
