/**
 * What one run through some statements saw. A fixpoint makes many runs and keeps the logs of those
 * that showed it stable, which is why the reported invariants are inductive.
 */
import type { Shape } from "../../../domains/relational/shapes";
import type { Expression, Procedure, Statement } from "../../../syntax/tree";
import type { Moment } from "../../analysis";
import type { Disjuncts } from "./disjuncts";

export type Log = Entry[];

export type Entry =
  | {
      readonly kind: "state";
      readonly statement: Statement;
      readonly moment: Moment;
      readonly state: Disjuncts;
    }
  | CheckEntry
  /** The parameters stand for their values at entry. */
  | { readonly kind: "returns"; readonly procedure: Procedure; readonly shapes: readonly Shape[] }
  /** Procedures that may run in states that no log covers. */
  | { readonly kind: "skipped"; readonly procedures: ReadonlySet<Procedure> }
  | { readonly kind: "log"; readonly log: Log };

export interface CheckEntry {
  readonly kind: "check";
  readonly statement: Statement;
  /** The division or the cell. Undefined for the check of an assertion or a length itself. */
  readonly node: Expression | undefined;
  readonly mayPass: boolean;
  readonly mayFail: boolean;
}

/** The entries of `root` and of the logs in it. Calls share logs, and each is read once. */
export function entriesOf(root: Log): Entry[] {
  const entries: Entry[] = [];
  const logs = new Set([root]);
  for (const log of logs) {
    for (const entry of log) {
      if (entry.kind === "log") logs.add(entry.log);
      else entries.push(entry);
    }
  }
  return entries;
}
