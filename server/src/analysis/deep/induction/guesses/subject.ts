import type { Condition, Expression, While } from "../../../../syntax/tree";
import type { Variable } from "../../../../syntax/variables";
import type { Goal } from "./goals";
import type { Sketch } from "./sketch";

/** A loop to guess invariants for, in one calling context. All is in the names visible there. */
export interface Subject {
  readonly loop: While;
  readonly sketch: Sketch;
  readonly goals: readonly Goal[];
  /** What holds on entry, or held before the enclosing loop's iteration began. */
  readonly facts: readonly Condition[];
  /** The integers that the loop writes. */
  readonly changing: readonly Variable[];
  /** Their values on entry, where those can be said in what the loop leaves alone. */
  readonly starts: ReadonlyMap<Variable, Expression>;
  /** The variable for a new quantifier. */
  readonly binder: Variable;
  readonly isWritten: (variable: Variable) => boolean;
}
