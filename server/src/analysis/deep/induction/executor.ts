/** Runs statements on symbolic states. Loops and calls have files of their own. */
import type { Task } from "../../../semantics/task";
import { ALWAYS, or, relation } from "../../../solver/formula";
import type { Polynomial } from "../../../solver/polynomial";
import { compare, read } from "../../../syntax/build";
import { checkSitesOf } from "../../../syntax/checks";
import type {
  Assert,
  Assign,
  AssignCell,
  Assume,
  Condition,
  DeclareArray,
  Expression,
  If,
  Statement,
  While,
} from "../../../syntax/tree";
import { lengthVariable, type Variable } from "../../../syntax/variables";
import { conjunctsOf, hasCell, isDeterminate, mentions } from "../../../syntax/walk";
import { RESULT, type Moment } from "../../analysis";
import { runCall } from "./calls";
import type { Context } from "./context";
import type { Frame } from "./frame";
import type { Guesser } from "./guesses/guesser";
import { runLoop } from "./loops";
import { transitiveClosure } from "./order";
import { branching, Reading, type Failure } from "./reading";
import { byValues, distance, plus, rewrite, tidy } from "./rewriting";
import { assuming, merge, withValue, type Reached, type SymbolicState } from "./state";
import type { Claim } from "./terms";

/** The states that have jumped, gathered for the loop or the call that they jump out of. */
export interface Jumps {
  break?: Reached;
  continue?: Reached;
  readonly procedure: { return?: Reached };
}

/** Where a statement runs, apart from its state. */
export interface Place {
  readonly frame: Frame;
  readonly jumps: Jumps;
  /** The guesses of the enclosing loops, which an inner loop must keep too. */
  readonly enclosing: readonly Condition[];
  /** Set on the last pass over a statement, whose states are those that get reported. */
  readonly isFinal: boolean;
}

const STATEMENT_COST = 200;
const MAX_FACTS = 12;

export class Executor {
  constructor(
    readonly context: Context,
    readonly guesser: Guesser,
  ) {}

  *run(statement: Statement, before: Reached, place: Place): Task<Reached> {
    if (!before) return undefined;
    this.context.guessing.spend(STATEMENT_COST);
    this.note(statement, "before", before, place);
    const after = yield* this.step(statement, before, place);
    if (after) this.note(statement, "after", after, place);
    return after;
  }

  note(statement: Statement, moment: Moment, { facts }: SymbolicState, place: Place): void {
    if (place.isFinal) this.context.log.push({ kind: "facts", statement, moment, facts });
  }

  /** The states in which the statement's test comes out true, and false. */
  branch(
    statement: If | While | Assume | Assert,
    state: SymbolicState,
    place: Place,
  ): [Reached, Reached] {
    const ends = branching(statement.condition, this.context.setting(state, place.frame));
    const own = statement.kind === "assert" ? ends.whenFalse : undefined;
    this.noteChecks(statement, state, place, ends.failures, own);
    return [assuming(state, ends.whenTrue), assuming(state, ends.whenFalse)];
  }

  /** The values of the statement's expressions, and the state of the runs that survive them. */
  evaluate(
    statement: Statement,
    expressions: readonly Expression[],
    state: SymbolicState,
    place: Place,
  ): [Reached, Polynomial[]] {
    const reading = new Reading(this.context.setting(state, place.frame));
    const values = expressions.map((expression) => reading.value(expression));
    if (statement.kind === "assignCell") reading.checkBounds(statement.target, values[0]);
    const own = statement.kind === "declareArray" ? relation("<", values[0], 0n) : undefined;
    this.noteChecks(statement, state, place, reading.failures, own);
    return [assuming(state, reading.survives), values];
  }

  /** For a call or a broken text that is not followed: anything may happen to what it writes. */
  skip(statement: Statement, state: SymbolicState, place: Place): SymbolicState {
    const { memory, effects, log } = this.context;
    if (place.isFinal) log.push({ kind: "skipped", procedures: effects.of(statement).procedures });
    return memory.forget(state, memory.writtenBy(statement, place.frame), place.frame);
  }

