import type { Statement } from "../syntax/tree";
import type { Variable } from "../syntax/variables";
import type { CallGraph } from "./quick/call-graph";
import { footprintOf } from "./quick/footprint";

/** Variables whose values may be related, as a node of a union-find forest. */
interface Web {
  mergedInto?: Web;
  isTainted: boolean;
}

/**
 * Follows a sequence of statements, some of them spoilt, to tell which variables those can affect.
 * That goes both ways along a dependence: `assume(x > 0)` also tells about what `x` was made from.
 */
export class Taint {
  private readonly webs = new Map<Variable, Web>();
  /** When the sequence is joined midway, all the variables not yet seen may be related. */
  private readonly unseen?: Web;

  constructor(startsMidway: boolean) {
    if (startsMidway) this.unseen = { isTainted: false };
  }

  follow(statement: Statement, graph: CallGraph): void {
    const { overwritten } = footprintOf(statement);
    if (overwritten !== undefined) this.webs.set(overwritten, { isTainted: false });
    this.merge(graph.variablesOf(statement), false);
  }

  spoil(statement: Statement, graph: CallGraph): void {
    this.merge(graph.variablesOf(statement), true);
  }

  isClean(variable: Variable): boolean {
    return !this.webOf(variable)?.isTainted;
  }

  private merge(variables: readonly Variable[], isTainted: boolean): void {
    const merged: Web = { isTainted };
    for (const variable of variables) {
      const web = this.webOf(variable);
      this.webs.set(variable, merged);
      if (!web || web === merged) continue;
      merged.isTainted ||= web.isTainted;
      web.mergedInto = merged;
    }
  }

  private webOf(variable: Variable): Web | undefined {
    let web = this.webs.get(variable) ?? this.unseen;
    while (web?.mergedInto) web = web.mergedInto = web.mergedInto.mergedInto ?? web.mergedInto;
    return web;
  }
}
