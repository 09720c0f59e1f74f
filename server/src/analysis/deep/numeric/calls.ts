/**
 * Calls go through summaries: relations between a procedure's inputs and results, one for each
 * calling context. Past a few contexts the rest share one that grows by widening, so the work is
 * linear in the number of procedures. A recursive summary grows from nothing until it is stable.
 */
import type { Evaluator } from "../../../domains/relational/evaluator";
import { joinAll } from "../../../domains/relational/linear-domain";
import type { Shape } from "../../../domains/relational/shapes";
import type { Task } from "../../../semantics/task";
import { read } from "../../../syntax/build";
import type { Block, Call, Procedure, Statement } from "../../../syntax/tree";
import { lengthVariable } from "../../../syntax/variables";
import type { Attempt } from "./attempt";
import { Boundary } from "./boundary";
import { type Disjuncts, include, limited, mapShapes } from "./disjuncts";
import { assertionsIn, pairedForms, signBounds, statedBounds, stoppingBounds } from "./landmarks";
import type { Log } from "./log";
import { Growth } from "./widening";

type RunBody = (body: Block, entry: Shape) => Task<{ log: Log; returns: Disjuncts }>;

interface Summary {
  readonly context: Shape;
  readonly cases: readonly Shape[];
  readonly log: Log;
}

/** A procedure whose body is being run, and what its recursive calls assume meanwhile. */
interface Activation {
  context: Shape;
  readonly cases: Map<string, Shape>;
  readonly growths: Map<string, Growth>;
  /** The join of the recursive calls' contexts in this round. */
  demanded: Shape;
  /** Filled in at the end, for the recursive calls that already refer to it. */
  readonly log: Log;
}

const MAX_DEPTH = 48;
const MAX_ROUNDS = 30;

export class Calls {
  private readonly boundaries = new Map<Procedure, Boundary>();
  private readonly summaries = new Map<Procedure, Summary[]>();
  private readonly active = new Map<Procedure, Activation>();

  constructor(
    private readonly attempt: Attempt,
    private readonly runBody: RunBody,
  ) {}

  *call(call: Call, before: Shape, evaluator: Evaluator<Shape>, log: Log): Task<Shape[]> {
    const { domain, region } = this.attempt;
    const procedure = region.procedures.get(call.procedure)!;
    const boundary = this.boundaryOf(procedure);
    const caller = call.args.reduce((shape, argument, index) => {
      const value = argument.kind === "array" ? read(lengthVariable(argument.variable)) : argument;
      if (domain.isBottom(shape)) return shape;
      return joinAll(domain, evaluator.assign(shape, boundary.parameters[index].passed, value));
    }, before);
    if (domain.isBottom(caller)) return [];
    const summary = yield* this.summaryFor(procedure, boundary.context(caller));
    if (summary) log.push({ kind: "call", log: summary.log });
    else log.push({ kind: "skipped", procedures: this.attempt.effects.of(call).procedures });
    const target = call.target?.variable;
    const kept = target !== undefined && region.ignored.has(target) ? undefined : target;
    return boundary.resume(caller, summary?.cases ?? [domain.top], kept);
  }

  /** Covers a statement without running it or what it calls. */
  skip(statement: Statement, before: Shape, log: Log): Shape {
    const { procedures, written } = this.attempt.effects.of(statement);
    log.push({ kind: "skipped", procedures });
    return this.attempt.domain.forget(before, [...written]);
  }

  /** Undefined when it would take too long. */
  private *summaryFor(procedure: Procedure, context: Shape): Task<Summary | undefined> {
    const { domain, strategy } = this.attempt;
    const activation = this.active.get(procedure);
    if (activation) {
      activation.demanded = domain.join(activation.demanded, context);
      return { context, cases: [...activation.cases.values()], log: activation.log };
    }
    const known = this.summaries.get(procedure) ?? [];
    const covering = known.filter((summary) => domain.leq(context, summary.context));
    const exact = covering.find((summary) => domain.leq(summary.context, context));
    const surplus = known.length - strategy.contexts;
    const isHurried = this.attempt.isSpent || this.active.size >= MAX_DEPTH;
    if (exact || isHurried || (surplus >= 0 && covering.length > 0)) return exact ?? covering.at(0);
    if (surplus > 0) {
      const shared = known[known.length - 1].context;
      const growth = this.growthFrom(shared);
      growth.rounds = surplus + 1;
      context = growth.cover(shared, context);
    }
    const summary = yield* this.summarize(procedure, context);
    if (summary) this.summaries.set(procedure, [...known, summary]);
    return summary;
  }

