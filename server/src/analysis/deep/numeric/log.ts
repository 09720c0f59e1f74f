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
  /** The states of `log` leave out `surroundings`, the part that its statements can't see. */
  | { readonly kind: "log"; readonly log: Log; readonly surroundings?: Shape }
  | { readonly kind: "call"; readonly log: Log };

export interface CheckEntry {
  readonly kind: "check";
  readonly statement: Statement;
  /** The division or the cell. Undefined for the check of an assertion or a length itself. */
  readonly node: Expression | undefined;
  readonly mayPass: boolean;
  readonly mayFail: boolean;
}

/** A log that is shared more often than this is read once more, without any surroundings. */
const MAX_READINGS = 8;

/** The entries of `root` and of the logs in it, each with the shapes that hold around it. */
export function entriesOf(root: Log): [Entry, readonly Shape[]][] {
  const entries: [Entry, readonly Shape[]][] = [];
  const readings = new Map<Log, number>();
  const pending: [Log, readonly Shape[]][] = [[root, []]];
  for (const [log, given] of pending) {
    const count = readings.get(log) ?? 0;
    if (count > MAX_READINGS) continue;
    const around = count < MAX_READINGS ? given : [];
    readings.set(log, around.length === 0 ? Infinity : count + 1);
    for (const entry of log) {
      if (entry.kind === "call") pending.push([entry.log, []]);
      else if (entry.kind !== "log") entries.push([entry, around]);
      else pending.push([entry.log, entry.surroundings ? [...around, entry.surroundings] : around]);
    }
  }
  return entries;
}
