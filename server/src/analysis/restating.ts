/** Projecting and simplifying facts take polyhedra, and each keystroke asks for much the same. */
import { storeDomain } from "../domains/registry";
import { simplify } from "../domains/simplify";
import { allOf } from "../syntax/build";
import { keyOf } from "../syntax/identity";
import type { Condition } from "../syntax/tree";
import type { Variable } from "../syntax/variables";

type Restate = (
  facts: readonly Condition[],
  variables: readonly Variable[],
) => readonly Condition[];

/** A few viewports' worth. */
const CAPACITY = 400;

export const simplified = remembering(simplify);

/** What the linear facts among them say of the variables. */
export const shadowOf = remembering((facts, variables) => {
  const polyhedra = storeDomain("polyhedra");
  return polyhedra.facts(polyhedra.assume(polyhedra.top, allOf(facts)), new Set(variables));
});

function remembering(restate: Restate): Restate {
  const recent = new Map<string, readonly Condition[]>();
  return (facts, variables) => {
    const key = `${variables.join()}\n${facts.map(keyOf).join("\n")}`;
    const result = recent.get(key) ?? restate(facts, variables);
    // A map keeps the order of insertion, so its first key is the one unused for longest.
    recent.delete(key);
    recent.set(key, result);
    if (recent.size > CAPACITY) recent.delete(recent.keys().next().value!);
    return result;
  };
}
