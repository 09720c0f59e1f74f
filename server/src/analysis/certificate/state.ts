import { arrayOfLength, lengthVariable, type Variable } from "../../syntax/variables";
import { and, apply, or, type Script, type Sort, type Term } from "./script";

/** What all the states within one procedure body, or the main program, have in common. */
export interface Context {
  readonly script: Script;
  readonly sortOf: (variable: Variable) => Sort;
  /** The value of a variable that nothing has assigned. */
  readonly initialValue: (variable: Variable) => Term;
}

/** The runs at one program point: when they get there, and their variables as terms. */
export class SymbolicState {
  constructor(
    readonly context: Context,
    public reached: Term = "true",
    private readonly values = new Map<Variable, Term>(),
    /** The array that each array parameter of an inlined call stands for. */
    private readonly aliases = new Map<Variable, Variable>(),
  ) {}

  /** No run may be in two of `states`. */
  static merge([first, ...rest]: readonly SymbolicState[]): SymbolicState {
    const live = [first, ...rest].filter(({ reached }) => reached !== "false");
    if (live.length <= 1) return live[0] ?? first;
    const merged = live[0].copy();
    const { script } = merged.context;
    merged.reached = script.define("reached", "Bool", or(...live.map(({ reached }) => reached)));
    for (const variable of new Set(live.flatMap(({ values }) => [...values.keys()]))) {
      const choice = live.slice(1).reduce((others, state) => {
        const own = state.stored(variable);
        return own === others ? own : apply("ite", state.reached, own, others);
      }, live[0].stored(variable));
      merged.store(variable, choice);
    }
    return merged;
  }

  copy(): SymbolicState {
    return new SymbolicState(
      this.context,
      this.reached,
      new Map(this.values),
      new Map(this.aliases),
    );
  }

  get(variable: Variable): Term {
    return this.stored(this.resolve(variable));
  }

  set(variable: Variable, value: Term): void {
    this.store(this.resolve(variable), value);
  }

  alias(parameter: Variable, array: Variable): void {
    this.aliases.set(parameter, this.resolve(array));
  }

  /** Gives each variable an arbitrary value. */
  forget(variables: Iterable<Variable>): void {
    const { script, sortOf } = this.context;
    for (const variable of variables)
      this.set(variable, script.declare(variable, sortOf(variable)));
  }

  assume(condition: Term): this {
    this.reached = this.context.script.define("reached", "Bool", and(this.reached, condition));
    return this;
  }

  resolve(variable: Variable): Variable {
    const array = arrayOfLength(variable);
    if (array !== undefined) return lengthVariable(this.resolve(array));
    return this.aliases.get(variable) ?? variable;
  }

  private stored(variable: Variable): Term {
    return this.values.get(variable) ?? this.context.initialValue(variable);
  }

  private store(variable: Variable, value: Term): void {
    const { script, sortOf } = this.context;
    this.values.set(variable, script.define(variable, sortOf(variable), value));
  }
}
