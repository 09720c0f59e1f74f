import { holds } from "../../semantics/values";
import type { ArithmeticOp, ComparisonOp, Condition, Expression } from "../../syntax/tree";
import { conjunctsOf } from "../../syntax/walk";
import type { ValueDomain, ValueSummary } from "../domain";
import {
  common,
  hasMember,
  negated,
  summarizeSet,
  type IntegerSet,
  type Progression,
} from "../values/integer-set";
import { memberOf } from "./cells";
import { bit, cellsIn, isSubset, type Element, type Family } from "./family";
import { about } from "./meaning";
import { reaches } from "./reaches";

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
  readonly knowsCongruences: boolean;
  private readonly cells: readonly Progression[];
  private readonly meanings: readonly IntegerSet[];
  private readonly table = new Map<string, number>();

  constructor(
    { cells, elements }: Family,
    readonly readsTestsExactly = false,
  ) {
    this.cells = cells;
    this.elements = elements;
    this.meanings = elements.map(({ mask }) => cellsIn(cells, mask));
    this.bottom = this.meanings.findIndex((set) => set.length === 0);
    this.top = this.meanings.findIndex((set) => set.length === cells.length);
    this.knowsCongruences = cells.some(({ modulus }) => modulus > 1n);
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
    return this.leastWith(this.top, (cell) => hasMember(cell, n));
  }

  contains(value: number, n: bigint): boolean {
    return this.meanings[value].some((cell) => hasMember(cell, n));
  }

  forward(op: ArithmeticOp, left: number, right: number): number {
    return this.entry(`${left}${op}${right}`, this.top, (result) =>
      anyPair(this.meanings[left], this.meanings[right], (a, b) => reaches(op, a, b, result)),
    );
  }

  backward(op: ArithmeticOp, left: number, right: number, result: number): Pair {
    return this.operands(op, left, right, this.meanings[result], `${left}${op}${right}=${result}`);
  }

  /** A comparison is a test of the difference's sign, and each cell has one sign. */
  assumeComparison(op: ComparisonOp, left: number, right: number): Pair {
    const differences = this.cells.filter((cell) => holds(op, memberOf(cell), 0n));
    return this.operands("-", left, right, differences, `${left}${op}${right}`);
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
    return this.leastWith(this.top, (cell) => set.some((part) => common(part, cell)));
  }

  private operands(
    op: ArithmeticOp,
    left: number,
    right: number,
    results: IntegerSet,
    key: string,
  ): Pair {
    return [
      this.entry(`left of ${key}`, left, (a) =>
        anyPair(this.meanings[right], results, (b, result) => reaches(op, a, b, result)),
      ),
      this.entry(`right of ${key}`, right, (b) =>
        anyPair(this.meanings[left], results, (a, result) => reaches(op, a, b, result)),
      ),
    ];
  }

  private entry(key: string, within: number, isNeeded: (cell: Progression) => boolean): number {
    const value = this.table.get(key) ?? this.leastWith(within, isNeeded);
    this.table.set(key, value);
    return value;
  }

  /** The least element with each needed cell of `within`. A covered cell is not asked about. */
  private leastWith(within: number, isNeeded: (cell: Progression) => boolean): number {
    let found = this.bottom;
    this.cells.forEach((cell, index) => {
      const { mask } = this.elements[found];
      const isOpen = isSubset(bit(index), this.elements[within].mask & ~mask);
      if (isOpen && isNeeded(cell)) found = this.leastAbove(mask | bit(index));
    });
    return found;
  }

  private leastAbove(mask: bigint): number {
    return this.elements.reduce(
      (least, element, index) =>
        isSubset(mask, element.mask) && this.leq(index, least) ? index : least,
      this.top,
    );
  }
}

function anyPair(
  firsts: IntegerSet,
  seconds: IntegerSet,
  test: (first: Progression, second: Progression) => boolean,
): boolean {
  return firsts.some((first) => seconds.some((second) => test(first, second)));
}
