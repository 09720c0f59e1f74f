/**
 * A finite domain cuts the integers into cells, so that each of its elements is a union of them.
 * A cell is a progression with one sign, and all cells with several members have one modulus.
 */
import { isFiniteBound, plus, type Bound } from "../values/bound";
import { progression, type Progression } from "../values/integer-set";

export const MAX_MODULUS = 64n;

/** Each of `cuts` starts a new range, and each range is split by its residues. */
export function cellsOf(cuts: readonly bigint[], modulus: bigint): Progression[] {
  const sorted = [...new Set([0n, 1n, ...cuts])].sort((a, b) => (a < b ? -1 : 1));
  const starts: Bound[] = [-Infinity, ...sorted];
  const cells: Progression[] = [];
  starts.forEach((lower, index) => {
    const upper = plus(starts[index + 1] ?? Infinity, -1n);
    for (let residue = 0n; residue < modulus; residue++) {
      const cell = progression({ lower, upper }, { modulus, residue });
      if (cell) cells.push(cell);
    }
  });
  return cells;
}

/** Any member. A cell has one sign, so one of its bounds is finite. */
export function memberOf({ lower, upper }: Progression): bigint {
  return isFiniteBound(lower) ? lower : BigInt(upper);
}
