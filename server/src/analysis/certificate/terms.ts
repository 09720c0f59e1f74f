/** Expressions and conditions as SMT-LIB terms. */
import type { Arithmetic, Cell, Condition, Expression, Quantified } from "../../syntax/tree";
import { lengthVariable, type Variable } from "../../syntax/variables";
import { and, apply, implies, not, numeral, or, type Script, type Term } from "./script";

/** SMT-LIB's `div` and `mod` agree with While's only for a dividend that is not negative. */
export const PRELUDE = [
  "(define-fun quotient ((a Int) (b Int)) Int (ite (>= a 0) (div a b) (- (div (- a) b))))",
  "(define-fun remainder ((a Int) (b Int)) Int (ite (>= a 0) (mod a b) (- (mod (- a) b))))",
];

const OPERATORS: Readonly<Record<string, string>> = {
  "/": "quotient",
  "%": "remainder",
  "==": "=",
  "!=": "distinct",
};

export interface Surroundings {
  readonly script: Script;
  valueOf(variable: Variable): Term;
  /**
   * Is told that under `premise` the check of `node` needs `passes`, and gives what to assume after.
   * A claim has no checks.
   */
  check?(node: Arithmetic | Cell, premise: Term, passes: Term): Term;
}

/** Translates formulas in the order of evaluation. */
export class Evaluation {
  /** True of the runs that have been neither dropped nor failed so far. */
  survives: Term = "true";

  constructor(
    private readonly surroundings: Surroundings,
    /** What holds whenever a run evaluates these formulas at all. */
    private readonly reached: Term = "true",
    private readonly bound: ReadonlyMap<Variable, Term> = new Map(),
  ) {}

  /** What holds of the runs that have come this far. */
  get premise(): Term {
    return and(this.reached, this.survives);
  }

  assume(condition: Term): void {
    this.survives = and(this.survives, condition);
  }

  expression(node: Expression): Term {
    const { surroundings } = this;
    switch (node.kind) {
      case "literal":
        return numeral(node.value);
      case "variable":
        return this.bound.get(node.variable) ?? surroundings.valueOf(node.variable);
      case "length":
        return surroundings.valueOf(lengthVariable(node.array.variable));
      case "negation":
        return apply("-", this.expression(node.operand));
      case "arithmetic": {
        const [left, right] = [this.expression(node.left), this.expression(node.right)];
        if (node.op === "/" || node.op === "%") this.check(node, apply("distinct", right, "0"));
        return apply(OPERATORS[node.op] ?? node.op, left, right);
      }
      case "cell": {
        const index = this.expression(node.index);
        this.checkIndex(node, index);
        return apply("select", surroundings.valueOf(node.array.variable), index);
      }
      case "random": {
        const ends = node.range && [
          this.expression(node.range.low),
          this.expression(node.range.high),
        ];
        // Under a quantifier, each turn makes a choice of its own.
        const choice = surroundings.script.declare("choice", "Int", [...this.bound.values()]);
        if (ends) this.assume(apply("<=", ends[0], choice, ends[1]));
        return choice;
      }
    }
  }

  condition(node: Condition): Term {
    switch (node.kind) {
      case "truth":
        return `${node.value}`;
      case "comparison":
        return apply(
          OPERATORS[node.op] ?? node.op,
          this.expression(node.left),
          this.expression(node.right),
        );
      case "not":
        return not(this.condition(node.operand));
      case "logical": {
        const left = this.condition(node.left);
        const goesOn = node.op === "&&" ? left : not(left);
        const rest = this.nested(goesOn, this.bound);
        const right = rest.condition(node.right);
        this.assume(implies(goesOn, rest.survives));
        return node.op === "&&" ? and(left, right) : or(left, right);
      }
      case "quantified":
        return this.quantified(node);
      case "unreadable":
        return this.surroundings.script.declare("unreadable", "Bool");
    }
  }

  checkIndex(node: Cell, index: Term): void {
    const length = this.surroundings.valueOf(lengthVariable(node.array.variable));
    const inside = and(apply("<=", "0", index), apply("<", index, length));
    if (this.surroundings.check) this.check(node, inside);
    // A claim on a single cell also says that the cell exists.
    else if (this.bound.size === 0) this.assume(inside);
  }

  private check(node: Arithmetic | Cell, passes: Term): void {
    const assumed = this.surroundings.check?.(node, this.premise, passes);
    this.assume(assumed ?? "true");
  }

  /** One symbol serves as the binder and, for the checks in the body, as an arbitrary constant. */
  private quantified({ quantifier, bound, low, high, body }: Quantified): Term {
    const { surroundings } = this;
    const name = surroundings.check
      ? surroundings.script.declare(bound.variable, "Int")
      : surroundings.script.symbol(bound.variable);
    const inRange = apply("<=", this.expression(low), name, this.expression(high));
    const turn = this.nested(inRange, new Map(this.bound).set(bound.variable, name));
    const holds = turn.condition(body);
    const always = (term: Term): Term => `(forall ((${name} Int)) (=> ${inRange} ${term}))`;
    const isForall = quantifier === "forall";
    const result = isForall ? always(holds) : `(exists ((${name} Int)) ${and(inRange, holds)})`;
    if (turn.survives !== "true") {
      const ranToTheEnd = isForall ? result : not(result);
      this.assume(implies(ranToTheEnd, always(turn.survives)));
    }
    return result;
  }

  private nested(condition: Term, bound: ReadonlyMap<Variable, Term>): Evaluation {
    return new Evaluation(this.surroundings, and(this.premise, condition), bound);
  }
}
