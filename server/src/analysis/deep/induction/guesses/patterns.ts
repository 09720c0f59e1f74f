/** Guesses that a later goal holds of the cells passed, and an earlier fact of those still ahead. */
import { compare, negate, read } from "../../../../syntax/build";
import { keyOf } from "../../../../syntax/identity";
import { printExpression } from "../../../../syntax/print";
import type { Condition, Expression, Quantified } from "../../../../syntax/tree";
import {
  cellsOf,
  conjunctsOf,
  formulasOf,
  hasCell,
  mentions,
  nodesOf,
  visitStatements,
} from "../../../../syntax/walk";
import {
  byText,
  byValues,
  distance,
  plus,
  rewrite,
  rewriteExpression,
  slopeOf,
  tidy,
} from "../rewriting";
import { footprintOf } from "../../../quick/footprint";
import { transitiveClosure } from "../order";
import type { Cursor } from "./cursors";
import { flagsOf } from "./flags";
import { implication } from "./goals";
import type { Range } from "./ranges";
import { soFar } from "./scalars";
import { counterNamed } from "./sketch";
import type { Subject } from "./subject";

/** A moving value of a quantifier's variable, at which its range may be cut. */
interface Cut {
  readonly at: Expression;
  readonly start?: Expression;
  readonly isRising: boolean;
}

export function patternGuesses(subject: Subject, cursors: readonly Cursor[]): Condition[] {
  const { goals, facts, isWritten, loop } = subject;
  const isRelevant = (pattern: Condition): boolean =>
    hasCell(pattern) && mentions(pattern, isWritten);
  const cutsOf = (pattern: Condition): Condition[] => [pattern, ...cut(pattern, subject, cursors)];
  const flags = flagsOf(subject);
  const atExit = conjunctsOf(rewrite(negate(loop.condition), tidy)).map(keyOf);
  const fromGoals = goals.flatMap(({ guards, claim }) => {
    const lasting = guards.filter(
      (guard) =>
        !atExit.includes(keyOf(guard)) &&
        !mentions(guard, (it) => counterNamed(subject.sketch, it)?.isSteady === true),
    );
    const isFlagged = flags.length > 0 && hasCell(claim);
    if (!isRelevant(implication(lasting, claim)) && !isFlagged) return [];
    const pairwise = footprintOf(loop).loopDepth > 1 ? transitiveClosure(claim) : undefined;
    const forms = [claim, ...(pairwise ? [pairwise] : [])];
    const transposes = forms.flatMap((form) => transposed(form) ?? []);
    const claims = [
      ...forms.flatMap(cutsOf),
      ...transposes.flatMap((form) => cutOutermost(form, subject, cursors)),
    ];
    const premises = [
      ...flags.map(({ isUnset }) => [isUnset]),
      ...(lasting.length > 0 ? [lasting] : []),
      ...lasting.flatMap((guard) => soFar(guard, subject.sketch).map((it) => [it])),
    ];
    return [
      ...claims,
      ...premises.flatMap((premise) => claims.map((part) => implication(premise, part))),
    ];
  });
  const earlier = facts.filter(isRelevant);
  const updated = earlier.flatMap((fact) => updatedInPlace(fact, subject, cursors));
  return [...fromGoals, ...[...earlier, ...updated].flatMap(cutsOf)];
}

/** The condition with the ranges of its quantifiers cut: one of them, or nested ones alike. */
function cut(condition: Condition, subject: Subject, cursors: readonly Cursor[]): Condition[] {
  if (condition.kind === "logical") {
    return [
      ...cut(condition.left, subject, cursors).map((left) => ({ ...condition, left })),
      ...cut(condition.right, subject, cursors).map((right) => ({ ...condition, right })),
    ];
  }
  if (condition.kind !== "quantified") return [];
  const { body } = condition;
  const own = cutOutermost(condition, subject, cursors);
  if (body.kind !== "quantified") return own;
  const both = own.map((outer) => {
    const high = outer.high === condition.high ? body.high : outer.high;
    const isNested = mentions(body.low, (variable) => variable === condition.bound.variable);
    return { ...outer, body: { ...body, high, low: isNested ? body.low : outer.low } };
  });
  return [
    ...own,
    ...both,
    ...cut(body, subject, cursors).map((inner) => ({ ...condition, body: inner })),
  ];
}

