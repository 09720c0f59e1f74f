import { max } from "../../semantics/integers";
import { holds } from "../../semantics/values";
import type { ArithmeticOp, ComparisonOp, Condition, Expression } from "../../syntax/tree";
import { conjunctsOf } from "../../syntax/walk";
import type { ValueDomain, ValueSummary } from "../domain";
import { common, hasMember, negated, summarizeSet } from "../values/integer-set";
import type { IntegerSet, Progression } from "../values/integer-set";
import { CellTable } from "./cell-table";
import { memberOf } from "./cells";
import { bit, cellsIn, isSubset, maskOf, type Element, type Family } from "./family";
import { about } from "./meaning";

type Pair = readonly [number, number];

/**
 * The domain of a family that is closed under intersection. A value is an index into `elements`.
 * Each operator is the best one: the least element that covers the concrete results. Table entries
 * are worked out when they are first needed.
 */
export class FiniteDomain implements ValueDomain<number> {
  readonly elements: readonly Element[];
  readonly top: number;
  readonly bottom: number;
  readonly modulus: bigint;
  readonly knowsCongruences: boolean;
  private readonly cells: readonly Progression[];
  /** For each element, its cells and their indices. */
  private readonly meanings: readonly IntegerSet[];
  private readonly indices: readonly (readonly number[])[];
  private readonly cellTables = new Map<ArithmeticOp, CellTable>();
  private readonly results = new Map<string, number>();
  private readonly operands = new Map<string, Pair>();

  constructor(
    { cells, elements }: Family,
    readonly readsTestsExactly = false,
  ) {
    this.cells = cells;
    this.elements = elements;
    this.meanings = elements.map(({ mask }) => cellsIn(cells, mask));
    this.indices = this.meanings.map((set) => set.map((cell) => cells.indexOf(cell)));
    this.bottom = this.meanings.findIndex((set) => set.length === 0);
    this.top = this.meanings.findIndex((set) => set.length === cells.length);
    this.modulus = cells.map(({ modulus }) => modulus).reduce(max);
    this.knowsCongruences = this.modulus > 1n;
  }

  isBottom(a: number): boolean {
    return a === this.bottom;
  }

  leq(a: number, b: number): boolean {
    return isSubset(this.elements[a].mask, this.elements[b].mask);
  }

  join(a: number, b: number): number {
    return this.leastAbove(this.elements[a].mask | this.elements[b].mask);
  }

  meet(a: number, b: number): number {
    return this.leastAbove(this.elements[a].mask & this.elements[b].mask);
  }

  widen(previous: number, next: number): number {
    return this.join(previous, next);
  }

  narrow(_previous: number, next: number): number {
    return next;
  }

  key(a: number): string {
    return String(a);
  }

  constant(n: bigint): number {
    return this.leastAbove(bit(this.cells.findIndex((cell) => hasMember(cell, n))));
  }

  contains(value: number, n: bigint): boolean {
    return this.meanings[value].some((cell) => hasMember(cell, n));
  }

  forward(op: ArithmeticOp, left: number, right: number): number {
    return remember(this.results, `${left}${op}${right}`, () => this.bestResult(op, left, right));
  }

  backward(op: ArithmeticOp, left: number, right: number, result: number): Pair {
    return remember(this.operands, `${left}${op}${right}=${result}`, () =>
      this.bestOperands(op, left, right, this.elements[result].mask),
    );
  }

  /** A comparison is a test of the difference's sign, and each cell has one sign. */
  assumeComparison(op: ComparisonOp, left: number, right: number): Pair {
    return remember(this.operands, `${left}${op}${right}`, () => {
      const differences = maskOf(this.cells, (cell) => holds(op, memberOf(cell), 0n));
      return this.bestOperands("-", left, right, differences);
    });
  }

  negate(value: number): number {
    return this.abstract(this.meanings[value].map(negated));
  }

  summarize(value: number): ValueSummary {
    return { ...summarizeSet(this.meanings[value]), name: this.elements[value].name };
  }

  facts(value: number, subject: Expression): readonly Condition[] {
    return value === this.top ? [] : conjunctsOf(about(this.elements[value].meaning, subject));
  }

  meaning(value: number): IntegerSet {
    return this.meanings[value];
  }

  abstract(set: IntegerSet): number {
    return this.leastAbove(maskOf(this.cells, (cell) => set.some((part) => common(part, cell))));
  }

  /** Asks only about the cells that the answer so far leaves out. */
  private bestResult(op: ArithmeticOp, left: number, right: number): number {
    const table = this.cellTable(op);
    let [found, uncovered] = [this.bottom, -1n];
    for (const a of this.indices[left]) {
      for (const b of this.indices[right]) {
        for (let reached; (reached = table.someReached(a, b, uncovered)) !== 0n;) {
          found = this.leastAbove(~uncovered | reached);
          if (found === this.top) return found;
          uncovered = ~this.elements[found].mask;
        }
      }
    }
    return found;
  }

  private bestOperands(op: ArithmeticOp, left: number, right: number, results: bigint): Pair {
    const table = this.cellTable(op);
    const fits = (a: number, b: number): boolean => table.someReached(a, b, results) !== 0n;
    return [
      this.leastWith(left, (a) => this.indices[right].some((b) => fits(a, b))),
      this.leastWith(right, (b) => this.indices[left].some((a) => fits(a, b))),
    ];
  }

  private cellTable(op: ArithmeticOp): CellTable {
    return remember(this.cellTables, op, () => new CellTable(op, this.cells));
  }

  /** The least element with each needed cell of `within`. A covered cell is not asked about. */
  private leastWith(within: number, isNeeded: (cell: number) => boolean): number {
    return this.indices[within].reduce((found, cell) => {
      const { mask } = this.elements[found];
      return isSubset(bit(cell), mask) || !isNeeded(cell)
        ? found
        : this.leastAbove(mask | bit(cell));
    }, this.bottom);
  }

  private leastAbove(mask: bigint): number {
    return this.elements.reduce(
      (least, element, index) =>
        isSubset(mask, element.mask) && this.leq(index, least) ? index : least,
      this.top,
    );
  }
}

function remember<K, V>(known: Map<K, V>, key: K, compute: () => V): V {
  const value = known.get(key) ?? compute();
  known.set(key, value);
  return value;
}
