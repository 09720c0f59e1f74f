/** What one attempt at a region shares, and the questions that it asks of its states. */
import type { Task } from "../../../semantics/task";
import type { Budget } from "../../../solver/budget";
import type { CheckId } from "../../../syntax/checks";
import type { Call, Condition, Procedure, Statement } from "../../../syntax/tree";
import { isVisible, type Scope, type Variable } from "../../../syntax/variables";
import { mentions } from "../../../syntax/walk";
import type { Moment } from "../../analysis";
import { Effects } from "../effects";
import type { Findings, Region } from "../region";
import { followedCalls, type Frame } from "./frame";
import { Memory } from "./memory";
import { Oracle } from "./oracle";
import { branching, violation, type Setting } from "./reading";
import { assuming, claimsOf, type Reached, type SymbolicState } from "./state";
import { Terms, type Claim } from "./terms";

/** What the last pass over the region notes down. */
export type Entry =
  | { kind: "facts"; statement: Statement; moment: Moment; facts: readonly Condition[] }
  | ({ kind: "check"; state: SymbolicState; failure: Claim } & CheckId)
  | { kind: "skipped"; procedures: ReadonlySet<Procedure> };

const EVALUATION_COST = 300;

export class Context {
  readonly terms = new Terms();
  readonly effects: Effects;
  readonly memory: Memory;
  readonly followed: ReadonlySet<Call>;
  log: Entry[] = [];
  /** For testing guesses. When it runs out, the loops that are left get none. */
  readonly guessing: Budget;
  /** For carrying facts along, which only serves the report and later guesses. */
  readonly recalling: Budget;
  /** Set on a repeated pass: the keys of the guesses that it must do without. */
  banned?: ReadonlySet<string>;
  private readonly asked: Record<Moment, Map<Statement, readonly Condition[]>> = {
    before: new Map(),
    head: new Map(),
    after: new Map(),
  };

  /** `known` holds the findings to build on. What the guesses leave of `budget` decides the checks. */
  constructor(
    readonly region: Region,
    readonly known: Findings,
    readonly budget: Budget,
  ) {
    this.effects = new Effects(region.procedures);
    this.memory = new Memory(this.terms, this.effects, region);
    this.followed = followedCalls(region, this.effects);
    this.guessing = budget.share(0.7 * budget.remaining);
    this.recalling = budget.share(0.1 * budget.remaining);
  }

  /** Starts over, with the guesses that have stood. */
  repeatWithout(banned: ReadonlySet<string>): void {
    [this.banned, this.log] = [banned, []];
  }

  setting(state: SymbolicState, frame: Frame): Setting {
    return { terms: this.terms, state, resolve: frame.resolve };
  }

  /** The variables that a fact at a place with this scope may name. */
  namesIn(scope: Scope): Variable[] {
    const { ignored } = this.region;
    return [...this.memory.variables].filter((it) => isVisible(scope, it) && !ignored.has(it));
  }

  assume(state: Reached, conditions: readonly Condition[], frame: Frame): Reached {
    for (const condition of conditions) {
      state = state && assuming(state, branching(condition, this.setting(state, frame)).whenTrue);
    }
    return state;
  }

  /** What the earlier findings say of the point. They work it out anew each time they are asked. */
  knownAt(statement: Statement, moment: Moment): readonly Condition[] {
    const asked = this.asked[moment];
    const isForeign = (it: Variable): boolean => !isVisible(statement.scope, it);
    if (!asked.has(statement)) {
      const facts = this.known.facts(statement, moment);
      asked.set(
        statement,
        facts.filter((fact) => !mentions(fact, isForeign)),
      );
    }
    return asked.get(statement)!;
  }

  oracle(state: SymbolicState, budget: Budget): Oracle {
    return new Oracle(this.terms, claimsOf(state), budget);
  }

  /** Those of the conditions that can be evaluated, and are true, in every run of the state. */
  *holding(
    conditions: readonly Condition[],
    state: Reached,
    frame: Frame,
    budget: Budget,
  ): Task<readonly Condition[]> {
    if (!state) return conditions;
    const [oracle, setting] = [this.oracle(state, budget), this.setting(state, frame)];
    const held: Condition[] = [];
    for (const condition of conditions) {
      if (budget.isSpent) break;
      budget.spend(EVALUATION_COST);
      if (oracle.excludes(violation(condition, setting))) held.push(condition);
      yield;
    }
    return held;
  }
}
