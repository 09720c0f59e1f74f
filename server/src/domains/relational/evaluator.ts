/**
 * Runs the language's expressions and conditions on a linear domain. What is not linear becomes a
 * temporary variable with linear constraints; what is not convex becomes several stores.
 */
import { calculate } from "../../semantics/values";
import { negatedOp } from "../../syntax/build";
import type {
  Arithmetic,
  ArithmeticOp,
  Cell,
  Comparison,
  ComparisonOp,
  Condition,
  Expression,
  Quantified,
  Random,
} from "../../syntax/tree";
import { lengthVariable, type Variable } from "../../syntax/variables";
import { partsOf } from "../../syntax/walk";
import { type Branches, type EvaluationHooks, swap, type Value, valuesOf } from "./evaluation";
import {
  atLeast,
  atMost,
  casesOf,
  type Constraint,
  constantForm,
  add,
  formKey,
  isHugeForm,
  type Linear,
  scale,
  subtract,
  variableForm,
} from "./linear";
import { joinAll, type LinearDomain } from "./linear-domain";
import {
  divisionConstraints,
  type Operand,
  productConstraints,
  remainderConstraints,
  residueConstraints,
  squareConstraints,
} from "./nonlinear";
import { exactly, isAtLeast, isAtMost } from "./range";

/** The branch that the caller needs, when it needs only one. */
type Wanted = boolean | undefined;

const MAX_CASES = 12;

/** In an expression with more unknown values than this, further ones get no constraints. */
const MAX_TEMPORARIES = 24;

export class Evaluator<S> {
  private readonly temporaries: Variable[] = [];

  constructor(
    private readonly domain: LinearDomain<S>,
    private readonly hooks: EvaluationHooks = {},
  ) {}

  assign(store: S, target: Variable, value: Expression): S[] {
    if (this.hooks.isIgnored?.(target)) return this.discard(store, value);
    if (value.kind === "random" && !value.range) return [this.domain.forget(store, [target])];
    return this.consume(store, value, (result) => [
      this.domain.assign(result.store, target, result.form),
    ]);
  }

  /** Evaluates only as much as the checks need. */
  discard(store: S, expression: Expression): S[] {
    if (expression.kind === "cell" || expression.kind === "random") {
      return this.consume(store, expression, (result) => [result.store]);
    }
    if (expression.kind === "arithmetic" && isDivision(expression)) {
      const divide = (rest: S): S[] =>
        this.consume(rest, expression.right, (divisor) => this.nonZero(expression, divisor));
      return this.bounded(this.discard(store, expression.left).flatMap(divide));
    }
    // Plain loops, so that the longest expression fits on the stack.
    let stores = [store];
    for (const part of partsOf(expression) as Expression[]) {
      const survivors: S[] = [];
      for (const rest of stores) survivors.push(...this.discard(rest, part));
      stores = this.bounded(survivors);
    }
    return stores;
  }

  /** Hands each value to `use`, and forgets the temporaries in the stores that it makes. */
  consume(store: S, expression: Expression, use: (value: Value<S>) => readonly S[]): S[] {
    const depth = this.temporaries.length;
    const stores = this.evaluate(store, expression).flatMap(use);
    return this.without(stores, this.temporaries.splice(depth));
  }

  /** Sorts the runs by the condition's value. A branch that is not `wanted` may be left empty. */
  split(stores: readonly S[], condition: Condition, wanted?: Wanted): Branches<S> {
    switch (condition.kind) {
      case "truth":
        return condition.value
          ? { whenTrue: stores, whenFalse: [] }
          : { whenTrue: [], whenFalse: stores };
      case "unreadable":
        return { whenTrue: stores, whenFalse: stores };
      case "not":
        return swap(this.split(stores, condition.operand, wanted === undefined ? wanted : !wanted));
      case "logical": {
        const goesOn = condition.op === "&&";
        const orient = (branches: Branches<S>): Branches<S> => (goesOn ? branches : swap(branches));
        const left = orient(
          this.split(stores, condition.left, wanted === goesOn ? wanted : undefined),
        );
        const right = orient(this.split(left.whenTrue, condition.right, wanted));
        return orient({
          whenTrue: right.whenTrue,
          whenFalse: this.bounded([...left.whenFalse, ...right.whenFalse]),
        });
      }
      default: {
        const parts = stores.map((store) =>
          condition.kind === "comparison"
            ? this.compare(store, condition, wanted)
            : this.quantify(store, condition),
        );
        return {
          whenTrue: this.bounded(parts.flatMap((part) => part.whenTrue)),
          whenFalse: this.bounded(parts.flatMap((part) => part.whenFalse)),
        };
      }
    }
  }

