import { plain, type Value } from "./values";

const PAGE_BITS = 7;
const PAGE_SIZE = 1 << PAGE_BITS;
/** The cells below this index lie in pages, where a run finds them without hashing. */
const PAGED_CELLS = 1 << 24;

/** A number where the cell is paged. */
export type CellKey = number | bigint;

export function cellKey(index: bigint): CellKey {
  const position = Number(index);
  return position >= 0 && position < PAGED_CELLS ? position : index;
}

/** Cells exist only once they are used, so a huge array costs nothing. */
export class ArrayValue {
  /** Every number key below this is within the bounds, whatever the run's inputs. */
  readonly certainCells: number;
  private readonly pages: ((Value | undefined)[] | undefined)[] = [];
  private far?: Map<bigint, Value>;

  constructor(readonly length: Value) {
    this.certainCells = typeof length === "bigint" ? Number(length) : 0;
  }

  get(key: CellKey): Value | undefined {
    if (typeof key === "bigint") return this.far?.get(key);
    return this.pages[key >> PAGE_BITS]?.[key % PAGE_SIZE];
  }

  set(key: CellKey, value: Value): Value {
    if (typeof key === "bigint") (this.far ??= new Map()).set(key, value);
    else (this.pages[key >> PAGE_BITS] ??= new Array<Value>(PAGE_SIZE))[key % PAGE_SIZE] = value;
    return value;
  }

  /** In the order of their indices. */
  usedCells(): Map<bigint, bigint> {
    const cells = new Map<bigint, bigint>();
    this.pages.forEach((page, number) =>
      page!.forEach((cell, offset) => cells.set(BigInt(number * PAGE_SIZE + offset), plain(cell!))),
    );
    for (const [index, cell] of [...(this.far ?? [])].sort(([a], [b]) => (a < b ? -1 : 1))) {
      cells.set(index, plain(cell));
    }
    return cells;
  }
}

/** An array whose declaration has not run. */
export const NO_ARRAY = new ArrayValue(0n);
