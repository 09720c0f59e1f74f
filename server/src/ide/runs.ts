/** A concrete run, shown beside the code that it went through. */
import type { Analysis } from "../analysis/analysis";
import { execute } from "../semantics/interpreter";
import {
  clamp,
  type Chooser,
  type Moment,
  type Run,
  type RunOptions,
  type StopReason,
  type Store,
} from "../semantics/run";
import type { Task } from "../semantics/task";
import { checkSitesOf } from "../syntax/checks";
import type { Program, Statement } from "../syntax/tree";
import { isVisible, lengthVariable, sourceName, type Variable } from "../syntax/variables";
import { lineNumber, remarkOffset, type Step } from "./locate";
import { mentionsOf } from "./mentions";
import { shortened } from "./prose";
import type { Hint } from "./results";
import { bindings, witnessInWords } from "./verdicts";

export interface ShownRun {
  readonly summary: string;
  readonly output: readonly string[];
  readonly hints: readonly Hint[];
}

const MAX_OUTPUT_LINES = 1000;
const FIRST_VALUES = 3;
const SHOWN_CELLS = 8;

export function* showRun(
  { program, options }: Analysis,
  given: Pick<RunOptions, "witness" | "chooser">,
): Task<ShownRun> {
  const recorder = new Recorder();
  const output: string[] = [];
  const run = yield* execute(program, {
    ...given,
    initial: options.initial,
    observe: (statement, moment, store) => recorder.observe(statement, moment, store),
    print(values, store) {
      if (output.length > MAX_OUTPUT_LINES) return;
      const line = values.length > 0 ? values.join(" ") : bindings(globalsOf(store));
      output.push(output.length < MAX_OUTPUT_LINES ? shortened(line, 1000) : "…");
    },
  });
  const hints = [...recorder.hints(program), ...endingHint(program, run)];
  return { summary: summarize(program, run, output), output, hints };
}

/** People think of `read x` as an input, though it is a choice: so `x = 3` feeds the first one. */
export function feedingReads(inputs: ReadonlyMap<string, bigint>, others: Chooser): Chooser {
  const unused = new Map(inputs);
  return {
    input: (name) => others.input(name),
    choose(site, range) {
      const { statement, node } = site;
      const isRead =
        statement.kind === "assign" && statement.value === node && node.kind === "random";
      const name = isRead ? sourceName(statement.target.variable) : "";
      const given = unused.get(name);
      unused.delete(name);
      return given === undefined ? others.choose(site, range) : clamp(given, range);
    },
  };
}

/** The first few values, and the last. */
interface History {
  readonly variable: Variable;
  readonly isArray: boolean;
  readonly values: (bigint | string)[];
  count: number;
}

class Recorder {
  private readonly visits = new Map<Statement, number>();
  private readonly histories = new Map<Step, History[]>();

  observe(statement: Statement, moment: Moment, store: Store): void {
    if (moment === "before") this.visits.set(statement, this.visitsOf(statement) + 1);
    if (moment !== "after" || statement.kind === "block" || "header" in statement) return;
    if (!this.histories.has(statement)) this.histories.set(statement, historiesFor(statement));
    for (const history of this.histories.get(statement)!) {
      const { variable, isArray, values } = history;
      const value = isArray ? cellsOf(store, variable) : store.get(variable);
      if (value !== undefined)
        values[isArray ? 0 : Math.min(history.count++, FIRST_VALUES)] = value;
    }
  }

  hints({ text }: Program): Hint[] {
    return [...this.visits.keys()]
      .filter((statement) => statement.kind !== "block" && !statement.implied)
      .map((step) => ({ offset: remarkOffset(text, step), label: this.labelOf(step as Step) }))
      .filter(({ label }) => label !== "");
  }

  private labelOf(step: Step): string {
    if (step.kind === "while") return `the body runs ${times(this.visitsOf(step.body))}`;
    if (step.kind !== "if")
      return (this.histories.get(step) ?? []).flatMap(readableHistory).join("; ");
    const [taken, skipped] = [this.visitsOf(step.thenBranch), this.visitsOf(step.elseBranch)];
    if (taken + skipped === 1) return String(taken === 1);
    return [taken && `true ${times(taken)}`, skipped && `false ${times(skipped)}`]
      .filter(Boolean)
      .join(", ");
  }

