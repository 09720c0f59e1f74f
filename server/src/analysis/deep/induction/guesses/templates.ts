/** Guesses that what one iteration does to a cell, or finds in it, holds of all the cells passed. */
import {
  allOf,
  anyOf,
  compare,
  literal,
  logical,
  mirroredOp,
  read,
} from "../../../../syntax/build";
import { distinct } from "../../../../syntax/identity";
import { printExpression } from "../../../../syntax/print";
import type { Cell, ComparisonOp, Condition, Expression } from "../../../../syntax/tree";
import type { Variable } from "../../../../syntax/variables";
import {
  cellsOf,
  hasCell,
  isDeterminate,
  mentions,
  nodesOf,
  variablesOf,
  type Formula,
} from "../../../../syntax/walk";
import { byText, byValues, distance, plus, rewrite, rewriteExpression } from "../rewriting";
import type { Cursor } from "./cursors";
import { implication } from "./goals";
import { over, type Range } from "./ranges";
import type { Trail, Write } from "./sketch";
import type { Subject } from "./subject";

const ORDERS: readonly ComparisonOp[] = ["<", ">", "<=", ">="];
const RELATIONS: readonly ComparisonOp[] = ["==", ...ORDERS, "!="];
const MAX_FLAGS = 2;

/** A variable that tells whether something has happened: until then, it has its first value. */
export interface Flag {
  readonly variable: Variable;
  readonly isUnset: Condition;
}

export function flagsOf({ changing, starts, sketch }: Subject): Flag[] {
  const isIndex = (variable: Variable): boolean =>
    sketch.trails.some(({ cells }) => cells.some(({ index }) => variablesOf(index).has(variable)));
  return changing
    .filter((variable) => starts.has(variable) && !isIndex(variable))
    .filter((variable) => sketch.repeating.some(({ values }) => !values.has(variable)))
    .filter((variable) =>
      sketch.trails.every(({ values }) => !hasCell(values.get(variable) ?? read(variable))),
    )
    .slice(0, MAX_FLAGS)
    .map((variable) => ({
      variable,
      isUnset: compare("==", read(variable), starts.get(variable)!),
    }));
}

export function writeGuesses(subject: Subject, cursor: Cursor): Condition[] {
  const writes = subject.sketch.repeating
    .flatMap((trail) => trail.writes)
    .filter(({ target }) => isSame(target, cursor.cell));
  const anyWritten = distinct(writes.map(({ target, value }) => compare("==", target, value)));
  const bodies = writes.flatMap((write) => claimsOn(subject, write));
  if (anyWritten.length > 1) bodies.push(anyOf(anyWritten));
  return forAllPassed(subject, cursor, bodies, cursor.passed);
}

export function testGuesses(
  subject: Subject,
  cursor: Cursor,
  others: readonly Cursor[],
): Condition[] {
  const { sketch } = subject;
  const isOnCursor = (part: Formula): boolean =>
    cellsOf(part).some((cell) => isSame(cell, cursor.cell));
  const testsOf = ({ guards }: Trail): Condition[] => guards.filter(isOnCursor);
  const tests = distinct(sketch.trails.flatMap(testsOf));
  const atoms = tests
    .flatMap(nodesOf)
    .filter((node) => node.kind === "comparison")
    .filter(isOnCursor);
  const eitherWay = (trails: readonly Trail[]): Condition[] => {
    const ways = trails.map(testsOf);
    return ways.length > 0 && ways.every((way) => way.length > 0)
      ? [anyOf(distinct(ways.map(allOf)))]
      : [];
  };
  const bodies = [
    ...atoms.flatMap(({ left, right }) => RELATIONS.map((op) => ascending(op, left, right))),
    ...eitherWay(sketch.repeating),
  ];
  const between = others
    .filter(
      (other) =>
        other.isRising === cursor.isRising && subject.isWritten(cursor.cell.array.variable),
    )
    .filter((other) => distance(other.position, cursor.position) === undefined)
    .map(({ position }): Range =>
      cursor.isRising
        ? [position, plus(cursor.position, -1n)]
        : [plus(cursor.position, 1n), position],
    );
  const whileUnset = flagsOf(subject).flatMap(({ variable, isUnset }) => {
    const quiet = eitherWay(sketch.repeating.filter(({ values }) => !values.has(variable)));
    return forAllPassed(subject, cursor, quiet, cursor.passed).map((it) =>
      implication([isUnset], it),
    );
  });
  // A loop that swaps neighbours carries one value along, past all the others.
  const { cell } = cursor;
  const isCarried = tests.length > 0 && sketch.repeating.some(({ writes }) => writes.length > 1);
  const behind = { ...cell, index: read(subject.binder) };
  const carried = isCarried ? [compare("<=", behind, cell), compare("<=", cell, behind)] : [];
  return [
    ...forAllPassed(subject, cursor, bodies, [...cursor.passed, ...between]),
    ...over("forall", subject.binder, cursor.passed, carried),
    ...whileUnset,
  ];
}

