/** Guesses that what one iteration finds in a cell holds of all the cells passed. */
import { allOf, anyOf, compare, mirroredOp, read } from "../../../../syntax/build";
import { distinct } from "../../../../syntax/identity";
import type { ComparisonOp, Condition, Expression } from "../../../../syntax/tree";
import { nodesOf, type Formula } from "../../../../syntax/walk";
import { distance, plus } from "../rewriting";
import { forAllPassed, isOn, type Cursor } from "./cursors";
import { flagsOf } from "./flags";
import { implication } from "./goals";
import { over, type Range } from "./ranges";
import type { Trail } from "./sketch";
import type { Subject } from "./subject";

/** The stronger come first. */
const RELATIONS: readonly ComparisonOp[] = ["==", "<", ">", "<=", ">=", "!="];

export function testGuesses(
  subject: Subject,
  cursor: Cursor,
  others: readonly Cursor[],
): Condition[] {
  const { sketch } = subject;
  const isOnCursor = (part: Formula): boolean => isOn(cursor, part);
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

/** Reads `b <= a[k]` rather than `a[k] >= b`, but leaves a constant on the right. */
function ascending(op: ComparisonOp, left: Expression, right: Expression): Condition {
  const turns = op.startsWith(">") && right.kind !== "literal";
  return turns ? compare(mirroredOp[op], right, left) : compare(op, left, right);
}
