import type { Procedure, Statement } from "../../syntax/tree";
import { isGlobal, type Variable } from "../../syntax/variables";
import { footprintOf } from "../quick/footprint";

/** What a statement can do, with all that it calls. */
export interface Effect {
  readonly procedures: ReadonlySet<Procedure>;
  /** Read or written. Of the callees' variables, only the globals count. */
  readonly variables: ReadonlySet<Variable>;
  readonly written: ReadonlySet<Variable>;
}

export class Effects {
  private readonly known = new Map<Statement, Effect>();

  constructor(private readonly procedures: ReadonlyMap<string, Procedure>) {}

  of(statement: Statement): Effect {
    let effect = this.known.get(statement);
    if (!effect) this.known.set(statement, (effect = this.gather(statement)));
    return effect;
  }

  private gather(statement: Statement): Effect {
    const own = footprintOf(statement);
    const [variables, written] = [new Set(own.variables), new Set(own.written)];
    const procedures = new Set(this.named(own.callees));
    for (const { body } of procedures) {
      const called = footprintOf(body);
      for (const variable of called.variables) if (isGlobal(variable)) variables.add(variable);
      for (const variable of called.written) if (isGlobal(variable)) written.add(variable);
      for (const callee of this.named(called.callees)) procedures.add(callee);
    }
    return { procedures, variables, written };
  }

  private named(names: readonly string[]): Procedure[] {
    return names.flatMap((name) => this.procedures.get(name) ?? []);
  }
}
