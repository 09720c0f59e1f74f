/** Runs a witness once more, with nothing of the search in the way, and tells what happened. */
import { linearOf } from "../../domains/relational/linear";
import { execute } from "../../semantics/interpreter";
import type { Moment, RunOptions, Store } from "../../semantics/run";
import type { Task } from "../../semantics/task";
import type { Witness } from "../../semantics/witness";
import { checkSitesOf, type CheckId } from "../../syntax/checks";
import type { Call, Program, Statement } from "../../syntax/tree";
import { sourceName, type Variable } from "../../syntax/variables";
import { formulasOf, variablesOf, visitNodes } from "../../syntax/walk";
import type { Counterexample } from "../analysis";

export interface Refutation {
  readonly counterexample: Counterexample;
  /** The calls under way at the failure, outermost first. */
  readonly callPath: readonly Call[];
}

const LONGEST_PATH = 8;
/** Watching every statement is slow, so a longer run is told only by its calls. */
const LONGEST_WATCHED_RUN = 200_000;

/** Undefined unless the witness fails at `check` within about `steps`. */
export function* replay(
  program: Program,
  check: CheckId,
  { witness, steps }: { readonly witness: Witness; readonly steps: number },
  initial: RunOptions["initial"],
): Task<Refutation | undefined> {
  const diary = new Diary();
  const { ending, store } = yield* execute(program, {
    witness,
    initial,
    stepLimit: 4 * steps + 100_000,
    accelerate: true,
    observe: steps <= LONGEST_WATCHED_RUN ? diary.observe.bind(diary) : undefined,
  });
  if (ending.kind !== "failed") return undefined;
  if (ending.statement !== check.statement || ending.index !== check.index) return undefined;
  const callPath = [...new Set(store.calls())];
  const path = diary.pathTo(check.statement, callPath);
  const [values, cells] = [valuesAt(check, store), cellsAt(check, store)];
  return { counterexample: { witness, values, cells, path }, callPath };
}

function valuesAt({ statement, index }: CheckId, store: Store): Map<Variable, bigint> {
  const { node } = checkSitesOf(statement)[index];
  const variables = variablesOf(node);
  // A `forall` stops at the value that breaks it.
  if (node.kind === "quantified" && node.quantifier === "forall")
    variables.add(node.bound.variable);
  for (const variable of readBy(statement)) variables.add(variable);
  return new Map(bindings([...variables], store));
}

/** Those whose index is linear, since that can be worked out again without making a choice. */
function cellsAt({ statement, index }: CheckId, store: Store): Counterexample["cells"] {
  const found = new Map<string, Counterexample["cells"][number]>();
  visitNodes(checkSitesOf(statement)[index].node, (node) => {
    const form = node.kind === "cell" && linearOf(node.index);
    if (!form || [...form.terms.keys()].some((it) => store.get(it) === undefined)) return;
    const array = node.array.variable;
    const at = [...form.terms].reduce(
      (sum, [it, factor]) => sum + factor * store.get(it)!,
      form.constant,
    );
    const value = store.cell(array, at);
    if (value !== undefined) found.set(`${array} ${at}`, { array, index: at, value });
  });
  return [...found.values()];
}

interface Entry {
  readonly statement: Statement;
  readonly shown: readonly Variable[];
  values: readonly (bigint | undefined)[];
  event: "assigned" | "then" | "else" | "inside" | "left" | "called";
  time: number;
}

/** Keeps the last visit to each assignment, test and call. */
class Diary {
  private readonly entries = new Map<Statement, Entry>();
  private previous?: Statement;
  private time = 0;

  observe(statement: Statement, moment: Moment, store: Store): void {
    const { previous } = this;
    this.previous = statement;
    if (statement.kind === "assign" && moment === "after") this.note(statement, "assigned", store);
    else if (statement.kind === "while" && moment !== "before") {
      this.note(statement, moment === "head" ? "inside" : "left", store);
    } else if (statement.kind === "call") {
      this.note(statement, moment === "after" && statement.target ? "assigned" : "called", store);
    } else if (previous?.kind === "if" && moment === "before") {
      if (statement === previous.thenBranch) this.note(previous, "then", store);
      else if (statement === previous.elseBranch) this.note(previous, "else", store);
    }
  }

  /** The last few steps that bear on the failure: what it reads, and what led there. */
  pathTo(failing: Statement, calls: readonly Call[]): Counterexample["path"] {
    const wanted = readBy(failing);
    const kept = [failing];
    const path: Entry[] = [];
    for (const entry of [...this.entries.values()].sort((a, b) => b.time - a.time)) {
      if (path.length === LONGEST_PATH) break;
      const { statement } = entry;
      const target = "target" in statement ? statement.target : undefined;
      const feeds = target && "variable" in target && wanted.has(target.variable);
      const leads = kept.some((other) => other !== statement && encloses(statement, other));
      const isLoopOfWanted = statement.kind === "while" && entry.shown.some((v) => wanted.has(v));
      if (!feeds && !leads && !isLoopOfWanted && !calls.some((call) => call === statement))
        continue;
      path.unshift(entry);
      kept.push(statement);
      for (const variable of readBy(statement)) wanted.add(variable);
    }
    return path.map((entry) => ({ statement: entry.statement, note: describe(entry) }));
  }

  private note(statement: Statement, event: Entry["event"], store: Store): void {
    const known = this.entries.get(statement);
    const shown = known?.event === event ? known.shown : shownBy(statement, event);
    const values = shown.map((variable) => store.get(variable));
    this.entries.set(statement, { statement, shown, values, event, time: this.time++ });
  }
}

function shownBy(statement: Statement, event: Entry["event"]): Variable[] {
  const assigns =
    event === "assigned" && (statement.kind === "assign" || statement.kind === "call");
  return assigns ? [statement.target!.variable] : [...readBy(statement)];
}

function describe({ statement, shown, values, event }: Entry): string {
  const store = { get: (variable: Variable) => values[shown.indexOf(variable)] };
  const facts = bindings(shown, store).map(([name, value]) => `${sourceName(name)} = ${value}`);
  if (event === "assigned") return facts.join(", ");
  const words = {
    then: "the test holds",
    else: "the test does not hold",
    inside: "the last iteration starts",
    left: "the loop ends",
    called: `${statement.kind === "call" ? statement.procedure : ""} is called`,
  };
  return facts.length > 0 ? `${words[event]}, with ${facts.join(", ")}` : words[event];
}

function bindings(variables: readonly Variable[], store: Pick<Store, "get">): [Variable, bigint][] {
  return variables.flatMap((variable): [Variable, bigint][] => {
    const value = store.get(variable);
    return value === undefined ? [] : [[variable, value]];
  });
}

function readBy(statement: Statement): Set<Variable> {
  const variables = new Set<Variable>();
  for (const formula of formulasOf(statement)) variablesOf(formula, variables);
  return variables;
}

function encloses(outer: Statement, inner: Statement): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
