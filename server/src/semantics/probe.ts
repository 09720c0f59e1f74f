import type { ArithmeticOp, ComparisonOp } from "../syntax/tree";
import { min } from "./integers";
import type { Machine } from "./machine";
import type { Range, Site } from "./run";
import { plain, type Tracked, type Tracker, type Value } from "./values";

/** Stands for `base + slope·t`. An outer loop's probe, or another tracker, may follow `base`. */
class Drift implements Tracked {
  readonly value: bigint;

  constructor(
    readonly base: Value,
    readonly slope: bigint,
    readonly probe: Probe,
  ) {
    this.value = plain(base);
  }
}

/** Watches one period of a loop, and finds how many periods go like it. */
export class Probe implements Tracker {
  /** Every period before this one takes the same path; undefined when all do. */
  horizon: bigint | undefined;
  readonly outer: Tracker | undefined;
  /** A leap records no choices, and a witness may only leave out those at its end. */
  private readonly mayChoose: boolean;

  constructor(machine: Machine) {
    this.outer = machine.tracker;
    this.mayChoose = machine.choosesByDefault;
  }

  drift(base: Value, slope: bigint): Value {
    return slope === 0n ? base : new Drift(base, slope, this);
  }

  slopeOf(value: Value | undefined): bigint {
    return value instanceof Drift && value.probe === this ? value.slope : 0n;
  }

  strip(value: Value): Value {
    return value instanceof Drift && value.probe === this ? value.base : value;
  }

  /** `to - from` for values without drift, unless it depends on what `outer` follows. */
  distance(from: Value | undefined, to: Value | undefined): bigint | undefined {
    if (from === to) return 0n;
    if (from === undefined || to === undefined) return undefined;
    const difference = this.passOn("-", to, from, plain(to) - plain(from));
    return typeof difference === "bigint" ? difference : undefined;
  }

  unknown(value: bigint, origin: string | number, range?: Range<Value>): Value {
    if (!this.mayChoose) this.limit(1n);
    const settled = range && { low: this.settle(range.low), high: this.settle(range.high) };
    return this.outer?.unknown(value, origin, settled) ?? value;
  }

  arithmetic(op: ArithmeticOp, left: Value, right: Value, result: bigint): Value {
    const [a, b] = [this.slopeOf(left), this.slopeOf(right)];
    const dividend = this.strip(left);
    const base = this.passOn(op, dividend, this.strip(right), result);
    if (op === "+" || op === "-") return this.drift(base, op === "+" ? a + b : a - b);
    if (a === 0n && b === 0n) return base;
    if (op === "*" && typeof right === "bigint") return this.drift(base, a * right);
    if (op === "*" && typeof left === "bigint") return this.drift(base, b * left);
    if (
      op !== "*" &&
      typeof dividend === "bigint" &&
      typeof right === "bigint" &&
      a % right === 0n
    ) {
      // Truncation is regular only on one side of zero.
      if (dividend >= 0n) this.keepNatural(dividend, a);
      else this.keepNatural(-dividend, -a);
      return op === "/" ? this.drift(base, a / right) : base;
    }
    this.limit(1n);
    return base;
  }

  decide(op: ComparisonOp, left: Value, right: Value, site: Site): void {
    const slope = this.slopeOf(left) - this.slopeOf(right);
    const [a, b] = [this.strip(left), this.strip(right)];
    if (typeof a !== "bigint" || typeof b !== "bigint") this.outer!.decide(op, a, b, site);
    if (slope === 0n) return;
    const gap = this.distance(b, a);
    if (gap === undefined || op === "==") this.limit(1n);
    else if (op === "!=") {
      if (gap % slope === 0n && -gap / slope > 0n) this.limit(-gap / slope);
    } else if (op === ">" || op === ">=") this.keepNatural(op === ">" ? gap - 1n : gap, slope);
    else this.keepNatural(op === "<" ? -gap - 1n : -gap, -slope);
  }

  pin(value: Tracked, site: Site): void {
    const base = this.settle(value);
    if (typeof base !== "bigint") this.outer!.pin(base, site);
  }

  private passOn(op: ArithmeticOp, left: Value, right: Value, result: bigint): Value {
    const isPlain = typeof left === "bigint" && typeof right === "bigint";
    return isPlain ? result : this.outer!.arithmetic(op, left, right, result);
  }

  /** Forgets the drift of a value, and with it all hope of a leap if it had one. */
  private settle(value: Value): Value {
    if (this.slopeOf(value) !== 0n) this.limit(1n);
    return this.strip(value);
  }

  private keepNatural(value: bigint, slope: bigint): void {
    if (slope < 0n) this.limit(value / -slope + 1n);
  }

  private limit(horizon: bigint): void {
    this.horizon = min(horizon, this.horizon ?? horizon);
  }
}
