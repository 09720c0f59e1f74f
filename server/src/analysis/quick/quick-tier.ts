/** The interpreter's results for one version of a program, worked out as far as they are asked for. */
import type { StoreDomain } from "../../domains/domain";
import type { Task } from "../../semantics/task";
import type { Call, Procedure, Program, Statement } from "../../syntax/tree";
import { arrayOfLength, isGlobal, type Variable } from "../../syntax/variables";
import { childrenOf } from "../../syntax/walk";
import type { Moment } from "../analysis";
import type { Outcome } from "../deep/region";
import { joinOutcomes } from "../outcomes";
import { Outline } from "../outline";
import { CallGraph } from "./call-graph";
import { footprintOf } from "./footprint";
import { Interpreter, type Remembered } from "./interpreter";
import { MainRun } from "./main-run";
import type { Memo } from "./memo";
import type { Activation } from "./procedures";
import { joinWith, reframe, type Result } from "./result";
import type { Transfer } from "./transfer";

/** A statement's result in the main program, or in one activation of its procedure. */
interface Visit<S> {
  readonly result: Result<S>;
  readonly frame?: Frame<S>;
  readonly activation?: Activation<S>;
}

/** The rest of the store, which a focused result leaves out. */
interface Frame<S> {
  readonly store: S;
  readonly variables: readonly Variable[];
  readonly outer?: Frame<S>;
}

interface Caller<S> {
  readonly call: Call;
  readonly from?: Activation<S>;
}

const STATEMENTS_PER_SLICE = 20;

export class QuickTier<S> {
  readonly domain: StoreDomain<S>;
  readonly graph: CallGraph;
  readonly outline: Outline;
  private readonly interpreter: Interpreter<S>;
  private readonly main: MainRun<S>;
  private hasActivations = false;
  private readonly activations = new Map<Procedure, Activation<S>[]>();
  /** The first caller of each activation lies on a shortest way to it. */
  private readonly callers = new Map<Activation<S>, Caller<S>[]>();
  private readonly openActivations = new Set<Activation<S>>();

  constructor(
    readonly program: Program,
    readonly transfer: Transfer<S>,
    memo: Memo<Remembered<S>>,
    previous?: QuickTier<S>,
  ) {
    this.domain = transfer.domain;
    this.graph = new CallGraph(program);
    this.outline = new Outline(program);
    this.interpreter = new Interpreter(transfer, this.graph, memo);
    const start = transfer.initial(this.globals());
    this.main = new MainRun(program.body, this.domain, this.interpreter, start, previous?.main);
  }

  /** Does in slices what the first question about the program's end would do at once. */
  *complete(): Task<void> {
    const { length } = this.program.body.statements;
    for (let index = 0; index < length; index += STATEMENTS_PER_SLICE) {
      this.main.resultOf(index);
      yield;
    }
    this.main.whole();
  }

  /** The statements that had to be run, since no earlier result fitted. */
  get analysed(): ReadonlySet<Statement> {
    return this.interpreter.analysed;
  }

  isReachable(statement: Statement, moment: Moment): boolean {
    if (statement === this.program.body)
      return !this.domain.isBottom(this.storeAt(statement, moment));
    return this.visitsOf(statement).some(
      ({ result }) => !this.domain.isBottom(result[moment] ?? result.before),
    );
  }

  storeAt(statement: Statement, moment: Moment): S {
    if (statement === this.program.body && moment === "before") return this.main.start;
    return this.joinAll(this.visitsOf(statement).map((visit) => this.storeOf(visit, moment)));
  }

  storesByCall(statement: Statement, moment: Moment): { call: Call; store: S }[] {
    const stores = new Map<Call, S>();
    for (const visit of this.visitsOf(statement)) {
      for (const { call } of (visit.activation && this.callers.get(visit.activation)) ?? []) {
        stores.set(call, joinWith(this.domain, this.storeOf(visit, moment), stores.get(call)));
      }
    }
    return [...stores]
      .map(([call, store]) => ({ call, store }))
      .sort((a, b) => a.call.start - b.call.start);
  }

  finalStore(): S {
    const { after, jumps } = this.main.whole();
    return joinWith(this.domain, after, jumps.halt);
  }

  /** Over `RESULT` and the parameters, for all the calls that the program makes. */
  returnStore(procedure: Procedure): S {
    const returns = this.activationsOf(procedure).map(({ summary }) => summary.returned);
    return this.interpreter.calling.inTermsOfParameters(procedure, this.joinAll(returns));
  }