  private *summarize(procedure: Procedure, context: Shape): Task<Summary | undefined> {
    const { domain, strategy } = this.attempt;
    const boundary = this.boundaryOf(procedure);
    const activation: Activation = {
      context,
      cases: new Map(),
      growths: new Map(),
      demanded: domain.bottom,
      log: [],
    };
    let summary: Summary | undefined;
    this.active.set(procedure, activation);
    for (let round = 0; !summary && round < MAX_ROUNDS && !this.attempt.isSpent; round++) {
      activation.demanded = domain.bottom;
      const { log, returns } = yield* this.runBody(
        procedure.body,
        boundary.enter(activation.context),
      );
      const results = limited(
        domain,
        mapShapes(returns, (shape) => boundary.leave(shape)),
        strategy.width,
      );
      const isRecursive = !domain.isBottom(activation.demanded);
      if (isRecursive && this.extend(activation, results)) {
        this.forgetCallersOf(procedure);
        continue;
      }
      const cases = results.map(({ shape }) => shape);
      const shapes = cases.map((shape) => boundary.described(shape));
      activation.log.push({ kind: "log", log }, { kind: "returns", procedure, shapes });
      summary = { context: activation.context, cases, log: activation.log };
    }
    this.active.delete(procedure);
    if (!summary) this.forgetCallersOf(procedure);
    return summary;
  }

  /** Grows what recursive calls assume to cover this round. False if it did already. */
  private extend(activation: Activation, results: Disjuncts): boolean {
    const { domain, strategy } = this.attempt;
    let hasGrown = false;
    const cover = (key: string, previous: Shape | undefined, next: Shape): Shape => {
      if (previous && domain.leq(next, previous)) return previous;
      hasGrown = true;
      if (!previous) return next;
      const growth = activation.growths.get(key) ?? this.growthFrom(previous);
      activation.growths.set(key, growth);
      return growth.cover(previous, next);
    };
    activation.context = cover("context", activation.context, activation.demanded);
    // Results in a context that is still growing would only use up the delay.
    if (hasGrown) return true;
    const byPath = new Map<string, Shape>();
    for (const { shape, trail } of results)
      include(domain, byPath, strategy.width > 1 ? trail : "", shape);
    for (const [key, shape] of byPath)
      activation.cases.set(key, cover(key, activation.cases.get(key), shape));
    return hasGrown;
  }

  /** Drops the summaries that may rest on what was assumed of `procedure`. */
  private forgetCallersOf(procedure: Procedure): void {
    for (const other of this.attempt.effects.of(procedure.body).procedures) {
      if (this.attempt.effects.of(other.body).procedures.has(procedure))
        this.summaries.delete(other);
    }
  }

  private growthFrom(shape: Shape): Growth {
    const { domain, strategy, goals } = this.attempt;
    const variables = domain.variables(shape);
    const claims = goals.flatMap(({ statement }) => assertionsIn(statement));
    return new Growth(this.attempt, [shape], {
      thresholds: [...signBounds(variables), ...stoppingBounds(claims), ...statedBounds(claims)],
      forms: strategy.isThorough ? pairedForms(variables, []) : [],
      literals: this.attempt.literals,
      flags: new Set(),
    });
  }

  private boundaryOf(procedure: Procedure): Boundary {
    let boundary = this.boundaries.get(procedure);
    if (!boundary)
      this.boundaries.set(procedure, (boundary = new Boundary(this.attempt, procedure)));
    return boundary;
  }
}
