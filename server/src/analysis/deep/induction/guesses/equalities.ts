/** Polynomial equalities that all the samples of a loop's head satisfy. */
import { abs } from "../../../../semantics/integers";
import { Dice } from "../../../../semantics/random";
import type { Task } from "../../../../semantics/task";
import type { Budget } from "../../../../solver/budget";
import {
  divideMonomials,
  factorsOf,
  multiplyMonomials,
  Polynomial,
  type Monomial,
} from "../../../../solver/polynomial";
import { compare, read } from "../../../../syntax/build";
import type { Condition } from "../../../../syntax/tree";
import type { Variable } from "../../../../syntax/variables";
import { expressionOf } from "../rewriting";
import type { Sample } from "./samples";
import { Span } from "./span";

const MAX_SAMPLES = 150;
/** This many more samples than monomials, or a quarter of them, make an accident unlikely. */
const SPARE_SAMPLES = 8;
const MAX_DEGREE = 7;
const MAX_MONOMIALS = 125;
const MAX_MONOMIALS_TO_SOLVE = 40;
const MAX_TERMS = 12;
const MAX_EQUALITIES = 12;

export function* equalitiesOf(
  all: readonly Sample[],
  variables: readonly Variable[],
  isWritten: (variable: Variable) => boolean,
  budget: Budget,
): Task<Condition[]> {
  const held = variables.filter((variable) => all.every((sample) => sample.has(variable)));
  const samples = selection(all, held);
  const room = samples.length - Math.min(SPARE_SAMPLES, Math.ceil(samples.length / 4));
  if (room <= 0) return [];
  // A variable is solved for in those that grow more slowly, as `s == i * i` is.
  const size = (variable: Variable): bigint =>
    isWritten(variable)
      ? samples.reduce((sum, sample) => sum + abs(sample.get(variable)!), 1n)
      : 0n;
  const found: Condition[] = [];
  const free: Variable[] = [];
  for (const variable of held.sort((a, b) => Number(size(a) - size(b)))) {
    const span = new Span(samples, budget);
    const limit = Math.min(room, MAX_MONOMIALS_TO_SOLVE);
    let solved: Polynomial | undefined;
    for (const layer of layersOf(free, limit, [])) {
      layer.forEach((monomial) => span.add(monomial));
      solved = span.relationTo(variable);
      if (solved) break;
    }
    if (solved && solved.terms.size <= MAX_TERMS) found.push(isolating(variable, solved));
    else free.push(variable);
    yield;
  }

  // Buchberger and Möller: a multiple of a relation's leading monomial brings nothing new.
  const span = new Span(samples, budget);
  const leading: Monomial[] = [];
  for (const layer of layersOf(free, Math.min(room, MAX_MONOMIALS), leading)) {
    for (const monomial of layer) {
      if (budget.isSpent || found.length >= MAX_EQUALITIES) return found;
      if (span.add(monomial)) continue;
      leading.push(monomial);
      const relation = span.relationTo(monomial);
      if (relation && relation.terms.size <= MAX_TERMS) found.push(balanced(relation));
      yield;
    }
    yield;
  }
  return found;
}

/** Different samples, spread over the runs. */
function selection(all: readonly Sample[], variables: readonly Variable[]): Sample[] {
  const keyOf = (sample: Sample): string => variables.map((it) => sample.get(it)).join();
  const different = [...new Map(all.map((sample) => [keyOf(sample), sample])).values()];
  const dice = new Dice(1);
  while (different.length > MAX_SAMPLES) different.splice(dice.below(different.length), 1);
  return different;
}

/** The monomials of each degree in turn, while they number at most `limit` in all. */
function* layersOf(
  variables: readonly Variable[],
  limit: number,
  excluded: readonly Monomial[],
): Generator<Monomial[]> {
  let layer: Monomial[] = [""];
  for (
    let degree = 0, count = 1;
    degree <= MAX_DEGREE && count <= limit && layer.length > 0;
    degree++
  ) {
    yield layer;
    const products = variables.flatMap((variable) =>
      layer.map((it) => multiplyMonomials(it, variable)),
    );
    layer = [...new Set(products)].filter((it) =>
      excluded.every((head) => divideMonomials(it, head) === undefined),
    );
    count += layer.length;
  }
}

function isolating(variable: Variable, relation: Polynomial): Condition {
  const own = Polynomial.of(variable).times(relation.coefficient(variable));
  return compare("==", expressionOf(own, read), expressionOf(own.minus(relation), read));
}

/** Solved for a variable if one stands alone, and else with no minus sign on either side. */
function balanced(relation: Polynomial): Condition {
  const alone = [...relation.terms.keys()].find(
    (monomial) => factorsOf(monomial).length === 1 && abs(relation.slope(monomial)) === 1n,
  );
  if (alone !== undefined) return isolating(alone, relation.times(relation.coefficient(alone)));
  const added = Polynomial.sum([...relation.terms].filter(([, factor]) => factor > 0n));
  return compare("==", expressionOf(added, read), expressionOf(added.minus(relation), read));
}
