/**
 * After some calls the analysis knows more than it reports of the procedure: it told contexts
 * apart, or related a variable to its value at entry. The certificate assumes that, and says so.
 */
import type { Call, Procedure, Statement } from "../../syntax/tree";
import { isGlobal, type Variable } from "../../syntax/variables";
import { visitStatements } from "../../syntax/walk";
import { footprintOf, ownReads } from "../quick/footprint";
import type { Claims } from "./claims";
import type { SymbolicState } from "./state";

export class Trust {
  /** With a call once for each time that it was met. */
  readonly calls: Call[] = [];
  private readonly entries = new Map<Procedure, Call[]>();

  constructor(private readonly claims: Claims) {
    const { graph, analysis } = claims;
    for (const caller of [undefined, ...analysis.program.procedures.values()]) {
      visitStatements((caller ?? analysis.program).body, (call) => {
        if (call.kind !== "call") return;
        const { members } = graph.componentOf(graph.procedure(call.procedure));
        if (caller && members.includes(caller)) return;
        const times = caller && graph.callSiteCount(caller) > 1 ? [call, call] : [call];
        this.entries.set(members[0], [...(this.entries.get(members[0]) ?? []), ...times]);
      });
    }
  }

  /** `site` is the call of the procedure that holds `call`. */
  assumeStateAfter(call: Call, site: Call | undefined, state: SymbolicState): void {
    this.calls.push(call);
    state.assume(this.claims.afterCall(call, site)((variable) => state.get(variable)));
  }

  /** Whether a loop of the procedure forgets a value that came from the caller. */
  outdoesInlining(procedure: Procedure): boolean {
    const written: Variable[] = [];
    visitStatements(procedure.body, (statement) => {
      if (statement.kind === "while") written.push(...this.claims.graph.writtenBy(statement));
    });
    return written.some((variable) => this.isRelatedToEntry(variable, procedure));
  }

  outdoesContract(call: Call, procedure: Procedure): boolean {
    const { members, written } = this.claims.graph.componentOf(procedure);
    const entries = this.entries.get(members[0]) ?? [];
    if (entries.length > 1 && entries.includes(call)) return true;
    return members.some((member) => written.some((it) => this.isRelatedToEntry(it, member)));
  }

  private isRelatedToEntry(variable: Variable, procedure: Procedure): boolean {
    const { analysis, graph } = this.claims;
    const isRelational = analysis.options.domain === "auto" || !analysis.domain.valueDomain;
    const isInput =
      isGlobal(variable) || procedure.parameters.some((it) => it.variable === variable);
    if (!isRelational || !isInput || this.claims.sortOf(variable) !== "Int") return false;
    const uses = (statement: Statement): boolean =>
      footprintOf(statement).variables.includes(variable) ||
      graph
        .calleesOf(statement)
        .map((callee) => graph.componentOf(callee))
        .some(({ members, globals }) => !members.includes(procedure) && globals.includes(variable));
    let first: Statement | undefined = procedure.body;
    while (first?.kind === "block") first = first.statements.find(uses);
    return first !== undefined && !overwrites(first, variable);
  }
}

function overwrites(statement: Statement, variable: Variable): boolean {
  const assigns = statement.kind === "assign" || statement.kind === "call";
  return assigns && statement.target?.variable === variable && !ownReads(statement).has(variable);
}
