/** The abstract interpreter. It follows the syntax: a statement maps a store to a store. */
import type { StoreDomain } from "../../domains/domain";
import type { Block, If, Procedure, Statement, While } from "../../syntax/tree";
import type { CallGraph } from "./call-graph";
import { Calling, type Summary } from "./calling";
import { footprintOf, withLength } from "./footprint";
import { isTall, Nest } from "./loops";
import type { Memo } from "./memo";
import { Procedures } from "./procedures";
import {
  joinJumps,
  leaf,
  mapJumps,
  NO_JUMPS,
  NONE,
  reframe,
  type Jumps,
  type Result,
} from "./result";
import type { Transfer } from "./transfer";

/** Inside a smaller block, running a statement again costs less than remembering it. */
const MIN_SIZE_REMEMBERED = 16;

/** A result, which stays valid while the calls made for it get the same answers. */
export interface Remembered<S> {
  readonly result: Result<S>;
  readonly calls: readonly CallMade<S>[];
}

interface CallMade<S> {
  readonly name: string;
  readonly context: S;
  readonly summaryKey: string;
}

/** Serves one version of a program. Only the memo outlives it. */
export class Interpreter<S> {
  readonly calling: Calling<S>;
  readonly procedures: Procedures<S>;
  /** The statements that were run rather than reused: the measure of an edit's work. */
  readonly analysed = new Set<Statement>();
  private readonly domain: StoreDomain<S>;
  private calls: CallMade<S>[] = [];

  constructor(
    private readonly transfer: Transfer<S>,
    private readonly graph: CallGraph,
    private readonly memo: Memo<Remembered<S>>,
  ) {
    this.domain = transfer.domain;
    this.calling = new Calling(transfer, graph);
    this.procedures = new Procedures(transfer, graph, this.calling, (body, before) =>
      this.runBody(body, before),
    );
  }

  /** `earlier` is what the same content gave at the same place of the previous version. */
  runAtTop(statement: Statement, before: S, earlier?: Result<S>): Result<S> {
    const fits = earlier?.before === before;
    if (fits && footprintOf(statement).callees.length === 0) return earlier;
    const result = this.runFocused(statement, before, true);
    // Handing on the very same store lets the next statement take the short cut above.
    return fits && result.focus!.inner === earlier.focus!.inner ? earlier : result;
  }

  private runBody(body: Block, before: S): Result<S> {
    const callersCalls = this.calls;
    this.calls = [];
    try {
      return this.reuse(body, before);
    } finally {
      this.calls = callersCalls;
    }
  }

  private run(statement: Statement, before: S, nest?: Nest<S>): Result<S> {
    const { domain } = this;
    if (domain.isBottom(before)) return leaf(before, before);
    if (statement.kind === "block") return this.runBlock(statement, before, nest);
    this.analysed.add(statement);
    switch (statement.kind) {
      case "if":
        return this.runIf(statement, before, nest);
      case "while":
        return this.runLoop(statement, before, nest);
      case "call":
        return this.calling.call(statement, before, (callee, context) =>
          this.summaryFor(callee, context),
        );
      case "broken": {
        const after = this.transfer.forget(before, this.graph.writtenBy(statement));
        if (!statement.mayJump) return leaf(before, after, NONE);
        return leaf(before, after, NONE, { break: after, continue: after, return: after });
      }
      case "break":
      case "continue":
      case "halt":
      case "return": {
        const { after, outcomes } = this.transfer.step(statement, before);
        return leaf(before, domain.bottom, outcomes, { [statement.kind]: after });
      }
      default: {
        const { after, outcomes } = this.transfer.step(statement, before);
        return leaf(before, after, outcomes);
      }
    }
  }

