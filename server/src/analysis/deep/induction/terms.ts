/** Symbolic values. What a polynomial can't say gets an unknown of its own, with a definition. */
import {
  ALWAYS,
  and,
  division,
  not,
  or,
  relation,
  type Bound,
  type Formula,
  type Junction,
} from "../../../solver/formula";
import { Polynomial, type Unknown } from "../../../solver/polynomial";

/** A formula that may also speak of all integers. "Some integer" is just a fresh unknown. */
export type Claim = Bound | Junction<Claim> | Universal;

export interface Universal {
  readonly kind: "forall";
  /** Outside these, every instance is true. */
  readonly ends: readonly Polynomial[];
  /** The number of nodes that an instance is made from. */
  readonly size: number;
  instance(index: Polynomial): Claim;
}

/** An array's contents, as a function on all integers. */
export type Cells =
  | { readonly kind: "arbitrary" }
  | {
      readonly kind: "written";
      readonly before: Cells;
      readonly index: Polynomial;
      readonly value: Polynomial;
    }
  | { readonly kind: "either"; readonly test: Formula; readonly yes: Cells; readonly no: Cells };

export interface Meaning {
  /** Can be met whatever the other unknowns are. */
  readonly definition: Formula;
  /** The unknowns that it is defined by. */
  readonly needs: readonly Unknown[];
  readonly read?: { readonly cells: Cells; readonly index: Polynomial };
}

const MAX_TERMS = 120;
const MAX_DEGREE = 12;
const MAX_COEFFICIENT = 1n << 256n;

export class Terms {
  readonly meanings = new Map<Unknown, Meaning>();
  private readonly reads = new Map<Cells, Map<string, Polynomial>>();
  private readonly divisions = new Map<string, Record<"/" | "%", Polynomial>>();
  private count = 0;

  freshUnknown(): Unknown {
    return `$${this.count++}`;
  }

  fresh(): Polynomial {
    return Polynomial.of(this.freshUnknown());
  }

  /** A product that is too big to keep becomes any integer. */
  multiply(left: Polynomial, right: Polynomial): Polynomial {
    const isHuge =
      left.terms.size * right.terms.size > MAX_TERMS ||
      left.degree + right.degree > MAX_DEGREE ||
      [...left.terms.values(), ...right.terms.values()].some(
        (coefficient) => coefficient > MAX_COEFFICIENT || -coefficient > MAX_COEFFICIENT,
      );
    return isHuge ? this.fresh() : left.times(right);
  }

  divide(op: "/" | "%", dividend: Polynomial, divisor: Polynomial): Polynomial {
    const constant = divisor.isConstant ? divisor.coefficient("") : 0n;
    if (constant !== 0n && dividend.content % constant === 0n) {
      return op === "/" ? dividend.dividedBy(constant) : Polynomial.ZERO;
    }
    if (constant !== 0n && dividend.isConstant) {
      const value = dividend.coefficient("");
      return Polynomial.constant(op === "/" ? value / constant : value % constant);
    }
    const key = `${dividend.key}/${divisor.key}`;
    let results = this.divisions.get(key);
    if (!results) {
      const [quotient, remainder] = [this.freshUnknown(), this.freshUnknown()];
      results = { "/": Polynomial.of(quotient), "%": Polynomial.of(remainder) };
      const definition = division(dividend, divisor, results["/"], results["%"]);
      const needs = [...dividend.unknowns(), ...divisor.unknowns()];
      this.meanings.set(quotient, { definition, needs });
      this.meanings.set(remainder, { definition: ALWAYS, needs: [quotient] });
      this.divisions.set(key, results);
    }
    return results[op];
  }

  cell(cells: Cells, index: Polynomial): Polynomial {
    if (cells.kind === "written") {
      const distance = index.minus(cells.index);
      if (distance.terms.size === 0) return cells.value;
      if (distance.isConstant) return this.cell(cells.before, index);
    }
    let known = this.reads.get(cells);
    if (!known) this.reads.set(cells, (known = new Map<string, Polynomial>()));
    let value = known.get(index.key);
    if (!value) known.set(index.key, (value = this.defineCell(cells, index)));
    return value;
  }

  private defineCell(cells: Cells, index: Polynomial): Polynomial {
    const unknown = this.freshUnknown();
    const value = Polynomial.of(unknown);
    const is = (other: Polynomial): Formula => relation("==", value, other);
    let definition: Formula = ALWAYS;
    if (cells.kind === "written") {
      const isOld = is(this.cell(cells.before, index));
      definition = or(
        and(relation("==", index, cells.index), is(cells.value)),
        and(relation("!=", index, cells.index), isOld),
      );
    } else if (cells.kind === "either") {
      definition = or(
        and(cells.test, is(this.cell(cells.yes, index))),
        and(not(cells.test), is(this.cell(cells.no, index))),
      );
    }
    const needs = [...unknownsOf(definition, index.unknowns())].filter((it) => it !== unknown);
    this.meanings.set(unknown, { definition, needs, read: { cells, index } });
    return value;
  }
}

/** Visits the bounds and the universals of a claim, without entering the latter. */
export function visitAtoms(claim: Claim, visit: (atom: Bound | Universal) => void): void {
  if (claim.kind === "bound" || claim.kind === "forall") visit(claim);
  else for (const part of claim.parts) visitAtoms(part, visit);
}

export function unknownsOf(claim: Claim, found = new Set<Unknown>()): Set<Unknown> {
  visitAtoms(claim, (atom) => {
    if (atom.kind === "bound") for (const unknown of atom.form.unknowns()) found.add(unknown);
  });
  return found;
}

export function isQuantifierFree(claim: Claim): claim is Formula {
  if (claim.kind === "bound" || claim.kind === "forall") return claim.kind === "bound";
  return claim.parts.every(isQuantifierFree);
}
