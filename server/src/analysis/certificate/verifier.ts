/**
 * Walks the statements with a symbolic state. Straight-line code and branches are exact; a loop
 * forgets what it writes and knows only its invariant; a call is inlined or knows only a contract.
 */
import type { Call, If, Procedure, Statement, While } from "../../syntax/tree";
import { lengthVariable, type Variable } from "../../syntax/variables";
import { RESULT, type Check } from "../analysis";
import type { Aliasing } from "./aliasing";
import { isCertifiable, type Claims } from "./claims";
import type { Contract, Contracts } from "./contracts";
import { apply, not, type Script, type Term } from "./script";
import { SymbolicState } from "./state";
import { Evaluation } from "./terms";
import type { Trust } from "./trust";

/** Where the statements stand, and where their jumps go. */
interface Place {
  /** The innermost call, where one is known. */
  readonly call?: Call;
  readonly break: SymbolicState[];
  readonly continue: SymbolicState[];
  readonly return: SymbolicState[];
}

/** What the verifiers of one certificate share. */
export interface Workshop {
  readonly script: Script;
  readonly claims: Claims;
  readonly contracts: Contracts;
  readonly trust: Trust;
}

export class Verifier {
  private readonly script: Script;
  private readonly claims: Claims;

  constructor(
    private readonly workshop: Workshop,
    /** The contract to verify; none for the main program. */
    private readonly contract?: Contract,
    private readonly aliasing?: Aliasing,
  ) {
    this.script = workshop.script;
    this.claims = workshop.claims;
  }

  /** Gives the state at the return, with its `RESULT`. */
  body(body: Statement, state: SymbolicState, call?: Call): SymbolicState {
    const place: Place = { call, break: [], continue: [], return: [] };
    const end = this.statement(body, state, place);
    end.forget([RESULT]);
    return SymbolicState.merge([end, ...place.return]);
  }

  /** May change `state`, and gives the state that follows. */
  private statement(statement: Statement, state: SymbolicState, place: Place): SymbolicState {
    switch (statement.kind) {
      case "block":
        return statement.statements.reduce((at, next) => this.statement(next, at, place), state);
      case "if":
        return this.branch(statement, state, place);
      case "while":
        return this.loop(statement, state, place);
      case "call":
        return this.call(statement, state, place);
      case "return":
        if (!statement.value) state.forget([RESULT]);
        else
          state.set(
            RESULT,
            this.evaluate(statement, state, (it) => it.expression(statement.value!)),
          );
        place.return.push(state.copy());
        return state.assume("false");
      case "break":
      case "continue":
        place[statement.kind].push(state.copy());
        return state.assume("false");
      case "halt":
        return state.assume("false");
      default:
        this.evaluate(statement, state, (evaluation) => this.simple(statement, state, evaluation));
        return state;
    }
  }

  private simple(statement: Statement, state: SymbolicState, evaluation: Evaluation): void {
    const demand = (passes: Term): void => {
      this.check(this.claims.checksOf(statement).find(isOwnCheck)!, evaluation.premise, passes);
      evaluation.assume(passes);
    };
    switch (statement.kind) {
      case "assign":
        return state.set(statement.target.variable, evaluation.expression(statement.value));
      case "assignCell": {
        const array = statement.target.array.variable;
        const index = evaluation.expression(statement.target.index);
        const value = evaluation.expression(statement.value);
        evaluation.checkIndex(statement.target, index);
        state.set(array, apply("store", state.get(array), index, value));
        return this.aliasing?.propagate([array], state);
      }
      case "declare":
        if (this.claims.analysis.options.initial === "any")
          state.forget([statement.target.variable]);
        else state.set(statement.target.variable, "0");
        return;
      case "declareArray": {
        const length = evaluation.expression(statement.length);
        demand(apply(">=", length, "0"));
        state.forget([statement.target.variable]);
        return state.set(lengthVariable(statement.target.variable), length);
      }
      case "assume":
        return evaluation.assume(evaluation.condition(statement.condition));
      case "assert":
        return demand(evaluation.condition(statement.condition));
      case "print":
        return statement.values.forEach((value) => evaluation.expression(value));
    }
  }

  private branch(statement: If, state: SymbolicState, place: Place): SymbolicState {
    const [passed, failed] = this.test(statement, state);
    return SymbolicState.merge([
      this.statement(statement.thenBranch, passed, place),
      this.statement(statement.elseBranch, failed, place),
    ]);
  }

