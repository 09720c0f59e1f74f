/** A family of named sets of integers, each held as a bit mask over the cells that they share. */
import { FALSE, TRUE } from "../../syntax/build";
import type { Condition } from "../../syntax/tree";
import type { Progression } from "../values/integer-set";
import { cellsOf, memberOf } from "./cells";
import { commonModulus, meaningOfCondition, type Meaning } from "./meaning";

export interface Definition {
  readonly name: string;
  /** A condition on `v`. */
  readonly meaning: Condition;
}

export interface Element extends Definition {
  /** Bit `i` is set when cell `i` belongs to the element. */
  readonly mask: bigint;
}

export interface Family {
  readonly cells: readonly Progression[];
  /** In the order of their definitions, between a bottom and a top if those were left out. */
  readonly elements: readonly Element[];
}

export function familyOf(definitions: readonly Definition[]): Family {
  const meanings = definitions.map(({ meaning }) => meaningOfCondition(meaning));
  const cells = cellsFor(meanings);
  const defined = definitions.map(({ name, meaning }, index) => ({
    name,
    meaning,
    mask: maskOf(cells, (cell) => meanings[index].holdsFor(memberOf(cell))),
  }));
  const unlessDefined = (element: Element): Element[] =>
    defined.some(({ mask }) => mask === element.mask) ? [] : [element];
  const bottom = unlessDefined({ name: "⊥", meaning: FALSE, mask: 0n });
  const top = unlessDefined({ name: "⊤", meaning: TRUE, mask: maskOf(cells, () => true) });
  return { cells, elements: [...bottom, ...defined, ...top] };
}

export function cellsFor(meanings: readonly Meaning[]): Progression[] {
  const cuts = meanings.flatMap((meaning) => meaning.cuts);
  return cellsOf(cuts, commonModulus(meanings));
}

export function cellsIn(cells: readonly Progression[], mask: bigint): Progression[] {
  return cells.filter((_cell, index) => isSubset(bit(index), mask));
}

export function maskOf(
  cells: readonly Progression[],
  belongs: (cell: Progression) => boolean,
): bigint {
  return cells.reduce((mask, cell, index) => (belongs(cell) ? mask | bit(index) : mask), 0n);
}

export function bit(index: number): bigint {
  return 1n << BigInt(index);
}

export function isSubset(a: bigint, b: bigint): boolean {
  return (a & b) === a;
}
