/** Tests that say what an element means, and so are read whole rather than operator by operator. */
import { abs } from "../../semantics/integers";
import { holds } from "../../semantics/values";
import { read } from "../../syntax/build";
import type { Comparison } from "../../syntax/tree";
import { cellsOf, MAX_MODULUS, memberOf } from "../finite/cells";
import { about, MeaningError, meaningOfCondition, SUBJECT } from "../finite/meaning";
import type { IntegerSet } from "../values/integer-set";

/**
 * The values of `e` that pass a test like `e % 2 != 0`, which is how the language says "odd".
 * Operator by operator, parity would see only that 2 and 0 are even.
 */
export function dividendsThatPass({ op, left, right }: Comparison): IntegerSet | undefined {
  if (left.kind !== "arithmetic" || left.op !== "%") return undefined;
  if (left.right.kind !== "literal" || right.kind !== "literal") return undefined;
  const modulus = abs(left.right.value);
  if (modulus === 0n || modulus > MAX_MODULUS) return undefined;
  return cellsOf([], modulus).filter((cell) => holds(op, memberOf(cell) % modulus, right.value));
}

/** For a test of at most one variable: its values that pass, if a `.lattice` file could say so. */
export function valuesThatPass(comparison: Comparison): IntegerSet | undefined {
  try {
    const meaning = meaningOfCondition(about(comparison, read(SUBJECT)));
    if (meaning.modulus > MAX_MODULUS) return undefined;
    const cells = cellsOf(meaning.cuts, meaning.modulus);
    return cells.filter((cell) => meaning.holdsFor(memberOf(cell)));
  } catch (error) {
    if (error instanceof MeaningError) return undefined;
    throw error;
  }
}
