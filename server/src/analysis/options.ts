export interface Options {
  /** `auto`, a domain's name, a product such as `interval+parity`, or a `.lattice` path. */
  readonly domain: string;
  readonly initial: "any" | "zero";
  readonly guards: "refine" | "decide" | "ignore";
  readonly wideningDelay: number;
  readonly narrowing: number;
  readonly thresholds: boolean;
}

/** Options as users write them, such as `{ "widening-delay": "2" }`, not yet validated. */
export type RawOptions = Readonly<Record<string, unknown>>;