function cutOutermost(
  claim: Quantified,
  subject: Subject,
  cursors: readonly Cursor[],
): Quantified[] {
  const ranges = rangesOf(claim, cutsFor(claim, subject, cursors));
  return ranges.map(([low, high]) => ({ ...claim, low, high }));
}

/** A claim on all pairs `j < k` with `k` as the outer variable, so that a cut can limit `k` alone. */
function transposed(outer: Condition): Quantified | undefined {
  if (outer.kind !== "quantified" || outer.body.kind !== "quantified") return undefined;
  const inner = outer.body;
  const gap = distance(inner.low, read(outer.bound.variable));
  if (gap === undefined) return undefined;
  const earlier = { ...outer, high: plus(read(inner.bound.variable), -gap), body: inner.body };
  return { ...inner, low: plus(outer.low, gap), body: earlier };
}

function rangesOf({ low, high }: Quantified, cuts: readonly Cut[]): Range[] {
  const ranges = cuts.flatMap(({ at, start, isRising }): Range[] => {
    const [before, after] = [plus(at, -1n), plus(at, 1n)];
    const sides: Range[] = [
      [low, before],
      [low, at],
      [at, high],
      [after, high],
    ];
    return start ? [...sides, isRising ? [start, before] : [after, start]] : sides;
  });
  const [rising, falling] = [cuts.filter((it) => it.isRising), cuts.filter((it) => !it.isRising)];
  return [...ranges, ...rising.flatMap((from) => falling.map((to): Range => [from.at, to.at]))];
}

function cutsFor({ bound, body }: Quantified, subject: Subject, cursors: readonly Cursor[]): Cut[] {
  const met = cellsOf(body).flatMap(({ array, index }) => {
    const slope = slopeOf(index, bound.variable);
    if (slope !== 1n && slope !== -1n) return [];
    const solve = (position: Expression): Expression =>
      plus(read(bound.variable), plus(position, index, -1n), slope);
    return cursors
      .filter(({ cell }) => cell.array.variable === array.variable)
      .map(({ position, start, isRising }) => ({
        at: solve(position),
        start: start && solve(start),
        isRising: isRising === slope > 0n,
      }));
  });
  const counted = subject.sketch.counters.map(({ variable, step }) => ({
    at: read(variable),
    start: subject.starts.get(variable),
    isRising: step > 0n,
  }));
  const cuts = [...met, ...(met.length > 0 ? [] : [...counted, ...innerIndexes(subject)])];
  return [...new Map(cuts.map((it) => [printExpression(it.at), it])).values()];
}

/** Indexes that an inner loop moves. */
function innerIndexes({ loop, changing }: Subject): Cut[] {
  const cuts: Cut[] = [];
  visitStatements(loop, (statement) => {
    for (const { index } of formulasOf(statement).flatMap(cellsOf)) {
      if (index.kind === "variable" && changing.includes(index.variable))
        cuts.push({ at: index, isRising: true });
    }
  });
  return cuts;
}

/** What an earlier fact on every cell turns into when the loop computes each from its old value. */
function updatedInPlace(
  fact: Condition,
  subject: Subject,
  cursors: readonly Cursor[],
): Condition[] {
  if (fact.kind !== "quantified" || nodesOf(fact.body).some(({ kind }) => kind === "quantified"))
    return [];
  const asFact = byValues([[subject.binder, read(fact.bound.variable)]]);
  const writes = subject.sketch.repeating.flatMap((trail) => trail.writes);
  return writes.flatMap(({ target, value }) => {
    const cursor = cursors.find(({ cell }) => distance(cell, target) === 0n);
    const recalled = cursor?.recall(compare("==", target, value));
    if (recalled?.kind !== "comparison") return [];
    const [cell, next] = [recalled.left, recalled.right].map((side) =>
      tidy(rewriteExpression(side, asFact)),
    );
    const bodies = [rewrite(fact.body, byText(cell, plus(cell, plus(next, cell, -1n), -1n)))];
    if (fact.body.kind === "comparison") {
      const image = (side: Expression): Expression =>
        distance(side, cell) === 0n ? side : rewriteExpression(next, byText(cell, side));
      bodies.unshift({ ...fact.body, left: image(fact.body.left), right: image(fact.body.right) });
    }
    return bodies.map((body) => ({ ...fact, body }));
  });
}
