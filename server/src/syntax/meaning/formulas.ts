/** Gives a term its meaning, as an expression or as a condition. */
import { beyondLimit, LIMITS } from "../limits";
import { quote, replacement } from "../problems";
import { withoutGroups, type CallTerm, type Infix, type Term } from "../reading/phrases";
import type { ArithmeticOp, Cell, ComparisonOp, Condition, Expression, Span } from "../tree";
import { partsOf, type Formula } from "../walk";
import { Refusal, type Names } from "./names";

const ARITHMETIC = new Set(["+", "-", "*", "/", "%"]);
const CONNECTIVES = new Set(["&&", "||", "nand"]);

/** Called without arguments, these are any integer. */
const UNKNOWN_CALLS = /^(?:rand|random|input|read|unknown|nondet|(?:__verifier_)?nondet_int)$/;

const SIGNS_OF_ML: readonly (readonly [RegExp, string])[] = [
  [
    /^!\w+\s*[-+*/]/,
    "`!` is “not”, which gives no integer. For the value of a variable, write its name alone.",
  ],
  [/^~\d/, "`~` is “not”, which gives no integer. For a negative number, write `-`."],
];

export class Formulas {
  private quantifiers = 0;

  constructor(private readonly names: Names) {}

  expression(term: Term): Expression {
    const { start, end } = term;
    switch (term.kind) {
      case "number":
        return { kind: "literal", value: this.number(term), start, end };
      case "constant":
        return { kind: "literal", value: term.value, start, end };
      case "name":
        return this.word(term);
      case "unknown":
        return { kind: "random", start, end };
      case "group":
        return this.expression(term.inner);
      case "range":
        return this.range(term, term.low, term.high);
      case "cell":
        return this.cell(term);
      case "call":
        return this.builtinCall(term);
      case "prefix": {
        if (term.op === "!") break;
        const operand = this.expression(term.operand);
        if (term.op === "+") return operand;
        return term.operand.kind === "number" && operand.kind === "literal"
          ? { kind: "literal", value: -operand.value, start, end }
          : { kind: "negation", operand, start, end };
      }
      case "infix": {
        if (!ARITHMETIC.has(term.op)) break;
        const star = [term.left, term.right].find(
          (side) => side.kind === "unknown" && this.text(side) !== "?",
        );
        if (star)
          throw new Refusal(
            star,
            `Expected an operand, not ${quote(this.text(star))}. Write \`rand()\` for any integer.`,
          );
        const [left, right] = [this.expression(term.left), this.expression(term.right)];
        return {
          kind: "arithmetic",
          op: term.op as ArithmeticOp,
          operator: term.operator,
          left,
          right,
          start,
          end,
        };
      }
      case "step":
        throw new Refusal(
          term,
          `${quote(this.text(term))} inside an expression is not read: make the ${/\+/.test(this.text(term)) ? "increment" : "decrement"} a statement of its own.`,
        );
    }
    throw this.notAValue(term);
  }

  cell(term: Term & { kind: "cell" }): Cell {
    const { start, end } = term;
    return {
      kind: "cell",
      array: this.names.array(term.name),
      index: this.expression(term.index),
      start,
      end,
    };
  }

  condition(term: Term): Condition {
    const { start, end } = term;
    if (term.kind === "group") return this.condition(term.inner);
    if (term.kind === "forall" || term.kind === "exists") return this.quantified(term);
    if (term.kind === "prefix" && term.op === "!")
      return { kind: "not", operand: this.condition(term.operand), start, end };
    if (term.kind === "infix" && CONNECTIVES.has(term.op)) return this.connective(term);
    if (isComparison(term)) return this.chain(term).condition;
    const builtin = term.kind === "name" ? this.names.builtin(term) : undefined;
    if (builtin === "true" || builtin === "false")
      return { kind: "truth", value: builtin === "true", start, end };
    const value: Expression =
      builtin === "choice" ? { kind: "random", start, end } : this.expression(term);
    if (value.kind === "literal" && (value.value === 0n || value.value === 1n)) {
      return { kind: "truth", value: value.value === 1n, start, end };
    }
    if (value.kind === "random" && !value.range) {
      const right: Expression = { kind: "literal", value: 0n, start: end, end };
      return {
        kind: "comparison",
        op: "!=",
        operator: { start: end, end },
        left: value,
        right,
        start,
        end,
      };
    }
    const test = `${this.text(term)} != 0`;
    throw new Refusal(
      term,
      `${quote(this.text(term))} is an integer used as a condition: compare it, as in ${quote(test)}.`,
      replacement(term, test),
    );
  }

