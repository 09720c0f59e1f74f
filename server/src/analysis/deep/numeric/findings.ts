import type { CheckId } from "../../../syntax/checks";
import type { Condition, Procedure, Statement } from "../../../syntax/tree";
import type { Moment } from "../../analysis";
import { footprintOf } from "../../quick/footprint";
import type { Findings, Outcome } from "../region";
import { describe } from "./describe";
import { type Observations, outcomesOf } from "./observations";

const MOMENTS: readonly Moment[] = ["before", "head", "after"];
const NO_OUTCOMES: readonly Outcome[] = [];

/** What is asked of every statement, even in a file that nobody looks at. */
interface Digest {
  /** One bit for each of `MOMENTS`. */
  readonly reached: number;
  readonly outcomes: readonly Outcome[];
  head?: readonly Condition[];
}

export class NumericFindings implements Findings {
  private readonly digests = new Map<Statement, Digest>();

  /**
   * The states of a large file would fill the memory, and few are ever asked for. So given a way
   * to `observeAgain`, these findings let go of all but the invariants until then.
   */
  constructor(
    private observations: Observations | undefined,
    private readonly observeAgain?: () => Observations,
  ) {
    for (const [statement, sightings] of observations?.statements ?? []) {
      this.digests.set(statement, {
        reached: MOMENTS.reduce(
          (bits, moment, i) => bits | (+(sightings[moment].length > 0) << i),
          0,
        ),
        outcomes:
          footprintOf(statement).checkCount > 0 ? outcomesOf(statement, sightings) : NO_OUTCOMES,
      });
      if (observeAgain && statement.kind === "while") this.facts(statement, "head");
    }
    if (observeAgain) this.observations = undefined;
  }

  facts(statement: Statement, moment: Moment): readonly Condition[] {
    const digest = this.digests.get(statement);
    if (!digest) return [];
    if (moment === "head" && digest.head) return digest.head;
    const { statements, contracts, literals } = this.observed();
    // An invariant that lost a constraint might not be inductive.
    const fidelity = moment === "head" || contracts.has(statement) ? "exact" : "legible";
    const facts = describe(statements.get(statement)![moment], fidelity, literals);
    if (moment === "head") digest.head = facts;
    return facts;
  }

  isReachable(statement: Statement, moment: Moment): boolean {
    const digest = this.digests.get(statement);
    return !digest || (digest.reached & (1 << MOMENTS.indexOf(moment))) !== 0;
  }

  outcome(statement: Statement, checkIndex: number): Outcome {
    return this.digests.get(statement)?.outcomes[checkIndex] ?? "open";
  }

  proves({ statement, index }: CheckId): boolean {
    const outcome = this.outcome(statement, index);
    return outcome === "safe" || outcome === "unreachable";
  }

  /** Facts on `RESULT` and the parameters' first values, true of every return. */
  summary(procedure: Procedure): readonly Condition[] {
    const { returns, literals } = this.observed();
    const states = returns.get(procedure)?.map((shape) => [shape]);
    return states ? describe(states, "legible", literals) : [];
  }

  private observed(): Observations {
    return (this.observations ??= this.observeAgain!());
  }
}
