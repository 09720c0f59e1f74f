/** What an element means: a condition on `v` that is made of bounds and congruences. */
import { abs, floorDivide, gcd } from "../../semantics/integers";
import { holds } from "../../semantics/values";
import { compare, mirroredOp } from "../../syntax/build";
import type { Comparison, Condition, Expression, Span } from "../../syntax/tree";

export const SUBJECT = "v";

/** A condition, ready to be tested. Between two cuts it repeats with the period `modulus`. */
export interface Meaning {
  readonly cuts: readonly bigint[];
  readonly modulus: bigint;
  holdsFor(n: bigint): boolean;
}

export class MeaningError extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}

/** `slope * v + offset` */
interface Line {
  readonly slope: bigint;
  readonly offset: bigint;
}

const FORMS = "write a bound such as `v <= 9` or a congruence such as `v % 2 == 0`";

/** Throws a `MeaningError` for a condition of any other form. */
export function meaningOfCondition(condition: Condition): Meaning {
  switch (condition.kind) {
    case "truth":
      return { cuts: [], modulus: 1n, holdsFor: () => condition.value };
    case "comparison":
      return meaningOfComparison(condition);
    case "not": {
      const operand = meaningOfCondition(condition.operand);
      return { ...operand, holdsFor: (n) => !operand.holdsFor(n) };
    }
    case "logical": {
      const [left, right] = [condition.left, condition.right].map(meaningOfCondition);
      return {
        cuts: [...left.cuts, ...right.cuts],
        modulus: commonModulus([left, right]),
        holdsFor: (n) =>
          condition.op === "&&"
            ? left.holdsFor(n) && right.holdsFor(n)
            : left.holdsFor(n) || right.holdsFor(n),
      };
    }
    default:
      throw new MeaningError(`An element can't be defined by this; ${FORMS}.`, condition);
  }
}

export function commonModulus(meanings: readonly Pick<Meaning, "modulus">[]): bigint {
  return meanings.reduce((all, { modulus }) => (all * modulus) / gcd(all, modulus), 1n);
}

/** The same condition, which `meaningOfCondition` accepts, about `subject` instead of `v`. */
export function about(condition: Condition, subject: Expression): Condition {
  const replace = (node: Expression): Expression => {
    if (node.kind === "variable") return subject;
    if (node.kind === "negation") return { ...node, operand: replace(node.operand) };
    if (node.kind !== "arithmetic") return node;
    return { ...node, left: replace(node.left), right: replace(node.right) };
  };
  switch (condition.kind) {
    case "comparison":
      return { ...condition, left: replace(condition.left), right: replace(condition.right) };
    case "not":
      return { ...condition, operand: about(condition.operand, subject) };
    case "logical": {
      const [left, right] = [condition.left, condition.right].map((part) => about(part, subject));
      return { ...condition, left, right };
    }
    default:
      return condition;
  }
}

function meaningOfComparison(comparison: Comparison): Meaning {
  const { op, left, right } = comparison;
  if (left.kind === "arithmetic" && left.op === "%") {
    const [dividend, bound] = [lineOf(left.left), constantOf(right)];
    const modulus = abs(constantOf(left.right));
    if (modulus === 0n) throw new MeaningError("A modulus can't be zero.", left.right);
    const holdsFor = (n: bigint): boolean => holds(op, valueAt(dividend, n) % modulus, bound);
    return { cuts: cutsAroundRoot(dividend), modulus, holdsFor };
  }
  if (right.kind === "arithmetic" && right.op === "%") {
    return meaningOfComparison(compare(mirroredOp[op], right, left));
  }
  const difference = sum(lineOf(left), scale(lineOf(right), -1n));
  const holdsFor = (n: bigint): boolean => holds(op, valueAt(difference, n), 0n);
  const cuts = cutsAroundRoot(difference).filter((cut) => holdsFor(cut - 1n) !== holdsFor(cut));
  return { cuts, modulus: 1n, holdsFor };
}

function lineOf(node: Expression): Line {
  if (node.kind === "literal") return { slope: 0n, offset: node.value };
  if (node.kind === "negation") return scale(lineOf(node.operand), -1n);
  if (node.kind === "variable") {
    if (node.variable === SUBJECT) return { slope: 1n, offset: 0n };
    throw new MeaningError(`The value is called \`${SUBJECT}\`, not \`${node.variable}\`.`, node);
  }
  if (node.kind === "arithmetic" && node.op !== "/" && node.op !== "%") {
    const [left, right] = [lineOf(node.left), lineOf(node.right)];
    if (node.op !== "*") return sum(left, node.op === "+" ? right : scale(right, -1n));
    if (left.slope === 0n) return scale(right, left.offset);
    if (right.slope === 0n) return scale(left, right.offset);
  }
  throw new MeaningError(`An element can't be defined by this; ${FORMS}.`, node);
}

function constantOf(node: Expression): bigint {
  const { slope, offset } = lineOf(node);
  if (slope !== 0n) throw new MeaningError(`A number is needed here; ${FORMS}.`, node);
  return offset;
}

/** The sign of a line changes only at these. */
function cutsAroundRoot({ slope, offset }: Line): bigint[] {
  if (slope === 0n) return [];
  const root = floorDivide(-offset, slope);
  return [root, root + 1n];
}

function valueAt({ slope, offset }: Line, n: bigint): bigint {
  return slope * n + offset;
}

function sum(a: Line, b: Line): Line {
  return { slope: a.slope + b.slope, offset: a.offset + b.offset };
}

function scale({ slope, offset }: Line, factor: bigint): Line {
  return { slope: slope * factor, offset: offset * factor };
}
