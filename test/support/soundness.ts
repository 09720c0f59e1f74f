/** Holds the claims of an analysis against concrete runs. */
import assert from "node:assert/strict";
import { RESULT, type Analysis, type State } from "../../server/src/analysis/analysis";
import type { Findings, Outcome } from "../../server/src/analysis/deep/region";
import { searchCounterexamples } from "../../server/src/analysis/search/search";
import { sitesOfProgram } from "../../server/src/analysis/sites";
import { modulo } from "../../server/src/semantics/integers";
import { execute } from "../../server/src/semantics/interpreter";
import { Dice, seededChooser } from "../../server/src/semantics/random";
import type { Run, RunOptions, Store } from "../../server/src/semantics/run";
import { finish } from "../../server/src/semantics/task";
import { calculate, holds } from "../../server/src/semantics/values";
import { read } from "../../server/src/syntax/build";
import type { CheckId } from "../../server/src/syntax/checks";
import { printCondition } from "../../server/src/syntax/print";
import type { Condition, Expression, Program, Statement } from "../../server/src/syntax/tree";
import { isVisible, lengthVariable, type Variable } from "../../server/src/syntax/variables";

const RUNS = 12;
const STEP_LIMIT = 600;

type Initial = RunOptions["initial"];

/**
 * Concrete runs lie inside the reported states and summaries, no run contradicts a verdict, and
 * every witness replays.
 */
export function assertSound(text: string, analysis: Analysis, runs = RUNS): void {
  const { program, options } = analysis;
  const judge = new Judge(program, options.initial, text);
  const checks = analysis.checks();
  const claims = { proved: "safe", unreachable: "unreachable", failsIfReached: "fails" } as const;
  const outcomeOf = ({ statement, index }: CheckId): Outcome => {
    const check = checks.find((other) => other.statement === statement && other.index === index);
    if (!check) assert.fail(`no check is reported ${judge.place(statement)}`);
    return check.verdict === "refuted" || check.verdict === "unknown"
      ? "open"
      : claims[check.verdict];
  };
  const statesAt = memoize((statement, moment) => ({
    joined: snapshot(analysis.stateAt(statement, moment)),
    byCall: analysis.statesByCall(statement, moment).map(({ call, state }) => {
      return { call, state: snapshot(state) };
    }),
  }));
  const entries: Map<Variable, bigint>[] = [];
  const observe: RunOptions["observe"] = (statement, moment, store) => {
    if (statement.kind === "block" && moment === "after") return;
    const where = () => `${moment} the statement ${judge.place(statement)}`;
    const { joined, byCall } = statesAt(statement, moment);
    const calls = store.calls();
    const own = byCall.find(({ call }) => call === calls.at(-1));
    const visible = [...store.variables().keys()].filter((name) =>
      isVisible(statement.scope, name),
    );
    judge.state(joined, store, moment === "before" ? visible : [], where);
    if (own) judge.state(own.state, store, [], () => `${where()}, for its call site`);

    const procedure =
      calls.length > 0 ? program.procedures.get(calls.at(-1)!.procedure) : undefined;
    if (statement === procedure?.body) entries[calls.length] = new Map(parameterValues(store));
    if (statement.kind === "call" && statement.target && moment === "after") {
      const values = entries[calls.length + 1].set(RESULT, store.get(statement.target.variable)!);
      const summary = analysis.summaryOf(program.procedures.get(statement.procedure)!);
      judge.facts(summary, store, () => `as the summary, ${where()}`, values);
    }
  };

  for (const run of judge.runs(runs, observe, checks)) {
    judge.verdicts(run, outcomeOf);
    if (run.ending.kind !== "normal") continue;
    judge.state(snapshot(analysis.finalState()), run.store, [], () => "at the end");
  }
  for (const { verdict, counterexample, statement, index } of checks) {
    if (verdict !== "refuted") continue;
    assert.ok(counterexample, `no counterexample ${judge.place(statement)}`);
    const { witness } = counterexample;
    const { ending } = finish(execute(program, { witness, initial: options.initial }));
    const replays =
      ending.kind === "failed" && ending.statement === statement && ending.index === index;
    assert.ok(replays, `the witness does not replay ${judge.place(statement)}`);
  }
}

/** The same for a prover's findings on a region that is the whole of `program`. */
export function assertFindingsSound(
  program: Program,
  findings: Findings,
  initial: Initial = "any",
  runs = RUNS,
): void {
  const judge = new Judge(program, initial, program.text);
  const factsAt = memoize((statement, moment) => findings.facts(statement, moment));
  const observe: RunOptions["observe"] = (statement, moment, store) => {
    if (statement.kind === "block" && moment === "after") return;
    const where = () => `${moment} the statement ${judge.place(statement)}`;
    judge.facts(factsAt(statement, moment), store, where);
  };
  for (const run of judge.runs(runs, observe, sitesOfProgram(program))) {
    judge.verdicts(run, ({ statement, index }) => findings.outcome(statement, index));
  }
}

/**
 * Evaluates a condition without choices. What the run has not looked at yet may be anything, so it
 * gets a value made from `seed`. Throws where an `assert` of the condition would fail on the way.
 */
