/** The simplex takes a product for one more unknown. This file tells it what products obey. */
import { floorDivide } from "../semantics/integers";
import type { Budget } from "./budget";
import { relation, type Formula } from "./formula";
import { Ideal, type Justified } from "./ideal";
import { Point } from "./point";
import { factorsOf, isProduct, Polynomial, type Monomial, type Unknown } from "./polynomial";
import { isFixed, type Column, type Reasons, type Simplex } from "./simplex";

export interface Lemma {
  readonly formula: Formula;
  readonly reasons: Reasons;
}

const MAX_FACTORS = 40;

/** The current bounds, rewritten by the current equations. */
export function rewrittenBounds(simplex: Simplex, budget: Budget): Lemma[] {
  const columns = simplex.bounded();
  const ideal = new Ideal(columns.filter(isFixed).map(equationOf), budget);
  const lemma = (op: "==" | ">=", { value, reasons }: Justified): Lemma => ({
    formula: relation(op, value, 0n),
    reasons,
  });
  return [
    ...ideal.equations.map((equation) => lemma("==", equation)),
    ...columns
      .filter((column) => !isFixed(column))
      .flatMap(slacksOf)
      .map((slack) => lemma(">=", ideal.reduce(slack))),
  ].filter(({ formula }) =>
    formula.kind === "bound" ? !simplex.entails(formula) : formula.kind === "or",
  );
}

/** The products in the current bounds whose own value is not that of their factors. */
export function wrongProducts(simplex: Simplex): Monomial[] {
  const valueOf = (unknown: Unknown): bigint => integerValue(simplex, unknown);
  const used = new Set(simplex.bounded().flatMap(({ form }) => [...form.terms.keys()]));
  return [...used].filter(isProduct).filter((monomial) => {
    const { form, numerator, denominator } = simplex.monomials.get(monomial) as Column;
    return form.evaluate(valueOf) * denominator !== numerator;
  });
}

export function integerValue(simplex: Simplex, monomial: Monomial): bigint {
  const column = simplex.monomials.get(monomial);
  return column ? floorDivide(column.numerator, column.denominator) : 0n;
}

/** What the point breaks of: squares, and products of two slacks, are not negative. */
export function brokenInequalities(
  simplex: Simplex,
  products: readonly Monomial[],
  budget: Budget,
): Lemma[] {
  const factors = new Set(products.flatMap(factorsOf));
  const slacks = simplex
    .bounded()
    .filter(({ form }) => [...form.unknowns()].every((unknown) => factors.has(unknown)))
    .filter(({ form }) => form.isLinear || form.terms.size === 1)
    .flatMap(slacksOf)
    .slice(-MAX_FACTORS);
  budget.spend(20 * slacks.length ** 2);
  const pairs = slacks.flatMap((left, index) =>
    slacks.slice(index).map((right) => ({
      value: left.value.times(right.value),
      reasons: left.reasons | right.reasons,
    })),
  );
  const squares = products.flatMap(rootsNear).map((root) => {
    const offset = root.minus(root.evaluate((unknown) => integerValue(simplex, unknown)));
    return [1n, -1n].map((step) => ({ value: offset.times(offset.plus(step)), reasons: 0n }));
  });
  const point = new Point(simplex);
  const isKnown = (monomial: Monomial): boolean =>
    !isProduct(monomial) || simplex.monomials.has(monomial);
  return [...pairs, ...squares.flat()]
    .filter(({ value }) => [...value.terms.keys()].every(isKnown))
    .map(({ value, reasons }) => ({ formula: relation(">=", value, 0n), reasons }))
    .filter(({ formula }) => !point.satisfies(formula));
}

/** Cases that fix an unknown with few values, such as a remainder, and so add an equation. */
export function narrowCases(simplex: Simplex): Formula[] | undefined {
  for (const [monomial, { lower, upper }] of simplex.monomials) {
    const width = lower && upper && !isProduct(monomial) ? upper.value - lower.value : 0n;
    if (width === 1n || width === 2n) return casesAround(simplex, monomial);
  }
  return undefined;
}

/** Cases on a factor's sign, or else on its value, which makes the product linear. */
export function factorCases(simplex: Simplex, products: readonly Monomial[]): Formula[] {
  const columnOf = (monomial: Monomial): Column => simplex.columnOf(Polynomial.of(monomial));
  for (const [first, ...rest] of products.map(factorsOf)) {
    for (const { form, lower, upper, numerator } of [first, rest.join("*")].map(columnOf)) {
      if ((lower && lower.value >= 0n) || (upper && upper.value <= 0n)) continue;
      const cases = [relation(">=", form, 0n), relation("<", form, 0n)];
      return numerator < 0n ? cases.reverse() : cases;
    }
  }
  const free = products.flatMap(factorsOf).find((factor) => !isFixed(columnOf(factor)));
  return free === undefined ? [] : casesAround(simplex, free);
}

/** Ties each product with a fixed factor to the rest of its factors. */
export function scaledProducts(simplex: Simplex, products: readonly Monomial[]): Lemma[] {
  return products.flatMap((product) => {
    const factors = factorsOf(product);
    const columns = factors.map((factor) => simplex.columnOf(Polynomial.of(factor)));
    const index = columns.findIndex(isFixed);
    if (index < 0) return [];
    const { value, reasons } = equationOf(columns[index]);
    const rest = Polynomial.of(factors.toSpliced(index, 1).join("*"));
    const formula = relation("==", value.times(rest), 0n);
    return formula.kind === "bound" && simplex.entails(formula) ? [] : [{ formula, reasons }];
  });
}

function casesAround(simplex: Simplex, unknown: Unknown): Formula[] {
  const value = integerValue(simplex, unknown);
  return (["==", "<", ">"] as const).map((op) => relation(op, Polynomial.of(unknown), value));
}

/** Polynomials whose square holds `product`. */
function rootsNear(product: Monomial): Polynomial[] {
  const factors = factorsOf(product);
  const half = factors.filter((_, index) => index % 2 === 0).join("*");
  const otherHalf = factors.filter((_, index) => index % 2 === 1).join("*");
  const [left, right] = [Polynomial.of(half), Polynomial.of(otherHalf)];
  return half === otherHalf ? [left] : [left.plus(right), left.minus(right)];
}

/** The column's distances from its bounds, which are never negative. */
function slacksOf({ form, lower, upper }: Column): Justified[] {
  return [
    ...(lower ? [{ value: form.minus(lower.value), reasons: lower.reasons }] : []),
    ...(upper ? [{ value: form.minus(upper.value).times(-1n), reasons: upper.reasons }] : []),
  ];
}

function equationOf(fixed: Column): Justified {
  const [above, below] = slacksOf(fixed);
  return { value: above.value, reasons: above.reasons | below.reasons };
}
