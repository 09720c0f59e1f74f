/** Many guesses follow from a few. Only those few need to be assumed, tested and reported. */
import type { Task } from "../../../semantics/task";
import type { Budget } from "../../../solver/budget";
import type { Condition } from "../../../syntax/tree";
import type { Context } from "./context";
import type { Frame } from "./frame";
import { violation } from "./reading";
import type { SymbolicState } from "./state";

/** A guess that is kept needlessly does no harm, so a hard question is soon given up. */
const STEPS_PER_ENTAILMENT = 25_000;

export class Basis {
  private members: readonly Condition[] = [];
  /** For each guess that was left out, the members that it followed from. */
  private readonly premises = new Map<Condition, readonly Condition[]>();

  constructor(
    private readonly context: Context,
    private readonly state: SymbolicState,
    private readonly frame: Frame,
  ) {}

  /** Some of the guesses that imply the rest. Each call is given a part of the last call's. */
  *of(guesses: readonly Condition[]): Task<readonly Condition[]> {
    const alive = new Set(guesses);
    const budget = this.context.guessing;
    let members = this.members.filter((member) => alive.has(member));
    let follows = this.entailment(members, budget);
    for (const guess of guesses) {
      if (budget.isSpent) return [];
      const isCovered = this.premises.get(guess)?.every((premise) => alive.has(premise));
      if (isCovered || members.includes(guess)) continue;
      if (follows(guess)) this.premises.set(guess, members);
      else follows = this.entailment((members = [...members, guess]), budget);
      yield;
    }
    this.members = guesses.filter((guess) => members.includes(guess));
    return yield* this.irredundant(this.members);
  }

  /** Without those that follow from later ones. Of two that say the same, the first stays. */
  private *irredundant(facts: readonly Condition[]): Task<readonly Condition[]> {
    for (const fact of facts.length > 1 ? facts.toReversed() : []) {
      const others = facts.filter((other) => other !== fact);
      if (this.entailment(others, this.context.guessing)(fact)) facts = others;
      yield;
    }
    return facts;
  }

  private entailment(premises: readonly Condition[], budget: Budget): (fact: Condition) => boolean {
    const { context, state, frame } = this;
    const assumed = context.assume(state, premises, frame);
    const oracle = assumed && context.oracle(assumed, budget);
    const setting = context.setting(state, frame);
    return (fact) => oracle?.excludes(violation(fact, setting), STEPS_PER_ENTAILMENT) ?? true;
  }
}
