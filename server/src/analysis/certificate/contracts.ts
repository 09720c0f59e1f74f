/** Procedures that are recursive, or too big to inline, are verified once against a contract. */
import type { Call, Procedure } from "../../syntax/tree";
import { lengthVariable, type Variable } from "../../syntax/variables";
import { visitStatements } from "../../syntax/walk";
import { RESULT } from "../analysis";
import type { Claims, Predicate } from "./claims";
import type { Script, Term } from "./script";
import type { SymbolicState } from "./state";

export interface Contract {
  readonly requires: Predicate;
  readonly ensures: Predicate;
}

/** In statements, once every call within is inlined too. */
const LARGEST_INLINED = 2000;
const SIZE_OF_CALL = 10;

export class Contracts {
  /** Grows as calls are met. Each must be verified. */
  readonly used = new Map<Procedure, Contract>();
  /** Calls whose reported state is taken on trust. */
  readonly trusted = new Set<Call>();
  private readonly inlined = new Map<Procedure, boolean>();

  constructor(
    private readonly script: Script,
    private readonly claims: Claims,
  ) {}

  inlines(procedure: Procedure): boolean {
    if (!this.inlined.has(procedure)) this.inlined.set(procedure, this.isSmall(procedure));
    return this.inlined.get(procedure)!;
  }

  of(procedure: Procedure): Contract {
    let contract = this.used.get(procedure);
    if (!contract) {
      const requires = this.claims.precondition(procedure);
      this.used.set(
        procedure,
        (contract = { requires, ensures: this.claims.postcondition(procedure) }),
      );
    }
    return contract;
  }

  /** `passed` holds a term for each integer, and the variable for each array. */
  call(
    call: Call,
    passed: readonly string[],
    state: SymbolicState,
    forgetWrites: () => void,
  ): void {
    const { script, claims } = this;
    const procedure = claims.graph.procedure(call.procedure);
    const { requires, ensures } = this.of(procedure);
    const bound = new Map<Variable, Term>([[RESULT, script.declare(RESULT, "Int")]]);
    procedure.parameters.forEach(({ variable, isArray }, position) => {
      const argument = passed[position];
      bound.set(variable, isArray ? state.get(argument) : argument);
      if (isArray) bound.set(lengthVariable(variable), state.get(lengthVariable(argument)));
    });
    const valueOf = (variable: Variable): Term => bound.get(variable) ?? state.get(variable);
    const title = `Line ${claims.lineOf(call)}: the call meets what ${procedure.name} requires`;
    script.prove(title, state.reached, requires(valueOf));

    const target =
      call.target && ([call.target.variable, state.get(call.target.variable)] as const);
    forgetWrites();
    // The contract speaks of the moment before the result is assigned.
    if (target && !claims.graph.componentOf(procedure).written.includes(target[0]))
      state.set(...target);
    state.assume(ensures(valueOf));
    if (call.target) state.set(call.target.variable, valueOf(RESULT));
    if (!this.hasOwnContext(call, procedure)) return;
    this.trusted.add(call);
    state.assume(claims.afterCall(call)((variable) => state.get(variable)));
  }

  /** A contract joins all calls, so it says less than the analysis knew of one among several. */
  private hasOwnContext(call: Call, callee: Procedure): boolean {
    const { graph, analysis } = this.claims;
    const component = graph.componentOf(callee);
    const entries: Call[] = [];
    for (const caller of [undefined, ...analysis.program.procedures.values()]) {
      if (caller && graph.componentOf(caller) === component) continue;
      visitStatements((caller ?? analysis.program).body, (statement) => {
        if (statement.kind !== "call") return;
        if (graph.componentOf(graph.procedure(statement.procedure)) !== component) return;
        entries.push(statement);
        if (caller && graph.callSiteCount(caller) > 1) entries.push(statement);
      });
    }
    return entries.length > 1 && entries.includes(call);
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
