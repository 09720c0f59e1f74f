/** Analyses each procedure once for each context in which one version of a program calls it. */
import type { Block, Procedure } from "../../syntax/tree";
import type { CallGraph } from "./call-graph";
import type { Calling, Summary } from "./calling";
import { footprintOf } from "./footprint";
import { NONE, type Result } from "./result";
import { thresholdsOf } from "./thresholds";
import type { Transfer } from "./transfer";

/** A procedure gets this many exact contexts, as many of signs alone, and then an arbitrary one. */
const BASE_CONTEXTS = 32;
const CONTEXTS_PER_CALL_SITE = 8;
/** Past this nesting of statements and calls, the work goes on from an empty stack. */
const MAX_STACK_DEPTH = 200;
/** Recursion widens later than a loop does, as it has no narrowing to win precision back. */
const EXTRA_RECURSION_DELAY = 2;

/** One procedure, analysed in one context. */
export interface Activation<S> {
  readonly procedure: Procedure;
  /** The activations that serve its recursive calls. */
  readonly group: Group<S>;
  context: S;
  summary: Summary<S>;
  body?: Result<S>;
  readonly growths: Record<Growing, number>;
}

type Growing = "context" | "returned" | "halted";

interface Group<S> {
  readonly members: Map<Procedure, Activation<S>>;
  readonly stale: Set<Activation<S>>;
  readonly callers: Map<Activation<S>, Set<Activation<S>>>;
}

interface Request<S> {
  readonly procedure: Procedure;
  readonly context: S;
  activation?: Activation<S>;
}

class StackTooDeep extends Error {}

export class Procedures<S> {
  /** By procedure and by the key of the context that was asked for. */
  private readonly requests = new Map<Procedure, Map<string, Request<S>>>();
  private readonly contextCounts = new Map<Procedure, number>();
  private readonly unfinished: Request<S>[] = [];
  private running?: Activation<S>;
  private depth = 0;

  constructor(
    private readonly transfer: Transfer<S>,
    private readonly graph: CallGraph,
    private readonly calling: Calling<S>,
    private readonly runBody: (body: Block, before: S) => Result<S>,
  ) {}

  summaryFor(procedure: Procedure, context: S): Summary<S> {
    const caller = this.running;
    if (caller && this.isRecursiveCall(caller, procedure))
      return this.recur(caller, procedure, context);
    return this.activationFor(procedure, context).summary;
  }

  /** What serves a call that `caller`, or else the main program, makes. */
  activationFor(procedure: Procedure, context: S, caller?: Activation<S>): Activation<S> {
    if (caller && this.isRecursiveCall(caller, procedure))
      return caller.group.members.get(procedure)!;
    const request = this.requestFor(procedure, context);
    if (!request.activation) {
      this.unfinished.push(request);
      if (!this.running) this.finishAll();
      else if (this.depth > MAX_STACK_DEPTH) throw new StackTooDeep();
      else this.finishLast();
    }
    return request.activation!;
  }

  private isRecursiveCall(caller: Activation<S>, callee: Procedure): boolean {
    return this.graph.componentOf(caller.procedure) === this.graph.componentOf(callee);
  }

  /** Reuse repeats a statement's calls in their order, so the counts don't depend on history. */
  private requestFor(procedure: Procedure, context: S): Request<S> {
    const { domain } = this.transfer;
    let table = this.requests.get(procedure);
    if (!table) this.requests.set(procedure, (table = new Map<string, Request<S>>()));
    const key = domain.key(context);
    let request = table.get(key);
    if (!request) {
      const count = this.contextCounts.get(procedure) ?? 0;
      const granted = this.grant(procedure, context, count);
      const grantedKey = domain.key(granted);
      if (!table.has(grantedKey)) this.contextCounts.set(procedure, count + 1);
      request = table.get(grantedKey) ?? { procedure, context: granted };
      table.set(key, request).set(grantedKey, request);
    }
    return request;
  }

  private grant(procedure: Procedure, context: S, count: number): S {
    const allowance = BASE_CONTEXTS + CONTEXTS_PER_CALL_SITE * this.graph.callSiteCount(procedure);
    if (count < allowance) return context;
    if (count < 2 * allowance) return this.calling.coarsened(procedure, context);
    return this.transfer.domain.top;
  }

  /** An interrupted request starts again once those that it waits for are finished. */
  private finishAll(): void {
    while (this.unfinished.length > 0) {
      try {
        this.finishLast();
      } catch (error) {
        if (!(error instanceof StackTooDeep)) throw error;
      }
    }
  }

  private finishLast(): void {
    const request = this.unfinished[this.unfinished.length - 1];
    const group: Group<S> = { members: new Map(), stale: new Set(), callers: new Map() };
    const activation = this.addMember(group, request.procedure, request.context);
    for (const member of group.stale) {
      group.stale.delete(member);
      this.analyse(member);
    }
    request.activation = activation;
    this.unfinished.pop();
  }

  private addMember(group: Group<S>, procedure: Procedure, context: S): Activation<S> {
    const { bottom } = this.transfer.domain;
    const summary = this.calling.summary(bottom, bottom);
    const activation = {
      procedure,
      group,
      context,
      summary,
      growths: { context: 0, returned: 0, halted: 0 },
    };
    group.members.set(procedure, activation);
    group.callers.set(activation, new Set());
    group.stale.add(activation);
    return activation;
  }

  private analyse(activation: Activation<S>): void {
    const { procedure, group, summary } = activation;
    const { running, depth } = this;
    this.running = activation;
    this.depth += footprintOf(procedure.body).depth + 2;
    try {
      activation.body = this.runBody(
        procedure.body,
        this.calling.enter(procedure, activation.context),
      );
    } finally {
      this.running = running;
      this.depth = depth;
    }
    const found = this.calling.leave(procedure, activation.body);
    const returned = this.grown(activation, "returned", summary.returned, found.returned);
    const halted = this.grown(activation, "halted", summary.halted, found.halted);
    if (returned === summary.returned && halted === summary.halted) return;
    activation.summary = this.calling.summary(returned, halted);
    for (const caller of group.callers.get(activation)!) group.stale.add(caller);
  }

  /** A recursive call adds to its callee's context, and makes do with the summary so far. */
  private recur(caller: Activation<S>, procedure: Procedure, context: S): Summary<S> {
    const { group } = caller;
    const callee = group.members.get(procedure) ?? this.addMember(group, procedure, context);
    group.callers.get(callee)!.add(caller);
    const grown = this.grown(callee, "context", callee.context, context);
    if (grown !== callee.context) group.stale.add(callee);
    callee.context = grown;
    return callee.summary;
  }

  /** `previous` itself, if it covers `next`. */
  private grown(activation: Activation<S>, part: Growing, previous: S, next: S): S {
    const { domain, options } = this.transfer;
    if (domain.leq(next, previous)) return previous;
    if (domain.isBottom(previous)) return next;
    const joined = domain.join(previous, next);
    if (activation.growths[part]++ < options.wideningDelay + EXTRA_RECURSION_DELAY) return joined;
    return domain.widen(
      previous,
      joined,
      options.thresholds ? thresholdsOf(activation.procedure.body) : NONE,
    );
  }
}
