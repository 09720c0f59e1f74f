/** The operators, and the hook by which a run's values can carry more than a number. */
import type { ArithmeticOp, ComparisonOp } from "../syntax/tree";
import type { Range, Site } from "./run";

export type Value = bigint | Tracked;

/** A number, with whatever its `Tracker` knows of where it came from. */
export interface Tracked {
  readonly value: bigint;
}

/** Follows the tracked values of a run. It can watch the run, but never steer it. */
export interface Tracker {
  /** Gives the value to go on with for an input (by name) or a choice (by position). */
  unknown(value: bigint, origin: string | number, range?: Range<Value>): Value;
  /** At least one operand is tracked, and `result` is the plain outcome. */
  arithmetic(op: ArithmeticOp, left: Value, right: Value, result: bigint): Value;
  /** The run goes on because this comparison holds. */
  decide(op: ComparisonOp, left: Value, right: Value, site: Site): void;
  /** The run goes on with this exact number, such as an index. */
  pin(value: Tracked, site: Site): void;
}

export function plain(value: Value): bigint {
  return typeof value === "bigint" ? value : value.value;
}

/** The divisor must not be 0. JavaScript truncates toward zero, as While does. */
export function calculate(op: ArithmeticOp, left: bigint, right: bigint): bigint {
  switch (op) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "/":
      return left / right;
    case "%":
      return left % right;
  }
}

export const COMPARISONS: Readonly<Record<ComparisonOp, (a: bigint, b: bigint) => boolean>> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};

export function holds(op: ComparisonOp, left: bigint, right: bigint): boolean {
  return COMPARISONS[op](left, right);
}