  /** For a node that the tree holds twice, and that must give one value. */
  refuseChoice(node: Expression, place: string): void {
    if (!hasChoice(node)) return;
    throw new Refusal(
      node,
      `An unknown value ${place} is not read: assign it to a variable first.`,
    );
  }

  private connective(term: Infix): Condition {
    const refusal = this.bitwise(term);
    if (refusal) throw refusal;
    const { start, end, operator } = term;
    const [left, right] = [this.condition(term.left), this.condition(term.right)];
    const both: Condition = {
      kind: "logical",
      op: term.op === "||" ? "||" : "&&",
      operator,
      left,
      right,
      start,
      end,
    };
    return term.op === "nand" ? { kind: "not", operand: both, start, end } : both;
  }

  /** `a < b < c` is `a < b && b < c`. */
  private chain(term: Infix): { condition: Condition; last: Expression } {
    const { start, end, operator } = term;
    this.refuseComparedConditions(term);
    const earlier = isComparison(term.left) ? this.chain(term.left) : undefined;
    const left = earlier?.last ?? this.expression(term.left);
    const right = this.expression(term.right);
    const op = term.op as ComparisonOp;
    const own: Condition = {
      kind: "comparison",
      op,
      operator,
      left,
      right,
      start: earlier ? left.start : start,
      end,
    };
    if (!earlier) return { condition: own, last: right };
    this.refuseChoice(left, "in the middle of a chain of comparisons");
    const nowhere = { start: operator.start, end: operator.start };
    return {
      condition: {
        kind: "logical",
        op: "&&",
        operator: nowhere,
        left: earlier.condition,
        right: own,
        start,
        end,
      },
      last: right,
    };
  }

  /** C reads `a < b == c < d` and `a < b != 0` as comparing truth values, and not as chains. */
  private refuseComparedConditions(term: Infix): void {
    const { left } = term;
    if (!isComparison(left)) return;
    const isOrder = (side: Term): boolean => isComparison(side) && /[<>]/.test(side.op);
    const middle = isOrder(term) && !isOrder(left) && isOrder(left.left) ? left : undefined;
    const isFlag = term.right.kind === "number" && /^[01]$/.test(this.text(term.right));
    const culprit = middle ?? (isFlag && !isOrder(term) && isOrder(left) ? term : undefined);
    if (!culprit || !/^[=!]=$/.test(this.text(culprit.operator))) return;
    throw new Refusal(
      culprit.operator,
      "This may be a chain, or compare the truth of conditions. Write it with `&&` and `||`.",
    );
  }

  private quantified(term: Term & { kind: "forall" | "exists" }): Condition {
    const { names } = this;
    const { start, end, kind: quantifier } = term;
    const [low, high] = [this.expression(term.low), this.expression(term.high)];
    const outer = names.scope;
    try {
      const bound = names.declare(term.name, `-${++this.quantifiers}`, false);
      return {
        kind: "quantified",
        quantifier,
        bound,
        low,
        high,
        body: this.condition(term.body),
        start,
        end,
      };
    } finally {
      names.scope = outer;
      this.quantifiers--;
    }
  }

  private number(span: Span): bigint {
    if (span.end - span.start > LIMITS.digits) throw new Refusal(span, beyondLimit("digits"));
    return BigInt(this.text(span));
  }