  private loop(loop: While, state: SymbolicState, outer: Place): SymbolicState {
    const invariant = this.claims.invariant(loop, outer.call);
    const holdsIn = (at: SymbolicState): Term => invariant((variable) => at.get(variable));
    const title = `Line ${this.claims.lineOf(loop)}: the invariant`;
    this.script.prove(`${title} holds on entry`, state.reached, holdsIn(state));
    this.forget(this.claims.graph.writtenBy(loop), state);
    const [inside, outside] = this.test(loop, state.assume(holdsIn(state)));
    const place: Place = { ...outer, break: [], continue: [] };
    const stepping = SymbolicState.merge([
      this.statement(loop.body, inside, place),
      ...place.continue,
    ]);
    const back = this.statement(loop.step, stepping, place);
    this.script.prove(`${title} is kept by an iteration`, back.reached, holdsIn(back));
    return SymbolicState.merge([outside, ...place.break]);
  }

  private test(statement: If | While, state: SymbolicState): [SymbolicState, SymbolicState] {
    const test = this.evaluate(statement, state, (it) => it.condition(statement.condition));
    return [state.copy().assume(test), state.assume(not(test))];
  }

  private call(call: Call, state: SymbolicState, place: Place): SymbolicState {
    const procedure = this.claims.graph.procedure(call.procedure);
    const passed = this.evaluate(call, state, (evaluation) =>
      call.args.map((it) => (it.kind === "array" ? it.variable : evaluation.expression(it))),
    );
    const { contracts, trust } = this.workshop;
    const trustedBefore = trust.calls.length;
    let isOutdone: boolean;
    if (contracts.inlines(procedure)) {
      state = this.inline(call, procedure, passed, state);
      isOutdone = trust.calls.length > trustedBefore || trust.outdoesInlining(procedure);
    } else {
      const arrays = passed.filter((_, position) => procedure.parameters[position].isArray);
      const written = [...arrays, ...this.claims.graph.componentOf(procedure).written];
      const contract = contracts.forCall(call, this.contract);
      contracts.apply(contract, call, passed, state, () => this.forget(written, state));
      isOutdone = trust.outdoesContract(call, procedure);
    }
    if (isOutdone) trust.assumeStateAfter(call, place.call, state);
    return state;
  }

  /** `passed` holds a term for each integer, and the variable for each array. */
  private inline(
    call: Call,
    procedure: Procedure,
    passed: readonly string[],
    state: SymbolicState,
  ): SymbolicState {
    procedure.parameters.forEach(({ variable, isArray }, position) => {
      if (isArray) state.alias(variable, passed[position]);
      else state.set(variable, passed[position]);
    });
    const after = this.body(procedure.body, state, call);
    if (call.target) after.set(call.target.variable, after.get(RESULT));
    return after;
  }

  private forget(written: readonly Variable[], state: SymbolicState): void {
    state.forget(written);
    this.aliasing?.propagate(written, state);
  }

  /** States the conditions for the checks in the statement's formulas, and keeps the survivors. */
  private evaluate<T>(statement: Statement, state: SymbolicState, read: (it: Evaluation) => T): T {
    const checks = this.claims.checksOf(statement);
    const evaluation = new Evaluation(
      {
        script: this.script,
        valueOf: (variable) => state.get(variable),
        check: (node, premise, passes) => {
          const check = checks.find((it) => it.site.node === node && !isOwnCheck(it))!;
          this.check(check, premise, passes);
          return isCertifiable(check) ? "true" : passes;
        },
      },
      state.reached,
    );
    const result = read(evaluation);
    state.assume(evaluation.survives);
    return result;
  }

  private check(check: Check, premise: Term, passes: Term): void {
    if (!isCertifiable(check)) return;
    const isProved = check.verdict === "proved";
    const title = `Line ${this.claims.lineOf(check.span)}: the ${check.site.kind} check`;
    this.script.prove(
      `${title} ${isProved ? "passes" : "is unreachable"}`,
      premise,
      isProved ? passes : "false",
    );
  }
}

/** That of an assertion or a declaration itself, not of a division or a cell in it. */
function isOwnCheck({ site }: Check): boolean {
  return site.kind === "assertion" || site.isLength;
}
