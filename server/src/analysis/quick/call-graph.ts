/** Who calls whom in one version of a program, and what each call can touch. */
import type { Procedure, Program, Statement } from "../../syntax/tree";
import { isGlobal, type Variable } from "../../syntax/variables";
import { visitStatements } from "../../syntax/walk";
import { stronglyConnected } from "./components";
import { footprintOf } from "./footprint";

/** Procedures that all reach each other; without recursion, just one. */
export interface Component {
  readonly members: readonly Procedure[];
  readonly isRecursive: boolean;
  /** The globals that a call can read or write, sorted, and those that it can write. */
  readonly globals: readonly Variable[];
  readonly written: readonly Variable[];
  /** Equal for components with the same `globals` and `written`. */
  readonly signature: string;
}

export class CallGraph {
  private readonly components = new Map<Procedure, Component>();
  private readonly callers = new Map<Procedure, Procedure[]>();
  private open?: readonly Procedure[];
  private readonly callSites = new Map<string, number>();
  private readonly namedInBrokenText = new Set<string>();

  constructor(readonly program: Program) {
    if (program.procedures.size === 0) return;
    const procedures = [...program.procedures.values()];
    const calleesOf = ({ body }: Procedure): Procedure[] => this.calleesOf(body);
    for (const procedure of procedures) this.callers.set(procedure, []);
    for (const caller of procedures) {
      for (const callee of calleesOf(caller)) this.callersOf(callee).push(caller);
    }
    for (const members of stronglyConnected(procedures, calleesOf, (own) => this.callersOf(own))) {
      const component = this.describe(members);
      for (const member of members) this.components.set(member, component);
    }
    for (const { body } of [program, ...procedures]) this.countCalls(body);
  }

  procedure(name: string): Procedure {
    return this.program.procedures.get(name)!;
  }

  componentOf(procedure: Procedure): Component {
    return this.components.get(procedure)!;
  }

  callSiteCount(procedure: Procedure): number {
    return this.callSites.get(procedure.name) ?? 0;
  }

  /** The procedures that the statement itself calls, or may call from broken text. */
  calleesOf(statement: Statement): Procedure[] {
    return footprintOf(statement).callees.flatMap(
      (name) => this.program.procedures.get(name) ?? [],
    );
  }

  /** All that the statement and its calls can read or write. */
  variablesOf(statement: Statement): readonly Variable[] {
    return this.withCalls(statement, footprintOf(statement).variables, "globals");
  }

  writtenBy(statement: Statement): readonly Variable[] {
    return this.withCalls(statement, footprintOf(statement).written, "written");
  }

  /** The procedures that a call of any of `roots` can run, with the roots. */
  reachableFrom(roots: readonly Procedure[]): Set<Procedure> {
    const found = new Set(roots);
    for (const { body } of found) for (const callee of this.calleesOf(body)) found.add(callee);
    return found;
  }

  /** The procedures whose calls can run one of `targets`, with the targets. */
  reaching(targets: readonly Procedure[]): Set<Procedure> {
    const found = new Set(targets);
    for (const callee of found) for (const caller of this.callersOf(callee)) found.add(caller);
    return found;
  }

  /** Those that nothing else calls, and those that broken text may call with anything. */
  openProcedures(): readonly Procedure[] {
    return (this.open ??= [...this.program.procedures.values()].filter(this.opennessTest()));
  }

  private opennessTest(): (procedure: Procedure) => boolean {
    const called = new Set(this.calleesOf(this.program.body).map((own) => this.componentOf(own)));
    for (const [callee, callers] of this.callers) {
      const component = this.componentOf(callee);
      if (callers.some((caller) => this.componentOf(caller) !== component)) called.add(component);
    }
    return (own) => !called.has(this.componentOf(own)) || this.namedInBrokenText.has(own.name);
  }

  private callersOf(procedure: Procedure): Procedure[] {
    return this.callers.get(procedure)!;
  }

  private withCalls(
    statement: Statement,
    own: readonly Variable[],
    part: "globals" | "written",
  ): readonly Variable[] {
    if (footprintOf(statement).callees.length === 0) return own;
    const called = this.calleesOf(statement).flatMap((callee) => this.componentOf(callee)[part]);
    return [...new Set([...own, ...called])];
  }

  private describe(members: readonly Procedure[]): Component {
    const callees = members.flatMap(({ body }) => this.calleesOf(body));
    const below = callees.flatMap((callee) => this.components.get(callee) ?? []);
    const own = members.map(({ body }) => footprintOf(body));
    const globals = sortedGlobals([...own.map((f) => f.variables), ...below.map((c) => c.globals)]);
    const written = sortedGlobals([...own, ...below].map((part) => part.written));
    const isRecursive = below.length < callees.length;
    return {
      members,
      isRecursive,
      globals,
      written,
      signature: `${globals.join()}/${written.join()}`,
    };
  }

  private countCalls(body: Statement): void {
    visitStatements(body, (statement) => {
      if (statement.kind === "call") {
        this.callSites.set(statement.procedure, (this.callSites.get(statement.procedure) ?? 0) + 1);
      } else if (statement.kind === "broken") {
        for (const { variable } of statement.names) this.namedInBrokenText.add(variable);
      }
    });
  }
}

function sortedGlobals(lists: readonly (readonly Variable[])[]): Variable[] {
  return [...new Set(lists.flat())].filter(isGlobal).sort();
}
