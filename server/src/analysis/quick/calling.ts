/**
 * How stores pass between a call and its procedure. Both sides speak of the globals that the
 * procedure can touch and of one variable for each argument; the answer also speaks of `RESULT`.
 */
import type { StoreDomain } from "../../domains/domain";
import { compare, literal, read } from "../../syntax/build";
import type { Call, ComparisonOp, Parameter, Procedure } from "../../syntax/tree";
import {
  arrayOfLength,
  lengthVariable,
  localVariable,
  type Variable,
} from "../../syntax/variables";
import { variablesOf } from "../../syntax/walk";
import { RESULT } from "../analysis";
import type { CallGraph } from "./call-graph";
import { footprintOf } from "./footprint";
import { joinWith, leaf, NO_JUMPS, type Result } from "./result";
import type { Transfer } from "./transfer";

/** How the calls of a procedure in one context end. */
export interface Summary<S> {
  readonly returned: S;
  readonly halted: S;
  /** Equal for summaries that callers can't tell apart. */
  readonly key: string;
}

export class Calling<S> {
  private readonly domain: StoreDomain<S>;

  constructor(
    private readonly transfer: Transfer<S>,
    private readonly graph: CallGraph,
  ) {
    this.domain = transfer.domain;
  }

  call(
    call: Call,
    before: S,
    summaryFor: (procedure: Procedure, context: S) => Summary<S>,
  ): Result<S> {
    const { domain, transfer } = this;
    const procedure = this.graph.procedure(call.procedure);
    const { after: evaluated, outcomes } = transfer.step(call, before);
    const passing = call.args.reduce((store, argument, index) => {
      const value = argument.kind === "array" ? read(lengthVariable(argument.variable)) : argument;
      return domain.assign(store, argumentVariable(index), value);
    }, evaluated);
    if (domain.isBottom(passing)) return leaf(before, passing, outcomes);

    const context = project(domain, passing, this.interfaceOf(procedure));
    const { returned, halted } = summaryFor(procedure, context);
    const kept = transfer.forget(passing, this.graph.componentOf(procedure).written);
    const temporaries = [RESULT, ...argumentVariables(procedure)];
    let after = domain.meet(kept, returned);
    if (call.target) after = domain.assign(after, call.target.variable, read(RESULT));
    const jumps = domain.isBottom(halted)
      ? NO_JUMPS
      : { halt: transfer.forget(domain.meet(kept, halted), temporaries) };
    return { ...leaf(before, transfer.forget(after, temporaries), outcomes, jumps), context };
  }

  /** The store in which the body starts. */
  enter(procedure: Procedure, context: S): S {
    const bound = procedure.parameters.reduce((store, parameter, index) => {
      const targets = new Set([storeVariable(parameter), entryVariable(procedure, parameter)]);
      for (const target of targets)
        store = this.domain.assign(store, target, read(argumentVariable(index)));
      return store;
    }, context);
    return this.transfer.forget(bound, argumentVariables(procedure));
  }

  leave(procedure: Procedure, body: Result<S>): Summary<S> {
    const { domain } = this;
    const exported = (store: S): S => {
      procedure.parameters.forEach((parameter, index) => {
        store = domain.assign(
          store,
          argumentVariable(index),
          read(entryVariable(procedure, parameter)),
        );
      });
      return project(domain, store, [RESULT, ...this.interfaceOf(procedure)]);
    };
    const returned = exported(joinWith(domain, body.after, body.jumps.return));
    return this.summary(returned, exported(body.jumps.halt ?? domain.bottom));
  }

  summary(returned: S, halted: S): Summary<S> {
    return { returned, halted, key: `${this.domain.key(returned)}|${this.domain.key(halted)}` };
  }

  /** Any arguments and any globals. */
  arbitraryContext(procedure: Procedure): S {
    const lengths = [
      ...argumentVariables(procedure).filter((_, index) => procedure.parameters[index].isArray),
      ...this.graph.componentOf(procedure).globals.filter((v) => arrayOfLength(v) !== undefined),
    ];
    return lengths.reduce((store, length) => this.withSign(store, length, ">="), this.domain.top);
  }

  /** Only the signs of `context`, so that many contexts become one. */
  coarsened(procedure: Procedure, context: S): S {
    return this.interfaceOf(procedure).reduce((store, variable) => {
      const { lower, upper } = this.domain.summarize(context, read(variable)) ?? {};
      if (lower !== undefined && lower >= 0n)
        return this.withSign(store, variable, lower > 0n ? ">" : ">=");
      if (upper !== undefined && upper <= 0n)
        return this.withSign(store, variable, upper < 0n ? "<" : "<=");
      return store;
    }, this.domain.top);
  }

  /** A summary's `returned`, over `RESULT` and the parameters. */
  inTermsOfParameters(procedure: Procedure, returned: S): S {
    const parameters = procedure.parameters.map(storeVariable);
    return project(this.domain, this.enter(procedure, returned), [RESULT, ...parameters]);
  }

  private interfaceOf(procedure: Procedure): Variable[] {
    return [...argumentVariables(procedure), ...this.graph.componentOf(procedure).globals];
  }

  private withSign(store: S, variable: Variable, op: ComparisonOp): S {
    return this.domain.assume(store, compare(op, read(variable), literal(0n)));
  }
}

/** What `store` says of `variables` alone. */
function project<S>(domain: StoreDomain<S>, store: S, variables: readonly Variable[]): S {
  if (domain.isBottom(store)) return store;
  let part = domain.focus(store, variables);
  const relatives = new Set<Variable>();
  for (const fact of domain.facts(part)) variablesOf(fact, relatives);
  for (const variable of variables) relatives.delete(variable);
  for (const relative of relatives) part = domain.forget(part, relative);
  return part;
}

function argumentVariable(index: number): Variable {
  return localVariable("argument", `#${index}`);
}

function argumentVariables(procedure: Procedure): Variable[] {
  return procedure.parameters.map((_, index) => argumentVariable(index));
}

function storeVariable(parameter: Parameter): Variable {
  return parameter.isArray ? lengthVariable(parameter.variable) : parameter.variable;
}

/** Holds the parameter's first value: the parameter itself, unless the body changes it. */
function entryVariable(procedure: Procedure, parameter: Parameter): Variable {
  const variable = storeVariable(parameter);
  const changes = footprintOf(procedure.body).written.includes(variable);
  return changes ? localVariable(parameter.variable, "entry") : variable;
}
