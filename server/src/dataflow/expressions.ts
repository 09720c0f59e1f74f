/** The non-trivial expressions of a program: the items of available and very busy expressions. */
import type { Task } from "../semantics/task";
import { printExpression } from "../syntax/print";
import type { Expression, Statement } from "../syntax/tree";
import type { Variable } from "../syntax/variables";
import { formulasOf, partsOf, variablesOf, type Formula } from "../syntax/walk";
import { SetsByKey, Universe, type BitSet } from "./bitset";
import { forEachNode, type Flow } from "./flow";
import type { Node } from "./graph";

export class Expressions {
  readonly universe = new Universe<Expression>();
  /** What a node evaluates on every run: `&&` and `||` may skip their right side. */
  readonly computedBy = new SetsByKey<Node>();
  private readonly byVariable = new SetsByKey<Variable>();
  private readonly byText = new SetsByKey<string>();

  private constructor(private readonly flow: Flow) {}

  static *of(flow: Flow): Task<Expressions> {
    const expressions = new Expressions(flow);
    yield* forEachNode(flow, (node) => {
      for (const formula of evaluatedBy(node.statement)) expressions.collect(formula, node);
    });
    return expressions;
  }

  /** Those whose value the node may change. */
  spoiledBy(node: Node): BitSet {
    return this.byVariable.unionOf(this.flow.effectOf(node).writes);
  }

  print(set: BitSet): string[] {
    return [...new Set(this.universe.itemsOf(set).map((item) => printExpression(item)))].sort();
  }

  /** `node` is undefined where the evaluation may be skipped. Tells whether there is no `rand`. */
  private collect(formula: Formula, node: Node | undefined): boolean {
    const parts = formula.kind === "quantified" ? [formula.low, formula.high] : partsOf(formula);
    let isRepeatable = formula.kind !== "random";
    for (const [index, part] of parts.entries()) {
      const maySkip = formula.kind === "logical" && index > 0;
      if (!this.collect(part, maySkip ? undefined : node)) isRepeatable = false;
    }
    const { kind } = formula;
    if (isRepeatable && (kind === "arithmetic" || kind === "negation" || kind === "cell")) {
      const set = this.intern(formula);
      if (node) this.computedBy.add(node, set);
    }
    return isRepeatable;
  }

  private intern(expression: Expression): BitSet {
    const variables = variablesOf(expression);
    // The text alone would confuse a variable with one that it hides.
    const key = [printExpression(expression), ...variables].join(",");
    if (!this.byText.get(key)) {
      const set = this.universe.add(expression);
      this.byText.add(key, set);
      for (const variable of variables) this.byVariable.add(variable, set);
    }
    return this.byText.get(key);
  }
}

function evaluatedBy(statement: Statement | undefined): readonly Formula[] {
  if (statement?.kind === "assignCell") return [statement.target.index, statement.value];
  return statement ? formulasOf(statement) : [];
}