  /** The runs in which `index` lies inside the array of `cell`. */
  inBounds(cell: Cell, { store, form: index }: Value<S>): S[] {
    const room = subtract(this.read(lengthVariable(cell.array.variable)), index);
    const inside = this.where(store, [atLeast(index), atLeast(room, 1n)]);
    const mayFail = (): boolean =>
      [atMost(index, -1n), atMost(room)].some((c) => this.where(store, [c]).length > 0);
    this.hooks.onCheck?.(cell, inside.length > 0, mayFail());
    return inside;
  }

  private evaluate(store: S, expression: Expression): Value<S>[] {
    switch (expression.kind) {
      case "literal":
        return [{ store, form: constantForm(expression.value) }];
      case "variable":
        return [{ store, form: this.read(expression.variable) }];
      case "length":
        return [{ store, form: this.read(lengthVariable(expression.array.variable)) }];
      case "negation":
        return this.evaluate(store, expression.operand).map((value) => ({
          ...value,
          form: scale(value.form, -1n),
        }));
      case "cell": {
        const indices = this.evaluate(store, expression.index);
        return valuesOf(
          indices.flatMap((index) => this.inBounds(expression, index)),
          this.temporary(),
        );
      }
      case "random":
        return this.choose(store, expression.range, this.temporary());
      case "arithmetic":
        return this.merged(
          this.pairs(store, expression.left, expression.right, (rest, left, right) =>
            this.operate(rest, expression, left, right),
          ),
        );
    }
  }

  private pairs<T>(
    store: S,
    left: Expression,
    right: Expression,
    use: (store: S, left: Linear, right: Linear) => readonly T[],
  ): T[] {
    return this.evaluate(store, left).flatMap((first) =>
      this.evaluate(first.store, right).flatMap((second) =>
        use(second.store, first.form, second.form),
      ),
    );
  }

  private choose(store: S, range: Random["range"], form: Linear): Value<S>[] {
    if (!range) return [{ store, form }];
    const within = (rest: S, low: Linear, high: Linear): S[] =>
      this.where(rest, [atLeast(subtract(form, low)), atMost(subtract(form, high))]);
    return valuesOf(this.pairs(store, range.low, range.high, within), form);
  }

  private operate(store: S, node: Arithmetic, left: Linear, right: Linear): Value<S>[] {
    const { op } = node;
    if (op === "+" || op === "-") return [{ store, form: add(left, right, op === "+" ? 1n : -1n) }];
    if (op === "*")
      return this.bySigns(store, left, right).flatMap((it) => this.multiply(it, left, right));
    const result = this.temporary();
    const safe = this.nonZero(node, { store, form: right });
    if (this.isCrowded) return safe.length > 0 ? [{ store, form: result }] : [];
    return safe
      .flatMap((it) => this.bySign(it, left))
      .flatMap((it) => this.divide(it, op, result, left, right));
  }

  private bySigns(store: S, left: Linear, right: Linear): S[] {
    if (!this.hooks.splitsProducts || this.isCrowded || formKey(left) === formKey(right))
      return [store];
    if ([left, right].some((form) => this.domain.range(store, form).modulus === 0n)) return [store];
    return this.bySign(store, left).flatMap((rest) => this.bySign(rest, right));
  }

  private multiply(store: S, leftForm: Linear, rightForm: Linear): Value<S>[] {
    const [left, right] = [this.operand(store, leftForm), this.operand(store, rightForm)];
    const [factor, other] = left.range.modulus === 0n ? [left, right] : [right, left];
    if (factor.range.modulus === 0n) {
      const form = scale(other.form, factor.range.residue);
      if (!isHugeForm(form)) return [{ store, form }];
    }
    const product = this.temporary();
    if (this.isCrowded) return [{ store, form: product }];
    const isSquare = formKey(leftForm) === formKey(rightForm);
    const constraints = isSquare
      ? squareConstraints(product, left)
      : productConstraints(product, left, right);
    return valuesOf(this.where(store, constraints), product);
  }

  /** The signs of the operands are known. */
  private divide(
    store: S,
    op: ArithmeticOp,
    result: Linear,
    left: Linear,
    right: Linear,
  ): Value<S>[] {
    const [dividend, divisor] = [this.operand(store, left), this.operand(store, right)];
    const [a, b] = [dividend.range, divisor.range];
    if (a.modulus === 0n && b.modulus === 0n && b.residue !== 0n) {
      return [{ store, form: constantForm(calculate(op, a.residue, b.residue)) }];
    }
    return valuesOf(this.where(store, divisionConstraints(op, result, dividend, divisor)), result);
  }

