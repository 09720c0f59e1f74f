import { negatedOp } from "../syntax/build";
import type { CheckId } from "../syntax/checks";
import type { ArithmeticOp, ComparisonOp, Statement } from "../syntax/tree";
import type { Schedule } from "./acceleration";
import { abs } from "./integers";
import { Memory, type Slots } from "./memory";
import {
  clamp,
  DEFAULT_STEP_LIMIT,
  MEMORY_LIMIT,
  SIZE_LIMIT,
  type ChoiceSite,
  type Ending,
  type Range,
  type RunOptions,
  type Site,
  type StopReason,
} from "./run";
import { calculate, holds, plain, type Tracker, type Value } from "./values";

/** Thrown to leave a run from inside an expression. One object, since stack traces are slow. */
export const INTERRUPTED = new Error("The run has ended");

/** A check in compiled code. `reachedIn` spares a run from listing it twice. */
export interface Checkpoint extends Site {
  readonly check: CheckId;
  reachedIn?: readonly CheckId[];
}

const CHEAP_BITS = 256;
const CHEAP_ABOVE = -(1n << BigInt(CHEAP_BITS));
const CHEAP_BELOW = 1n << BigInt(CHEAP_BITS);

/** The state of one run, and the operations that compiled code performs on it. */
export class Machine extends Memory {
  readonly inputs = new Map<string, bigint>();
  readonly choices: bigint[] = [];
  readonly reached: CheckId[] = [];
  /** By loop number. */
  readonly schedules: (Schedule | undefined)[] = [];
  readonly stepLimit: number;
  readonly accelerates: boolean;
  readonly watchesComparisons: boolean;
  tracker: Tracker | undefined;
  ending: Ending = { kind: "normal" };
  steps = 0;
  sharesInputs = false;
  /** How many of `choices` a witness needs: the rest are what they would be if left out. */
  significantChoices = 0;
  private held = 0;

  constructor(
    slots: Slots,
    readonly options: RunOptions,
  ) {
    super(slots);
    this.stepLimit = options.stepLimit ?? DEFAULT_STEP_LIMIT;
    this.accelerates = options.accelerate ?? !options.observe;
    this.watchesComparisons = options.observeComparison !== undefined;
    this.tracker = options.tracker;
  }

  /** Whether every further choice is the allowed value nearest to 0. */
  get choosesByDefault(): boolean {
    const { witness, chooser, tracker } = this.options;
    return !chooser && !tracker && this.choices.length >= (witness?.choices.length ?? 0);
  }

  end(ending: Ending): never {
    this.ending = ending;
    throw INTERRUPTED;
  }

  stop(statement: Statement, reason: StopReason): never {
    this.end({ kind: "stopped", statement, reason });
  }

  check(checkpoint: Checkpoint, passes: boolean): void {
    if (checkpoint.reachedIn !== this.reached) {
      checkpoint.reachedIn = this.reached;
      this.reached.push(checkpoint.check);
    }
    if (!passes) this.end({ kind: "failed", ...checkpoint.check });
  }

  /** The value of a variable that was never assigned. */
  input(name: string): Value {
    const { initial, witness, chooser } = this.options;
    if (initial === "zero") return 0n;
    let value = this.inputs.get(name);
    if (value === undefined) {
      value = witness?.inputs.get(name) ?? chooser?.input(name) ?? 0n;
      this.inputs.set(name, value);
    } else this.sharesInputs = true;
    return this.tracker?.unknown(value, name) ?? value;
  }

  choose(site: ChoiceSite, range?: Range<Value>): Value {
    const { witness, chooser, choiceCost = 0 } = this.options;
    const position = this.choices.length;
    const allowed = range && { low: plain(range.low), high: plain(range.high) };
    let value = clamp(0n, allowed);
    const isRecorded = !this.choosesByDefault;
    if (isRecorded || site.node.kind === "cell") this.allocate(site.statement);
    if (isRecorded) {
      const chosen = witness?.choices[position] ?? chooser?.choose(site, allowed) ?? value;
      if (clamp(chosen, allowed) !== chosen) this.stop(site.statement, "choice");
      this.choices.push(chosen);
      this.steps += choiceCost;
      if (chosen !== value) this.significantChoices = position + 1;
      value = chosen;
    }
    return this.tracker?.unknown(value, position, range) ?? value;
  }

  allocate(statement: Statement): void {
    if (++this.held > MEMORY_LIMIT) this.stop(statement, "memory");
  }

  calculate(op: ArithmeticOp, left: Value, right: Value, statement: Statement): Value {
    if (typeof left === "bigint" && typeof right === "bigint") {
      return this.weigh(calculate(op, left, right), statement);
    }
    const result = this.weigh(calculate(op, plain(left), plain(right)), statement);
    return this.tracker!.arithmetic(op, left, right, result);
  }

  compare(op: ComparisonOp, left: Value, right: Value, site: Site): boolean {
    this.options.observeComparison?.(site, plain(left), plain(right));
    if (typeof left === "bigint" && typeof right === "bigint") return holds(op, left, right);
    const result = holds(op, plain(left), plain(right));
    this.tracker!.decide(result ? op : negatedOp[op], left, right, site);
    return result;
  }

  pin(value: Value, site: Site): bigint {
    if (typeof value === "bigint") return value;
    this.tracker!.pin(value, site);
    return value.value;
  }

  /** Charges for a huge result, so that steps stay a fair measure of time. */
  weigh(result: bigint, statement: Statement): bigint {
    if (result < CHEAP_BELOW && result > CHEAP_ABOVE) return result;
    const size = abs(result);
    let bits = CHEAP_BITS;
    while (size >> BigInt(bits) !== 0n) {
      bits *= 2;
      if (bits > SIZE_LIMIT) this.stop(statement, "size");
    }
    this.steps += (4 * bits) / CHEAP_BITS;
    return result;
  }
}
