import { allOf, compare, logical, read } from "../../../../syntax/build";
import type { Condition } from "../../../../syntax/tree";
import { variablesOf, type Formula } from "../../../../syntax/walk";
import { byValues, distance, plus, rewrite } from "../rewriting";
import { isOn, type Cursor } from "./cursors";
import { flagsOf } from "./flags";
import { over, type Range } from "./ranges";
import { counterNamed } from "./sketch";
import type { Subject } from "./subject";

/** A variable that took its value from a cell, or was set because of one, still has that cell. */
export function memoryGuesses(subject: Subject, cursor: Cursor): Condition[] {
  const { sketch, starts, binder, changing } = subject;
  const flags = flagsOf(subject);
  const isOnCursor = (part: Formula): boolean => isOn(cursor, part);
  const somewhere = (claim: Condition): Condition[] => {
    // Before the first iteration, the variable often holds the cell that the cursor is on.
    const ranges = [...cursor.passed, ...wholeRanges(subject, cursor)];
    return over("exists", binder, ranges, [cursor.recall(claim)]);
  };
  const orUnset = (claims: readonly Condition[]): Condition[] => [
    ...claims,
    ...flags.flatMap(({ isUnset }) => claims.map((claim) => logical("||", isUnset, claim))),
  ];
  return sketch.repeating.flatMap(({ values, guards }) => {
    const tests = guards.filter(isOnCursor);
    const copies = changing.flatMap((variable) => {
      const value = values.get(variable);
      const isCopy = value && isOnCursor(value) && !variablesOf(value).has(variable);
      return isCopy ? [{ variable, claim: compare("==", read(variable), value) }] : [];
    });
    const remembered = changing.flatMap((variable) => {
      const value = values.get(variable);
      const offset = value && distance(value, cursor.cell.index);
      if (offset === undefined || counterNamed(sketch, variable)) return [];
      const place = plus(read(variable), -offset);
      const there = (claim: Condition): Condition =>
        rewrite(cursor.recall(claim), byValues([[binder, place]]));
      const [low, high] = cursor.passed[0];
      const bounds = [
        compare("<=", low, place),
        compare("<=", place, high),
        compare("<=", place, plus(high, 1n)),
      ];
      return orUnset([...bounds, ...[...copies.map(({ claim }) => claim), ...tests].map(there)]);
    });
    const found = copies.flatMap(({ variable, claim }) => {
      const start = starts.get(variable);
      const places = somewhere(claim);
      const unchanged = start && compare("==", read(variable), start);
      return [...places, ...(unchanged ? places.map((it) => logical("||", unchanged, it)) : [])];
    });
    const raised = flags
      .filter(({ variable }) => values.has(variable) && tests.length > 0)
      .flatMap(({ isUnset }) => {
        const [low, high] = cursor.passed[0];
        const withCurrent: Range = cursor.isRising
          ? [low, cursor.position]
          : [cursor.position, high];
        const places = over(
          "exists",
          binder,
          [[low, high], withCurrent],
          [cursor.recall(allOf(tests))],
        );
        return places.map((it) => logical("||", isUnset, it));
      });
    return [...remembered, ...found, ...raised];
  });
}

/** All that the cursor will have passed when the loop ends. */
function wholeRanges({ sketch }: Subject, { isRising, passed }: Cursor): Range[] {
  const limits = sketch.counters.flatMap(({ limit }) => limit ?? []);
  const ends = limits.map((limit) => plus(limit, isRising ? -1n : 1n));
  const origins = passed.slice(0, 2).map(([low, high]) => (isRising ? low : high));
  return origins.flatMap((from) =>
    ends.map((end): Range => (isRising ? [from, end] : [end, from])),
  );
}
