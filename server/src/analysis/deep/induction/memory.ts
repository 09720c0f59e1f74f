/** What changes when a run writes: which names share an array, and which facts go stale. */
import { relation } from "../../../solver/formula";
import type { Polynomial } from "../../../solver/polynomial";
import type { Statement } from "../../../syntax/tree";
import { arrayOfLength, isGlobal, lengthVariable, type Variable } from "../../../syntax/variables";
import { localsOf, mentions, variablesOf, visitStatements } from "../../../syntax/walk";
import { footprintOf } from "../../quick/footprint";
import type { Effects } from "../effects";
import type { Region } from "../region";
import type { Frame } from "./frame";
import { assuming, withCells, withValue, valueIn, type SymbolicState } from "./state";
import type { Cells, Terms } from "./terms";

export class Memory {
  /** All that the region, its entry and its procedures name. */
  readonly variables = new Set<Variable>();
  readonly arrays = new Set<Variable>();
  /** Array parameters of the procedure that the region lies in. Each may be any other array. */
  private readonly borrowed: ReadonlySet<Variable>;

  constructor(
    private readonly terms: Terms,
    private readonly effects: Effects,
    { statements, procedures, entry }: Region,
  ) {
    for (const statement of [...statements, ...[...procedures.values()].map(({ body }) => body)]) {
      for (const variable of footprintOf(statement).variables) this.variables.add(variable);
    }
    for (const { variable, isArray } of [...procedures.values()].flatMap((it) => it.parameters)) {
      this.variables.add(variable);
      if (isArray) this.variables.add(lengthVariable(variable));
    }
    for (const fact of entry) variablesOf(fact, this.variables);
    for (const array of [...this.variables].flatMap((it) => arrayOfLength(it) ?? [])) {
      this.arrays.add(array);
      this.variables.add(array);
    }
    const declared = new Set(statements.flatMap(localsOf));
    for (let scope = statements[0]?.scope; scope; scope = scope.outer) {
      declared.delete(scope.variable);
    }
    const own = new Set(statements.flatMap((statement) => footprintOf(statement).variables));
    const isBorrowed = (array: Variable): boolean => !isGlobal(array) && !declared.has(array);
    for (const fact of entry) variablesOf(fact, own);
    this.borrowed = new Set([...this.arrays].filter((it) => own.has(it) && isBorrowed(it)));
  }

  start(): SymbolicState {
    const arrays = new Map([...this.arrays].map((array) => [array, arbitraryCells()]));
    const state: SymbolicState = { values: new Map(), arrays, path: undefined, facts: [] };
    return [...this.arrays].map(lengthVariable).reduce(withNaturalLength, state);
  }

  /** What the statement may change. An array that was passed goes by its first name. */
  writtenBy(statement: Statement, frame: Frame): Set<Variable> {
    const { written, procedures } = this.effects.of(statement);
    const bodies = [statement, ...[...procedures].map(({ body }) => body)];
    const isOnlyPassed = (it: Variable): boolean => this.arrays.has(it) && !bodies.some(fillsArray);
    const changed = [...written].filter((it) => !isOnlyPassed(it)).map(frame.resolve);
    return new Set(changed.flatMap((variable) => [variable, ...this.aliasesOf(variable)]));
  }

  forget(state: SymbolicState, variables: ReadonlySet<Variable>, frame: Frame): SymbolicState {
    const [values, arrays] = [new Map(state.values), new Map(state.arrays)];
    for (const variable of variables) {
      values.set(variable, this.terms.fresh());
      if (this.arrays.has(variable)) arrays.set(variable, arbitraryCells());
    }
    const lengths = [...variables].filter((variable) => arrayOfLength(variable) !== undefined);
    const forgotten = withoutFactsOn({ ...state, values, arrays }, variables, frame);
    return lengths.reduce(withNaturalLength, forgotten);
  }

  assign(state: SymbolicState, target: Variable, value: Polynomial, frame: Frame): SymbolicState {
    return withoutFactsOn(withValue(state, target, value), new Set([target]), frame);
  }

  write(
    state: SymbolicState,
    target: { array: Variable; index: Polynomial },
    value: Polynomial,
    frame: Frame,
  ): SymbolicState {
    const array = frame.resolve(target.array);
    const written = (before: Cells): Cells => ({
      kind: "written",
      before,
      index: target.index,
      value,
    });
    const aliases = this.aliasesOf(array);
    for (const alias of aliases) {
      const [test, no] = [relation(">", this.terms.fresh(), 0n), state.arrays.get(alias)!];
      state = withCells(state, alias, { kind: "either", test, yes: written(no), no });
    }
    state = withCells(state, array, written(state.arrays.get(array)!));
    return withoutFactsOn(state, new Set([array, ...aliases]), frame);
  }

  private aliasesOf(array: Variable): Variable[] {
    if (this.borrowed.size === 0 || !this.arrays.has(array)) return [];
    if (!this.borrowed.has(array)) return isGlobal(array) ? [...this.borrowed] : [];
    return [...this.arrays].filter((it) => it !== array && (isGlobal(it) || this.borrowed.has(it)));
  }
}

function arbitraryCells(): Cells {
  return { kind: "arbitrary" };
}

function withNaturalLength(state: SymbolicState, length: Variable): SymbolicState {
  return assuming(state, relation(">=", valueIn(state, length), 0n))!;
}

function withoutFactsOn(
  state: SymbolicState,
  changed: ReadonlySet<Variable>,
  frame: Frame,
): SymbolicState {
  const isChanged = (variable: Variable): boolean => changed.has(frame.resolve(variable));
  return { ...state, facts: state.facts.filter((fact) => !mentions(fact, isChanged)) };
}

function fillsArray(statement: Statement): boolean {
  let found = false;
  visitStatements(statement, ({ kind }) => {
    found ||= kind === "assignCell" || kind === "declareArray" || kind === "broken";
  });
  return found;
}
