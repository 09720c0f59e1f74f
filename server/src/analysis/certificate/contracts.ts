/** Procedures that are recursive, or too big to inline, are verified against a contract. */
import type { Call, Procedure } from "../../syntax/tree";
import { isGlobal, lengthVariable, type Variable } from "../../syntax/variables";
import { visitStatements } from "../../syntax/walk";
import { RESULT } from "../analysis";
import { atEntry, type Claims, type Predicate } from "./claims";
import { and, type Script, type Term } from "./script";
import type { SymbolicState } from "./state";

export interface Contract {
  readonly procedure: Procedure;
  /** The call that the contract is for, with the recursion under it; without one, it is for all. */
  readonly site?: Call;
  readonly requires: Predicate;
  /** Over `RESULT` and the parameters' first values. */
  readonly returns: Predicate;
  /** Over `RESULT`, the last values of all variables, and the globals `atEntry`. */
  readonly leaves: Predicate;
}

/** In statements, once every call within is inlined too. */
const LARGEST_INLINED = 2000;
const SIZE_OF_CALL = 10;

export class Contracts {
  /** Grows as calls are met. Each must be verified. */
  readonly used = new Map<Procedure | Call, Contract>();
  private readonly inlined = new Map<Procedure, boolean>();

  constructor(
    private readonly script: Script,
    private readonly claims: Claims,
  ) {}

  inlines(procedure: Procedure): boolean {
    if (!this.inlined.has(procedure)) this.inlined.set(procedure, this.isSmall(procedure));
    return this.inlined.get(procedure)!;
  }

  of(procedure: Procedure, site?: Call): Contract {
    const { claims, used } = this;
    let contract = used.get(site ?? procedure);
    if (!contract) {
      const requires = claims.precondition(procedure, site);
      const [returns, leaves] = [claims.summary(procedure), claims.exits(procedure, site)];
      used.set(site ?? procedure, (contract = { procedure, site, requires, returns, leaves }));
    }
    return contract;
  }

  /** The contract that serves a call in the body of `within`, or in the main program. */
  forCall(call: Call, within: Contract | undefined): Contract {
    const procedure = this.claims.graph.procedure(call.procedure);
    if (within?.procedure === procedure) return within;
    const { members, isRecursive } = this.claims.graph.componentOf(procedure);
    return this.of(procedure, isRecursive && members.length === 1 ? call : undefined);
  }

  /** `passed` holds a term for each integer, and the variable for each array. */
  apply(
    { procedure, requires, returns, leaves }: Contract,
    call: Call,
    passed: readonly string[],
    state: SymbolicState,
    forgetWrites: () => void,
  ): void {
    const { script, claims } = this;
    const arrays = new Map<Variable, Variable>();
    const locals = new Map<Variable, Term>();
    procedure.parameters.forEach(({ variable, isArray }, position) => {
      const argument = passed[position];
      if (!isArray) locals.set(variable, argument);
      else arrays.set(variable, argument).set(lengthVariable(variable), lengthVariable(argument));
    });
    const valueOf = (variable: Variable): Term => {
      if (isGlobal(variable) || arrays.has(variable))
        return state.get(arrays.get(variable) ?? variable);
      if (!locals.has(variable))
        locals.set(variable, script.declare(variable, claims.sortOf(variable)));
      return locals.get(variable)!;
    };
    const title = `Line ${claims.lineOf(call)}: the call meets what ${procedure.name} requires`;
    script.prove(title, state.reached, requires(valueOf));

    const summary = returns(valueOf);
    for (const variable of claims.graph.writtenBy(procedure.body)) {
      if (variable !== RESULT) locals.delete(variable);
    }
    for (const global of claims.graph.componentOf(procedure).written) {
      locals.set(atEntry(global), state.get(global));
    }
    forgetWrites();
    state.assume(and(summary, leaves(valueOf)));
    if (call.target) state.set(call.target.variable, valueOf(RESULT));
  }

  private isSmall(procedure: Procedure): boolean {
    const { graph } = this.claims;
    if (graph.componentOf(procedure).isRecursive) return false;
    const expansion = [procedure];
    let size = 0;
    for (const { body } of expansion) {
      visitStatements(body, (statement) => {
        size += statement.kind === "call" ? SIZE_OF_CALL : 1;
        const callee = statement.kind === "call" && graph.procedure(statement.procedure);
        if (callee && !graph.componentOf(callee).isRecursive) expansion.push(callee);
      });
      if (size > LARGEST_INLINED) return false;
    }
    return true;
  }
}
