/**
 * A plan decides a whole run by a few numbers: each input and each place that chooses has a habit.
 * So "100,000 cells that aren't 0" or "stay in the loop 1,000 times" is as easy to hit as `x = 1`.
 */
import { abs, max, min } from "../../semantics/integers";
import { Dice } from "../../semantics/random";
import { clamp, type ChoiceSite, type Chooser, type Range } from "../../semantics/run";
import { sourceName } from "../../syntax/variables";
import type { Focus } from "./focus";
import type { Survey } from "./survey";

/** An input's name, or a place that chooses. */
export type Source = string | ChoiceSite;

export interface Habit {
  readonly shape: keyof typeof SHAPES;
  readonly size: bigint;
}

type Invention = (source: Source, allowed: Partial<Range>, dice: Dice) => Habit;

/** The value of a source's choice number `count`. */
const SHAPES = {
  constant: (size) => size,
  once: (size, count) => (count === 0n ? size : 0n),
  rising: (size, count) => size + count,
  falling: (size, count) => size - count,
  noise: (size, _count, dice) => dice.within({ low: -abs(size), high: abs(size) }),
  /** Not 0 for a while, then 0. */
  burst: (size, count) => (count < size ? 1n : 0n),
  /** 0 for a while, then not. */
  wait: (size, count) => (count < size ? 0n : 1n),
  seldomZero: (size, _count, dice) => (dice.within({ low: 0n, high: abs(size) }) ? 1n : 0n),
  oftenZero: (size, _count, dice) => (dice.within({ low: 0n, high: abs(size) }) ? 0n : 1n),
} satisfies Record<string, (size: bigint, count: bigint, dice: Dice) => bigint>;

const PLAIN: Habit = { shape: "constant", size: 0n };

export class Plan {
  /** Whether a run came to a source outside the focus, and left it plain. */
  hasIgnored = false;

  /** `habits` fills as runs come to new sources. */
  constructor(
    private readonly survey: Survey,
    private readonly seed: number,
    private readonly invent: Invention,
    readonly habits = new Map<Source, Habit>(),
    private readonly isFocused = true,
  ) {}

  /** Gives every source a habit: a run may need one outside the focus to get anywhere. */
  unfocused(): Plan {
    return new Plan(this.survey, this.seed, this.invent, new Map(), false);
  }

  resized(source: Source, size: bigint): Plan {
    const habits = new Map(this.habits).set(source, { ...this.habits.get(source)!, size });
    return new Plan(this.survey, this.seed, this.invent, habits, this.isFocused);
  }

  /** The same habits for a program of another size. */
  rescaled(survey: Survey, scale: (size: bigint) => bigint): Plan {
    const habits = [...this.habits].map(
      ([source, { shape, size }]) => [source, { shape, size: scale(size) }] as const,
    );
    return new Plan(survey, this.seed, this.invent, new Map(habits), this.isFocused);
  }

  /** For one run. */
  chooser(): Chooser {
    const streams = new Map<Source, (range?: Range) => bigint>();
    const [inventions, draws] = [new Dice(this.seed), new Dice(~this.seed)];
    const choose = (source: Source, range?: Range): bigint => {
      let stream = streams.get(source);
      if (!stream) streams.set(source, (stream = this.stream(source, range, inventions, draws)));
      return stream(range);
    };
    return { input: choose, choose };
  }

  private stream(
    source: Source,
    firstRange: Range | undefined,
    inventions: Dice,
    draws: Dice,
  ): (range?: Range) => bigint {
    const assumed = this.survey.bounds.get(typeof source === "string" ? source : source.statement);
    const allowed = {
      low: assumed?.low ?? firstRange?.low,
      high: assumed?.high ?? firstRange?.high,
    };
    let habit = PLAIN;
    if (this.isFocused && !isInFocus(source, this.survey.focus)) this.hasIgnored = true;
    else {
      habit = this.habits.get(source) ?? this.invent(source, allowed, inventions);
      this.habits.set(source, habit);
    }
    const shape = SHAPES[habit.shape];
    let count = 0n;
    return (range) => {
      const value = shape(habit.size, count++, draws);
      return clamp(assumed ? fold(value, assumed) : value, range);
    };
  }
}

