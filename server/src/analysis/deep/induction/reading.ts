/** What evaluating an expression or a condition in a symbolic state may come to. */
import { ALWAYS, and, NEVER, not, or, relation, type Formula } from "../../../solver/formula";
import { Polynomial } from "../../../solver/polynomial";
import type { Cell, Condition, Expression, Quantified } from "../../../syntax/tree";
import { lengthVariable, type Variable } from "../../../syntax/variables";
import { nodesOf } from "../../../syntax/walk";
import { valueIn, type SymbolicState } from "./state";
import type { Claim, Terms } from "./terms";

/** Instances multiply with each level, so a `forall` below these is not used. */
const MAX_NESTED_QUANTIFIERS = 3;

/** A division or a cell, with what holds whenever a run fails there. */
export interface Failure {
  readonly node: Expression;
  readonly when: Claim;
}

/** Each claim holds whenever the evaluation ends that way. */
export interface Branching {
  readonly whenTrue: Claim;
  readonly whenFalse: Claim;
  readonly failures: readonly Failure[];
}

export interface Setting {
  readonly terms: Terms;
  readonly state: SymbolicState;
  /** Maps an array parameter, or its length, to the array that was passed. */
  readonly resolve: (variable: Variable) => Variable;
  /** The values of the enclosing quantifiers' variables. */
  readonly bound?: ReadonlyMap<Variable, Polynomial>;
  /** Names the index at which a quantifier is decided. By default each is a fresh unknown. */
  readonly witness?: () => Polynomial;
}

/** Evaluates expressions one after another, and gathers what a run must meet on the way. */
export class Reading {
  readonly failures: Failure[] = [];
  survives: Formula = ALWAYS;

  constructor(private readonly setting: Setting) {}

  value(expression: Expression): Polynomial {
    const { terms, state, resolve, bound } = this.setting;
    switch (expression.kind) {
      case "literal":
        return Polynomial.constant(expression.value);
      case "variable":
        return bound?.get(expression.variable) ?? valueIn(state, expression.variable);
      case "length":
        return valueIn(state, resolve(lengthVariable(expression.array.variable)));
      case "negation":
        return this.value(expression.operand).times(-1n);
      case "random": {
        const choice = terms.fresh();
        if (!expression.range) return choice;
        const [low, high] = [this.value(expression.range.low), this.value(expression.range.high)];
        this.survives = and(this.survives, between(low, choice, high));
        return choice;
      }
      case "cell": {
        const index = this.value(expression.index);
        this.checkBounds(expression, index);
        return terms.cell(state.arrays.get(resolve(expression.array.variable))!, index);
      }
      case "arithmetic": {
        const [left, right] = [this.value(expression.left), this.value(expression.right)];
        if (expression.op === "+") return left.plus(right);
        if (expression.op === "-") return left.minus(right);
        if (expression.op === "*") return terms.multiply(left, right);
        this.check(expression, relation("!=", right, 0n));
        return terms.divide(expression.op, left, right);
      }
    }
  }

  checkBounds(cell: Cell, index: Polynomial): void {
    const { state, resolve } = this.setting;
    const length = valueIn(state, resolve(lengthVariable(cell.array.variable)));
    this.check(cell, between(Polynomial.ZERO, index, length.minus(1n)));
  }

  private check(node: Expression, passes: Formula): void {
    this.failures.push({ node, when: and(this.survives, not(passes)) });
    this.survives = and(this.survives, passes);
  }
}

export function branching(condition: Condition, setting: Setting): Branching {
  switch (condition.kind) {
    case "truth":
      return oriented(condition.value, { whenTrue: ALWAYS, whenFalse: NEVER, failures: [] });
    case "unreadable":
      return { whenTrue: ALWAYS, whenFalse: ALWAYS, failures: [] };
    case "not":
      return oriented(false, branching(condition.operand, setting));
    case "comparison": {
      const reading = new Reading(setting);
      const [left, right] = [reading.value(condition.left), reading.value(condition.right)];
      const holds = relation(condition.op, left, right);
      const { survives, failures } = reading;
      return { whenTrue: and(survives, holds), whenFalse: and(survives, not(holds)), failures };
    }
    case "logical": {
      const isAnd = condition.op === "&&";
      const left = oriented(isAnd, branching(condition.left, setting));
      const right = oriented(isAnd, branching(condition.right, setting));
      return oriented(isAnd, {
        whenTrue: and(left.whenTrue, right.whenTrue),
        whenFalse: or(left.whenFalse, right.whenFalse),
        failures: [...left.failures, ...given(left.whenTrue, right.failures)],
      });
    }
    case "quantified":
      return quantifiedBranching(condition, setting);
  }
}

/** Holds whenever the condition is false or can't be evaluated. */
export function violation(condition: Condition, setting: Setting): Claim {
  // Conditions that share their witnesses also share the instances that decide them.
  let count = 0;
  const witness = (): Polynomial => Polynomial.of(`$witness${count++}`);
  const { whenFalse, failures } = branching(condition, { ...setting, witness });
  return or(...failures.map(({ when }) => when), whenFalse);
}

function quantifiedBranching(condition: Quantified, setting: Setting): Branching {
  const isForall = condition.quantifier === "forall";
  const reading = new Reading(setting);
  const [low, high] = [reading.value(condition.low), reading.value(condition.high)];
  const bodyAt = (index: Polynomial, witness?: Setting["witness"]): Branching => {
    const bound = new Map(setting.bound).set(condition.bound.variable, index);
    return oriented(isForall, branching(condition.body, { ...setting, bound, witness }));
  };
  const instance = (index: Polynomial): Claim => {
    const isInside = between(low, index, high);
    return isInside === NEVER ? ALWAYS : or(not(isInside), bodyAt(index).whenTrue);
  };
  const index = setting.witness?.() ?? setting.terms.fresh();
  const decisive = bodyAt(index, setting.witness);
  const isReached = and(reading.survives, between(low, index, high));
  const isEmpty = relation("<=", low, high) === NEVER;
  const size = nodesOf(condition).length;
  const isTooDeep = (setting.bound?.size ?? 0) >= MAX_NESTED_QUANTIFIERS;
  const always: Claim =
    isEmpty || isTooDeep ? ALWAYS : { kind: "forall", ends: [low, high], size, instance };
  return oriented(isForall, {
    whenTrue: and<Claim>(reading.survives, always),
    whenFalse: isEmpty ? NEVER : and(isReached, decisive.whenFalse),
    failures: [...reading.failures, ...given(isEmpty ? NEVER : isReached, decisive.failures)],
  });
}

/** Swaps the two ends unless `keep` is set, so that `||` and `exists` reuse their duals' rules. */
function oriented(keep: boolean, ends: Branching): Branching {
  return keep ? ends : { ...ends, whenTrue: ends.whenFalse, whenFalse: ends.whenTrue };
}

function given(claim: Claim, failures: readonly Failure[]): Failure[] {
  return failures.map(({ node, when }) => ({ node, when: and(claim, when) }));
}

function between(low: Polynomial, value: Polynomial, high: Polynomial): Formula {
  return and(relation("<=", low, value), relation("<=", value, high));
}
