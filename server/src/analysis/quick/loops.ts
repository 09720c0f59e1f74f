/** A loop's invariant: ascend with widening until it is stable, then descend. */
import type { Block, While } from "../../syntax/tree";
import type { Options } from "../options";
import { joinJumps, joinWith, NO_JUMPS, NONE, type Result } from "./result";
import { thresholdsOf } from "./thresholds";
import type { Transfer } from "./transfer";

/** The passes that a nest may cost if each loop is solved anew in each pass of the one around it. */
const MAX_NESTED_PASSES = 600;
/** After this many widenings a head stops pausing at thresholds. */
const MAX_THRESHOLD_STEPS = 16;

export type RunBlock<S> = (block: Block, before: S, nest: Nest<S>) => Result<S>;

/** Whether loops nested this deeply are too costly to solve from the inside out. */
export function isTall(loopDepth: number, options: Options): boolean {
  const passes = options.wideningDelay + options.narrowing + 4;
  return loopDepth > 1 && passes ** loopDepth > MAX_NESTED_PASSES;
}

interface Head<S> {
  store: S;
  /** What last arrived from before the loop, and from its body. */
  entry: S;
  back: S;
  growths: number;
}

/**
 * Loops that are solved together. Mostly that is one loop. The tall loops inside it join in: each
 * keeps its head from pass to pass and gets one visit in each, so the cost is not exponential.
 */
export class Nest<S> {
  private readonly heads = new Map<While, Head<S>>();
  private isDescending = false;
  private isStable = false;

  constructor(
    private readonly root: While,
    private readonly transfer: Transfer<S>,
    private readonly runBlock: RunBlock<S>,
  ) {}

  solve(entry: S): Result<S> {
    let result = this.pass(entry);
    while (!this.isStable) result = this.pass(entry);
    this.isDescending = true;
    for (let left = this.transfer.options.narrowing; left > 0 && this.canDescend(); left--) {
      const narrower = this.pass(entry);
      // Inner widenings are not monotone, so a smaller head may fail to be inductive.
      if (!this.isStable) break;
      result = narrower;
    }
    return result;
  }

  /** Goes once round a loop of the nest. */
  visit(loop: While, entry: S): Result<S> {
    const { domain } = this.transfer;
    const head = this.enter(loop, entry);
    let test = this.transfer.test(loop, head.store);
    const body = this.runBlock(loop.body, test.whenTrue, this);
    const step = this.runBlock(loop.step, joinWith(domain, body.after, body.jumps.continue), this);
    head.back = joinWith(domain, step.after, step.jumps.continue);
    if (!domain.leq(head.back, head.store)) {
      this.isStable = false;
      head.store = this.grow(loop, head);
      // Leaving from the grown head lets one pass reach the end of every loop of the nest.
      if (loop !== this.root) test = this.transfer.test(loop, head.store);
    }
    const { break: left, return: returned, halt } = joinJumps(domain, body.jumps, step.jumps);
    return {
      before: entry,
      after: joinWith(domain, test.whenFalse, left),
      jumps: returned === undefined && halt === undefined ? NO_JUMPS : { return: returned, halt },
      outcomes: test.outcomes,
      parts: [body, step],
      head: head.store,
    };
  }

  private pass(entry: S): Result<S> {
    this.isStable = true;
    return this.visit(this.root, entry);
  }

  private enter(loop: While, entry: S): Head<S> {
    const { domain } = this.transfer;
    let head = this.heads.get(loop);
    if (!head)
      this.heads.set(loop, (head = { store: entry, entry, back: domain.bottom, growths: 0 }));
    // A widened store stays untouched if it can: a join may normalize it and undo the widening.
    if (entry !== head.entry && !domain.leq(entry, head.store))
      head.store = domain.join(head.store, entry);
    head.entry = entry;
    if (this.isDescending) head.store = this.narrowed(head);
    return head;
  }

  private grow(loop: While, head: Head<S>): S {
    const { domain, options } = this.transfer;
    const joined = domain.join(head.store, head.back);
    if (loop !== this.root) return domain.widen(head.store, joined, NONE);
    const widenings = head.growths++ - options.wideningDelay;
    if (widenings < 0) return joined;
    const pauses = options.thresholds && widenings < MAX_THRESHOLD_STEPS;
    return domain.widen(head.store, joined, pauses ? thresholdsOf(loop) : NONE);
  }

  private canDescend(): boolean {
    const { domain } = this.transfer;
    return [...this.heads.values()].some((head) => !domain.leq(head.store, this.narrowed(head)));
  }

  /** Narrowing mends only infinite bounds, so one that overshot to a threshold needs a plain step. */
  private narrowed(head: Head<S>): S {
    const { domain, options } = this.transfer;
    const next = domain.join(head.entry, head.back);
    return options.thresholds ? next : domain.narrow(head.store, next);
  }
}
