/**
 * What a finished version knew of the code that the edits since can't have affected. It fills the
 * time until the deep tier has caught up, and no final result rests on it.
 */
import type { CheckId } from "../../syntax/checks";
import type { Condition, Procedure, Statement } from "../../syntax/tree";
import { isGlobal, type Variable } from "../../syntax/variables";
import { variablesOf } from "../../syntax/walk";
import { footprintOf } from "../quick/footprint";
import { commonPrefix } from "../quick/main-run";
import type { QuickTier } from "../quick/quick-tier";
import { isFalse } from "../state";
import { Taint } from "../taint";
import type { Point } from "./proofs";
import type { Outcome } from "./region";

export interface Settled {
  readonly quick: QuickTier<unknown>;
  facts(point: Point): readonly Condition[];
  outcome(check: CheckId): Outcome;
  discovery(check: CheckId): { readonly outcome: Outcome | "refuted" } | undefined;
}

/** How many statements of the main program, on either side of an edit, are followed. */
const REACH = 100;

/** A statement of the finished version, and the variables that mean there what they mean here. */
interface Twin {
  readonly statement: Statement;
  readonly isClean: (variable: Variable) => boolean;
}

export class CarryOver {
  private readonly before: readonly Statement[];
  private readonly now: readonly Statement[];
  /** The procedures that were edited, and those that call them. */
  private readonly changed: ReadonlySet<Procedure>;
  /** Finding one is costly, and a viewport asks for the same few many times. */
  private readonly twins = new Map<Statement, Twin | undefined>();
  /** How many statements at each end of the main program are as they were. */
  private readonly prefix: number;
  private readonly suffix: number;

  constructor(
    private readonly settled: Settled,
    private readonly quick: QuickTier<unknown>,
  ) {
    const before = (this.before = settled.quick.program.body.statements);
    const now = (this.now = quick.program.body.statements);
    const procedures = [...quick.program.procedures.values()];
    this.changed = quick.graph.reaching(
      procedures.filter((own) => this.earlier(own)?.content !== own.content),
    );
    const unchanged = commonPrefix(before, now);
    const caller =
      this.changed.size > 0 ? now.findIndex((own) => this.calls(own, this.changed)) : -1;
    this.prefix = caller < 0 ? unchanged : Math.min(unchanged, caller);
    this.suffix = commonPrefix(
      before.slice(this.prefix).reverse(),
      now.slice(this.prefix).reverse(),
    );
  }

  /** Undefined where the edit may matter. */
  facts([statement, moment]: Point): readonly Condition[] | undefined {
    const twin = this.twinOf(statement);
    const facts = twin && this.settled.facts([twin.statement, moment]);
    if (!facts || facts.some(isFalse)) return undefined;
    return facts.filter((fact) => [...variablesOf(fact)].every(twin.isClean));
  }

  isSafe({ statement, index }: CheckId): boolean {
    const twin = this.twinOf(statement);
    if (!twin) return false;
    const check = { statement: twin.statement, index };
    return (
      this.settled.outcome(check) === "safe" || this.settled.discovery(check)?.outcome === "safe"
    );
  }

  private twinOf(statement: Statement): Twin | undefined {
    const { outline, program } = this.quick;
    if (statement === program.body) return undefined;
    const { procedure } = outline.positionOf(statement);
    const root = procedure?.body ?? outline.ancestry(statement).at(-2)!;
    if (!this.twins.has(root)) {
      this.twins.set(
        root,
        procedure ? this.twinOfBody(procedure) : this.twinAt(outline.positionOf(root).index),
      );
    }
    const twin = this.twins.get(root);
    return twin && { ...twin, statement: outline.counterpart(statement, root, twin.statement) };
  }

  /** A procedure is unaffected when all the statements that lead to it are. */
  private twinOfBody(procedure: Procedure): Twin | undefined {
    const { graph } = this.quick;
    const leading = graph.reaching([procedure]);
    if (graph.openProcedures().some((open) => leading.has(open))) return undefined;
    const isAffected = (own: Statement, index: number): boolean =>
      this.calls(own, leading) && !this.twinAt(index);
    if (this.changed.has(procedure) || this.now.some(isAffected)) return undefined;
    const { globals } = graph.componentOf(procedure);
    const isClean = (variable: Variable): boolean =>
      !isGlobal(variable) || globals.includes(variable);
    return { statement: this.earlier(procedure)!.body, isClean };
  }

  /** For a statement of the main program. */
  private twinAt(index: number): Twin | undefined {
    const { before, now, prefix } = this;
    if (index < prefix) return { statement: before[index], isClean: () => true };
    if (index > prefix + REACH || this.isEdited(index)) return undefined;
    const taint = this.taintAfter(index);
    const isClean = (variable: Variable): boolean => taint.isClean(variable);
    if (!this.quick.graph.variablesOf(now[index]).every(isClean)) return undefined;
    return { statement: before[index - now.length + before.length], isClean };
  }

  private taintAfter(last: number): Taint {
    const { before, now, prefix, suffix } = this;
    const [graph, oldGraph] = [this.quick.graph, this.settled.quick.graph];
    const taint = new Taint(prefix > REACH);
    for (const kept of now.slice(Math.max(0, prefix - REACH), prefix)) taint.follow(kept, graph);
    for (const gone of before.slice(prefix, before.length - suffix)) taint.spoil(gone, oldGraph);
    for (let index = prefix; index <= last; index++) {
      if (!this.isEdited(index)) taint.follow(now[index], graph);
      else for (const own of [graph, oldGraph]) taint.spoil(now[index], own);
    }
    return taint;
  }

  /** For a statement past the prefix. */
  private isEdited(index: number): boolean {
    return index < this.now.length - this.suffix || this.calls(this.now[index], this.changed);
  }

  private calls(statement: Statement, procedures: ReadonlySet<Procedure>): boolean {
    const { callees } = footprintOf(statement);
    return callees.some((name) => procedures.has(this.quick.graph.procedure(name)));
  }

  private earlier({ name }: Procedure): Procedure | undefined {
    return this.settled.quick.program.procedures.get(name);
  }
}
