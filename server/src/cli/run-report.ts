/** How a concrete run ended, for people and as JSON. */
import { headOf } from "../ide/locate";
import { witnessInWords } from "../ide/verdicts";
import { remarkOf, writtenValues, writtenWitness } from "../report/build";
import type { Remark } from "../report/report";
import { DEPTH_LIMIT, MEMORY_LIMIT, SIZE_LIMIT } from "../semantics/run";
import type { Ending, Run, StopReason, Store } from "../semantics/run";
import { checkSitesOf, checkSpan, type CheckKind, type CheckSite } from "../syntax/checks";
import { LineIndex } from "../syntax/lines";
import type { Program } from "../syntax/tree";
import { isVisible, sourceName, type Scope, type Variable } from "../syntax/variables";
import { Excerpts, type Label } from "./excerpt";
import { paintFor } from "./terminal";

const MAX_LISTED_CELLS = 1000n;
const MAX_LISTED_CALLS = 8;

const LABELS: Readonly<Record<Exclude<Ending["kind"], "normal">, Label>> = {
  failed: { text: "failed", colour: "red" },
  dropped: { text: "dropped", colour: "yellow" },
  stopped: { text: "stopped", colour: "yellow" },
};

const FAILURES: Readonly<Record<CheckKind, string>> = {
  assertion: "The assertion is false.",
  division: "Division by zero.",
  bounds: "The index is out of bounds.",
};

const STOPS: Readonly<Record<StopReason, string>> = {
  steps: "The run reached its step limit. Raise it with --max-steps.",
  endless: "This loop would outlast any step limit (--max-steps).",
  size: `A number grew beyond the limit of ${SIZE_LIMIT} bits.`,
  depth: `Calls are nested beyond the limit of ${DEPTH_LIMIT}.`,
  memory: `The run holds more cells and choices than the limit of ${MEMORY_LIMIT}.`,
  broken: "This has a syntax error.",
  choice: "A value in --choices is outside the range of the choice made here.",
};

export function runAsText(path: string, program: Program, run: Run): string {
  const { ending, store, witness } = run;
  const lines = storeAsLines(store, scopeOf(ending)).map((line) => `  ${line}\n`);
  const given = witnessInWords(witness);
  const heading = `${ending.kind === "normal" ? "Final store" : "Store"}${given && `, for ${given}`}`;
  const listing = `${heading}:${lines.length > 0 ? "" : " empty"}\n${lines.join("")}`;
  if (ending.kind === "normal") return listing;
  const excerpts = new Excerpts(path, program.text, paintFor(process.stdout));
  return excerpts.withSource(endingRemark(program, ending, store), LABELS[ending.kind]) + listing;
}

export function runAsJson(program: Program, run: Run, output: readonly string[]): string {
  const { ending, store, witness, steps } = run;
  const arrays = visible(store.arrays(), scopeOf(ending)).map(
    ([name, { length, cells }]) =>
      [name, { length: String(length), cells: writtenValues(cells) }] as const,
  );
  const result = {
    ending: ending.kind,
    ...(ending.kind === "failed" && { kind: siteOf(ending).kind }),
    ...(ending.kind !== "normal" && endingRemark(program, ending, store)),
    output,
    store: writtenValues(visible(store.variables(), scopeOf(ending))),
    arrays: Object.fromEntries(arrays),
    witness: writtenWitness(witness),
    steps,
  };
  return `${JSON.stringify(result, undefined, 2)}\n`;
}

/** A cell that the run never touched is `?`. */
export function storeAsLines(store: Store, scope?: Scope): string[] {
  const arrays = visible(store.arrays(), scope).map(([name, { length, cells }]) => {
    const isLong = length > MAX_LISTED_CELLS;
    const shown = Array.from(
      { length: Number(isLong ? MAX_LISTED_CELLS : length) },
      (_, index) => cells.get(BigInt(index)) ?? "?",
    );
    return `${name} = [${shown.join(", ")}${isLong ? `, … (${length} cells)` : ""}]`;
  });
  return [...visible(store.variables(), scope).map((entry) => entry.join(" = ")), ...arrays];
}

function visible<T>(values: ReadonlyMap<Variable, T>, scope: Scope): (readonly [string, T])[] {
  return [...values]
    .filter(([variable]) => isVisible(scope, variable))
    .map(([variable, value]) => [sourceName(variable), value]);
}

function scopeOf(ending: Ending): Scope {
  return ending.kind === "normal" ? undefined : ending.statement.scope;
}

function endingRemark(
  { text }: Program,
  ending: Exclude<Ending, { kind: "normal" }>,
  store: Store,
): Remark {
  const { statement } = ending;
  const span = ending.kind === "failed" ? checkSpan(statement, siteOf(ending)) : headOf(statement);
  const related = store
    .calls()
    .slice(-MAX_LISTED_CALLS)
    .map((call) => ({ ...headOf(call), message: `${call.procedure} is called here` }));
  return remarkOf(new LineIndex(text), { ...span, message: messageFor(ending), related });
}

function messageFor(ending: Exclude<Ending, { kind: "normal" }>): string {
  if (ending.kind === "stopped") return STOPS[ending.reason];
  if (ending.kind === "failed") {
    const { kind, isLength } = siteOf(ending);
    return isLength ? "The length of the array is negative." : FAILURES[kind];
  }
  return ending.statement.kind === "assume"
    ? "The run doesn't meet this assumption. Give other values with --input or --choices."
    : "The range of a choice is empty.";
}

function siteOf({ statement, index }: Ending & { kind: "failed" }): CheckSite {
  return checkSitesOf(statement)[index];
}
