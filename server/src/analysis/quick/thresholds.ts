import { mirroredOp } from "../../syntax/build";
import type { Condition, Content, Statement } from "../../syntax/tree";
import { visitNodes, visitStatements } from "../../syntax/walk";
import { footprintOf } from "./footprint";

/** A larger loop takes only its own test's constants, so that an edit inside can't move them. */
const MAX_SIZE_SEARCHED = 40;

const known = new WeakMap<Content, readonly bigint[]>();

/** Where widening pauses: zero, and both sides of each boundary that the statement tests. */
export function thresholdsOf(statement: Statement): readonly bigint[] {
  let thresholds = known.get(statement.content);
  if (!thresholds) known.set(statement.content, (thresholds = collect(statement)));
  return thresholds;
}

function collect(statement: Statement): bigint[] {
  const found = new Set([0n]);
  const addFrom = (part: Statement): void => {
    if ("condition" in part) addBoundaries(part.condition, found);
  };
  if (footprintOf(statement).size <= MAX_SIZE_SEARCHED) visitStatements(statement, addFrom);
  else addFrom(statement);
  return [...found].sort((a, b) => (a < b ? -1 : 1));
}

function addBoundaries(condition: Condition, found: Set<bigint>): void {
  visitNodes(condition, (node) => {
    if (node.kind !== "comparison") return;
    for (const operand of [node.left, node.right]) {
      if (operand.kind !== "literal") continue;
      const op = operand === node.right ? node.op : mirroredOp[node.op];
      found.add(operand.value);
      if (op !== "<=" && op !== ">") found.add(operand.value - 1n);
      if (op !== "<" && op !== ">=") found.add(operand.value + 1n);
    }
  });
}
