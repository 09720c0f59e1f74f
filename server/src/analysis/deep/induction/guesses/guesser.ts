/** Gathers the guesses for a loop, those that read best first. A wrong guess only costs time. */
import type { Task } from "../../../../semantics/task";
import { distinct, keyOf } from "../../../../syntax/identity";
import type { Condition, Expression, Statement, While } from "../../../../syntax/tree";
import { isGlobal, type Variable } from "../../../../syntax/variables";
import {
  formulasOf,
  hasCell,
  isDeterminate,
  isNonlinear,
  mentions,
  variablesOf,
  visitStatements,
} from "../../../../syntax/walk";
import type { Context } from "../context";
import type { Frame } from "../frame";
import { byValues, rewrite, solvedFor, tidy } from "../rewriting";
import { valueIn, type SymbolicState } from "../state";
import { Vocabulary } from "../vocabulary";
import { cursorsOf } from "./cursors";
import { equalitiesOf } from "./equalities";
import { Goals, type Goal } from "./goals";
import { patternGuesses } from "./patterns";
import { unambiguous, unusedBinder } from "../binders";
import { memoryGuesses } from "./remembered-cells";
import { isRefuted, sampleLoops, type Sample, type Samples } from "./samples";
import {
  conditionalGoals,
  counterGuesses,
  cursorBounds,
  dataGuesses,
  goalGuesses,
} from "./scalars";
import { sketchOf, type Sketch } from "./sketch";
import type { Subject } from "./subject";
import { testGuesses } from "./tested-cells";
import { writeGuesses } from "./written-cells";

/** Beyond what the loop does to cells: the assertions, weaker forms of them, and sample runs. */
export type Source = "goals" | "weakenings" | "samples";

const MAX_GUESSES = 320;
const RUNS_TO_LEARN = 160;
const RUNS_TO_REFUTE = 30;
const COST_PER_GUESS = 400;

export class Guesser {
  /** The keys of the guesses that are worth reporting only if a proof needs them. */
  readonly speculative = new Set<string>();
  private readonly sketches = new Map<While, Sketch>();
  private readonly goals: Goals;
  private readonly assigned = new Map<Variable, Expression[]>();
  private readonly outermost = new Map<Statement, While>();
  private samples?: Samples;

  constructor(
    private readonly context: Context,
    private readonly sources: readonly Source[],
  ) {
    this.goals = new Goals(context, (loop) => this.sketchOf(loop));
    const { statements, procedures } = context.region;
    for (const root of [...statements, ...[...procedures.values()].map(({ body }) => body)]) {
      visitStatements(root, (it) => {
        if (it.kind === "while" && !this.outermost.has(it))
          visitStatements(it, (inner) => this.outermost.set(inner, it));
        if (it.kind !== "assign" || !isDeterminate(it.value)) return;
        this.assigned.set(it.target.variable, [
          ...(this.assigned.get(it.target.variable) ?? []),
          it.value,
        ]);
      });
    }
  }

  *guess(loop: While, entry: SymbolicState, frame: Frame): Task<Condition[]> {
    const { context, sources } = this;
    if (context.guessing.isSpent) return [];
    const names = new Set(context.namesIn(loop.scope));
    const subject = this.subjectOf(loop, entry, frame, names);
    const cursors = cursorsOf(subject);
    const usable = (guesses: readonly Condition[]): Condition[] => {
      context.guessing.spend(COST_PER_GUESS * guesses.length);
      return guesses
        .filter((guess) => mentions(guess, subject.isWritten) && isDeterminate(guess))
        .filter((guess) => !mentions(guess, (variable) => !names.has(variable)))
        .map((guess) => unambiguous(hasCell(guess) ? rewrite(guess, tidy) : guess));
    };
    const speculative = (guesses: readonly Condition[]): Condition[] => {
      const kept = sources.includes("goals") ? usable(guesses) : [];
      for (const guess of kept) this.speculative.add(keyOf(guess));
      return kept;
    };
    yield;
    const goals = sources.includes("goals") ? usable(goalGuesses(subject)) : [];
    const sampled = sources.includes("samples") ? yield* this.equalities(loop, subject, names) : [];
    const bounds = speculative([
      ...sampled,
      ...counterGuesses(subject),
      ...cursorBounds(subject, cursors),
    ]);
    const onCells = usable([
      ...cursors.flatMap((cursor) => writeGuesses(subject, cursor)),
      ...patternGuesses(subject, cursors),
      ...cursors.flatMap((cursor) => testGuesses(subject, cursor, cursors)),
      ...cursors.flatMap((cursor) => memoryGuesses(subject, cursor)),
      ...dataGuesses(subject),
      ...subject.facts,
    ]);
    yield;
    const lastResorts = sources.includes("weakenings")
      ? speculative(conditionalGoals(subject))
      : [];
    for (const guess of [...goals, ...onCells]) this.speculative.delete(keyOf(guess));
    const all = distinct([...goals, ...bounds, ...onCells, ...lastResorts]).slice(0, MAX_GUESSES);
    // The solver is slow to find that a polynomial guess is false, and a few runs are quick to.
    const samples = all.some(isNonlinear) ? yield* this.samplesOf(loop) : [];
    return samples.length > 0 ? all.filter((guess) => !isRefuted(guess, samples, context)) : all;
  }

