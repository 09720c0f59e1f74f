import type { ArithmeticOp } from "../../syntax/tree";
import { common, type Progression } from "../values/integer-set";
import { maskOf } from "./family";
import { coverOf, reaches } from "./reaches";

/** Masks over the cells that a result may lie in. */
interface Entry {
  reached: bigint;
  undecided: bigint;
}

/** Where one operator takes each pair of cells, worked out only as far as it is asked. */
export class CellTable {
  private readonly entries = new Map<number, Entry>();

  constructor(
    private readonly op: ArithmeticOp,
    private readonly cells: readonly Progression[],
  ) {}

  /** Some of the cells in the mask `among` that a result lies in; 0 when there is none. */
  someReached(left: number, right: number, among: bigint): bigint {
    const { op, cells } = this;
    const entry = this.entryFor(left, right);
    while ((entry.reached & among) === 0n && (entry.undecided & among) !== 0n) {
      const open = entry.undecided & among;
      const lowest = open & -open;
      const result = cells[lowest.toString(2).length - 1];
      entry.undecided ^= lowest;
      if (reaches(op, cells[left], cells[right], result)) entry.reached |= lowest;
    }
    return entry.reached & among;
  }

  private entryFor(left: number, right: number): Entry {
    const { op, cells } = this;
    const key = left * cells.length + right;
    let entry = this.entries.get(key);
    if (!entry) {
      const cover = coverOf(op, cells[left], cells[right]);
      const undecided = cover ? maskOf(cells, (cell) => common(cell, cover) !== undefined) : 0n;
      this.entries.set(key, (entry = { reached: 0n, undecided }));
    }
    return entry;
  }
}
