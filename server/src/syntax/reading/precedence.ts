import type { Span } from "../tree";
import type { InfixOp, PrefixOp, Term } from "./phrases";

export interface Operator<Op> extends Span {
  readonly op: Op;
}

export interface Operand {
  readonly prefixes: readonly Operator<PrefixOp>[];
  readonly primary: Term;
}

const COMPARISON = 3;
const SIGN = 6;

// prettier-ignore
const LEVELS: Readonly<Record<InfixOp, number>> = {
  "||": 1,
  "&&": 2, nand: 2,
  "==": 3, "!=": 3, "<": 3, "<=": 3, ">": 3, ">=": 3,
  "+": 4, "-": 4,
  "*": 5, "/": 5, "%": 5,
};

/** Groups a flat run of operands, in which `operators[i]` follows `operands[i]`. */
export function applyPrecedence(
  operands: readonly Operand[],
  operators: readonly Operator<InfixOp>[],
): Term {
  let next = 0;

  function climb(least: number, skippedPrefixes: number): Term {
    let left = prefixed(skippedPrefixes);
    while (next < operators.length && LEVELS[operators[next].op] >= least) {
      const { op, ...operator } = operators[next++];
      const right = climb(LEVELS[op] + 1, 0);
      left = { kind: "infix", op, operator, left, right, start: left.start, end: right.end };
    }
    return left;
  }

  function prefixed(skipped: number): Term {
    const { prefixes, primary } = operands[next];
    if (skipped === prefixes.length) return primary;
    const { op, start } = prefixes[skipped];
    const operand = climb(op === "!" ? COMPARISON : SIGN, skipped + 1);
    return { kind: "prefix", op, operand, start, end: operand.end };
  }

  return climb(0, 0);
}
