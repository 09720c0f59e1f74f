/** The part of a loop's invariant that is about the loop, with the most telling facts first. */
import type { Analysis, State } from "../analysis/analysis";
import { constraintOf } from "../domains/relational/conditions";
import { abs } from "../semantics/integers";
import type { Condition, Program, While } from "../syntax/tree";
import { arrayOfLength, type Variable } from "../syntax/variables";
import { nodesIn, variablesOf } from "../syntax/walk";
import { stepsTouching } from "./locate";
import { mentionsOf } from "./mentions";
import { fitted } from "./prose";
import { readableParts } from "./readable";
import { changedBy, stepsRunBy, variablesAmong } from "./relevance";

/** How far before a loop, in characters, a variable may be named and still appear in its invariant. */
const REACH = 600;
/** So many skewed bounds on the same variables only trace a curve. */
const CROWD = 3;

interface LoopFacts {
  /** On the loop's own variables, and on those outside it that are related to what it changes. */
  readonly facts: readonly Condition[];
  /** The first variable that the loop changes, looking at its test before its body. */
  readonly counter?: Variable;
  /** Whether a fact bounds the counter by a constant, or by what the loop leaves alone. */
  readonly isCounterBounded: boolean;
}

export function loopInvariant(analysis: Analysis, loop: While): readonly Condition[] {
  return factsOf(analysis.program, loop, analysis.stateAt(loop, "head")).facts;
}

/** The invariant in words: a `label` of at most `maxLength` characters, and all of its `parts`. */
export function readableInvariant(
  program: Program,
  loop: While,
  head: State,
  maxLength: number,
): { label: string; parts: string[] } {
  const { facts, counter, isCounterBounded } = factsOf(program, loop, head);
  const parts = readableParts(facts);
  const telling = preferring(facts, (fact) => !givesLength(fact));
  const kept = preferring(telling, (fact) => !isInCrowd(fact, telling));
  const whole = readableParts(telling).join(", ");
  if (kept.length === telling.length && whole.length <= maxLength) return { label: whole, parts };
  // The counter's range may only follow from facts that there is no room for.
  const range = counter && !isCounterBounded ? head.facts(new Set([counter])) : [];
  return { label: fitted(readableParts([...range, ...kept]), maxLength, true), parts };
}

function factsOf(program: Program, loop: While, head: State): LoopFacts {
  const mentions = stepsRunBy(program, [loop]).flatMap(mentionsOf);
  const changed = changedBy(mentions);
  const isOnChanged = (fact: Condition): boolean =>
    [...variablesOf(fact)].some((variable) => changed.has(variable));

  const changing = mentions.filter(({ symbol }) => changed.has(symbol));
  const counter = changing.find(({ kind }) => kind === "integer")?.symbol;
  const variables = variablesAmong(loop.scope, [...changing, ...mentions]);
  const all = head.facts(withRelatives(program, loop, variables));
  for (const fact of all) if (isOnChanged(fact) || givesLength(fact)) variablesOf(fact, variables);
  const facts = all.filter((fact) => [...variablesOf(fact)].every((own) => variables.has(own)));

  const boundsCounter = (fact: Condition): boolean => {
    const own = [...variablesOf(fact)];
    const isPlain = own.length <= 2 && constraintOf(fact)?.kind === "inequality" && !isSkewed(fact);
    return isPlain && own.filter((variable) => changed.has(variable)).join() === counter;
  };
  const rankOf = (fact: Condition): Rank =>
    boundsCounter(fact) ? Rank.CounterBound : isOnChanged(fact) ? rankByShape(fact) : Rank.Context;
  return {
    facts: facts.toSorted((a, b) => rankOf(a) - rankOf(b)),
    counter,
    isCounterBounded: facts.some(boundsCounter),
  };
}

/** Adds what the statements just before the loop use along with them, such as `low` in `i := low`. */
function withRelatives(program: Program, loop: While, own: ReadonlySet<Variable>): Set<Variable> {
  const variables = new Set(own);
  const before = stepsTouching(program, { start: loop.start - REACH, end: loop.header.end });
  for (const step of before.reverse()) {
    const named = [...variablesAmong(loop.scope, mentionsOf(step))];
    if (named.some((variable) => variables.has(variable)))
      named.forEach((variable) => variables.add(variable));
  }
  // Facts are put in terms of the first variables, and `i < n` is nearer the text than `i < len(a)`.
  const tested = nodesIn(loop).flatMap((node) =>
    node.kind === "length" ? node.array.variable : [],
  );
  const comesLast = (variable: Variable): boolean => {
    const array = arrayOfLength(variable);
    return array !== undefined && !tested.includes(array);
  };
  return new Set([...variables].sort((a, b) => Number(comesLast(a)) - Number(comesLast(b))));
}

enum Rank {
  CounterBound,
  Exact,
  Plain,
  Skewed,
  Obscure,
  Context,
}

function rankByShape(fact: Condition): Rank {
  if (fact.kind === "quantified") return Rank.Exact;
  if (fact.kind !== "comparison") return Rank.Obscure;
  const constraint = constraintOf(fact);
  if (constraint?.kind === "congruence")
    return constraint.form.terms.size > 1 ? Rank.Obscure : Rank.Plain;
  if (fact.op === "==") return Rank.Exact;
  return isSkewed(fact) ? Rank.Skewed : Rank.Plain;
}

/** Those that pass the test, or all when none does. */
function preferring(
  facts: readonly Condition[],
  test: (fact: Condition) => boolean,
): readonly Condition[] {
  return facts.some(test) ? facts.filter(test) : facts;
}

/** As `len(a) = n` does, which the declaration has said already. */
function givesLength(fact: Condition): boolean {
  const isEquation = fact.kind === "comparison" && fact.op === "==";
  return (
    isEquation &&
    [fact.left, fact.right].some(({ kind }) => kind === "length") &&
    [fact.left, fact.right].every(({ kind }) => kind !== "arithmetic")
  );
}

/** As in `2·i ≤ s + 3, 3·i ≤ s + 6, 4·i ≤ s + 10`. */
function isInCrowd(fact: Condition, facts: readonly Condition[]): boolean {
  const groupOf = (each: Condition): string => [...variablesOf(each)].sort().join();
  const isAlike = (other: Condition): boolean =>
    isSkewed(other) && groupOf(other) === groupOf(fact);
  return isSkewed(fact) && facts.filter(isAlike).length >= CROWD;
}

/** An inequality with a coefficient other than 1 or −1. */
function isSkewed(fact: Condition): boolean {
  const constraint = constraintOf(fact);
  return (
    constraint?.kind === "inequality" &&
    [...constraint.form.terms.values()].some((n) => abs(n) > 1n)
  );
}
