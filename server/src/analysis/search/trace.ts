/** Follows one run symbolically: each value that depends on an input or a choice is a polynomial. */
import { abs } from "../../semantics/integers";
import type { Range, Site } from "../../semantics/run";
import { plain, type Tracked, type Tracker, type Value } from "../../semantics/values";
import { and, division, relation, within } from "../../solver/formula";
import { Polynomial, type Unknown } from "../../solver/polynomial";
import type { ArithmeticOp, ComparisonOp } from "../../syntax/tree";
import { Path } from "./path";

/** An input's name, or a choice's position. */
export type Origin = string | number;

const MOST_TERMS = 100;
const LONGEST_MONOMIAL = 80;
/** Bounds coefficients and pinned values, whose cost grows as the square of their length. */
const LARGEST_NUMBER = 1n << 512n;
/** Where products or many divisions slow the solver, so few values are tried one by one. */
const FEW_VALUES = 1024n;
const EASY_DIVISIONS = 2;
/** In steps of the interpreter. */
const COST = { unknown: 4, term: 8, operation: 16, constraint: 60 };

class Symbolic implements Tracked {
  /** How many unknowns were fixed when `polynomial` was last simplified. */
  fixedCount = 0;

  /** An input or a choice gets its polynomial when first used: most cells are only ever copied. */
  constructor(
    readonly value: bigint,
    public polynomial?: Polynomial,
    readonly origin?: Origin,
    readonly range?: Range<Value>,
  ) {}
}

export class Trace implements Tracker {
  readonly path = new Path();
  readonly choices: bigint[] = [];
  /** Quotients and remainders are unknowns too, but have no origin. */
  readonly unknowns = new Map<Unknown, { readonly value: bigint; readonly origin?: Origin }>();
  /** Whether every run that meets the path's constraints goes the same way. */
  isExact = true;
  /** Set once the path has `mostConstraints`. It is exact up to there, and says nothing beyond. */
  isFull = false;
  private ownWork = 0;
  private readonly inputs = new Map<string, Symbolic>();
  private readonly divisions = new Map<string, Record<"/" | "%", Polynomial>>();
  /** The quotients and remainders of operands that have few values. */
  private readonly narrow = new Set<Unknown>();

  /** Past either limit the trace stops following, and the run goes on alone. */
  constructor(
    private readonly mostConstraints: number,
    private readonly mostWork: number,
  ) {}

  get work(): number {
    return this.ownWork + COST.constraint * this.path.constraints.length;
  }

  unknown(value: bigint, origin: Origin, range?: Range<Value>): Value {
    if (typeof origin === "number") this.choices.push(value);
    if (!this.follows(COST.unknown)) return value;
    const symbolic = new Symbolic(value, undefined, origin, range);
    if (typeof origin === "number") return symbolic;
    if (!this.inputs.has(origin)) this.inputs.set(origin, symbolic);
    return this.inputs.get(origin)!;
  }

  arithmetic(op: ArithmeticOp, left: Value, right: Value, result: bigint): Value {
    if (!this.follows(COST.operation)) return result;
    const polynomial = this.combine(op, left, right);
    if (polynomial.isConstant) return result;
    this.ownWork += COST.term * polynomial.terms.size;
    if (!isUnwieldy(polynomial)) return new Symbolic(result, polynomial);
    this.isExact = false;
    return result;
  }

  decide(op: ComparisonOp, left: Value, right: Value, site: Site): void {
    if (left === right || !this.follows(COST.operation)) return;
    let difference = this.polynomialOf(left).minus(this.polynomialOf(right));
    this.ownWork += 2 * COST.term * difference.terms.size;
    if (!difference.isLinear || this.divisions.size > EASY_DIVISIONS) {
      this.pinFewValued(difference, site);
      difference = this.path.simplify(difference);
    }
    if (!difference.isConstant) this.path.decide(op, difference, site);
  }