/** Every value as near to 0 as the assumptions allow. */
export function plainPlan(survey: Survey): Plan {
  return uniformPlan(survey, PLAIN);
}

/** First those that treat all sources alike, then random ones for ever. */
export function* plans(survey: Survey): Generator<Plan, never> {
  yield new Plan(survey, 0, (_source, _allowed, dice) => {
    return { shape: "once", size: BigInt(1 + dice.below(1000)) };
  });
  yield uniformPlan(survey, { shape: "noise", size: 3n });
  yield uniformPlan(survey, { shape: "constant", size: 1n });
  yield uniformPlan(survey, { shape: "once", size: -1n });
  yield plainPlan(survey);
  yield uniformPlan(survey, { shape: "constant", size: -1n });
  yield uniformPlan(survey, { shape: "rising", size: 2n });
  for (let seed = 1; ; seed++) {
    const reach = [3n, 12n, 6n, 100n, 25n][seed % 5];
    yield new Plan(survey, seed, (source, allowed, dice) =>
      randomHabit(source, allowed, dice, () => randomSize(survey, reach, dice)),
    );
  }
}

function uniformPlan(survey: Survey, habit: Habit): Plan {
  const isSteady = habit.shape !== "once" && habit.shape !== "noise" && habit.size !== 0n;
  return new Plan(survey, 0, (source) =>
    isSteady && isLoopTest(source) ? { shape: "burst", size: 3n } : habit,
  );
}

function randomHabit(
  source: Source,
  allowed: Partial<Range>,
  dice: Dice,
  size: () => bigint,
): Habit {
  const { low, high } = allowed;
  if (isLoopTest(source))
    return { shape: dice.pick(["burst", "burst", "seldomZero"]), size: abs(size()) };
  if (typeof source !== "string" && (isTest(source) || (low === 0n && high === 1n))) {
    const shape = dice.pick(["constant", "burst", "wait", "seldomZero", "oftenZero"] as const);
    return {
      shape,
      size: shape === "constant" ? BigInt(dice.below(2)) : dice.oneIn(2) ? 1n : abs(size()),
    };
  }
  if (typeof source !== "string" && dice.oneIn(2)) {
    return {
      shape: dice.pick(["noise", "noise", "noise", "rising", "falling", "once", "wait", "burst"]),
      size: size(),
    };
  }
  const edge = dice.oneIn(4) ? dice.pick([low, high]) : undefined;
  const inside = low !== undefined && high !== undefined && low <= high && dice.oneIn(3);
  return {
    shape: "constant",
    size: edge ?? (inside ? dice.within({ low, high }) : fold(size(), allowed)),
  };
}

/** Small, or next to one of the program's constants. */
function randomSize({ constants }: Survey, reach: bigint, dice: Dice): bigint {
  const isSmall = constants.length === 0 || !dice.oneIn(3);
  const size = isSmall
    ? dice.within({ low: 0n, high: reach })
    : dice.pick(constants) + dice.within({ low: -1n, high: 1n });
  return dice.oneIn(isSmall ? 4 : 10) ? -size : size;
}

function isInFocus(source: Source, focus: Focus): boolean {
  if (typeof source === "string") return focus.has(source);
  const { node, statement } = source;
  return focus.has(node.kind === "cell" ? sourceName(node.array.variable) : statement);
}

function isTest({ statement, node }: ChoiceSite): boolean {
  return node.kind === "random" && (statement.kind === "if" || statement.kind === "while");
}

function isLoopTest(source: Source): boolean {
  return typeof source !== "string" && isTest(source) && source.statement.kind === "while";
}

/** Brings a value within bounds. Unlike clamping, it keeps different values apart. */
function fold(value: bigint, { low, high }: Partial<Range>): bigint {
  if (low !== undefined && value < low) return min(low + abs(value), high ?? low + abs(value));
  if (high !== undefined && value > high) return max(high - abs(value), low ?? high - abs(value));
  return value;
}
