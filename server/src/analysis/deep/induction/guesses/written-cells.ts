/** Guesses that what one iteration writes to a cell holds of all the cells passed. */
import { anyOf, compare, literal, logical, read } from "../../../../syntax/build";
import { distinct } from "../../../../syntax/identity";
import { printExpression } from "../../../../syntax/print";
import type { ComparisonOp, Condition } from "../../../../syntax/tree";
import type { Variable } from "../../../../syntax/variables";
import { hasCell, isDeterminate, mentions, variablesOf } from "../../../../syntax/walk";
import { byText, plus, rewrite, rewriteExpression } from "../rewriting";
import { forAllPassed, type Cursor } from "./cursors";
import { implication } from "./goals";
import { counterNamed, type Write } from "./sketch";
import type { Subject } from "./subject";

const ORDERS: readonly ComparisonOp[] = ["<", ">", "<=", ">="];

export function writeGuesses(subject: Subject, cursor: Cursor): Condition[] {
  const writes = subject.sketch.repeating
    .flatMap((trail) => trail.writes)
    .filter(({ target }) => printExpression(target) === printExpression(cursor.cell));
  const anyWritten = distinct(writes.map(({ target, value }) => compare("==", target, value)));
  const bodies = writes.flatMap((write) => claimsOn(subject, write));
  if (anyWritten.length > 1) bodies.push(anyOf(anyWritten));
  return forAllPassed(subject, cursor, bodies, cursor.passed);
}

/** What may be true of a cell once it has been written. */
function claimsOn(subject: Subject, { target, value, guards }: Write): Condition[] {
  const isCounter = (variable: Variable): boolean =>
    counterNamed(subject.sketch, variable) !== undefined;
  const isShared = (guard: Condition): boolean =>
    subject.sketch.trails.every((trail) => trail.guards.includes(guard));
  const chosenBy = guards.filter((guard) => !isShared(guard) && isDeterminate(guard));
  const range = value.kind === "random" ? value.range : undefined;
  const exact = range
    ? [logical("&&", compare("<=", range.low, target), compare("<=", target, range.high))]
    : [compare("==", target, value)];
  const inherited = guards.map((guard) => rewrite(guard, byText(value, target))).filter(hasCell);
  const outsideCells = rewriteExpression(value, (node) =>
    node.kind === "cell" ? literal(0n) : undefined,
  );
  const moving = [...variablesOf(outsideCells)].filter((it) => subject.changing.includes(it));
  const previous = [-1n, 1n].map((offset) => ({ ...target, index: plus(target.index, offset) }));
  const isRunning =
    moving.some((variable) => !isCounter(variable)) ||
    mentions(value, (it) => it === target.array.variable);
  const bounds = [
    ...moving.flatMap((variable) => [
      read(variable),
      ...(subject.starts.has(variable) ? [subject.starts.get(variable)!] : []),
    ]),
    ...(isRunning ? previous : []),
  ];
  const isSteady = moving.every(isCounter) && subject.sketch.counters.every((it) => it.isSteady);
  return [
    ...exact,
    ...(chosenBy.length > 0 ? exact.map((claim) => implication(chosenBy, claim)) : []),
    ...(value.kind === "literal" ? [] : inherited),
    ...(isSteady && !isRunning
      ? []
      : bounds.flatMap((bound) => ORDERS.map((op) => compare(op, target, bound)))),
  ];
}