  private word(term: Term): Expression {
    const { start, end } = term;
    const builtin = this.names.builtin(term);
    if (builtin === "integer") return { kind: "random", start, end };
    if (builtin === "closer")
      throw new Refusal(term, `Expected an expression before ${quote(this.text(term))}.`);
    if (this.text(term) === "∞")
      throw new Refusal(
        term,
        "Values are integers, and `∞` is not one. Write `rand()` for any integer.",
      );
    if (builtin && builtin !== "infinity") throw this.notAValue(term);
    return { kind: "variable", variable: this.names.integer(term).variable, start, end };
  }

  private range(whole: Span, from: Term, to: Term): Expression {
    const { start, end } = whole;
    const [lowSign, highSign] = [from, to].map((bound) => this.infinitySign(bound));
    if (lowSign === -1 && highSign === 1) return { kind: "random", start, end };
    if (lowSign || highSign) {
      throw new Refusal(
        whole,
        "A range with an infinite end is not read: take `rand()`, and bound it with `assume`.",
      );
    }
    return {
      kind: "random",
      range: { low: this.expression(from), high: this.expression(to) },
      start,
      end,
    };
  }

  private infinitySign(term: Term): number {
    if (term.kind === "prefix") return (term.op === "-" ? -1 : 1) * this.infinitySign(term.operand);
    return term.kind === "name" && this.names.builtin(term) === "infinity" ? 1 : 0;
  }

  private builtinCall(call: CallTerm): Expression {
    const { start, end, args } = call;
    const word = this.text(call.name).toLowerCase();
    if (this.names.procedure(call.name)) {
      throw new Refusal(
        call,
        `A call inside an expression is not read: assign its result first, as in ${quote(`t := ${this.text(call)};`)}.`,
      );
    }
    if (args.length === 0 && UNKNOWN_CALLS.test(word)) return { kind: "random", start, end };
    if (word === "rand" || word === "random") {
      if (args.length === 2) return this.range(call, args[0], args[1]);
      throw new Refusal(
        call,
        `Write \`${word}()\` for any integer, or \`${word}(low, high)\` for one in a range.`,
      );
    }
    if (word !== "len" && word !== "length") throw this.names.unknownProcedure(call.name);
    const array = args.length === 1 ? withoutGroups(args[0]) : undefined;
    if (array?.kind !== "name")
      throw new Refusal(call, `\`${word}\` takes the name of one array, as in \`${word}(a)\`.`);
    return { kind: "length", array: this.names.array(array), start, end };
  }

  private notAValue(term: Term): Refusal {
    const advice = SIGNS_OF_ML.find(([pattern]) => pattern.test(this.text(term)));
    if (advice) return new Refusal({ start: term.start, end: term.start + 1 }, advice[1]);
    const operator = term.kind === "infix" ? this.text(term.operator) : "";
    const chained =
      "A chain of assignments is not read: assign one variable at a time. Nor is a comparison a value.";
    const isChained = term.kind === "infix" && operator === "=" && term.left.kind === "name";
    return (
      this.bitwise(term) ??
      new Refusal(
        term,
        isChained
          ? chained
          : `${quote(this.text(term))} is a condition used as a value, and values are integers: test it with \`if\`, and assign 1 or 0.`,
      )
    );
  }

  private bitwise(term: Term): Refusal | undefined {
    if (term.kind !== "infix" || !/^[&|]$/.test(this.text(term.operator))) return undefined;
    const isNumber = (side: Term): boolean => withoutGroups(side).kind === "number";
    if (isNumber(term.left) === isNumber(term.right) || [term.left, term.right].some(isComparison))
      return undefined;
    return new Refusal(
      term.operator,
      `Bitwise operators are not read: ${quote(this.text(term.operator))} joins conditions. For the lowest bit write \`x % 2\`.`,
    );
  }

  private text(span: Span): string {
    return this.names.item.textOf(span);
  }
}

function isComparison(term: Term): term is Infix & { op: ComparisonOp } {
  return term.kind === "infix" && !ARITHMETIC.has(term.op) && !CONNECTIVES.has(term.op);
}

function hasChoice(node: Formula): boolean {
  return node.kind === "random" || partsOf(node).some(hasChoice);
}
