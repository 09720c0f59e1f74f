/** The places in arrays that a loop moves along. */
import { literal, read } from "../../../../syntax/build";
import { distinct } from "../../../../syntax/identity";
import { printExpression } from "../../../../syntax/print";
import type { Cell, Condition, Expression } from "../../../../syntax/tree";
import { lengthVariable, type Variable } from "../../../../syntax/variables";
import { cellsOf, isDeterminate, mentions, type Formula } from "../../../../syntax/walk";
import { byText, byValues, plus, rewrite, rewriteExpression, slopeOf, tidy } from "../rewriting";
import { onStride, over, type Range } from "./ranges";
import { counterNamed, type Counter } from "./sketch";
import type { Subject } from "./subject";

export interface Cursor {
  readonly cell: Cell;
  /** The index, or the counter behind it if the index moves by more than the counter does. */
  readonly position: Expression;
  readonly start?: Expression;
  readonly isRising: boolean;
  /** Where the cursor has been. The first is the exact range, and the others reach further back. */
  readonly passed: readonly Range[];
  /** Says of the iteration in which the cursor was at the binder what `claim` says of this one. */
  recall(claim: Condition): Condition;
}

export function cursorsOf(subject: Subject): Cursor[] {
  const cells = subject.sketch.trails.flatMap((trail) => trail.cells).filter(isDeterminate);
  const different = new Map(cells.map((cell) => [printExpression(cell), cell]));
  return [...different.values()].flatMap((cell) => {
    const lead = subject.sketch.counters.find(({ variable }) => slopeOf(cell.index, variable));
    return lead ? [countingCursor(subject, cell, lead)] : searchingCursors(subject, cell);
  });
}

export function forAllPassed(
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

/** Whether the formula reads the cell that the cursor is on. */
export function isOn(cursor: Cursor, formula: Formula): boolean {
  return cellsOf(formula).some((cell) => printExpression(cell) === printExpression(cursor.cell));
}

function countingCursor(subject: Subject, cell: Cell, lead: Counter): Cursor {
  const { sketch, starts, binder } = subject;
  const [counter, index] = [read(lead.variable), read(binder)];
  const isOtherMoving = (it: Variable): boolean => it !== lead.variable && subject.isWritten(it);
  const indexSlope = slopeOf(cell.index, lead.variable)!;
  const isPlain = indexSlope * indexSlope === 1n && !mentions(cell.index, isOtherMoving);
  const [position, slope] = isPlain ? [cell.index, indexSlope] : [counter, 1n];
  const leadThen = plus(counter, plus(index, position, -1n), slope);
  const first = starts.get(lead.variable);
  const start = first && tidy(rewriteExpression(position, byValues([[lead.variable, first]])));

  const then = new Map([[lead.variable, leadThen]]);
  for (const { variable, step, isSteady } of sketch.counters) {
    if (variable === lead.variable || !isSteady || !lead.isSteady || step % lead.step !== 0n)
      continue;
    const own = starts.get(variable);
    const [anchor, leadAnchor] = own && first ? [own, first] : [read(variable), counter];
    then.set(variable, plus(anchor, plus(leadThen, leadAnchor, -1n), step / lead.step));
  }
  const isRising = slope * lead.step > 0n;
  const edge = isRising ? literal(0n) : plus(read(lengthVariable(cell.array.variable)), -1n);
  const origins = start ? [start, plus(start, isRising ? -1n : 1n), edge] : [edge];
  return {
    cell,
    position,
    start,
    isRising,
    passed: origins.map((from) =>
      isRising ? [from, plus(position, -1n)] : [plus(position, 1n), from],
    ),
    recall: (claim) =>
      onStride(plus(index, start ?? position, -1n), lead.step, rewrite(claim, byValues(then))),
  };
}

/** As in a binary search: a bound jumps to the index, and so passes all the cells before it. */
function searchingCursors(subject: Subject, cell: Cell): Cursor[] {
  const { starts, binder, sketch } = subject;
  return followersOf(subject, cell.index).flatMap(([variable, offset]) => {
    const [position, start] = [read(variable), starts.get(variable)];
    if (!start || counterNamed(sketch, variable)) return [];
    const directions = offset === 0n ? [1n, -1n] : [offset];
    return directions.map((direction): Cursor => {
      const last = plus(position, -offset);
      const origins = offset === 0n ? [start, plus(start, direction)] : [start];
      return {
        cell,
        position,
        start,
        isRising: direction > 0n,
        passed: origins.map((from) => (direction > 0n ? [from, last] : [last, from])),
        recall: (claim) => rewrite(claim, byText(cell.index, read(binder))),
      };
    });
  });
}

/** The variables that some iteration sets to the index or its neighbour, each with the offset. */
function followersOf({ sketch }: Subject, index: Expression): [Variable, bigint][] {
  const followers = new Map<Variable, bigint>();
  for (const [variable, value] of sketch.repeating.flatMap(({ values }) => [...values])) {
    const offset = plus(value, index, -1n);
    if (offset.kind === "literal" && offset.value ** 2n <= 1n)
      followers.set(variable, offset.value);
  }
  return [...followers].filter(([variable]) => mentions(index, (it) => it === variable));
}
