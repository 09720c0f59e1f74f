/** What the deep provers are given and what they give back. They know nothing of edits. */
import type { Condition, Procedure, Statement } from "../../syntax/tree";
import type { Variable } from "../../syntax/variables";
import type { Moment } from "../analysis";

/**
 * A short run of neighbouring statements, analysed apart from the rest of the file. A `break`,
 * `continue` or `return` may leave it. Findings depend on nothing but these fields' contents.
 */
export interface Region {
  readonly statements: readonly Statement[];
  /** True whenever a run enters the region. */
  readonly entry: readonly Condition[];
  /** Not worth tracking: reading one gives any integer, and no fact mentions it. */
  readonly ignored: ReadonlySet<Variable>;
  /** The procedures that the statements can reach. */
  readonly procedures: ReadonlyMap<string, Procedure>;
  /** Whether all calls of `procedures` start here, so that findings may cover their bodies. */
  readonly ownsProcedures: boolean;
  /** What a declaration without a value gives. */
  readonly initial: "any" | "zero";
}

/** `safe` and `fails` speak of every run that gets to the check; `open` claims nothing. */
export type Outcome = "unreachable" | "safe" | "fails" | "open";

/** Sound claims on the region's own statement objects; for any other, nothing is claimed. */
export interface Findings {
  /** A conjunction, worked out on demand. Loop heads' facts are inductive and imply `safe`. */
  facts(statement: Statement, moment: Moment): readonly Condition[];
  /** A quick way to tell whether `facts` would be other than false. */
  isReachable?(statement: Statement, moment: Moment): boolean;
  outcome(statement: Statement, checkIndex: number): Outcome;
}

/** The statements, and the bodies of the procedures. */
export function rootsOf({ statements, procedures }: Region): Statement[] {
  return [...statements, ...[...procedures.values()].map(({ body }) => body)];
}
