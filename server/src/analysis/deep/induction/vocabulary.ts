/** Says symbolic values and foreign facts in the names that are visible at one place. */
import type { Polynomial } from "../../../solver/polynomial";
import { cell, literal, read } from "../../../syntax/build";
import type { Condition, Expression } from "../../../syntax/tree";
import { isGlobal, lengthVariable, type Variable } from "../../../syntax/variables";
import { variablesOf } from "../../../syntax/walk";
import { Reading, type Setting } from "./reading";
import { plus, rewrite, rewriteExpression } from "./rewriting";
import { valueIn } from "./state";

export class Vocabulary {
  private readonly names: readonly Variable[];

  constructor(
    private readonly setting: Setting,
    names: Iterable<Variable>,
  ) {
    // A procedure's own names mean the same in all its calls.
    this.names = [...names].sort((a, b) => Number(isGlobal(a)) - Number(isGlobal(b)));
  }

  /** An expression with this value: one of `preferred` if it can be, give or take a constant. */
  spell(value: Polynomial, preferred: readonly Expression[] = []): Expression | undefined {
    const offsetFrom = (expression: Expression): bigint | undefined => {
      const offset = value.minus(new Reading(this.setting).value(expression));
      return offset.isConstant ? offset.coefficient("") : undefined;
    };
    const exact = preferred.find((expression) => offsetFrom(expression) === 0n);
    if (exact) return exact;
    if (value.isConstant) return literal(value.coefficient(""));
    const scalars = this.names.filter((name) => !this.setting.state.arrays.has(name)).map(read);
    for (const expression of [...preferred, ...scalars]) {
      const offset = offsetFrom(expression);
      if (offset !== undefined) return plus(expression, offset);
    }
    return undefined;
  }

  /** The same fact in the visible names, if there is one. `resolve` is that of the fact's frame. */
  translate(fact: Condition, resolve = this.setting.resolve): Condition | undefined {
    const { state } = this.setting;
    const arrays = new Map<Variable, Variable>();
    const scalars = new Map<Variable, Expression>();
    const free = [...variablesOf(fact)];
    for (const array of free.filter((variable) => state.arrays.has(variable))) {
      const name = this.names.find((it) => this.setting.resolve(it) === resolve(array));
      if (name === undefined) return undefined;
      arrays.set(array, name);
      scalars.set(lengthVariable(array), read(lengthVariable(name)));
    }
    for (const variable of free.filter((it) => !arrays.has(it) && !scalars.has(it))) {
      const preferred = this.names.includes(variable) ? [read(variable)] : this.localScalars();
      const spelt = this.spell(valueIn(state, resolve(variable)), preferred);
      if (!spelt) return undefined;
      scalars.set(variable, spelt);
    }
    const rename = (node: Expression): Expression | undefined => {
      if (node.kind === "variable") return scalars.get(node.variable);
      if (node.kind === "length") return scalars.get(lengthVariable(node.array.variable));
      if (node.kind !== "cell") return undefined;
      return cell(arrays.get(node.array.variable)!, rewriteExpression(node.index, rename));
    };
    return rewrite(fact, rename);
  }

  private localScalars(): Expression[] {
    const { arrays } = this.setting.state;
    return this.names.filter((name) => !isGlobal(name) && !arrays.has(name)).map(read);
  }
}
