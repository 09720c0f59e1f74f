/** Rewrites a conjunction of facts the way a person would put it, with the same meaning. */
import { allOf, anyOf, FALSE } from "../syntax/build";
import { distinct } from "../syntax/identity";
import type { Condition } from "../syntax/tree";
import { arrayOfLength, type Variable } from "../syntax/variables";
import { conjunctsOf, variablesOf } from "../syntax/walk";
import {
  conditionOf,
  constraintOf,
  differenceOf,
  termsInOrder,
  type VariableOrder,
} from "./relational/conditions";
import { atLeast, atMost, type Constraint, constraintKey, equalTo } from "./relational/linear";
import { minimalConstraints, withoutImplied } from "./relational/minimal";
import { decide } from "./relational/range";
import { type Shape, ShapeDomain } from "./relational/shapes";

/** What each part may spend. Past it, the facts keep their meaning but may stay redundant. */
const STEPS = 200_000;

/**
 * Drops redundant facts and solves equalities. The variables of `first` lead, in that order. Facts
 * that are not linear come last, as they are. A contradiction gives `[FALSE]`.
 */
export function simplify(
  facts: readonly Condition[],
  first: readonly Variable[] = [],
): Condition[] {
  const order = orderBy(first);
  const { constraints, others } = sorted(facts.flatMap(conjunctsOf));
  const domain = domainFor(constraints);
  const shape = domain.constrain(domain.top, constraints);
  if (domain.isBottom(shape)) return [FALSE];
  const rest = distinct(others.flatMap((fact) => inContext(domain, shape, fact, order)));
  if (rest.includes(FALSE)) return [FALSE];
  const linear = written(minimalConstraints(domain, shape, constraints, order), order);
  const hasNews = rest.some((fact) => constraintOf(fact));
  return hasNews
    ? simplify([...linear, ...rest], first)
    : [...withStrictSigns(linear, facts), ...rest];
}

/** Like `simplify`, for facts that are constraints already. */
export function conditionsOf(constraints: readonly Constraint[]): Condition[] {
  const order = orderBy([]);
  const domain = domainFor(constraints);
  const shape = domain.constrain(domain.top, constraints);
  if (domain.isBottom(shape)) return [FALSE];
  return written(minimalConstraints(domain, shape, constraints, order), order);
}

function domainFor(constraints: readonly Constraint[]): ShapeDomain {
  const hasGrids = constraints.some(({ kind }) => kind === "congruence");
  return new ShapeDomain({ steps: 0, limit: STEPS }, hasGrids ? "polyhedra+grids" : "polyhedra");
}

function orderBy(first: readonly Variable[]): VariableOrder {
  const ranks = new Map(first.map((variable, rank) => [variable, rank]));
  const rankOf = (variable: Variable): number =>
    ranks.get(variable) ?? first.length + (arrayOfLength(variable) === undefined ? 0 : 1);
  return (a, b) => rankOf(a) - rankOf(b) || compareText(a, b);
}

function sorted(facts: readonly Condition[]): { constraints: Constraint[]; others: Condition[] } {
  const constraints: Constraint[] = [];
  const others: Condition[] = [];
  for (const fact of facts) {
    const constraint = constraintOf(fact);
    if (constraint) constraints.push(constraint);
    else others.push(fact);
  }
  return { constraints, others };
}

/** What is left of a fact that is not a constraint, where `shape` is known. */
function inContext(
  domain: ShapeDomain,
  shape: Shape,
  fact: Condition,
  order: VariableOrder,
): Condition[] {
  if (fact.kind === "truth") return fact.value ? [] : [FALSE];
  if (fact.kind === "logical") return disjunctionInContext(shape, fact, order);
  const difference = fact.kind === "comparison" && differenceOf(fact);
  if (!difference) return [fact];
  // The only linear comparison that is not a constraint is `!=`. At a bound, it moves the bound.
  const range = domain.range(shape, difference);
  const isEqual = decide(equalTo(difference), range);
  if (isEqual !== undefined) return isEqual ? [FALSE] : [];
  if (range.lower === 0n) return written([atLeast(difference, 1n)], order);
  return range.upper === 0n ? written([atMost(difference, -1n)], order) : [fact];
}

function disjunctionInContext(shape: Shape, fact: Condition, order: VariableOrder): Condition[] {
  const domain = new ShapeDomain({ steps: 0, limit: STEPS }, "polyhedra+grids");
  const relevant = shape.convex?.on(variablesOf(fact)).flatMap((pack) => pack.constraints) ?? [];
  const strides = shape.grid?.on(variablesOf(fact)).flatMap((pack) => pack.constraints) ?? [];
  const context = domain.constrain(domain.top, [...relevant, ...strides]);
  const cases = disjunctsOf(fact).flatMap((disjunct) => {
    const { constraints, others } = sorted(conjunctsOf(disjunct));
    if (domain.isBottom(domain.constrain(context, constraints))) return [];
    return [[...written(withoutImplied(domain, context, constraints), order), ...others]];
  });
  if (cases.some((conjuncts) => conjuncts.length === 0)) return [];
  return cases.length === 1 ? cases[0] : [anyOf(distinct(cases.map(allOf)))];
}

/** By leading variable; for each, its equality, its lower and upper bounds, and its congruence. */
function written(constraints: readonly Constraint[], order: VariableOrder): Condition[] {
  const entries = constraints.flatMap((constraint) => {
    const terms = termsInOrder(constraint.form, order);
    if (terms.length === 0) return [];
    const [leader, coefficient] = terms[0];
    const place = { inequality: coefficient > 0n ? 0 : 1, equality: 2, congruence: 3 }[
      constraint.kind
    ];
    return [{ constraint, leader, place, size: terms.length }];
  });
  entries.sort(
    (a, b) =>
      order(a.leader, b.leader) ||
      a.place - b.place ||
      a.size - b.size ||
      compareText(constraintKey(a.constraint), constraintKey(b.constraint)),
  );
  const capped = new Set(
    entries.flatMap(({ constraint: { kind, form } }) =>
      kind === "inequality"
        ? [...form.terms].filter(([, n]) => n < 0n).map(([variable]) => variable)
        : [],
    ),
  );
  return entries.map(({ constraint, leader }) =>
    conditionOf(constraint, order, capped.has(leader)),
  );
}

/** A sign domain's `x > 0` stays as it was, and doesn't become `x >= 1`. */
function withStrictSigns(
  conditions: readonly Condition[],
  given: readonly Condition[],
): readonly Condition[] {
  const keyOf = (fact: Condition): string | undefined => {
    const constraint = constraintOf(fact);
    return constraint && constraintKey(constraint);
  };
  const signs = given.filter(
    (fact) =>
      fact.kind === "comparison" &&
      (fact.op === ">" || fact.op === "<") &&
      fact.left.kind === "variable" &&
      fact.right.kind === "literal" &&
      fact.right.value === 0n,
  );
  if (signs.length === 0) return conditions;
  const byKey = new Map(signs.map((sign) => [keyOf(sign), sign]));
  return conditions.map((condition) => byKey.get(keyOf(condition)) ?? condition);
}

function disjunctsOf(condition: Condition): Condition[] {
  return condition.kind === "logical" && condition.op === "||"
    ? [...disjunctsOf(condition.left), ...disjunctsOf(condition.right)]
    : [condition];
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