/** A variable that took its value from a cell, or was set because of one, still has that cell. */
export function memoryGuesses(subject: Subject, cursor: Cursor): Condition[] {
  const { sketch, starts, binder, changing } = subject;
  const flags = flagsOf(subject);
  const isOnCursor = (part: Formula): boolean =>
    cellsOf(part).some((cell) => isSame(cell, cursor.cell));
  const somewhere = (claim: Condition): Condition[] => {
    const ranges = [...cursor.passed];
    // Before the first iteration, the variable often holds the cell that the cursor is on.
    if (cursor.start) ranges.push(...rangesWithStart(subject, cursor, cursor.start));
    return over("exists", binder, ranges, [cursor.recall(claim)]);
  };
  const orUnset = (claims: readonly Condition[]): Condition[] => [
    ...claims,
    ...flags.flatMap(({ isUnset }) => claims.map((claim) => logical("||", isUnset, claim))),
  ];
  return sketch.repeating.flatMap(({ values, guards }) => {
    const tests = guards.filter(isOnCursor);
    const copies = changing.flatMap((variable) => {
      const value = values.get(variable);
      const isCopy = value && isOnCursor(value) && !variablesOf(value).has(variable);
      return isCopy ? [{ variable, claim: compare("==", read(variable), value) }] : [];
    });
    const remembered = changing.flatMap((variable) => {
      const value = values.get(variable);
      const offset = value && distance(value, cursor.cell.index);
      if (offset === undefined || sketch.counters.some((it) => it.variable === variable)) return [];
      const place = plus(read(variable), -offset);
      const there = (claim: Condition): Condition =>
        rewrite(cursor.recall(claim), byValues([[binder, place]]));
      const [low, high] = cursor.passed[0];
      const bounds = [
        compare("<=", low, place),
        compare("<=", place, high),
        compare("<=", place, plus(high, 1n)),
      ];
      return orUnset([...bounds, ...[...copies.map(({ claim }) => claim), ...tests].map(there)]);
    });
    const found = copies.flatMap(({ variable, claim }) => {
      const start = starts.get(variable);
      const places = somewhere(claim);
      const unchanged = start && compare("==", read(variable), start);
      return [...places, ...(unchanged ? places.map((it) => logical("||", unchanged, it)) : [])];
    });
    const raised = flags
      .filter(({ variable }) => values.has(variable) && tests.length > 0)
      .flatMap(({ isUnset }) => {
        const [low, high] = cursor.passed[0];
        const withCurrent: Range = cursor.isRising
          ? [low, cursor.position]
          : [cursor.position, high];
        const places = over(
          "exists",
          binder,
          [[low, high], withCurrent],
          [cursor.recall(allOf(tests))],
        );
        return places.map((it) => logical("||", isUnset, it));
      });
    return [...remembered, ...found, ...raised];
  });
}

function rangesWithStart(
  { sketch }: Subject,
  { isRising, passed }: Cursor,
  start: Expression,
): Range[] {
  const limits = sketch.counters.flatMap(({ limit }) => limit ?? []);
  const ends = limits.map((limit) => plus(limit, isRising ? -1n : 1n));
  const origins = [start, passed[1][isRising ? 0 : 1]];
  return origins.flatMap((from) =>
    ends.map((end): Range => (isRising ? [from, end] : [end, from])),
  );
}

/** What may be true of a cell once it has been written. */
function claimsOn(subject: Subject, { target, value, guards }: Write): Condition[] {
  const isCounter = (variable: Variable): boolean =>
    subject.sketch.counters.some((counter) => counter.variable === variable);
  const [ownGuard] = subject.sketch.trails.map((trail) => trail.guards);
  const isShared = (guard: Condition): boolean =>
    ownGuard.includes(guard) &&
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

function forAllPassed(
  { binder }: Subject,
  cursor: Cursor,
  bodies: readonly Condition[],
  ranges: readonly Range[],
): Condition[] {
  return over(
    "forall",
    binder,
    ranges,
    distinct(bodies).map((body) => cursor.recall(body)),
  );
}

/** Reads `b <= a[k]` rather than `a[k] >= b`, but leaves a constant on the right. */
function ascending(op: ComparisonOp, left: Expression, right: Expression): Condition {
  const turns = op.startsWith(">") && right.kind !== "literal";
  return turns ? compare(mirroredOp[op], right, left) : compare(op, left, right);
}

function isSame(left: Cell, right: Cell): boolean {
  return printExpression(left) === printExpression(right);
}