  private visitsOf(statement: Statement): number {
    return this.visits.get(statement) ?? 0;
  }
}

/** Follows the statement's target, or else what it reads. */
function historiesFor(step: Step): History[] {
  const mentions = mentionsOf(step).filter(({ kind }) => kind !== "procedure");
  const shown =
    mentions[0]?.role === "read"
      ? mentions.filter(({ symbol }) => isVisible(step.scope, symbol))
      : mentions.slice(0, 1);
  const kinds = new Map(shown.map(({ symbol, kind }) => [symbol, kind]));
  return [...kinds].map(([variable, kind]) => ({
    variable,
    isArray: kind === "array",
    values: [],
    count: 0,
  }));
}

function cellsOf(store: Store, array: Variable): string {
  const length = store.get(lengthVariable(array)) ?? 0n;
  const cells: string[] = [];
  for (let index = 0n; index < length && index < SHOWN_CELLS; index++) {
    cells.push(String(store.cell(array, index) ?? "?"));
  }
  return `[${cells.join(", ")}${length > SHOWN_CELLS ? ", …" : ""}]`;
}

function readableHistory({ variable, values, count }: History): string[] {
  const shown = values.map((value) => shortened(String(value), 50));
  if (count > values.length) shown.splice(FIRST_VALUES, 0, "…");
  return shown.length > 0 ? [`${sourceName(variable)} = ${shown.join(", ")}`] : [];
}

function endingHint({ text }: Program, { ending, store }: Run): Hint[] {
  if (ending.kind === "normal") return [];
  const read = mentionsOf(ending.statement as Step).flatMap(({ symbol, kind }) => {
    const variable = kind === "array" ? lengthVariable(symbol) : symbol;
    const value = kind === "procedure" ? undefined : store.get(variable);
    return value === undefined ? [] : [[variable, value] as const];
  });
  const what = { failed: "✗ fails here", dropped: "dropped here", stopped: "stopped here" }[
    ending.kind
  ];
  const label = read.length > 0 ? `${what}: ${bindings(new Map(read))}` : what;
  return [{ offset: remarkOffset(text, ending.statement), label }];
}

const FAILURES = {
  assertion: "the assertion is false",
  division: "the divisor is zero",
  bounds: "an index or a length is out of bounds",
};

const STOPS: Readonly<Record<StopReason, string>> = {
  steps: "it is too long to follow step by step",
  endless: "the loop doesn't end",
  size: "a number grew too large",
  depth: "calls are nested too deeply",
  memory: "it uses too many cells",
  broken: "that line has a syntax error",
  choice: "a choice is outside its range",
};

function summarize(
  program: Program,
  { ending, store, witness }: Run,
  output: readonly string[],
): string {
  const given = witnessInWords(witness);
  const subject = given ? `The run with ${given}` : "The run";
  const printed = output.length > 0 ? ` It printed ${shortened(output.join(", "), 120)}.` : "";
  if (ending.kind === "normal") {
    const final = bindings(globalsOf(store));
    return `${subject} ends normally${final && `: ${final}`}.${printed}`;
  }
  const where = `on line ${lineNumber(program, ending.statement)}`;
  if (ending.kind === "dropped")
    return `${subject} is dropped ${where}: it doesn't meet an assumption or a range.${printed}`;
  if (ending.kind === "stopped")
    return `${subject} was stopped ${where}: ${STOPS[ending.reason]}.${printed}`;
  return `${subject} fails ${where}: ${FAILURES[checkSitesOf(ending.statement)[ending.index].kind]}.${printed}`;
}

function globalsOf(store: Store): [Variable, bigint][] {
  return [...store.variables()].filter(([variable]) => isVisible(undefined, variable));
}

function times(count: number): string {
  return count === 1 ? "once" : `${count} times`;
}
