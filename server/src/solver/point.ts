import { gcd } from "../semantics/integers";
import type { Formula } from "./formula";
import type { Column, Simplex } from "./simplex";

/** The simplex's current point, at which each product has a value of its own. */
export class Point {
  /** Formulas looked at so far, for the caller to charge to its budget. */
  steps = 0;
  private readonly denominator: bigint = 1n;
  private readonly scaled = new Map<Column, bigint>();

  constructor(private readonly simplex: Simplex) {
    for (const { numerator, denominator } of simplex.monomials.values()) {
      if (denominator === 1n || numerator % denominator === 0n) continue;
      this.denominator *= denominator / gcd(denominator, this.denominator);
    }
  }

  satisfies(formula: Formula): boolean {
    this.steps++;
    if (formula.kind === "bound") {
      const { form, lower, upper } = formula;
      const value = this.scaledValue(this.simplex.columnOf(form));
      return (
        (lower === undefined || lower * this.denominator <= value) &&
        (upper === undefined || value <= upper * this.denominator)
      );
    }
    const decisive = formula.kind === "or";
    for (const part of formula.parts) if (this.satisfies(part) === decisive) return decisive;
    return !decisive;
  }

  private scaledValue(column: Column): bigint {
    if (column.inTableau) {
      const scaled = column.numerator * this.denominator;
      return column.denominator === 1n ? scaled : scaled / column.denominator;
    }
    let value = this.scaled.get(column);
    if (value === undefined) {
      value = 0n;
      for (const [part, factor] of column.parts ?? []) value += factor * this.scaledValue(part);
      this.scaled.set(column, value);
    }
    return value;
  }
}