export function holdsIn(
  condition: Condition,
  store: Store,
  { initial = "any" as Initial, seed = 0, overrides = new Map<Variable, bigint>() } = {},
): boolean {
  const bound = new Map(overrides);
  const arbitrary = (key: string): bigint => {
    const hash = [...key].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) | 0, seed);
    return BigInt(new Dice(hash).below(41) - 20);
  };
  const variable = (name: Variable): bigint =>
    bound.get(name) ?? store.get(name) ?? (initial === "zero" ? 0n : arbitrary(name));
  const value = (node: Expression): bigint => {
    switch (node.kind) {
      case "literal":
        return node.value;
      case "variable":
        return variable(node.variable);
      case "length":
        return variable(lengthVariable(node.array.variable));
      case "negation":
        return -value(node.operand);
      case "arithmetic":
        return calculate(node.op, value(node.left), value(node.right));
      case "cell": {
        const index = value(node.index);
        const length = variable(lengthVariable(node.array.variable));
        if (index < 0n || index >= length) throw new RangeError(`index ${index} is out of bounds`);
        // Not by the array's name: two names may stand for one array.
        return store.cell(node.array.variable, index) ?? arbitrary(`${length}:${index}`);
      }
      case "random":
        throw new Error("a fact holds a choice");
    }
  };
  const truth = (node: Condition): boolean => {
    switch (node.kind) {
      case "truth":
        return node.value;
      case "comparison":
        return holds(node.op, value(node.left), value(node.right));
      case "not":
        return !truth(node.operand);
      case "logical":
        return node.op === "&&"
          ? truth(node.left) && truth(node.right)
          : truth(node.left) || truth(node.right);
      case "quantified": {
        const decisive = node.quantifier === "exists";
        const [low, high] = [value(node.low), value(node.high)];
        if (high - low > 10_000n) return true;
        for (let k = low; k <= high; k++) {
          bound.set(node.bound.variable, k);
          if (truth(node.body) === decisive) return decisive;
        }
        return !decisive;
      }
      case "unreadable":
        throw new Error("a fact holds unreadable text");
    }
  };
  return truth(condition);
}

class Judge {
  private seed = 0;

  constructor(
    private readonly program: Program,
    private readonly initial: Initial,
    private readonly text: string,
  ) {}

  /** Random runs, and then those that a search finds to fail any of `checks`, proved or not. */
  *runs(count: number, observe: RunOptions["observe"], checks: readonly CheckId[]): Generator<Run> {
    const { program, initial = "any" } = this;
    const options = { initial, observe, stepLimit: STEP_LIMIT };
    for (this.seed = 0; this.seed < count; this.seed++) {
      // Programs are calibrated on the first few seeds, so most of these runs are new to them.
      const chooser = this.seed === 0 ? undefined : seededChooser(3 * this.seed);
      yield finish(execute(program, { ...options, chooser }));
    }
    for (const found of finish(
      searchCounterexamples(program, checks, { initial, effort: "light" }),
    )) {
      if (found.outcome !== "refuted") continue;
      const { witness } = found.counterexample;
      yield finish(execute(program, { ...options, witness, stepLimit: 10 * STEP_LIMIT }));
    }
  }

  state(state: Snapshot, store: Store, variables: readonly Variable[], where: () => string): void {
    if (!state.isReachable) assert.fail(`a run comes to the unreachable point ${where()}`);
    this.facts(state.facts, store, where);
    for (const variable of variables) {
      const value = store.get(variable)!;
      const summary = state.valueOf(variable);
      const covers =
        summary &&
        value >= (summary.lower ?? value) &&
        value <= (summary.upper ?? value) &&
        (summary.modulus ? modulo(value - summary.residue, summary.modulus) : 0n) === 0n &&
        !(summary.excludesZero && value === 0n);
      if (!covers) assert.fail(`the value of ${variable} leaves out ${value} ${where()}`);
    }
  }

  facts(
    facts: readonly Condition[],
    store: Store,
    where: () => string,
    overrides = new Map<Variable, bigint>(),
  ): void {
    for (const fact of facts) {
      let fault = "is false";
      try {
        if (holdsIn(fact, store, { initial: this.initial, seed: this.seed, overrides })) continue;
      } catch (error) {
        fault = `can't be evaluated (${(error as Error).message})`;
      }
      const values = [...store.variables(), ...overrides].map(([name, n]) => `${name} = ${n}`);
      assert.fail(`${printCondition(fact)} ${fault} for ${values.join(", ")}, ${where()}`);
    }
  }

  verdicts({ ending, reached }: Run, outcomeOf: (check: CheckId) => Outcome): void {
    for (const check of reached) {
      const failed =
        ending.kind === "failed" &&
        ending.statement === check.statement &&
        ending.index === check.index;
      const outcome = outcomeOf(check);
      if (outcome === "open" || outcome === (failed ? "fails" : "safe")) continue;
      const fate = failed ? "fails" : "passes";
      assert.fail(
        `a run ${fate} the ${outcome} check ${check.index} ${this.place(check.statement)}`,
      );
    }
  }

  place(statement: Statement): string {
    return `on line ${this.text.slice(0, statement.start).split("\n").length} of\n${this.text}`;
  }
}

type Snapshot = ReturnType<typeof snapshot>;

/** Asks a state each question only once. */
function snapshot(state: State) {
  const summaries = new Map<Variable, ReturnType<State["valueOf"]>>();
  const valueOf = (variable: Variable) => {
    if (!summaries.has(variable)) summaries.set(variable, state.valueOf(read(variable)));
    return summaries.get(variable);
  };
  return { isReachable: state.isReachable, facts: state.facts(), valueOf };
}

/** What a summary calls by name: the values at a procedure's entry. */
function parameterValues(store: Store): [Variable, bigint][] {
  const lengths = [...store.arrays()].map(([array, { length }]): [Variable, bigint] => [
    lengthVariable(array),
    length,
  ]);
  return [...store.variables(), ...lengths].filter(([variable]) => variable.includes("#"));
}

type Point = Parameters<Analysis["stateAt"]>;

function memoize<T>(compute: (...point: Point) => T): (...point: Point) => T {
  const known = { before: new Map(), head: new Map(), after: new Map() };
  return (statement, moment) => {
    if (!known[moment].has(statement)) known[moment].set(statement, compute(statement, moment));
    return known[moment].get(statement);
  };
}
