/** What a run is given, and what it gives back. */
import type { CheckId } from "../syntax/checks";
import type { Call, Cell, Random, Statement } from "../syntax/tree";
import type { Variable } from "../syntax/variables";
import type { Tracker } from "./values";
import type { Witness } from "./witness";

export const DEFAULT_STEP_LIMIT = 10_000_000;
/** The largest number that a run may compute, in bits. */
export const SIZE_LIMIT = 2 ** 20;
/** The deepest nesting of calls. */
export const DEPTH_LIMIT = 1_000_000;
/** The most cells and choices that a run may hold. */
export const MEMORY_LIMIT = 10_000_000;
/** The least size of a literal that can have a stand-in. */
export const LARGE_LITERAL = 50n;

export interface RunOptions {
  readonly witness?: Witness;
  /** Decides what `witness` leaves out. Without one, that is the allowed value nearest to 0. */
  readonly chooser?: Chooser;
  readonly initial?: "any" | "zero";
  /** A step is a simple statement, a test or a turn of a quantifier; huge numbers cost more. */
  readonly stepLimit?: number;
  /** Asked every thousand steps or so. It stops the run as the step limit would. */
  readonly hasSeenEnough?: () => boolean;
  /** The steps that each recorded choice adds, for a caller to whom steps measure time. */
  readonly choiceCost?: number;
  /** Gets the values of each `print`, which are none for `print_all`. */
  readonly print?: (values: readonly bigint[], store: Store) => void;
  /** Sees every statement and block. Only a loop has a `head`; a jump has no `after`. */
  readonly observe?: (statement: Statement, moment: Moment, store: Store) => void;
  /** Also sees those of the checks. */
  readonly observeComparison?: (site: Site, left: bigint, right: bigint) => void;
  /** Whether to leap over iterations whose effect is known exactly. On, unless `observe` is set. */
  readonly accelerate?: boolean;
  /** Values to use instead of large literals. The run is then one of another program. */
  readonly standIns?: ReadonlyMap<bigint, bigint>;
  readonly tracker?: Tracker;
}

export type Moment = "before" | "head" | "after";

export interface Chooser {
  /** Asked once for each name. */
  input(name: string): bigint;
  /** The answer must lie within `range`. */
  choose(site: ChoiceSite, range?: Range): bigint;
}

/** One place in a statement, such as a comparison. It is the same object in every run. */
export interface Site {
  readonly statement: Statement;
}

/** A `rand`, the first read of a cell, or a call that returned no value. */
export interface ChoiceSite extends Site {
  readonly node: Random | Cell | Call;
}

export interface Range<T = bigint> {
  readonly low: T;
  readonly high: T;
}

/** A live view of a run's memory. Looking never makes a choice. */
export interface Store {
  /** Undefined until the variable is assigned or read. `lengthVariable(a)` is an array's length. */
  get(variable: Variable): bigint | undefined;
  /** Undefined until the cell is written or read. */
  cell(array: Variable, index: bigint): bigint | undefined;
  /** The variables that hold a value, by name. Locals may linger: filter with `isVisible`. */
  variables(): ReadonlyMap<Variable, bigint>;
  /** The declared arrays, by name, with the cells that hold a value, in order. */
  arrays(): ReadonlyMap<Variable, { length: bigint; cells: ReadonlyMap<bigint, bigint> }>;
  /** The calls under way, outermost first. */
  calls(): readonly Call[];
}

export interface Run {
  readonly ending: Ending;
  readonly store: Store;
  /** Replays this run: every input read, and the choices up to the last that needs saying. */
  readonly witness: Witness;
  readonly steps: number;
  /** The checks that the run came to. */
  readonly reached: readonly CheckId[];
  /** Whether one input served several variables, or one variable that was declared again. */
  readonly sharesInputs: boolean;
}

export type Ending =
  | { readonly kind: "normal" }
  | { readonly kind: "dropped"; readonly statement: Statement }
  | ({ readonly kind: "failed" } & CheckId)
  | { readonly kind: "stopped"; readonly statement: Statement; readonly reason: StopReason };

/**
 * A limit was hit (`endless`: the loop would outlast any step limit), the text is `broken`, or a
 * given `choice` lies outside its range.
 */
export type StopReason = "steps" | "endless" | "size" | "depth" | "memory" | "broken" | "choice";

/** The value of `range` that is nearest to `wanted`. */
export function clamp(wanted: bigint, range: Range | undefined): bigint {
  if (!range) return wanted;
  return wanted < range.low ? range.low : wanted > range.high ? range.high : wanted;
}