  /** The fact with each counter at its limit, if that makes a difference. */
  atExit(loop: While, fact: Condition): Condition[] {
    const free = variablesOf(fact);
    const limits = this.sketchOf(loop).counters.flatMap(({ variable, limit }) =>
      limit && isDeterminate(limit) && free.has(variable) ? [[variable, limit] as const] : [],
    );
    if (limits.length === 0 || !hasCell(fact)) return [];
    const closed = rewrite(rewrite(fact, byValues(limits)), tidy);
    const names = new Set(this.context.namesIn(loop.scope));
    return mentions(closed, (variable) => !names.has(variable)) ? [] : [closed];
  }

  private subjectOf(
    loop: While,
    entry: SymbolicState,
    frame: Frame,
    names: ReadonlySet<Variable>,
  ): Subject {
    const { memory } = this.context;
    const setting = this.context.setting(entry, frame);
    const written = memory.writtenBy(loop, frame);
    const isWritten = (variable: Variable): boolean => written.has(frame.resolve(variable));
    const changing = [...names].filter((name) => isWritten(name) && !memory.arrays.has(name));
    const fixed = new Vocabulary(
      setting,
      [...names].filter((name) => !isWritten(name)),
    );
    const before = this.context.knownAt(loop, "before");
    const starts = new Map<Variable, Expression>();
    for (const variable of changing) {
      const isFixed = (it: Expression): boolean =>
        !mentions(it, (own) => isWritten(own) || !names.has(own));
      const spelt = fixed.spell(
        valueIn(entry, variable),
        this.assigned.get(variable)?.filter(isFixed),
      );
      const start =
        spelt ?? before.flatMap((fact) => solvedFor(variable, fact) ?? []).find(isFixed);
      if (start) starts.set(variable, start);
    }
    const all = new Vocabulary(setting, names);
    const isInCall = [...names].some((name) => !isGlobal(name));
    const usesCells = this.usesCells(loop);
    const goals = this.goals.atHeadOf(loop).flatMap((goal): Goal[] => {
      if (!usesCells && hasCell(goal.claim)) return [];
      if (!isInCall) return [goal];
      const claim = all.translate(goal.claim);
      return claim
        ? [{ ...goal, claim, guards: goal.guards.flatMap((it) => all.translate(it) ?? []) }]
        : [];
    });
    const binder = unusedBinder(memory.variables);
    return {
      loop,
      sketch: this.sketchOf(loop),
      goals,
      facts: entry.facts,
      changing,
      starts,
      binder,
      isWritten,
    };
  }

  /** A loop that only counts, and asserts, learns nothing about cells. */
  private usesCells(loop: While): boolean {
    let found = false;
    visitStatements(loop, (it) => {
      found ||= it.kind === "call" || (it.kind !== "assert" && formulasOf(it).some(hasCell));
    });
    return found;
  }

  private *equalities(
    loop: While,
    subject: Subject,
    names: ReadonlySet<Variable>,
  ): Task<Condition[]> {
    const related = new Set(this.context.effects.of(this.outermost.get(loop)!).variables);
    for (const { claim } of subject.goals) variablesOf(claim, related);
    for (const start of subject.starts.values()) variablesOf(start, related);
    const variables = [...related].filter(
      (it) => names.has(it) && !this.context.memory.arrays.has(it),
    );
    return yield* equalitiesOf(
      yield* this.samplesOf(loop),
      variables,
      subject.isWritten,
      this.context.guessing,
    );
  }

  private *samplesOf(loop: While): Task<readonly Sample[]> {
    this.samples ??= yield* sampleLoops(
      this.context,
      this.sources.includes("samples") ? RUNS_TO_LEARN : RUNS_TO_REFUTE,
    );
    return this.samples.get(loop) ?? [];
  }

  private sketchOf(loop: While): Sketch {
    if (!this.sketches.has(loop)) this.sketches.set(loop, sketchOf(loop));
    return this.sketches.get(loop)!;
  }
}
