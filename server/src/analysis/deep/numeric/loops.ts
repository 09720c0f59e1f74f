/** Plans the analysis of one loop: what to peel, how to partition its head, where to widen to. */
import {
  type Constraint,
  constraintKey,
  equalTo,
  inequalitiesOf,
  normalize,
  variableForm,
} from "../../../domains/relational/linear";
import { type Shape, shapeKey } from "../../../domains/relational/shapes";
import type { Task } from "../../../semantics/task";
import type { While } from "../../../syntax/tree";
import { lengthVariable, type Variable } from "../../../syntax/variables";
import type { Attempt } from "./attempt";
import { along, type Disjunct, type Disjuncts, limited } from "./disjuncts";
import { type Equations, Fixpoint, type Pass } from "./fixpoint";
import {
  assertionsIn,
  distinctConstraints,
  flagsOf,
  pairedForms,
  residuesOf,
  signBounds,
  type Split,
  splitsOf,
  statedBounds,
  stoppingBounds,
  testsIn,
} from "./landmarks";
import type { Hints } from "./widening";

const MAX_SPLITS = 5;
const MAX_THRESHOLDS = 60;

export class Loop {
  /** All that solving the loop can look at or change. */
  readonly variables: ReadonlySet<Variable>;
  private readonly splits: readonly Split[];
  private readonly written: readonly Variable[];
  private readonly changing: readonly Variable[];
  private readonly fixed: readonly Variable[];
  private readonly solved = new Map<string, readonly Pass[]>();
  private equations?: Equations;

  /** @param isTracked Whether a variable can matter at the head. */
  constructor(
    private readonly attempt: Attempt,
    private readonly statement: While,
    private readonly iterate: (head: Shape) => Task<Pass>,
    private readonly isTracked: (variable: Variable) => boolean,
  ) {
    const { variables, written } = attempt.effects.of(statement);
    this.written = [...written];
    this.fixed = [...variables].filter(
      (variable) => !written.has(variable) && this.isNumber(variable),
    );
    this.changing = this.written.filter((variable) => this.isNumber(variable));
    this.splits = this.chooseSplits();
    this.variables = new Set([
      ...variables,
      ...this.splits.flatMap(([side]) => [...side.form.terms.keys()]),
    ]);
  }

  /** Passes whose heads cover `entry` and all that the passes send back. */
  *passesFrom(entry: Shape): Task<readonly Pass[]> {
    // An outer loop comes by again and again, often with nothing new for this one.
    const key = shapeKey(entry);
    const passes = [...(this.solved.get(key) ?? [])];
    if (passes.length > 0) return passes;
    for (const start of this.byValues(entry)) passes.push(...(yield* this.solve(start)));
    // What a recursive call gives changes from one round to the next.
    if (!this.hasCalls) this.solved.set(key, passes);
    return passes;
  }

  /** One case for each value of the loop's parameters, if they have few. */
  private byValues(entry: Shape): Shape[] {
    const { domain, strategy } = this.attempt;
    let cases = [entry];
    for (const form of this.fixed.map((variable) => variableForm(variable))) {
      const { lower, upper } = domain.range(entry, form);
      if (lower === undefined || upper === undefined || upper <= lower) continue;
      const count = Number(upper - lower) + 1;
      if (count * cases.length > strategy.enumeration) continue;
      const values = Array.from({ length: count }, (_, offset) =>
        equalTo(form, lower + BigInt(offset)),
      );
      cases = cases
        .flatMap((shape) => values.map((value) => domain.constrain(shape, [value])))
        .filter((shape) => !domain.isBottom(shape));
    }
    return cases;
  }

  private *solve(entry: Shape): Task<Pass[]> {
    if (!this.attempt.isSpent) {
      const { passes, rest } = yield* this.peel(entry);
      if (rest.length === 0) return passes;
      this.equations ??= yield* this.plan();
      const solution = yield* new Fixpoint(this.attempt, this.equations, entry, rest).solve();
      if (solution) return [...passes, ...solution];
    }
    return [yield* this.iterate(this.attempt.domain.forget(entry, this.written))];
  }

