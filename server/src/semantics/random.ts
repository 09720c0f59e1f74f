import type { Chooser, Range } from "./run";

/** Seeded pseudo-random numbers, the same on every machine. */
export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = seed | 0;
  }

  /** One of `0..count - 1`, for a count of at most 2³². */
  below(count: number): number {
    // A Weyl sequence, scrambled by two rounds of xor-shift and multiply.
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % count;
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  within({ low, high }: Range): bigint {
    const count = high - low + 1n;
    let drawn = BigInt(this.below(2 ** 32));
    for (let rest = count >> 24n; rest > 0n; rest >>= 32n) {
      drawn = (drawn << 32n) | BigInt(this.below(2 ** 32));
    }
    return low + (drawn % count);
  }
}

/** Uniform within a range. Elsewhere small, and often 0, so that `while (?)` ends. */
export function seededChooser(seed: number): Chooser {
  const dice = new Dice(seed);
  const any = (): bigint => {
    const reach = dice.pick([0n, 2n, 10n, 10n, 100n]);
    return dice.within({ low: -reach, high: reach });
  };
  return { input: any, choose: (_site, range) => (range ? dice.within(range) : any()) };
}
