/** Runs a region on small inputs, and notes the stores at the heads of its loops. */
import { execute } from "../../../../semantics/interpreter";
import { Dice } from "../../../../semantics/random";
import { clamp, type Chooser, type RunOptions } from "../../../../semantics/run";
import type { Task } from "../../../../semantics/task";
import { and, holds, relation, type Formula } from "../../../../solver/formula";
import { Polynomial } from "../../../../solver/polynomial";
import { solve } from "../../../../solver/solver";
import { literal, name, TRUE } from "../../../../syntax/build";
import type { Block, Condition, Procedure, Program, Statement } from "../../../../syntax/tree";
import { arrayOfLength, type Variable } from "../../../../syntax/variables";
import { variablesOf } from "../../../../syntax/walk";
import type { Context } from "../context";
import { Frame } from "../frame";
import { ground } from "../grounding";
import { violation } from "../reading";
import { claimsOf } from "../state";
import { isQuantifierFree, unknownsOf } from "../terms";

export type Sample = ReadonlyMap<Variable, bigint>;
export type Samples = ReadonlyMap<Statement, readonly Sample[]>;

const STEPS_PER_RUN = 800;
const SAMPLES_PER_RUN = 40;
const SAMPLES_PER_GUESS = 300;
const ENOUGH = 600;
const COST_PER_STEP = 6;
const LARGEST_INPUTS = [6n, 12n, 25n, 60n];

export function* sampleLoops(context: Context, runs: number): Task<Samples> {
  const samples = new Map<Statement, Sample[]>();
  const dice = new Dice(1);
  for (let count = 0; count < runs && !context.guessing.isSpent; count++) {
    const taken = new Map<Statement, number>();
    const observe: RunOptions["observe"] = (statement, moment, store) => {
      if (moment !== "head") return;
      const [list, sofar] = [samples.get(statement) ?? [], taken.get(statement) ?? 0];
      if (sofar >= SAMPLES_PER_RUN) return;
      taken.set(statement, sofar + 1);
      samples.set(statement, list);
      list.push(store.variables());
    };
    const largest = dice.pick(LARGEST_INPUTS);
    const draw = (): bigint => dice.within({ low: dice.oneIn(6) ? -largest : 0n, high: largest });
    const chooser: Chooser = {
      input: draw,
      choose: (_site, range) =>
        range && range.high - range.low < 200n
          ? dice.within(range)
          : dice.oneIn(12)
            ? clamp(0n, range)
            : clamp(draw(), range),
    };
    const program = standalone(context, entryStore(context, draw));
    const { initial } = context.region;
    const run = yield* execute(program, { chooser, observe, initial, stepLimit: STEPS_PER_RUN });
    context.guessing.spend(COST_PER_STEP * run.steps + 1000);
    yield;
    if (
      count >= runs / 2 &&
      [...samples].every(([loop, { length }]) => loop.implied || length >= ENOUGH)
    )
      break;
  }
  return samples;
}

/** Whether some sample shows the guess to be false. Samples say nothing of cells or quotients. */
export function isRefuted(guess: Condition, samples: readonly Sample[], context: Context): boolean {
  const claim = violation(guess, context.setting(context.memory.start(), new Frame()));
  const unknowns = [...unknownsOf(claim)];
  const refutes = (sample: Sample): boolean =>
    unknowns.every((it) => sample.has(it)) &&
    isQuantifierFree(claim) &&
    holds(claim, (it) => sample.get(it)!);
  return samples.slice(0, SAMPLES_PER_GUESS).some(refutes);
}

/** Random values where the region's entry allows them. */
function entryStore(context: Context, draw: () => bigint): Map<Variable, bigint> {
  const { region, memory, terms, guessing } = context;
  const entry = context.assume(memory.start(), region.entry, new Frame());
  let formula: Formula = ground(entry ? claimsOf(entry) : [], [], terms, guessing);
  const named = new Set(region.entry.flatMap((fact) => [...variablesOf(fact)]));
  const store = new Map<Variable, bigint>();
  for (const variable of [...memory.variables].filter((it) => !memory.arrays.has(it))) {
    let value = draw();
    if (named.has(variable)) {
      const is = (wanted: bigint): Formula =>
        and(formula, relation("==", Polynomial.of(variable), wanted));
      const allowed =
        solve(is(value), guessing).kind === "sat" ? undefined : solve(formula, guessing);
      if (allowed?.kind === "sat") value = allowed.model.get(variable) ?? 0n;
      formula = is(value);
    }
    store.set(variable, value);
  }
  return store;
}

/** Sets the store and runs the region, in a loop and a procedure that its jumps can leave. */
function standalone({ region }: Context, store: ReadonlyMap<Variable, bigint>): Program {
  const base = {
    start: 0,
    end: 0,
    origin: 0,
    content: { id: 0 },
    scope: undefined,
    implied: true,
  } as const;
  const block = (statements: readonly Statement[]): Block => ({
    ...base,
    kind: "block",
    statements,
    locals: [],
  });
  const settings = [...store].map(([variable, value]): Statement => {
    const array = arrayOfLength(variable);
    return array === undefined
      ? { ...base, kind: "assign", target: name(variable), value: literal(value) }
      : {
          ...base,
          kind: "declareArray",
          target: name(array),
          length: literal(value < 0n ? 0n : value),
        };
  });
  const [body, step] = [block(region.statements), block([{ ...base, kind: "break" }])];
  const once: Statement = {
    ...base,
    kind: "while",
    keyword: base,
    header: base,
    condition: TRUE,
    body,
    step,
  };
  const main: Procedure = {
    ...base,
    name: "#",
    nameSpan: base,
    header: base,
    parameters: [],
    body: block([...settings, once]),
  };
  return {
    text: "",
    body: block([{ ...base, kind: "call", procedure: main.name, procedureSpan: base, args: [] }]),
    procedures: new Map(region.procedures).set(main.name, main),
    comments: [],
    errors: [],
    warnings: [],
  };
}