  /** The first iterations one by one, and the states that are left for the fixpoint. */
  private *peel(entry: Shape): Task<{ passes: Pass[]; rest: Disjuncts }> {
    const { domain, strategy } = this.attempt;
    const { peeling, unrolling, width } = strategy;
    const allowance = this.attempt.steps + strategy.steps / 4;
    const passes: Pass[] = [];
    let rest: Disjuncts = along("", [entry]);
    let peeled = { passes: [...passes], rest };
    for (let count = 1; count <= Math.max(peeling, unrolling); count++) {
      const back: Disjunct[] = [];
      for (const { shape } of rest) {
        const pass = yield* this.iterate(shape);
        passes.push(pass);
        back.push(...pass.back);
      }
      rest = limited(domain, back, width);
      if (rest.length === 0) return { passes, rest };
      if (count <= peeling) peeled = { passes: [...passes], rest };
      if (this.attempt.steps > allowance) break;
    }
    return peeled;
  }

  private *plan(): Task<Equations> {
    const { domain, strategy } = this.attempt;
    const classify = ({ shape, trail }: Disjunct): (readonly [string, Shape])[] =>
      this.splits.reduce(
        (pieces: (readonly [string, Shape])[], split) =>
          pieces
            .flatMap(([key, piece]) =>
              split.map((side, index) => [key + index, domain.constrain(piece, [side])] as const),
            )
            .filter(([, piece]) => !domain.isBottom(piece)),
        [[strategy.partition === "paths" ? trail : "", shape]],
      );
    return { hints: yield* this.hints(), iterate: this.iterate, classify };
  }

  private chooseSplits(): Split[] {
    const tests = (): Split[] => splitsOf(testsIn(this.statement));
    const goals = (): Split[] =>
      splitsOf(this.attempt.goals.flatMap((goal) => assertionsIn(goal.statement))).filter(
        ([side]) =>
          [...this.changing, ...this.fixed].some((variable) => side.form.terms.has(variable)),
      );
    const candidates = {
      none: () => [],
      paths: () => [],
      tests,
      goals: () => [...goals(), ...tests()],
      parities: () => [
        ...this.changing.slice(0, 3).map((variable) => residuesOf(variableForm(variable), 2n)),
        ...tests(),
      ],
    }[this.attempt.strategy.partition]();
    const keyOf = (split: Split): string =>
      split
        .map((c) => constraintKey(normalize(c)))
        .sort()
        .join();
    const usable = candidates.filter(([side]) => this.isAboutTracked(side));
    return [...new Map(usable.map((split) => [keyOf(split), split])).values()].slice(0, MAX_SPLITS);
  }

  private *hints(): Task<Hints> {
    const { strategy, goals } = this.attempt;
    const { statement, changing } = this;
    const tests = testsIn(statement);
    const thresholds = stoppingBounds(tests);
    if (strategy.isThorough) {
      const claims = [statement, ...goals.map((goal) => goal.statement)].flatMap(assertionsIn);
      thresholds.push(
        ...(yield* this.guarantees()),
        ...stoppingBounds(claims),
        ...statedBounds([...claims, ...tests]),
        ...signBounds(changing),
      );
    }
    const useful = distinctConstraints(thresholds.flatMap(inequalitiesOf)).filter(
      (bound) =>
        this.isAboutTracked(bound) && changing.some((variable) => bound.form.terms.has(variable)),
    );
    return {
      thresholds: useful.slice(0, MAX_THRESHOLDS),
      forms: strategy.isThorough ? pairedForms(changing, this.fixed) : [],
      literals: this.attempt.literals,
      flags: flagsOf(statement),
    };
  }

  /** What an iteration leads to from any state (Lakhdar-Chaouch, Jeannet and Girault). */
  private *guarantees(): Task<Constraint[]> {
    const { domain } = this.attempt;
    // Calls from any state would blur the contexts of their procedures.
    if (this.hasCalls) return [];
    const { back } = yield* this.iterate(domain.top);
    return back.flatMap(({ shape }) => domain.constraints(shape));
  }

  private get hasCalls(): boolean {
    return this.attempt.effects.of(this.statement).procedures.size > 0;
  }

  private isAboutTracked({ form }: Constraint): boolean {
    return [...form.terms.keys()].every(this.isTracked);
  }

  private isNumber(variable: Variable): boolean {
    const { variables } = this.attempt.effects.of(this.statement);
    return this.isTracked(variable) && !variables.has(lengthVariable(variable));
  }
}
