/** What the editor features, the command and the library may ask of an analysed text. */
import type { StoreDomain, ValueSummary } from "../domains/domain";
import type { OwnDomains } from "../domains/registry";
import type { Task } from "../semantics/task";
import type { Witness } from "../semantics/witness";
import type { CheckId, CheckSite } from "../syntax/checks";
import type {
  Call,
  Condition,
  Expression,
  Problem,
  Procedure,
  Program,
  Span,
  Statement,
} from "../syntax/tree";
import type { Variable } from "../syntax/variables";
import type { Options, RawOptions } from "./options";

/** Where options come from. A flag beats the file's comment, which beats a setting. */
export interface Configuration {
  readonly flags?: RawOptions;
  readonly settings?: RawOptions;
  /** Gives the text of the `.lattice` file that an option names, or throws with the cause. */
  readonly readLattice?: (path: string) => string;
  /** More value domains, which the `domain` option may name. */
  readonly valueDomains?: OwnDomains;
}

/**
 * One version of a text. It gives the quick results on demand; `deepen` sharpens it in place.
 * Every answer is sound at any time, and once `deepen` has ended it equals a fresh analysis's.
 */
export interface Analysis {
  readonly program: Program;
  readonly options: Options;
  /** The store domain that `options` name; for `auto`, that of the quick tier. */
  readonly domain: StoreDomain<unknown>;
  /** Bad options, each replaced by its default. A bad setting is placed at offset 0. */
  readonly optionProblems: readonly Problem[];
  readonly isFinal: boolean;
  /** How much of the deep work is done, from 0 to 1. */
  readonly progress: number;
  deepen(): Task<void>;
  /** In source order; with `within`, only those of the statements that overlap it. */
  checks(within?: Span): readonly Check[];
  /** Inside a procedure, the join over all calls. */
  stateAt(statement: Statement, moment: Moment): State;
  /** Inside a procedure, the state that each call site leads to; elsewhere empty. */
  statesByCall(statement: Statement, moment: Moment): readonly { call: Call; state: State }[];
  /** Covers the runs that end normally. */
  finalState(): State;
  /** Facts on `RESULT` and on the parameters' values at entry, true of every return. */
  summaryOf(procedure: Procedure): readonly Condition[];
}

/** Stands for the returned value in a procedure's summary. */
export const RESULT: Variable = "result#";

/** Only a loop has a `head`. A block's `before` is the state on entering that branch or body. */
export type Moment = "before" | "head" | "after";

export interface State {
  readonly isReachable: boolean;
  /**
   * The state as a conjunction without redundant parts, over the variables visible there.
   * With `about`, only facts on those variables, in their order. Unreachable is `[FALSE]`.
   */
  facts(about?: ReadonlySet<Variable>): readonly Condition[];
  /** Undefined when the expression has no value here. */
  valueOf(expression: Expression): ValueSummary | undefined;
}

export type Verdict = "proved" | "refuted" | "failsIfReached" | "unknown" | "unreachable";

export interface Check extends CheckId {
  readonly site: CheckSite;
  /** Absolute. */
  readonly span: Span;
  readonly verdict: Verdict;
  /** For `proved` and `unreachable`: `exploration` when it was not the invariants that showed it. */
  readonly basis?: "invariants" | "exploration";
  /** For `refuted`. */
  readonly counterexample?: Counterexample;
  /** In a procedure, the calls that lead to a possible failure, outermost first. */
  readonly callPath?: readonly Call[];
  /** For `unknown`: where the fact that the check needs was lost. Worked out on demand. */
  loss(): { readonly at: Statement; readonly by: "join" | "widening" } | undefined;
}

export interface Counterexample {
  readonly witness: Witness;
  /** The values of the failing statement's variables, at the failure. */
  readonly values: ReadonlyMap<Variable, bigint>;
  /** The same for the cells that the check reads. */
  readonly cells: readonly { array: Variable; index: bigint; value: bigint }[];
  /** The run's way to the failure, shortened, each step with a note such as `i = 4`. */
  readonly path: readonly { readonly statement: Statement; readonly note: string }[];
}
