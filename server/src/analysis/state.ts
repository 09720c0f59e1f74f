/** The state at a point: the quick tier's store, sharpened by the deep tier's facts. */
import type { StoreDomain, ValueSummary } from "../domains/domain";
import { simplify } from "../domains/simplify";
import { FALSE, negate } from "../syntax/build";
import type { Condition, Expression } from "../syntax/tree";
import type { Variable } from "../syntax/variables";
import { variablesOf } from "../syntax/walk";
import { RESULT, type State } from "./analysis";
import { shadowOf, simplified } from "./restating";

/** The functions are called at most once, and only if a question needs them. */
export interface StateSources<S> {
  readonly isReachable: boolean;
  readonly store: () => S;
  readonly deepFacts: () => readonly Condition[];
  readonly isShown: (variable: Variable) => boolean;
}

export class CombinedState<S> implements State {
  private knownDeepFacts?: readonly Condition[];
  private knownStore?: S;

  constructor(
    private readonly domain: StoreDomain<S>,
    private readonly sources: StateSources<S>,
  ) {}

  get isReachable(): boolean {
    return this.sources.isReachable;
  }

  facts(about?: ReadonlySet<Variable>): readonly Condition[] {
    if (!this.isReachable) return [FALSE];
    const isWanted = (variable: Variable): boolean =>
      (about?.has(variable) ?? true) && this.sources.isShown(variable);
    const order = [...(about ?? [])].filter(isWanted);
    const stored = this.domain.facts(this.store, about && new Set(order));
    return tidy(projected(stored, isWanted), projected(this.deepFacts, isWanted), order);
  }

  valueOf(expression: Expression): ValueSummary | undefined {
    if (!this.isReachable) return undefined;
    const variables = variablesOf(expression);
    const implied = projected(this.deepFacts, (variable) => variables.has(variable));
    const bounds = [...variables].flatMap((own) => projected(implied, (other) => other === own));
    const store = [...bounds, ...implied].reduce(
      (s, fact) => this.domain.assume(s, fact),
      this.store,
    );
    return this.domain.summarize(store, expression);
  }

  private get deepFacts(): readonly Condition[] {
    return (this.knownDeepFacts ??= this.sources.deepFacts());
  }

  private get store(): S {
    return (this.knownStore ??= this.deepFacts.reduce(
      (store, fact) => this.domain.assume(store, fact),
      this.sources.store(),
    ));
  }
}

/** A summary's `general` facts, and then those of `specific` that don't follow from them. */
export function withNews(
  general: readonly Condition[],
  specific: readonly Condition[],
): Condition[] {
  if (general.some(isFalse) || specific.some(isFalse)) return [FALSE];
  const leading = tidy([], general, [RESULT]);
  const facts = tidy(specific, [], [RESULT]);
  if (leading.length === 0) return facts;
  const isNews = (fact: Condition): boolean => !simplify([...leading, negate(fact)]).some(isFalse);
  return [...leading, ...facts.filter(isNews)];
}

export function isFalse(fact: Condition): boolean {
  return fact.kind === "truth" && !fact.value;
}

/** What `facts` say of the wanted variables, even by way of the others. */
export function projected(
  facts: readonly Condition[],
  isWanted: (variable: Variable) => boolean,
): readonly Condition[] {
  const kept: Condition[] = [];
  const linked = new Set<Variable>();
  for (const fact of facts) {
    const variables = [...variablesOf(fact)];
    if (variables.every(isWanted)) kept.push(fact);
    else if (variables.some(isWanted)) for (const variable of variables) linked.add(variable);
  }
  if (linked.size === 0) return kept;
  const related = relatedFacts(facts, linked);
  return [...kept, ...shadowOf(related, [...linked].filter(isWanted))];
}

/** The facts that a chain of shared variables ties to `variables`, which gains those it meets. */
function relatedFacts(facts: readonly Condition[], variables: Set<Variable>): Condition[] {
  const mentions = facts.map((fact) => variablesOf(fact));
  for (const variable of variables) {
    for (const own of mentions)
      if (own.has(variable)) for (const other of own) variables.add(other);
  }
  return facts.filter((_, index) => [...mentions[index]].some((own) => variables.has(own)));
}

/**
 * Without redundant facts, and led by the variables of `order`. What the store says of a variable
 * that nothing else mentions stays in the domain's own words.
 */
function tidy(
  stored: readonly Condition[],
  deep: readonly Condition[],
  order: readonly Variable[],
): Condition[] {
  const entangled = new Set<Variable>();
  for (const fact of deep) variablesOf(fact, entangled);
  for (const fact of stored) if (variablesOf(fact).size > 1) variablesOf(fact, entangled);
  const isLone = (fact: Condition): boolean =>
    ![...variablesOf(fact)].some((v) => entangled.has(v));
  const related = [...stored.filter((fact) => !isLone(fact)), ...deep];
  const essential = related.length > 0 ? simplified(related, order) : [];
  if (essential.some(isFalse)) return [FALSE];

  const ranks = new Map(order.map((variable, rank) => [variable, rank]));
  const rankOf = (fact: Condition): number =>
    Math.min(order.length, ...[...variablesOf(fact)].map((v) => ranks.get(v) ?? order.length));
  const facts = [...essential, ...stored.filter(isLone)];
  return order.length === 0 ? facts : facts.sort((a, b) => rankOf(a) - rankOf(b));
}
