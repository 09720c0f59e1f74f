import { gcd } from "../semantics/integers";

/** The name of an integer. Any text without a `*` will do, but for the empty one. */
export type Unknown = string;

/** Sorted unknowns joined by `*`. The empty monomial is 1. */
export type Monomial = string;

export type Term = readonly [Monomial, bigint];

/** An immutable polynomial with integer coefficients. */
export class Polynomial {
  static readonly ZERO = new Polynomial(new Map());

  private cachedKey?: string;

  private constructor(readonly terms: ReadonlyMap<Monomial, bigint>) {}

  static constant(value: bigint): Polynomial {
    return Polynomial.sum([["", value]]);
  }

  /** One unknown, or a product of them. */
  static of(monomial: Monomial): Polynomial {
    return new Polynomial(new Map([[monomial, 1n]]));
  }

  static sum(terms: Iterable<Term>): Polynomial {
    const total = new Map<Monomial, bigint>();
    for (const [monomial, coefficient] of terms) addTerm(total, monomial, coefficient);
    return new Polynomial(total);
  }

  /** The same for equal polynomials, and only for those. */
  get key(): string {
    return (this.cachedKey ??= [...this.terms.keys()]
      .sort()
      .map((monomial) => `${this.coefficient(monomial)}*${monomial}`)
      .join("**"));
  }

  get isConstant(): boolean {
    return this.terms.size === (this.terms.has("") ? 1 : 0);
  }

  get isLinear(): boolean {
    for (const monomial of this.terms.keys()) if (isProduct(monomial)) return false;
    return true;
  }

  get degree(): number {
    return Math.max(0, ...[...this.terms.keys()].map((monomial) => factorsOf(monomial).length));
  }

  /** The greatest common divisor of the coefficients. */
  get content(): bigint {
    let divisor = 0n;
    for (const coefficient of this.terms.values()) divisor = gcd(divisor, coefficient);
    return divisor;
  }

  coefficient(monomial: Monomial): bigint {
    return this.terms.get(monomial) ?? 0n;
  }

  unknowns(): Set<Unknown> {
    const found = new Set<Unknown>();
    for (const monomial of this.terms.keys()) {
      for (const factor of factorsOf(monomial)) found.add(factor);
    }
    return found;
  }

  /** The coefficient of `unknown`, or 0 if it is also a factor of some product. */
  slope(unknown: Unknown): bigint {
    for (const monomial of this.terms.keys()) {
      if (isProduct(monomial) && factorsOf(monomial).includes(unknown)) return 0n;
    }
    return this.coefficient(unknown);
  }

  without(monomial: Monomial): Polynomial {
    if (!this.terms.has(monomial)) return this;
    const terms = new Map(this.terms);
    terms.delete(monomial);
    return new Polynomial(terms);
  }

  /** Adds `factor` times `other`. */
  plus(other: Polynomial | bigint, factor = 1n): Polynomial {
    const terms = new Map(this.terms);
    if (typeof other === "bigint") addTerm(terms, "", other * factor);
    else for (const [monomial, value] of other.terms) addTerm(terms, monomial, value * factor);
    return new Polynomial(terms);
  }

  minus(other: Polynomial | bigint): Polynomial {
    return this.plus(other, -1n);
  }

  times(other: Polynomial | bigint): Polynomial {
    if (typeof other === "bigint") return other === 1n ? this : Polynomial.ZERO.plus(this, other);
    const terms = new Map<Monomial, bigint>();
    for (const [left, a] of this.terms) {
      for (const [right, b] of other.terms) addTerm(terms, multiplyMonomials(left, right), a * b);
    }
    return new Polynomial(terms);
  }

  /** `divisor` must divide every coefficient. */
  dividedBy(divisor: bigint): Polynomial {
    if (divisor === 1n) return this;
    return Polynomial.sum([...this.terms].map(([monomial, value]) => [monomial, value / divisor]));
  }

  evaluate(valueOf: (unknown: Unknown) => bigint): bigint {
    let total = 0n;
    for (const [monomial, coefficient] of this.terms) {
      total += factorsOf(monomial).reduce((value, factor) => value * valueOf(factor), coefficient);
    }
    return total;
  }
}

export function isProduct(monomial: Monomial): boolean {
  return monomial.includes("*");
}

export function factorsOf(monomial: Monomial): Unknown[] {
  return monomial === "" ? [] : isProduct(monomial) ? monomial.split("*") : [monomial];
}

export function multiplyMonomials(left: Monomial, right: Monomial): Monomial {
  if (left === "" || right === "") return left + right;
  return [...factorsOf(left), ...factorsOf(right)].sort().join("*");
}

/** Undefined unless `divisor` divides `monomial`. */
export function divideMonomials(monomial: Monomial, divisor: Monomial): Monomial | undefined {
  if (divisor.length > monomial.length) return undefined;
  const rest = factorsOf(monomial);
  for (const factor of factorsOf(divisor)) {
    const index = rest.indexOf(factor);
    if (index < 0) return undefined;
    rest.splice(index, 1);
  }
  return rest.join("*");
}

function addTerm(terms: Map<Monomial, bigint>, monomial: Monomial, coefficient: bigint): void {
  const total = (terms.get(monomial) ?? 0n) + coefficient;
  if (total === 0n) terms.delete(monomial);
  else terms.set(monomial, total);
}
