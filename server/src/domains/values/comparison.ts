import type { ComparisonOp } from "../../syntax/tree";

export function holds(op: ComparisonOp, left: bigint, right: bigint): boolean {
  if (left === right) return op === "==" || op === "<=" || op === ">=";
  return op === "!=" || op.startsWith(left < right ? "<" : ">");
}
