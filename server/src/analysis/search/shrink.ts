import { clamp, type Run } from "../../semantics/run";
import type { Task } from "../../semantics/task";
import type { Witness } from "../../semantics/witness";
import type { CheckId } from "../../syntax/checks";
import type { Hunt } from "./hunt";

type Failure = Pick<Run, "witness" | "steps">;

/** A witness with few choices and small values that fails at `check`, for about `budget` work. */
export function* shrink(hunt: Hunt, check: CheckId, budget: number): Task<Failure> {
  const shrinker = new Shrinker(hunt, check, hunt.spent + budget);
  let before: Failure;
  do {
    before = shrinker.best;
    yield* shrinker.truncate();
    yield* shrinker.shrinkTogether();
    yield* shrinker.removeChoices();
    yield* shrinker.shrinkEach();
  } while (shrinker.best !== before);
  return shrinker.best;
}

/** Works on the inputs and the choices as one list of numbers. */
class Shrinker {
  best: Failure;
  private numbers: readonly bigint[];
  private weight: bigint;

  constructor(
    private readonly hunt: Hunt,
    private readonly check: CheckId,
    private readonly limit: number,
  ) {
    this.best = hunt.failures.get(check)!;
    this.numbers = numbersOf(this.best.witness);
    this.weight = weightOf(this.numbers);
  }

  private get inputCount(): number {
    return this.best.witness.inputs.size;
  }

  private get hasBudget(): boolean {
    return this.hunt.spent < this.limit;
  }

  *truncate(): Task<void> {
    for (let kept = 1; kept < this.best.witness.choices.length && this.hasBudget; kept *= 4) {
      yield* this.attempt(this.numbers.slice(0, this.inputCount + kept));
    }
  }

  /** Values that must stay equal, or a fixed distance apart, can only move together. */
  *shrinkTogether(): Task<void> {
    for (const move of [signOf, (n: bigint) => n / 2n, (n: bigint) => n - signOf(n)]) {
      let moved = true;
      for (let turn = 0; moved && turn < 64 && this.hasBudget; turn++) {
        moved = yield* this.attempt(this.numbers.map(move));
      }
    }
  }

  /** Fewer choices are mostly fewer iterations. Where a stretch must stay, it may still be 0. */
  *removeChoices(): Task<void> {
    for (let width = this.best.witness.choices.length; width > 0; width >>= 1) {
      let start = this.inputCount;
      while (this.hasBudget && start + width <= this.numbers.length) {
        if (yield* this.attempt(this.numbers.toSpliced(start, width))) continue;
        yield* this.attempt([...this.numbers].fill(0n, start, start + width));
        start += width;
      }
    }
  }

  *shrinkEach(): Task<void> {
    for (let position = 0; this.hasBudget && position < this.numbers.length; position++) {
      const value = this.numbers[position];
      for (const simple of [0n, 1n, -1n, 2n, -value]) yield* this.replace(position, simple);
      for (let cut = value / 2n; cut !== 0n && this.hasBudget; cut /= 2n) {
        yield* this.replace(position, (this.numbers[position] ?? 0n) - cut);
      }
    }
  }

  private *replace(position: number, value: bigint): Task<void> {
    const { numbers } = this;
    if (position < numbers.length) yield* this.attempt(numbers.with(position, value));
  }

  /** Keeps the run of `numbers` if it fails at the same check and its witness is simpler. */
  private *attempt(numbers: readonly bigint[]): Task<boolean> {
    if (!this.hasBudget) return false;
    yield* this.hunt.charge(2 * numbers.length);
    if (!this.isSimpler(numbers)) return false;
    const names = [...this.best.witness.inputs.keys()];
    const inputs = new Map(names.map((name, position) => [name, numbers[position]]));
    let next = names.length;
    const run = yield* this.hunt.run({
      chooser: {
        input: (name) => inputs.get(name) ?? 0n,
        choose: (_site, range) => clamp(numbers[next++] ?? 0n, range),
      },
      stepLimit: 2 * this.best.steps + 100,
    });
    if (this.hunt.failureOf(run) !== this.check) return false;
    const used = numbersOf(run.witness);
    if (!this.isSimpler(used)) return false;
    this.best = { witness: run.witness, steps: run.steps };
    this.numbers = used;
    this.weight = weightOf(used);
    return true;
  }

  /** Shorter, or else smaller in all. */
  private isSimpler(numbers: readonly bigint[]): boolean {
    const { length } = this.numbers;
    return numbers.length === length ? weightOf(numbers) < this.weight : numbers.length < length;
  }
}

function numbersOf({ inputs, choices }: Witness): bigint[] {
  return [...inputs.values()].concat(choices);
}

/** Of `n` and `-n`, the positive one weighs less. */
function weightOf(numbers: readonly bigint[]): bigint {
  return numbers.reduce((sum, n) => sum + (n < 0n ? 1n - 2n * n : 2n * n), 0n);
}

function signOf(n: bigint): bigint {
  return clamp(n, { low: -1n, high: 1n });
}