  private compare(store: S, node: Comparison, wanted: Wanted): Branches<S> {
    if (isCoinToss(node)) return { whenTrue: [store], whenFalse: [store] };
    const depth = this.temporaries.length;
    const differences =
      this.divisibility(store, node) ??
      this.pairs(store, node.left, node.right, (rest, left, right) => [
        { store: rest, form: subtract(left, right) },
      ]);
    const used = this.temporaries.splice(depth);
    const branch = (op: ComparisonOp): S[] =>
      this.without(
        differences.flatMap((value) => this.casesWhere(value, op)),
        used,
      );
    return {
      whenTrue: wanted === false ? [] : branch(node.op),
      whenFalse: wanted === true ? [] : branch(negatedOp[node.op]),
    };
  }

  /** Whether `e % 3` is 0 doesn't depend on the sign of `e`, which spares a case split. */
  private divisibility(store: S, { op, left, right }: Comparison): Value<S>[] | undefined {
    if ((op !== "==" && op !== "!=") || right.kind !== "literal" || right.value !== 0n)
      return undefined;
    if (left.kind !== "arithmetic" || left.op !== "%") return undefined;
    if (left.right.kind !== "literal" || left.right.value <= 0n) return undefined;
    const divisor = { form: constantForm(left.right.value), range: exactly(left.right.value) };
    return this.evaluate(store, left.left).flatMap(({ store: rest, form }) => {
      this.hooks.onCheck?.(left, true, false);
      const dividend = this.operand(rest, form);
      const residue = this.temporary();
      const constraints = isAtLeast(dividend.range, 0n)
        ? remainderConstraints(residue, dividend, divisor)
        : residueConstraints(residue, form, divisor);
      return valuesOf(this.where(rest, constraints), residue);
    });
  }

  /** Only a single value of the bound variable can settle it: a counterexample, or a witness. */
  private quantify(store: S, node: Quantified): Branches<S> {
    const depth = this.temporaries.length;
    const { variable } = node.bound;
    const instances = this.choose(
      this.domain.forget(store, [variable]),
      node,
      variableForm(variable),
    );
    const isUniversal = node.quantifier === "forall";
    const body = this.split(
      instances.map((instance) => instance.store),
      node.body,
      !isUniversal,
    );
    const used = [variable, ...this.temporaries.splice(depth)];
    return isUniversal
      ? { whenTrue: [store], whenFalse: this.without(body.whenFalse, used) }
      : { whenTrue: this.without(body.whenTrue, used), whenFalse: [store] };
  }

  private nonZero(node: Arithmetic, divisor: Value<S>): S[] {
    const safe = this.casesWhere(divisor, "!=");
    this.hooks.onCheck?.(node, safe.length > 0, this.casesWhere(divisor, "==").length > 0);
    return safe;
  }

  private bySign(store: S, form: Linear): S[] {
    if (isAtMost(this.domain.range(store, form), 0n)) return [store];
    return [...this.casesWhere({ store, form }, ">="), ...this.casesWhere({ store, form }, "<")];
  }

  private casesWhere({ store, form }: Value<S>, op: ComparisonOp): S[] {
    return casesOf(op, form).flatMap((constraint) => this.where(store, [constraint]));
  }

  private where(store: S, constraints: readonly Constraint[]): S[] {
    const result = this.domain.constrain(store, constraints);
    return this.domain.isBottom(result) ? [] : [result];
  }

  private merged(values: Value<S>[]): Value<S>[] {
    if (values.length <= MAX_CASES / 2) return values;
    const form = this.temporary();
    const [variable] = form.terms.keys();
    const stores = values.map((value) => this.domain.assign(value.store, variable, value.form));
    return [{ store: joinAll(this.domain, stores), form }];
  }

  private bounded(stores: S[]): S[] {
    const most = this.domain.isExhausted ? 1 : MAX_CASES;
    if (stores.length <= most) return stores;
    return [...stores.slice(0, most - 1), joinAll(this.domain, stores.slice(most - 1))];
  }

  private without(stores: readonly S[], variables: readonly Variable[]): S[] {
    const live = stores.filter((store) => !this.domain.isBottom(store));
    return variables.length === 0
      ? live
      : live.map((store) => this.domain.forget(store, variables));
  }

  private operand(store: S, form: Linear): Operand {
    const range = this.domain.range(store, form);
    return { form: range.modulus === 0n ? constantForm(range.residue) : form, range };
  }

  private read(variable: Variable): Linear {
    return this.hooks.isIgnored?.(variable) ? this.temporary() : variableForm(variable);
  }

  private get isCrowded(): boolean {
    return this.temporaries.length > MAX_TEMPORARIES;
  }

  private temporary(): Linear {
    const variable = `#value${this.temporaries.length}`;
    this.temporaries.push(variable);
    return variableForm(variable);
  }
}

function isDivision({ op }: Arithmetic): boolean {
  return op === "/" || op === "%";
}

function isCoinToss({ left, right }: Comparison): boolean {
  return left.kind === "random" && !left.range && right.kind === "literal";
}