  pin(value: Tracked, site: Site): void {
    if (!this.follows(COST.operation)) return;
    const polynomial = this.polynomialOf(value);
    if (polynomial.isConstant) return;
    if (abs(value.value) > LARGEST_NUMBER) {
      this.isExact = false;
      return;
    }
    this.ownWork += COST.constraint * `${value.value}`.length * 4;
    this.path.pin(polynomial, value.value, site);
  }

  private follows(cost: number): boolean {
    this.isFull ||= this.path.constraints.length >= this.mostConstraints;
    if (this.isFull) return false;
    this.ownWork += cost;
    return this.ownWork < this.mostWork || (this.isExact = false);
  }

  private pinFewValued(polynomial: Polynomial, site: Site): void {
    for (const unknown of polynomial.unknowns()) {
      if (!this.hasFewValues(unknown)) continue;
      this.path.pin(Polynomial.of(unknown), this.unknowns.get(unknown)!.value, site);
    }
  }

  private combine(op: ArithmeticOp, left: Value, right: Value): Polynomial {
    const [a, b] = [this.polynomialOf(left), this.polynomialOf(right)];
    if (op === "+") return a.plus(b);
    if (op === "-") return a.minus(b);
    if (op === "*") {
      this.ownWork += 2 * COST.term * a.terms.size * b.terms.size;
      return a.times(b);
    }
    const [dividend, divisor] = [plain(left), plain(right)];
    if (b.isConstant && a.isConstant) return Polynomial.ZERO;
    if (b.isConstant && a.content % divisor === 0n) {
      return op === "/" ? a.dividedBy(divisor) : Polynomial.ZERO;
    }
    const key = `${a.key} / ${b.key}`;
    let results = this.divisions.get(key);
    if (!results) {
      const isNarrow = [...a.unknowns(), ...b.unknowns()].every((name) => this.hasFewValues(name));
      results = {
        "/": this.newUnknown(dividend / divisor, undefined, isNarrow),
        "%": this.newUnknown(dividend % divisor, undefined, isNarrow),
      };
      this.ownWork += 4 * COST.constraint;
      this.path.define(division(a, b, results["/"], results["%"]), [
        a,
        b,
        ...Object.values(results),
      ]);
      this.divisions.set(key, results);
    }
    return results[op];
  }

  private polynomialOf(value: Value): Polynomial {
    if (typeof value === "bigint") return Polynomial.constant(value);
    const symbolic = value as Symbolic;
    symbolic.polynomial ??= this.introduce(symbolic);
    if (symbolic.fixedCount !== this.path.fixed.size) {
      symbolic.fixedCount = this.path.fixed.size;
      symbolic.polynomial = this.path.simplify(symbolic.polynomial);
    }
    return symbolic.polynomial;
  }

  private introduce({ value, origin, range }: Symbolic): Polynomial {
    const unknown = this.newUnknown(value, origin);
    if (!range) return unknown;
    const [low, high] = [this.polynomialOf(range.low), this.polynomialOf(range.high)];
    const formula =
      low.isConstant && high.isConstant
        ? within(unknown, plain(range.low), plain(range.high))
        : and(relation(">=", unknown, low), relation("<=", unknown, high));
    this.path.define(formula, [unknown, low, high]);
    return unknown;
  }

  private newUnknown(value: bigint, origin?: Origin, isNarrow = false): Polynomial {
    const name = `u${this.unknowns.size}`;
    this.unknowns.set(name, { value, origin });
    if (isNarrow) this.narrow.add(name);
    return Polynomial.of(name);
  }

  private hasFewValues(unknown: Unknown): boolean {
    const count = this.path.countOf(unknown);
    return this.narrow.has(unknown) || (count !== undefined && count <= FEW_VALUES);
  }
}

function isUnwieldy({ terms }: Polynomial): boolean {
  if (terms.size > MOST_TERMS) return true;
  for (const [monomial, coefficient] of terms) {
    if (monomial.length > LONGEST_MONOMIAL) return true;
    if (monomial !== "" && abs(coefficient) > LARGEST_NUMBER) return true;
  }
  return false;
}
