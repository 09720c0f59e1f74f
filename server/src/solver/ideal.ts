/** Rewriting by polynomial equations: substitution first, then a bounded Gröbner basis. */
import { abs } from "../semantics/integers";
import type { Budget } from "./budget";
import {
  divideMonomials,
  factorsOf,
  multiplyMonomials,
  Polynomial,
  type Monomial,
} from "./polynomial";
import type { Reasons } from "./simplex";

export interface Justified {
  readonly value: Polynomial;
  readonly reasons: Reasons;
}

/** An equation `value = 0`, used to remove multiples of `head`, whose coefficient is positive. */
interface Rule extends Justified {
  readonly head: Monomial;
}

const MAX_RULES = 12;
const MAX_TERMS = 200;

export class Ideal {
  /** Each solves for an unknown that no later rule mentions. */
  private readonly solved: Rule[] = [];
  private readonly basis: Rule[] = [];

  constructor(
    equations: readonly Justified[],
    private readonly budget: Budget,
  ) {
    this.complete(this.substitute(equations));
  }

  /** The equations that substitution did not use up. */
  get equations(): readonly Justified[] {
    return this.basis;
  }

  /** A polynomial with the same sign wherever the equations hold. */
  reduce(subject: Justified): Justified {
    for (const rule of this.solved) subject = this.rewrite(subject, rule);
    for (let before; before !== subject;) {
      before = subject;
      for (const rule of this.basis) subject = this.rewrite(subject, rule);
    }
    return subject;
  }

  private substitute(equations: readonly Justified[]): Justified[] {
    let rest = [...equations].sort((a, b) => a.value.degree - b.value.degree);
    for (let index = 0; index < rest.length; index++) {
      const { value } = rest[index];
      const solvable = [...value.unknowns()].filter((unknown) => value.slope(unknown) !== 0n);
      if (solvable.length === 0) continue;
      const head = solvable.reduce((a, b) => (abs(value.slope(b)) < abs(value.slope(a)) ? b : a));
      const rule = ruleFor(rest[index], head);
      this.solved.push(rule);
      rest.splice(index, 1);
      rest = rest.map((other) => this.rewrite(other, rule));
      index = -1;
    }
    return rest;
  }

  /** Buchberger's algorithm, cut short. An incomplete basis only reduces less. */
  private complete(queue: Justified[]): void {
    for (const equation of queue) {
      if (this.basis.length >= MAX_RULES || this.budget.isSpent) return;
      const reduced = this.reduce(equation);
      if (reduced.value.terms.size === 0) continue;
      const rule = ruleFor(reduced, [...reduced.value.terms.keys()].reduce(greaterMonomial));
      for (const other of this.basis) {
        const cofactor = missingFactors(other.head, rule.head);
        if (cofactor === other.head) continue;
        const multiple = { ...rule, value: rule.value.times(Polynomial.of(cofactor)) };
        queue.push(cancel(multiple, multiplyMonomials(rule.head, cofactor), other));
      }
      this.basis.push(rule);
    }
  }

  private rewrite(subject: Justified, rule: Rule): Justified {
    while (!this.budget.isSpent && subject.value.terms.size <= MAX_TERMS) {
      this.budget.spend(subject.value.terms.size);
      const target = multipleIn(subject.value, rule.head);
      if (target === undefined) break;
      this.budget.spend(8 * rule.value.terms.size);
      subject = cancel(subject, target, rule);
    }
    return subject;
  }
}

function ruleFor({ value, reasons }: Justified, head: Monomial): Rule {
  const scale = value.coefficient(head) < 0n ? -value.content : value.content;
  return { value: value.dividedBy(scale), reasons, head };
}

function multipleIn(value: Polynomial, head: Monomial): Monomial | undefined {
  const [first = ""] = factorsOf(head);
  for (const monomial of value.terms.keys()) {
    if (monomial.includes(first) && divideMonomials(monomial, head) !== undefined) return monomial;
  }
  return undefined;
}

/** Removes the term at `target`, a multiple of the rule's head. */
function cancel(subject: Justified, target: Monomial, rule: Rule): Justified {
  const cofactor = Polynomial.of(divideMonomials(target, rule.head) as Monomial);
  const value = subject.value
    .times(rule.value.coefficient(rule.head))
    .plus(rule.value.times(cofactor), -subject.value.coefficient(target));
  return { value: value.dividedBy(value.content || 1n), reasons: subject.reasons | rule.reasons };
}

/** What is left of `monomial` without the factors that it shares with `other`. */
function missingFactors(monomial: Monomial, other: Monomial): Monomial {
  return factorsOf(other).reduce((rest, factor) => divideMonomials(rest, factor) ?? rest, monomial);
}

/** By degree, and then by the first factor that differs: an order that products keep. */
function greaterMonomial(a: Monomial, b: Monomial): Monomial {
  const [left, right] = [factorsOf(a), factorsOf(b)];
  if (left.length !== right.length) return left.length > right.length ? a : b;
  const index = left.findIndex((factor, position) => factor !== right[position]);
  return left[index] < right[index] ? a : b;
}
