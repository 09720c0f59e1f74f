/**
 * The collecting semantics: the stores that real runs have at each point. A store belongs to round
 * `r` if a run gets there after jumping back `r - 1` times, which is just when a round-robin
 * iteration over sets of stores would find it. So the interpreter does all the evaluating.
 */
import { min } from "../semantics/integers";
import { execute } from "../semantics/interpreter";
import { clamp, type Range, type RunOptions, type Store } from "../semantics/run";
import type { Task } from "../semantics/task";
import { cell, compare, literal, read } from "../syntax/build";
import type { Condition } from "../syntax/tree";
import { isVisible, lengthVariable } from "../syntax/variables";
import type { Flow } from "./flow";
import { localsIn, scopeAt, type Node } from "./graph";
import type { Change, Iteration, Round } from "./iteration";

/** A store as equations. A variable that it leaves out is an input that nothing has read yet. */
export type ConcreteStore = readonly Condition[];

export interface Collection extends Iteration<readonly ConcreteStore[]> {
  /** Whether an input, a cell or a `rand()` was tried only with the values in `SAMPLED`. */
  readonly isSampled: boolean;
}

export const SAMPLED: Range = { low: -3n, high: 3n };

/** Runs are replayed from the start for each round and each choice, within this many steps. */
const MAX_STEPS = 3_000_000;

/** Keeps at most `bound` stores at each node. */
export function* collectStores(
  flow: Flow,
  initial: RunOptions["initial"],
  bound: number,
): Task<Collection> {
  const collector = new Collector(flow, initial, bound);
  const rounds = [collector.endRound()];
  for (let pending: Decisions[] = [[]]; pending.length > 0 || rounds.at(-1)!.changes.size > 0;) {
    const paused: Decisions[] = [];
    for (const decisions of pending)
      yield* collector.follow(decisions, rounds.length, pending, paused);
    rounds.push(collector.endRound());
    pending = paused;
  }
  while (rounds.length > 2 && rounds.at(-2)!.changes.size === 0) rounds.pop();
  return { rounds, isComplete: collector.isComplete, isSampled: collector.isSampled };
}

/** A run's inputs and choices, in the order in which it asks for them. */
type Decisions = readonly bigint[];

/** Leaves a run that has nothing more to add to this round. */
const LEAVE = new Error("The run was left");

class Collector {
  isComplete = true;
  isSampled = false;
  private steps = 0;
  /** How many the stores hold together. Each round repeats them all. */
  private equations = 0;
  private readonly stores: Map<string, ConcreteStore>[];
  private readonly followed = new Set<string>();
  private changes = new Map<Node, Change>();

  constructor(
    private readonly flow: Flow,
    private readonly initial: RunOptions["initial"],
    private readonly bound: number,
  ) {
    this.stores = flow.nodes.map(() => new Map<string, ConcreteStore>());
  }

  endRound(): Round<readonly ConcreteStore[]> {
    const { changes } = this;
    this.changes = new Map();
    this.steps += this.equations;
    return { values: this.stores.map((at) => [...at.values()]), changes, isNarrowing: false };
  }

  /** Adds the runs that branch off in this round to `forks`, and this one to `paused` if it goes on. */
  *follow(given: Decisions, round: number, forks: Decisions[], paused: Decisions[]): Task<void> {
    const made: bigint[] = [];
    let [runsRound, lastIndex] = [1, -1];
    const decide = (range: Range | undefined): bigint => {
      if (made.length < given.length) made.push(given[made.length]);
      else {
        const [first, ...others] = this.candidates(range);
        for (const other of others) forks.push([...made, other]);
        made.push(first);
      }
      return made.at(-1)!;
    };
    const arrive = (node: Node, store: Store): void => {
      if (++this.steps > MAX_STEPS) this.giveUp();
      if (node.index <= lastIndex) runsRound++;
      lastIndex = node.index;
      if (runsRound < round || made.length < given.length) return;
      if (runsRound === round) return this.record(node, store);
      paused.push(made);
      throw LEAVE;
    };
    try {
      const { ending, store } = yield* execute(this.flow.program, {
        initial: this.initial,
        chooser: { input: () => decide(undefined), choose: (_site, range) => decide(range) },
        observe: (statement, moment, store) => {
          const node = this.flow.nodeOf(statement);
          if (node && moment === (statement.kind === "while" ? "head" : "before"))
            arrive(node, store);
        },
      });
      if (ending.kind === "normal") arrive(this.flow.nodes.at(-1)!, store);
      if (ending.kind === "stopped") this.isComplete = false;
    } catch (error) {
      if (error !== LEAVE) throw error;
    }
  }

  /** Of a range that is too wide, the values nearest to 0. */
  private candidates(range: Range | undefined): bigint[] {
    this.isSampled ||= !range;
    const { low, high } = range ?? SAMPLED;
    const count = min(high - low + 1n, BigInt(this.bound));
    this.isComplete &&= count > high - low;
    this.steps += Number(count) * 10;
    if (this.steps > MAX_STEPS) this.giveUp();
    const first = clamp(-count / 2n, { low, high: high - count + 1n });
    return Array.from({ length: Number(count) }, (_, step) => first + BigInt(step));
  }

  private record(node: Node, store: Store): void {
    const whole = this.entriesOf(node, store);
    const shown = whole.filter(({ variable }) => isVisible(scopeAt(node), variable));
    const known = this.stores[node.index];
    this.steps += whole.length;
    if (!known.has(keyOf(shown))) {
      if (known.size >= this.bound) this.giveUp();
      known.set(keyOf(shown), shown.map(equationOf));
      this.equations += shown.length;
      this.changes.set(node, "changed");
    }
    // Inside a call, the callers' frames also decide what comes next, and the store doesn't tell.
    if (store.calls().length > 0) return;
    const key = `${node.index}:${keyOf(whole)}`;
    if (this.followed.has(key)) throw LEAVE;
    this.followed.add(key);
  }

  private entriesOf(node: Node, store: Store): Entry[] {
    const inScope = [...this.flow.globals, ...localsIn(scopeAt(node))].sort();
    const arrays = store.arrays();
    return inScope.flatMap((variable): Entry[] => {
      const array = arrays.get(variable);
      if (array) {
        const cells = [...array.cells].map(([index, value]) => ({ variable, index, value }));
        return [{ variable: lengthVariable(variable), value: array.length }, ...cells];
      }
      const isZero = this.initial === "zero" && !this.flow.arrays.has(variable);
      const value = store.get(variable) ?? (isZero ? 0n : undefined);
      return value === undefined ? [] : [{ variable, value }];
    });
  }

  private giveUp(): never {
    this.isComplete = false;
    throw LEAVE;
  }
}

interface Entry {
  readonly variable: string;
  /** For a cell. */
  readonly index?: bigint;
  readonly value: bigint;
}

function keyOf(entries: readonly Entry[]): string {
  return entries.map(({ variable, index, value }) => `${variable}[${index}]=${value}`).join();
}

function equationOf({ variable, index, value }: Entry): Condition {
  const subject = index === undefined ? read(variable) : cell(variable, literal(index));
  return compare("==", subject, literal(value));
}
