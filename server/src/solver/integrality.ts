/** Case splits that cut a fractional point off. */
import { abs, floorDivide } from "../semantics/integers";
import type { Budget } from "./budget";
import { relation, type Formula } from "./formula";
import { isProduct, Polynomial, type Monomial } from "./polynomial";
import { isFixed, type Column, type Simplex } from "./simplex";

/** Undefined when every unknown has an integer value. `attempt` counts the splits above. */
export function integerCases(
  simplex: Simplex,
  attempt: number,
  budget: Budget,
): Formula[] | undefined {
  const fractional = [...simplex.monomials].filter(
    ([monomial, column]) => column.numerator % column.denominator !== 0n && !isProduct(monomial),
  );
  if (fractional.length === 0) return undefined;
  const [, column] =
    fractional.find(([, { lower, upper }]) => lower && upper) ??
    fractional[attempt % fractional.length];
  // Branching on single unknowns can walk along a thin, unbounded strip for ever.
  const bounded = simplex.bounded();
  const touched = attempt % 3 === 2 ? bounded.filter((other) => !isFixed(other)) : [];
  const proof = indivisibleSum([...bounded.filter(isFixed), ...touched].filter(isTight), budget);
  const { form, numerator, denominator } = proof ?? column;
  const floor = floorDivide(numerator, denominator);
  const cases = [relation("<=", form, floor), relation(">", form, floor)];
  return floor < 0n ? cases.reverse() : cases;
}

function isTight({ lower, upper, numerator, denominator }: Column): boolean {
  return [lower, upper].some((limit) => limit && limit.value * denominator === numerator);
}

/**
 * Solves the equations `column = its value` over the integers, by Euclid's algorithm on their
 * coefficients. If they have no solution, gives an integer sum that they force to a fraction.
 */
function indivisibleSum(
  columns: readonly Column[],
  budget: Budget,
): Pick<Column, "form" | "numerator" | "denominator"> | undefined {
  let equations = columns.map(({ form, numerator, denominator }) =>
    form.minus(numerator / denominator),
  );
  // Changes of variable reuse the old name; this says what each name now stands for.
  const meanings = new Map<Monomial, Polynomial>();
  const meaningOf = (sum: Polynomial): Polynomial =>
    [...sum.terms].reduce(
      (total, [name, factor]) => total.plus(meanings.get(name) ?? Polynomial.of(name), factor),
      Polynomial.ZERO,
    );
  while (equations.length > 0 && !budget.isSpent) {
    budget.spend(4 * equations.length);
    const varying = equations[0].without("");
    const { content } = varying;
    if (content === 0n) {
      equations.shift();
      continue;
    }
    const numerator = -equations[0].coefficient("");
    if (numerator % content !== 0n) {
      return { form: meaningOf(varying.dividedBy(content)), numerator, denominator: content };
    }
    const equation = (equations[0] = equations[0].dividedBy(content));
    const terms = [...equation.without("").terms];
    const [name, least] = terms.reduce((a, b) => (abs(b[1]) < abs(a[1]) ? b : a));
    let shift = equation.times(least);
    if (abs(least) !== 1n) {
      shift = Polynomial.sum(terms.map(([other, value]) => [other, value / least])).without(name);
      meanings.set(name, meaningOf(shift.plus(Polynomial.of(name))));
    }
    equations = equations.map((other) =>
      other.terms.has(name) ? other.plus(shift, -other.coefficient(name)) : other,
    );
  }
  return undefined;
}
