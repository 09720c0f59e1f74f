/** Gaussian elimination on the values that monomials take in samples, modulo a prime. */
import { modulo } from "../../../../semantics/integers";
import type { Budget } from "../../../../solver/budget";
import { factorsOf, Polynomial, type Monomial } from "../../../../solver/polynomial";
import type { Variable } from "../../../../syntax/variables";
import type { Sample } from "./samples";

/** The largest prime whose square a double holds exactly. */
const PRIME = 94_906_249;
const MAX_DENOMINATOR = 840;
const OPERATIONS_PER_STEP = 24;

/** The values in the samples, followed by how much of each monomial so far they are made of. */
type Row = number[];

export class Span {
  private readonly monomials: Monomial[] = [];
  private readonly basis: { row: Row; pivot: number }[] = [];
  private readonly residues = new Map<Variable, number[]>();

  constructor(
    private readonly samples: readonly Sample[],
    private readonly budget: Budget,
  ) {}

  /** False if the monomial is a combination of those before it, and so adds nothing. */
  add(monomial: Monomial): boolean {
    const row = this.reduced(monomial);
    const pivot = this.pivotOf(row);
    if (pivot < 0) return false;
    const factor = inverse(row[pivot]);
    this.basis.push({ row: row.map((value) => times(value, factor)), pivot });
    this.monomials.push(monomial);
    return true;
  }

  /** A polynomial in `monomial` and the span that is zero in every sample, over the integers. */
  relationTo(monomial: Monomial): Polynomial | undefined {
    const row = this.reduced(monomial);
    if (this.pivotOf(row) >= 0) return undefined;
    const residues = row.slice(this.samples.length);
    const scaled = (factor: number): number[] =>
      residues
        .map((residue) => times(residue, factor))
        .map((it) => (it > PRIME / 2 ? it - PRIME : it));
    // The true common denominator makes all the coefficients small at once.
    const heights = Array.from({ length: MAX_DENOMINATOR }, (_, index) =>
      Math.max(...scaled(index + 1).map(Math.abs)),
    );
    const coefficients = scaled(heights.indexOf(Math.min(...heights)) + 1);
    const relation = Polynomial.sum(
      [...this.monomials, monomial].map((it, index) => [it, BigInt(coefficients[index])]),
    );
    this.budget.spend(100 * residues.length);
    const vanishes = (sample: Sample): boolean => relation.evaluate((it) => sample.get(it)!) === 0n;
    return this.samples.every(vanishes) ? relation : undefined;
  }

  private reduced(monomial: Monomial): Row {
    const factors = factorsOf(monomial).map((variable) => this.residuesOf(variable));
    const values = this.samples.map((_, at) =>
      factors.reduce((sofar, next) => times(sofar, next[at]), 1),
    );
    const row = [...values, ...this.monomials.map(() => 0), 1];
    for (const { row: other, pivot } of this.basis) {
      const factor = PRIME - row[pivot];
      if (factor === PRIME) continue;
      for (let at = pivot; at < other.length; at++)
        row[at] = (row[at] + other[at] * factor) % PRIME;
    }
    this.budget.spend((row.length * (this.basis.length + 8)) / OPERATIONS_PER_STEP);
    return row;
  }

  private pivotOf(row: Row): number {
    return row.findIndex((value, at) => value !== 0 && at < this.samples.length);
  }

  private residuesOf(variable: Variable): number[] {
    if (!this.residues.has(variable)) {
      const residue = (sample: Sample): number =>
        Number(modulo(sample.get(variable)!, BigInt(PRIME)));
      this.residues.set(variable, this.samples.map(residue));
    }
    return this.residues.get(variable)!;
  }
}

function times(left: number, right: number): number {
  return (left * right) % PRIME;
}

/** By Fermat's little theorem. */
function inverse(value: number): number {
  let result = 1;
  for (let power = PRIME - 2; power > 0; power >>= 1, value = times(value, value)) {
    if (power & 1) result = times(result, value);
  }
  return result;
}