  private runBlock(block: Block, before: S, nest?: Nest<S>): Result<S> {
    const { domain } = this;
    const remembers = footprintOf(block).size >= MIN_SIZE_REMEMBERED;
    const groups = this.memo.groups.of(block);
    const parts: Result<S>[] = [];
    let after = before;
    let jumps: Jumps<S> = NO_JUMPS;
    for (const statement of groups ?? block.statements) {
      if (domain.isBottom(after)) break;
      // Loops always run on their own part of the store, so that their cost follows their size.
      const runsApart =
        (remembers || statement.kind === "while") && !this.belongsTo(nest, statement);
      const part = runsApart
        ? this.runFocused(statement, after, remembers)
        : this.run(statement, after, nest);
      parts.push(part);
      after = part.after;
      jumps = joinJumps(domain, jumps, part.jumps);
    }
    if (block.locals.length > 0) {
      const leave = (store: S): S => this.transfer.forget(store, block.locals.flatMap(withLength));
      [after, jumps] = [leave(after), mapJumps(jumps, leave)];
    }
    const groupLengths = groups?.map(({ statements }) => statements.length);
    return { before, after, jumps, outcomes: NONE, parts, groupLengths };
  }

  private runIf(statement: If, before: S, nest?: Nest<S>): Result<S> {
    const { whenTrue, whenFalse, outcomes } = this.transfer.test(statement, before);
    const yes = this.run(statement.thenBranch, whenTrue, nest);
    const no = this.run(statement.elseBranch, whenFalse, nest);
    const after = this.domain.join(yes.after, no.after);
    const jumps = joinJumps(this.domain, yes.jumps, no.jumps);
    return { before, after, jumps, outcomes, parts: [yes, no] };
  }

  private runLoop(loop: While, before: S, nest?: Nest<S>): Result<S> {
    if (nest && this.belongsTo(nest, loop)) return nest.visit(loop, before);
    return new Nest(loop, this.transfer, (block, store, inner) =>
      this.run(block, store, inner),
    ).solve(before);
  }

  /** Such a statement's result depends on the nest's earlier passes, so it can't be reused. */
  private belongsTo(nest: Nest<S> | undefined, statement: Statement): boolean {
    return nest !== undefined && isTall(footprintOf(statement).loopDepth, this.transfer.options);
  }

  private runFocused(statement: Statement, before: S, remembers: boolean): Result<S> {
    const { domain } = this;
    const variables = this.graph.variablesOf(statement);
    const seen = domain.focus(before, variables);
    const inner = remembers ? this.reuse(statement, seen) : this.run(statement, seen);
    const after =
      inner.after === inner.before ? before : reframe(domain, before, variables, inner.after);
    const jumps = mapJumps(inner.jumps, (store) => reframe(domain, before, variables, store));
    return { before, after, jumps, outcomes: NONE, parts: NONE, focus: { variables, inner } };
  }

  private reuse(statement: Statement, before: S): Result<S> {
    const key = this.domain.key(before) + this.calleeSignatures(statement);
    const firstCall = this.calls.length;
    const known = this.memo.get(statement, key);
    if (known?.calls.every((call) => this.hasSameAnswer(call))) return known.result;
    this.calls.length = firstCall;
    const result = this.run(statement, before);
    const calls = this.calls.length > firstCall ? this.calls.slice(firstCall) : NONE;
    this.memo.set(statement, key, { result, calls });
    return result;
  }

  private calleeSignatures(statement: Statement): string {
    if (footprintOf(statement).callees.length === 0) return "";
    const callees = this.graph.calleesOf(statement);
    return callees
      .map((callee) => `|${callee.name}:${this.graph.componentOf(callee).signature}`)
      .join("");
  }

  private hasSameAnswer({ name, context, summaryKey }: CallMade<S>): boolean {
    return this.summaryFor(this.graph.procedure(name), context).key === summaryKey;
  }

  private summaryFor(procedure: Procedure, context: S): Summary<S> {
    const summary = this.procedures.summaryFor(procedure, context);
    this.calls.push({ name: procedure.name, context, summaryKey: summary.key });
    return summary;
  }
}
