/** The part of a loop's invariant that is about the loop, with the most telling facts first. */
import type { Analysis } from "../analysis/analysis";
import { constraintOf } from "../domains/relational/conditions";
import { abs } from "../semantics/integers";
import type { Condition, While } from "../syntax/tree";
import type { Variable } from "../syntax/variables";
import { variablesOf } from "../syntax/walk";
import { mentionsOf } from "./mentions";
import { fitted } from "./prose";
import { readableParts } from "./readable";
import { changedBy, stepsRunBy, variablesAmong, variablesNear } from "./relevance";

/** How far from a loop, in characters, a variable may be named and still appear in its invariant. */
const REACH = 600;
/** So many skewed bounds on the same variables only trace a curve. */
const CROWD = 3;

interface LoopFacts {
  /** On the loop's own variables, and on those outside it that are related to what it changes. */
  readonly facts: readonly Condition[];
  /** The first variable that the loop changes, looking at its test before its body. */
  readonly counter?: Variable;
}

export function loopInvariant(analysis: Analysis, loop: While): readonly Condition[] {
  return factsOf(analysis, loop).facts;
}

/** The invariant in words: a `label` of at most `maxLength` characters, and all of its `parts`. */
export function readableInvariant(
  analysis: Analysis,
  loop: While,
  maxLength: number,
): { label: string; parts: string[] } {
  const { facts, counter } = factsOf(analysis, loop);
  const parts = readableParts(facts);
  const kept = withoutCrowds(facts);
  const whole = parts.join(", ");
  if (kept.length === facts.length && whole.length <= maxLength) return { label: whole, parts };
  // The counter's range may only follow from facts that there is no room for.
  const isBounded = facts.some((fact) => isPlainBoundOn(counter, fact));
  const range =
    counter && !isBounded ? analysis.stateAt(loop, "head").facts(new Set([counter])) : [];
  return { label: fitted(readableParts([...range, ...kept]), maxLength, true), parts };
}

function factsOf(analysis: Analysis, loop: While): LoopFacts {
  const { program } = analysis;
  const head = analysis.stateAt(loop, "head");
  const mentions = stepsRunBy(program, [loop]).flatMap(mentionsOf);
  const changed = changedBy(mentions);
  const isOnChanged = (fact: Condition): boolean =>
    [...variablesOf(fact)].some((variable) => changed.has(variable));

  const changing = mentions.filter(({ symbol }) => changed.has(symbol));
  const counter = changing.find(({ kind }) => kind === "integer")?.symbol;
  const variables = variablesAmong(loop.scope, [...changing, ...mentions]);
  const near = head.facts(new Set([...variables, ...variablesNear(program, loop, REACH)]));
  for (const fact of near.filter(isOnChanged)) variablesOf(fact, variables);

  const isWanted = (fact: Condition): boolean =>
    [...variablesOf(fact)].every((own) => variables.has(own));
  const rankOf = (fact: Condition): Rank =>
    isOnChanged(fact) ? rankByShape(fact, counter) : Rank.Context;
  const facts = near.every(isWanted) ? near : head.facts(variables);
  return { facts: facts.toSorted((a, b) => rankOf(a) - rankOf(b)), counter };
}

enum Rank {
  CounterBound,
  Exact,
  Plain,
  Skewed,
  Obscure,
  Context,
}

function rankByShape(fact: Condition, counter: Variable | undefined): Rank {
  if (isPlainBoundOn(counter, fact)) return Rank.CounterBound;
  if (fact.kind === "quantified") return Rank.Exact;
  if (fact.kind !== "comparison") return Rank.Obscure;
  const constraint = constraintOf(fact);
  if (constraint?.kind === "congruence")
    return constraint.form.terms.size > 1 ? Rank.Obscure : Rank.Plain;
  if (fact.op === "==") return Rank.Exact;
  return isSkewed(fact) ? Rank.Skewed : Rank.Plain;
}

function isPlainBoundOn(variable: Variable | undefined, fact: Condition): boolean {
  const constraint = constraintOf(fact);
  if (variable === undefined || constraint?.kind !== "inequality") return false;
  const { terms } = constraint.form;
  return terms.has(variable) && terms.size <= 2 && !isSkewed(fact);
}

/** Leaves out the likes of `2·i ≤ s + 3, 3·i ≤ s + 6, 4·i ≤ s + 10`, unless nothing else is known. */
function withoutCrowds(facts: readonly Condition[]): readonly Condition[] {
  const groups = facts.map((fact) => isSkewed(fact) && [...variablesOf(fact)].sort().join());
  const isInCrowd = (index: number): boolean =>
    groups.filter((group) => group && group === groups[index]).length >= CROWD;
  const kept = facts.filter((_, index) => !isInCrowd(index));
  return kept.length > 0 ? kept : facts;
}

/** An inequality with a coefficient other than 1 or −1. */
function isSkewed(fact: Condition): boolean {
  const constraint = constraintOf(fact);
  return (
    constraint?.kind === "inequality" &&
    [...constraint.form.terms.values()].some((n) => abs(n) > 1n)
  );
}
