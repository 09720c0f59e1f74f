/** The analysis's store domain as a monotone framework, with the interpreter's transfer functions. */
import { RESULT, type Analysis, type Moment } from "../analysis/analysis";
import { withLength } from "../analysis/quick/footprint";
import { Transfer } from "../analysis/quick/transfer";
import type { StoreDomain } from "../domains/domain";
import type { Condition, Statement } from "../syntax/tree";
import { isGlobal, isVisible, lengthVariable, type Variable } from "../syntax/variables";
import { definedBy, type Flow } from "./flow";
import { localsIn, scopeAt, type Edge, type Node } from "./graph";
import type { Framework } from "./solver";

type Store = unknown;

/**
 * The graph has no edges between procedures. What a procedure starts with, and what a call gives
 * back, is taken from the analysis itself.
 */
export class StoreFramework implements Framework<Store> {
  readonly direction = "forward";
  readonly bottom: Store;
  private readonly domain: StoreDomain<Store>;
  private readonly transfers: Transfer<Store>;

  /** Only `variables` are tracked from outside, and shown. */
  constructor(
    private readonly analysis: Analysis,
    private readonly flow: Flow,
    private readonly variables: readonly Variable[],
  ) {
    this.domain = analysis.domain;
    this.bottom = this.domain.bottom;
    this.transfers = new Transfer(this.domain, analysis.options);
  }

  join(a: Store, b: Store): Store {
    return this.domain.join(a, b);
  }

  equal(a: Store, b: Store): boolean {
    return a === b || (this.domain.leq(a, b) && this.domain.leq(b, a));
  }

  initial({ isEntry, procedure }: Node): Store {
    if (!isEntry) return this.bottom;
    if (procedure) return this.refine(this.domain.top, procedure.body, "before");
    return this.transfers.initial(
      this.variables.filter((v) => isGlobal(v) && !this.flow.arrays.has(v)),
    );
  }

  transfer(node: Node, store: Store, edge: Edge): Store {
    if (!node.statement || this.domain.isBottom(store)) return this.bottom;
    const after = this.execute(node, node.statement, store, edge);
    return this.transfers.forget(after, this.endingAlong(edge).flatMap(withLength));
  }

  /** What the analysis has found at a node. */
  analysed({ statement }: Node): Store {
    if (!statement) return this.bottom;
    return this.refine(this.domain.top, statement, statement.kind === "while" ? "head" : "before");
  }

  /** The integers that a state at the node speaks of. An array is there by its length. */
  trackedAt(node: Node): Variable[] {
    const tracked = this.variables
      .filter((variable) => isVisible(scopeAt(node), variable))
      .map((variable) => (this.flow.arrays.has(variable) ? lengthVariable(variable) : variable));
    const returnsValue = node.incoming.some(
      ({ from }) => from.statement?.kind === "return" && from.statement.value,
    );
    return returnsValue ? [...tracked, RESULT] : tracked;
  }

  factsAt(node: Node, store: Store): readonly Condition[] {
    return this.domain.facts(store, new Set(this.trackedAt(node)));
  }

  private execute(node: Node, statement: Statement, store: Store, { when }: Edge): Store {
    if (statement.kind === "if" || statement.kind === "while") {
      return this.transfers.test(statement, store)[when === false ? "whenFalse" : "whenTrue"];
    }
    const { after } = this.transfers.step(statement, store);
    if (statement.kind !== "call" && statement.kind !== "broken") return after;
    const forgotten = this.transfers.forget(after, this.flow.effectOf(node).writes);
    return statement.kind === "call" ? this.refine(forgotten, statement, "after") : forgotten;
  }

  private refine(store: Store, statement: Statement, moment: Moment): Store {
    const state = this.analysis.stateAt(statement, moment);
    if (!state.isReachable) return this.bottom;
    const facts = state.facts(new Set(this.variables.flatMap(withLength)));
    return facts.reduce((known, fact) => this.domain.assume(known, fact), store);
  }

  /** The locals of the blocks that the edge leaves. */
  private endingAlong({ from, to }: Edge): Variable[] {
    const held = [...localsIn(scopeAt(from)), ...definedBy(this.flow.effectOf(from))];
    const remaining = new Set(localsIn(scopeAt(to)));
    return held.filter((variable) => !isGlobal(variable) && !remaining.has(variable));
  }
}