  private *step(statement: Statement, state: SymbolicState, place: Place): Task<Reached> {
    const { terms, memory } = this.context;
    const { jumps, frame } = place;
    switch (statement.kind) {
      case "block": {
        let reached: Reached = state;
        for (const inner of statement.statements) reached = yield* this.run(inner, reached, place);
        return reached;
      }
      case "if": {
        const [whenTrue, whenFalse] = this.branch(statement, state, place);
        const afterThen = yield* this.run(statement.thenBranch, whenTrue, place);
        return merge(terms, afterThen, yield* this.run(statement.elseBranch, whenFalse, place));
      }
      case "while":
        return yield* runLoop(this, statement, state, place);
      case "call":
        return yield* runCall(this, statement, state, place);
      case "assign":
        return this.assign(statement, state, place);
      case "assignCell":
        return yield* this.assignCell(statement, state, place);
      case "declare":
        return memory.forget(state, new Set([statement.target.variable]), frame);
      case "declareArray":
        return this.declareArray(statement, state, place);
      case "assume":
      case "assert":
        return this.learn(statement, state, place);
      case "print":
        return this.evaluate(statement, statement.values, state, place)[0];
      case "skip":
        return state;
      case "halt":
        return undefined;
      case "break":
      case "continue":
        jumps[statement.kind] = merge(terms, jumps[statement.kind], state);
        return undefined;
      case "return": {
        const results = statement.value ? [statement.value] : [];
        const [survivors, [value]] = this.evaluate(statement, results, state, place);
        this.leave(survivors, place, value);
        return undefined;
      }
      case "broken": {
        const after = this.skip(statement, state, place);
        if (!statement.mayJump) return after;
        jumps.break = merge(terms, jumps.break, after);
        jumps.continue = merge(terms, jumps.continue, after);
        this.leave(after, place);
        return after;
      }
    }
  }

  /** Returns from the procedure. Without a value, the result is any integer. */
  leave(state: Reached, { jumps: { procedure } }: Place, value?: Polynomial): void {
    const { terms } = this.context;
    const returning = state && withValue(state, RESULT, value ?? terms.fresh());
    procedure.return = merge(terms, procedure.return, returning);
  }

  private assign(statement: Assign, state: SymbolicState, place: Place): Reached {
    const { target, value: expression } = statement;
    const [survivors, [value]] = this.evaluate(statement, [expression], state, place);
    if (!survivors) return undefined;
    const after = this.context.memory.assign(survivors, target.variable, value, place.frame);
    if (!place.isFinal) return after;
    const name = read(target.variable);
    const isOnTarget = (it: Variable): boolean => it === target.variable;
    if (hasCell(expression) && !mentions(expression, isOnTarget)) {
      return this.remember(after, [compare("==", name, expression)]);
    }
    const step =
      state.facts.length > 0 && isDeterminate(expression) ? distance(expression, name) : undefined;
    if (step === undefined) return after;
    const stepBack = byValues([[target.variable, plus(name, -step)]]);
    const stale = state.facts.filter((fact) => !after.facts.includes(fact));
    return this.remember(
      after,
      stale.map((fact) => rewrite(rewrite(fact, stepBack), tidy)),
    );
  }

  private *assignCell(statement: AssignCell, state: SymbolicState, place: Place): Task<Reached> {
    const { context } = this;
    const { target } = statement;
    const [survivors, [index, value]] = this.evaluate(
      statement,
      [target.index, statement.value],
      state,
      place,
    );
    if (!survivors) return undefined;
    const after = context.memory.write(
      survivors,
      { array: target.array.variable, index },
      value,
      place.frame,
    );
    if (!place.isFinal) return after;
    const stale = state.facts.filter((fact) => !after.facts.includes(fact));
    const doubtful = [...stale, compare("==", target, statement.value)].filter(isDeterminate);
    return this.remember(
      after,
      yield* context.holding(doubtful, after, place.frame, context.recalling),
    );
  }

  private declareArray(statement: DeclareArray, state: SymbolicState, place: Place): Reached {
    const array = statement.target.variable;
    const [survivors, [length]] = this.evaluate(statement, [statement.length], state, place);
    const sized = assuming(survivors, relation(">=", length, 0n));
    const names = new Set([array, lengthVariable(array)]);
    const after = sized && this.context.memory.forget(sized, names, place.frame);
    return after && withValue(after, lengthVariable(array), length);
  }

  private learn(statement: Assume | Assert, state: SymbolicState, place: Place): Reached {
    const [passed] = this.branch(statement, state, place);
    const onCells = conjunctsOf(statement.condition).filter(hasCell);
    const implied = onCells.flatMap((fact) => transitiveClosure(fact) ?? []);
    const after = this.context.assume(passed, implied, place.frame);
    return after && (statement.kind === "assume" ? this.remember(after, onCells) : after);
  }

  /** The facts must hold in the state. */
  remember(state: SymbolicState, facts: readonly Condition[]): SymbolicState {
    const isIgnored = (variable: Variable): boolean => this.context.region.ignored.has(variable);
    const fit = facts.filter((fact) => isDeterminate(fact) && !mentions(fact, isIgnored));
    return { ...state, facts: [...state.facts, ...fit].slice(-Math.max(MAX_FACTS, fit.length)) };
  }

  private noteChecks(
    statement: Statement,
    state: SymbolicState,
    place: Place,
    failures: readonly Failure[],
    own: Claim = ALWAYS,
  ): void {
    if (!place.isFinal) return;
    checkSitesOf(statement).forEach(({ kind, node, isLength }, index) => {
      const ways = failures.filter((failure) => failure.node === node).map(({ when }) => when);
      const failure = kind === "assertion" || isLength ? own : or(...ways);
      this.context.log.push({ kind: "check", statement, index, state, failure });
    });
  }
}
