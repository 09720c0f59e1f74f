/** Compiles expressions and conditions to closures, so that a run never looks at the tree again. */
import { checkSitesOf, type CheckSite } from "../syntax/checks";
import type {
  Arithmetic,
  Cell,
  Comparison,
  Condition,
  Expression,
  Literal,
  Quantified,
  Random,
  Statement,
} from "../syntax/tree";
import { sourceName } from "../syntax/variables";
import { cellKey, NO_ARRAY, type ArrayValue, type CellKey } from "./arrays";
import { abs } from "./integers";
import type { Checkpoint, Machine } from "./machine";
import type { Slots } from "./memory";
import { LARGE_LITERAL, type Site } from "./run";
import { COMPARISONS, type Value } from "./values";

export type Evaluate<T = Value> = (machine: Machine) => T;

/** Compiles the formulas of one statement. */
export class Formulas {
  private sites?: readonly CheckSite[];

  constructor(
    private readonly statement: Statement,
    private readonly slots: Slots,
  ) {}

  expression(node: Expression): Evaluate {
    switch (node.kind) {
      case "literal": {
        const { value } = node;
        if (isSmallLiteral(node)) return () => value;
        return (machine) => machine.options.standIns?.get(value) ?? value;
      }
      case "variable": {
        const slot = this.slots.of(node.variable);
        const name = sourceName(node.variable);
        return (machine) => (machine.values[slot] ??= machine.input(name));
      }
      case "negation": {
        const operand = this.expression(node.operand);
        return (machine) => machine.calculate("-", 0n, operand(machine), this.statement);
      }
      case "arithmetic":
        return this.arithmetic(node);
      case "random":
        return this.random(node);
      case "cell":
        return this.cell(node);
      case "length": {
        const slot = this.slots.of(node.array.variable);
        return (machine) => (machine.arrayValues[slot] ?? NO_ARRAY).length;
      }
    }
  }

  condition(node: Condition): Evaluate<boolean> {
    switch (node.kind) {
      case "truth":
        return () => node.value;
      case "comparison":
        return this.comparison(node);
      case "not": {
        const operand = this.condition(node.operand);
        return (machine) => !operand(machine);
      }
      case "logical": {
        const left = this.condition(node.left);
        const right = this.condition(node.right);
        return node.op === "&&"
          ? (machine) => left(machine) && right(machine)
          : (machine) => left(machine) || right(machine);
      }
      case "quantified":
        return this.quantified(node);
      case "unreadable":
        return (machine) => machine.stop(this.statement, "broken");
    }
  }

  /** Checks an index against the bounds of the cell's array, and gives the cell's key. */
  locator(node: Cell): (machine: Machine, array: ArrayValue, index: Value) => CellKey {
    const checkpoint = this.checkpoint(node);
    const [lowerBound, position] = [this.site(), this.site()];
    return (machine, array, index) => {
      if (typeof index === "bigint" && !machine.watchesComparisons) {
        const key = cellKey(index);
        if (typeof key === "number" && key < array.certainCells) {
          machine.check(checkpoint, true);
          return key;
        }
      }
      const inside =
        machine.compare(">=", index, 0n, lowerBound) &&
        machine.compare("<", index, array.length, checkpoint);
      machine.check(checkpoint, inside);
      return cellKey(machine.pin(index, position));
    };
  }

  /** The check of a division or a cell; without `node`, that of the assertion or declaration. */
  checkpoint(node?: Arithmetic | Cell): Checkpoint {
    const sites = (this.sites ??= checkSitesOf(this.statement));
    const index = node ? sites.findIndex((site) => site.node === node) : sites.length - 1;
    return { statement: this.statement, check: { statement: this.statement, index } };
  }

  private site(): Site {
    return { statement: this.statement };
  }

  private arithmetic(node: Arithmetic): Evaluate {
    const { statement } = this;
    const { op } = node;
    const left = this.expression(node.left);
    if ((op === "+" || op === "-") && node.right.kind === "literal" && isSmallLiteral(node.right)) {
      // The commonest operation, and one that can't make a number huge.
      const offset = op === "+" ? node.right.value : -node.right.value;
      return (machine) => {
        const value = left(machine);
        if (typeof value === "bigint") return value + offset;
        return machine.calculate("+", value, offset, statement);
      };
    }
    const right = this.expression(node.right);
    if (op !== "/" && op !== "%") {
      return (machine) => machine.calculate(op, left(machine), right(machine), statement);
    }
    const checkpoint = this.checkpoint(node);
    return (machine) => {
      const dividend = left(machine);
      const divisor = right(machine);
      machine.check(checkpoint, machine.compare("!=", divisor, 0n, checkpoint));
      return machine.calculate(op, dividend, divisor, statement);
    };
  }

  private random(node: Random): Evaluate {
    const { statement } = this;
    const site = { statement, node };
    if (!node.range) return (machine) => machine.choose(site);
    const low = this.expression(node.range.low);
    const high = this.expression(node.range.high);
    return (machine) => {
      const range = { low: low(machine), high: high(machine) };
      if (machine.compare(">", range.low, range.high, site)) {
        machine.end({ kind: "dropped", statement });
      }
      return machine.choose(site, range);
    };
  }

  private cell(node: Cell): Evaluate {
    const site = { statement: this.statement, node };
    const slot = this.slots.of(node.array.variable);
    const index = this.expression(node.index);
    const locate = this.locator(node);
    return (machine) => {
      const array = machine.arrayValues[slot] ?? NO_ARRAY;
      const key = locate(machine, array, index(machine));
      return array.get(key) ?? array.set(key, machine.choose(site));
    };
  }

  private comparison(node: Comparison): Evaluate<boolean> {
    const { op } = node;
    const left = this.expression(node.left);
    const right = this.expression(node.right);
    const site = this.site();
    const test = COMPARISONS[op];
    return (machine) => {
      const a = left(machine);
      const b = right(machine);
      const isPlain = typeof a === "bigint" && typeof b === "bigint";
      return isPlain && !machine.watchesComparisons ? test(a, b) : machine.compare(op, a, b, site);
    };
  }

  private quantified(node: Quantified): Evaluate<boolean> {
    const { statement } = this;
    const slot = this.slots.of(node.bound.variable);
    const low = this.expression(node.low);
    const high = this.expression(node.high);
    const body = this.condition(node.body);
    const site = this.site();
    const decisive = node.quantifier === "exists";
    return (machine) => {
      let bound = low(machine);
      const last = high(machine);
      while (machine.compare("<=", bound, last, site)) {
        if (++machine.steps > machine.stepLimit) machine.stop(statement, "steps");
        machine.values[slot] = bound;
        if (body(machine) === decisive) return decisive;
        bound = machine.calculate("+", bound, 1n, statement);
      }
      return !decisive;
    };
  }
}

function isSmallLiteral({ value }: Literal): boolean {
  return abs(value) < LARGE_LITERAL;
}
