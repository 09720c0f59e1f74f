/**
 * The general simplex of Dutertre and de Moura, without fractions: bounds are integers, so only a
 * basic column can have a fractional value, and each row has one denominator.
 */
import { gcd } from "../semantics/integers";
import type { Budget } from "./budget";
import type { Bound } from "./formula";
import { Polynomial, type Monomial } from "./polynomial";

/** The case splits that a fact depends on, one bit for each level of the search. */
export type Reasons = bigint;

export interface Limit {
  readonly value: bigint;
  readonly reasons: Reasons;
}

/** A monomial, or a sum of monomials that some bound speaks of. */
export interface Column {
  readonly id: number;
  readonly form: Polynomial;
  /** Undefined for a monomial. */
  readonly parts?: readonly (readonly [Column, bigint])[];
  lower?: Limit;
  upper?: Limit;
  /** A sum with no bounds is left out of the tableau until it gets one. */
  inTableau: boolean;
  /** The value is `numerator / denominator`. */
  numerator: bigint;
  denominator: bigint;
  /** In a basic column: `denominator` times this column, as a sum of non-basic ones. */
  row?: Map<Column, bigint>;
}

/** Bland's rule is slow but ends, so it takes over after this many pivots. */
const GREEDY_PIVOTS = 50;

export class Simplex {
  readonly monomials = new Map<Monomial, Column>();
  private readonly columns = new Map<string, Column>();
  private readonly basic = new Set<Column>();
  private readonly trail: { column: Column; lower?: Limit; upper?: Limit }[] = [];

  columnOf(form: Polynomial): Column {
    const known = this.columns.get(form.key);
    if (known) return known;
    const terms = [...form.terms];
    const parts =
      terms.length === 1
        ? undefined
        : terms.map(
            ([monomial, value]) => [this.columnOf(Polynomial.of(monomial)), value] as const,
          );
    const column: Column = {
      id: this.columns.size,
      form,
      parts,
      lower: undefined,
      upper: undefined,
      inTableau: !parts,
      numerator: 0n,
      denominator: 1n,
      row: undefined,
    };
    this.columns.set(form.key, column);
    if (!parts) this.monomials.set(terms[0][0], column);
    return column;
  }

  /** The columns that have a bound, oldest first. */
  bounded(): Column[] {
    return [...new Set(this.trail.map((entry) => entry.column))];
  }

  mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    for (const { column, lower, upper } of this.trail.splice(mark).reverse()) {
      column.lower = lower;
      column.upper = upper;
    }
  }

  /** Whether the bound's own column already says as much. */
  entails({ form, lower, upper }: Bound): boolean {
    const column = this.columnOf(form);
    return (
      (lower === undefined || (column.lower !== undefined && column.lower.value >= lower)) &&
      (upper === undefined || (column.upper !== undefined && column.upper.value <= upper))
    );
  }

  /** Why the bound's own column rules it out, if it does. */
  clash({ form, lower, upper }: Bound): Reasons | undefined {
    const column = this.columnOf(form);
    if (lower !== undefined && column.upper && column.upper.value < lower) {
      return column.upper.reasons;
    }
    if (upper !== undefined && column.lower && column.lower.value > upper) {
      return column.lower.reasons;
    }
    return undefined;
  }

  /** Adds a bound that has no `clash`. */
  restrict(bound: Bound, reasons: Reasons): void {
    if (this.entails(bound)) return;
    const { form, lower, upper } = bound;
    const column = this.columnOf(form);
    this.trail.push({ column, lower: column.lower, upper: column.upper });
    if (lower !== undefined && (!column.lower || column.lower.value < lower)) {
      column.lower = { value: lower, reasons };
    }
    if (upper !== undefined && (!column.upper || column.upper.value > upper)) {
      column.upper = { value: upper, reasons };
    }
    if (!column.inTableau) this.addRow(column);
    const broken = column.row ? undefined : brokenLimit(column);
    if (broken) this.move(column, broken.value);
  }

  /** Moves to a rational point within all bounds, or says why there is none. */
  check(budget: Budget): Reasons | "feasible" | "unknown" {
    for (let pivots = 0; !budget.isSpent; pivots++) {
      const leaving = this.firstBroken();
      budget.spend(this.basic.size);
      if (!leaving?.row) return "feasible";
      const target = brokenLimit(leaving) as Limit;
      const mustRise = target === leaving.lower;
      let reasons = target.reasons;
      let entering: Column | undefined;
      for (const [column, coefficient] of leaving.row) {
        const limit = mustRise === coefficient > 0n ? column.upper : column.lower;
        if (limit?.value === column.numerator) reasons |= limit.reasons;
        else if (!entering || isBetterPivot(column, entering, pivots)) entering = column;
      }
      if (!entering) return reasons;
      this.pivot(leaving, entering, budget);
      this.move(leaving, target.value);
    }
    return "unknown";
  }

  private firstBroken(): Column | undefined {
    let first: Column | undefined;
    for (const column of this.basic) {
      if (column.parts && !column.lower && !column.upper) {
        this.basic.delete(column);
        column.row = undefined;
        column.inTableau = false;
      } else if ((!first || column.id < first.id) && brokenLimit(column)) first = column;
    }
    return first;
  }

  private addRow(column: Column): void {
    column.row = new Map(column.parts);
    column.denominator = 1n;
    column.inTableau = true;
    for (const [part] of column.parts ?? []) if (part.row) eliminate(column, part);
    refresh(column);
    this.basic.add(column);
  }

  private move(column: Column, value: bigint): void {
    const change = value - column.numerator;
    column.numerator = value;
    for (const dependent of this.basic) {
      const coefficient = dependent.row?.get(column);
      if (coefficient !== undefined) dependent.numerator += coefficient * change;
    }
  }

  /** Leaves `leaving` non-basic at 0, for the caller to move. */
  private pivot(leaving: Column, entering: Column, budget: Budget): void {
    const old = leaving.row as Map<Column, bigint>;
    const pivot = old.get(entering) as bigint;
    const sign = pivot < 0n ? -1n : 1n;
    entering.row = new Map([[leaving, leaving.denominator * sign]]);
    entering.denominator = pivot * sign;
    for (const [column, value] of old) {
      if (column !== entering) entering.row.set(column, -value * sign);
    }
    leaving.row = undefined;
    leaving.numerator = 0n;
    leaving.denominator = 1n;
    this.basic.delete(leaving);
    for (const dependent of this.basic) {
      if (!dependent.row?.has(entering)) continue;
      eliminate(dependent, entering);
      refresh(dependent);
      budget.spend(2 * (dependent.row.size + old.size));
    }
    refresh(entering);
    this.basic.add(entering);
  }
}

export function isFixed(column: Column): boolean {
  return column.lower !== undefined && column.lower.value === column.upper?.value;
}

function brokenLimit({ lower, upper, numerator, denominator }: Column): Limit | undefined {
  if (lower && numerator < lower.value * denominator) return lower;
  if (upper && numerator > upper.value * denominator) return upper;
  return undefined;
}

/** A column with few bounds is unlikely to break one; a late one is in few rows. */
function isBetterPivot(column: Column, rival: Column, pivots: number): boolean {
  if (pivots >= GREEDY_PIVOTS) return column.id < rival.id;
  const limits = ({ lower, upper }: Column): number => (lower ? 1 : 0) + (upper ? 1 : 0);
  return (limits(column) - limits(rival) || rival.id - column.id) < 0;
}

/** Replaces the basic column `inner` by its row, in the row of `outer`. */
function eliminate(outer: Column, inner: Column): void {
  const row = outer.row as Map<Column, bigint>;
  const factor = row.get(inner) as bigint;
  row.delete(inner);
  if (inner.denominator !== 1n) {
    outer.denominator *= inner.denominator;
    for (const [column, value] of row) row.set(column, value * inner.denominator);
  }
  for (const [column, value] of inner.row ?? []) {
    const total = (row.get(column) ?? 0n) + factor * value;
    if (total === 0n) row.delete(column);
    else row.set(column, total);
  }
}

/** Brings a changed row to lowest terms and works out its value. */
function refresh(basic: Column): void {
  const row = basic.row as Map<Column, bigint>;
  let divisor = basic.denominator;
  if (divisor !== 1n) for (const value of row.values()) divisor = gcd(divisor, value);
  if (divisor !== 1n) {
    basic.denominator /= divisor;
    for (const [column, value] of row) row.set(column, value / divisor);
  }
  basic.numerator = 0n;
  for (const [column, value] of row) basic.numerator += value * column.numerator;
}
