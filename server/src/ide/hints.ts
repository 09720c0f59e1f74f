/** Inlay hints: invariants, ticks, summaries and values, for one part of the text. */
import { RESULT, type Analysis } from "../analysis/analysis";
import { isFalse } from "../analysis/state";
import type { Condition, Procedure, Span, Statement, While } from "../syntax/tree";
import { sourceName, type Variable } from "../syntax/variables";
import { variablesOf } from "../syntax/walk";
import { readableInvariant } from "./invariant";
import { pointAt, remarkOffset, stepsTouching, touches, type Step } from "./locate";
import { fitted, listing, sentence, shortened } from "./prose";
import { readableExpression, readableFacts, readableParts } from "./readable";

import type { Hint } from "./results";
import { checkMessage } from "./verdicts";

export interface HintOptions {
  /** Loops' invariants and procedures' summaries. */
  readonly invariants: boolean;
  readonly checks: boolean;
  readonly values: boolean;
  readonly maxLength: number;
}

export function hintsIn(analysis: Analysis, within: Span, options: HintOptions): Hint[] {
  const { program } = analysis;
  const isShown = (offset: number): boolean => touches(pointAt(offset), within);
  const hints = options.checks ? ticks(analysis, within) : [];
  for (const step of stepsTouching(program, { start: within.start - 1, end: within.end })) {
    const offset = remarkOffset(program.text, step);
    const remark = isShown(offset) ? remarkOn(analysis, step, options) : undefined;
    if (remark) hints.push({ offset, ...remark });
  }
  for (const procedure of options.invariants ? program.procedures.values() : []) {
    const offset = summaryOffset(program.text, procedure);
    const remark = isShown(offset) ? summaryRemark(analysis, procedure, options) : undefined;
    if (remark) hints.push({ offset, ...remark });
  }
  return hints.filter(({ offset }) => isShown(offset)).sort((a, b) => a.offset - b.offset);
}

/** What every return of the procedure satisfies, starting with `returns`; empty if nothing. */
export function summaryParts(analysis: Analysis, procedure: Procedure): string[] {
  const summary = analysis.summaryOf(procedure);
  if (summary.some(isFalse)) return ["never returns"];
  const facts = summary.filter((fact) => variablesOf(fact).has(RESULT));
  const exact = facts.map(returnedValue).find((value) => value !== undefined);
  const parts = exact === undefined ? readableParts(facts) : [exact];
  return parts.map((part, index) => (index === 0 ? `returns ${part}` : part));
}

type Remark = Omit<Hint, "offset">;

function remarkOn(analysis: Analysis, step: Step, options: HintOptions): Remark | undefined {
  if (step.kind === "while" && options.invariants) return invariantRemark(analysis, step, options);
  const target = step.kind === "assign" || step.kind === "call" ? step.target : undefined;
  if (!target || !options.values || step.implied) return undefined;
  return valueRemark(analysis, step, target.variable, options);
}

function invariantRemark(
  analysis: Analysis,
  loop: While,
  options: HintOptions,
): Remark | undefined {
  const head = analysis.stateAt(loop, "head");
  if (!head.isReachable) return undefined;
  const { label, parts } = readableInvariant(analysis.program, loop, head, options.maxLength);
  if (parts.length === 0) {
    const reason = "The analysis found no invariant on this loop's variables.";
    return { label: "nothing known", tooltip: [sentence(reason)] };
  }
  const title = sentence("Invariant: true every time a run comes to the head of this loop.");
  return { label, tooltip: [title, listing(parts)] };
}

function valueRemark(
  analysis: Analysis,
  statement: Statement,
  target: Variable,
  options: HintOptions,
): Remark | undefined {
  const after = analysis.stateAt(statement, "after");
  if (!after.isReachable) return undefined;
  const facts = after.facts(new Set([target]));
  const label = facts.length > 0 ? readableFacts(facts) : `${sourceName(target)} ∈ ℤ`;
  return { label: shortened(label, options.maxLength) };
}

function summaryRemark(
  analysis: Analysis,
  procedure: Procedure,
  options: HintOptions,
): Remark | undefined {
  const parts = summaryParts(analysis, procedure);
  if (parts.length === 0 || !analysis.stateAt(procedure.body, "before").isReachable)
    return undefined;
  const title = sentence("True of every call in this file. Parameters mean their values at entry.");
  return { label: fitted(parts, options.maxLength), tooltip: [title, listing(parts)] };
}

/** After the body's opener, if that is on the header's line. */
function summaryOffset(text: string, { header: { end } }: Procedure): number {
  return end + (/^[ \t]*(\{|is\b|begin\b)/i.exec(text.slice(end, end + 20))?.[0].length ?? 0);
}

function returnedValue(fact: Condition): string | undefined {
  if (fact.kind !== "comparison" || fact.op !== "==") return undefined;
  const sides = [fact.left, fact.right];
  const result = sides.findIndex((side) => side.kind === "variable" && side.variable === RESULT);
  return result < 0 ? undefined : readableExpression(sides[1 - result]);
}

/** Only assertions get one: a tick on each index and divisor would crowd the text. */
function ticks(analysis: Analysis, within: Span): Hint[] {
  return analysis
    .checks(within)
    .filter(({ site, verdict }) => site.kind === "assertion" && verdict === "proved")
    .map((check) => ({
      offset: remarkOffset(analysis.program.text, check.statement),
      label: "✓",
      tooltip: [sentence(checkMessage(analysis, check))],
    }));
}