  outcome(statement: Statement, checkIndex: number): Outcome {
    return this.visitsOf(statement)
      .map(({ result }) => result.outcomes[checkIndex] ?? "unreachable")
      .reduce(joinOutcomes, "unreachable");
  }

  /** The calls that lead to an activation in which the check can fail, outermost first. */
  callPath(statement: Statement, checkIndex: number): Call[] {
    const visits = this.visitsOf(statement);
    const withOutcome = (outcome: Outcome): Visit<S> | undefined =>
      visits.find(({ result }) => result.outcomes[checkIndex] === outcome);
    const path: Call[] = [];
    let activation = (withOutcome("fails") ?? withOutcome("open"))?.activation;
    while (activation && !this.openActivations.has(activation)) {
      const { call, from } = this.callers.get(activation)![0];
      path.push(call);
      activation = from;
    }
    return path.reverse();
  }

  private *globals(): Iterable<Variable> {
    const variables = this.graph.variablesOf(this.program.body);
    const arrays = new Set(variables.map(arrayOfLength));
    yield* variables.filter((v) => isGlobal(v) && !arrays.has(v) && arrayOfLength(v) === undefined);
  }

  private activationsOf(procedure: Procedure): readonly Activation<S>[] {
    if (!this.hasActivations) this.findActivations();
    this.hasActivations = true;
    return this.activations.get(procedure) ?? [];
  }

  /** Keeps only the activations that final results call, not those of a loop's early passes. */
  private findActivations(): void {
    const { procedures, calling } = this.interpreter;
    this.followCalls(this.program.body, this.main.whole());
    for (const procedure of this.graph.openProcedures()) {
      const activation = procedures.activationFor(procedure, calling.arbitraryContext(procedure));
      this.openActivations.add(activation);
      this.callersOf(activation);
    }
    for (const activation of this.callers.keys()) {
      this.followCalls(activation.procedure.body, activation.body!, activation);
    }
  }

  private followCalls(statement: Statement, result: Result<S>, from?: Activation<S>): void {
    if (statement.kind === "call" && result.context !== undefined) {
      const callee = this.graph.procedure(statement.procedure);
      const activation = this.interpreter.procedures.activationFor(callee, result.context, from);
      this.callersOf(activation).push({ call: statement, from });
    }
    childrenOf(statement).forEach((child, index) => {
      if (footprintOf(child).callees.length === 0) return;
      for (const visit of visitOfChild({ result }, index))
        this.followCalls(child, visit.result, from);
    });
  }

  private callersOf(activation: Activation<S>): Caller<S>[] {
    if (!this.callers.has(activation)) {
      const { procedure } = activation;
      this.callers.set(activation, []);
      if (!this.activations.has(procedure)) this.activations.set(procedure, []);
      this.activations.get(procedure)!.push(activation);
    }
    return this.callers.get(activation)!;
  }

  private visitsOf(statement: Statement): Visit<S>[] {
    const { parent, index, procedure } = this.outline.positionOf(statement);
    if (!parent) {
      if (!procedure) return [{ result: this.main.whole() }];
      return this.activationsOf(procedure).map((activation) => ({
        result: activation.body!,
        activation,
      }));
    }
    if (parent === this.program.body) return visitOf(this.main.resultOf(index));
    return this.visitsOf(parent).flatMap((outer) => visitOfChild(outer, index));
  }

  private storeOf({ result, frame }: Visit<S>, moment: Moment): S {
    let store = result[moment] ?? result.before;
    for (let around = frame; around; around = around.outer) {
      store = reframe(this.domain, around.store, around.variables, store);
    }
    return store;
  }

  private joinAll(stores: readonly S[]): S {
    return stores.length === 0
      ? this.domain.bottom
      : stores.reduce((a, b) => this.domain.join(a, b));
  }
}

function visitOfChild<S>(outer: Visit<S>, index: number): Visit<S>[] {
  const { parts, groupLengths } = outer.result;
  if (!groupLengths) return visitOf(parts.at(index), outer);
  let group = 0;
  while (index >= groupLengths[group]) index -= groupLengths[group++];
  return visitOf(parts.at(group), outer).flatMap((visit) => visitOfChild(visit, index));
}

/** None for a part that no run reaches. */
function visitOf<S>(part: Result<S> | undefined, outer?: Visit<S>): Visit<S>[] {
  if (!part) return [];
  const { focus, before } = part;
  const frame = focus
    ? { store: before, variables: focus.variables, outer: outer?.frame }
    : outer?.frame;
  return [{ result: focus?.inner ?? part, frame, activation: outer?.activation }];
}
