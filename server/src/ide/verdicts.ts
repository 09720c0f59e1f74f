/** Each verdict in words: what can go wrong, for which inputs, and what is known there. */
import type { Analysis, Check, Counterexample } from "../analysis/analysis";
import { requirementOf } from "../analysis/quick/transfer";
import { isFalse } from "../analysis/state";
import { simplify } from "../domains/simplify";
import type { Witness } from "../semantics/witness";
import { negate, read } from "../syntax/build";
import type { Condition, Problem, Program } from "../syntax/tree";
import { arrayOfLength, lengthVariable, sourceName, type Variable } from "../syntax/variables";
import { nodesIn, variablesOf } from "../syntax/walk";
import { evaluationState, headOf, lineNumber, quote } from "./locate";
import { atMost, shortened } from "./prose";
import { canHold, knowledgeOf, namesOf } from "./values";

const MAX_LISTED = 8;
const MAX_LISTED_ZEROS = 4;

export function checkMessage(analysis: Analysis, check: Check): string {
  const words = wordsFor(analysis.program, check);
  switch (check.verdict) {
    case "proved":
      return `Proved: ${words.goal} on every run that gets here.`;
    case "unreachable":
      return `${words.subject} is unreachable: no run gets here.`;
    case "refuted":
      return refutation(analysis, check, words) + callPathNote(analysis.program, check);
    case "failsIfReached":
      return `${words.subject} fails whenever it is reached: ${whyAlways(analysis, check, words)}.${callPathNote(analysis.program, check)}`;
    case "unknown":
      return doubt(analysis, check, words) + callPathNote(analysis.program, check);
  }
}

/** The places that explain the verdict: the failing run's path, the calls, the lost fact. */
export function checkRelated(analysis: Analysis, check: Check): NonNullable<Problem["related"]> {
  const calls = (check.callPath ?? []).map((call) => ({
    ...headOf(call),
    message: `${call.procedure} is called here`,
  }));
  const steps = (check.counterexample?.path ?? []).map(({ statement, note }) => ({
    ...headOf(statement),
    message: note,
  }));
  const loss = lossOf(analysis, check);
  const lost = loss ? [{ ...headOf(loss.at), message: lossNote(loss) }] : [];
  const unvisited = calls.filter((call) => !steps.some((step) => step.start === call.start));
  return [...unvisited, ...steps, ...lost];
}

/** `n = 3 and the choices 0, -5`, or nothing when the run needs neither. */
export function witnessInWords({ inputs, choices }: Witness): string {
  const notZero = [...inputs].filter(([, value]) => value !== 0n);
  const zeros = inputs.size - notZero.length;
  const others = notZero.length > 0 ? `${bindings(notZero)}, the other inputs 0` : "all inputs 0";
  const drawn = atMost(MAX_LISTED, choices.map(concrete)).join(", ");
  const parts = [
    zeros > MAX_LISTED_ZEROS ? others : bindings(inputs),
    drawn && `the choice${choices.length > 1 ? "s" : ""} ${drawn}`,
  ];
  return parts.filter(Boolean).join(" and ");
}

/** With a plain minus sign, so that a value can be pasted into a program or `--input`. */
export function bindings(values: Iterable<readonly [Variable, bigint]>): string {
  const all = [...values].map(
    ([variable, value]) => `${sourceName(variable)} = ${concrete(value)}`,
  );
  return atMost(MAX_LISTED, all).join(", ");
}

function lossNote({ at, by }: NonNullable<ReturnType<Check["loss"]>>): string {
  if (by === "widening") return "The fact was lost here, by widening at the loop's head";
  return `The fact was lost here, where the ${at.kind === "while" ? "iterations" : "branches"} are joined`;
}

interface Words {
  readonly subject: string;
  /** What must be true, what one failing run shows, and what is so if all runs fail. */
  readonly goal: string;
  readonly failure: string;
  readonly alwaysFails: string;
  readonly variables: ReadonlySet<Variable>;
}

function wordsFor(program: Program, { statement, site }: Check): Words {
  const { node } = site;
  const about = (
    subject: string,
    part: string,
    good: string,
    bad: string,
  ): Omit<Words, "variables"> => ({
    subject,
    goal: `${part} ${good}`,
    failure: `${part} is ${bad}`,
    alwaysFails: `${part} is always ${bad}`,
  });
  const text = quote(program, statement, node);
  if (site.isLength) {
    const words = about("Array declaration", `the length ${text}`, "is at least 0", "negative");
    return { ...words, variables: variablesOf(node) };
  }
  if (site.kind === "division" && node.kind === "arithmetic") {
    const divisor = `the divisor ${quote(program, statement, node.right)}`;
    const words = about("Division", divisor, "is not zero", "zero");
    return { ...words, variables: variablesOf(node.right) };
  }
  if (site.kind === "bounds" && node.kind === "cell") {
    const variables = variablesOf(node.index).add(lengthVariable(node.array.variable));
    return { ...about("Array access", text, "is within bounds", "out of bounds"), variables };
  }
  const [goal, alwaysFails] = [`${text} holds`, `${text} never holds`];
  return { subject: "Assertion", goal, failure: "", alwaysFails, variables: variablesOf(node) };
}

function refutation(analysis: Analysis, check: Check, words: Words): string {
  const { witness, values, cells } = check.counterexample as Counterexample;
  const given = witnessInWords(witness);
  // A cell brings its array's length with it, which doesn't explain a false assertion.
  const hidesLengths =
    check.site.kind === "assertion" &&
    !nodesIn(check.statement).some(({ kind }) => kind === "length");
  const { node } = check.site;
  const isOwn = (name: Variable): boolean =>
    words.variables.has(name) || (node.kind === "quantified" && node.bound.variable === name);
  const news = [...values]
    .filter(([name]) => isOwn(name) && !(hidesLengths && arrayOfLength(name)))
    .filter(([name, value]) => witness.inputs.get(name) !== value);
  const contents = cells.map(
    ({ array, index, value }) => [`${sourceName(array)}[${index}]`, value] as const,
  );
  const shown = bindings([...news, ...contents]);
  const here = shown && `here ${shown}`;
  const cause = [here, words.failure].filter(Boolean).join(", so ");
  const run = `${words.subject} fails${given && ` for ${given}`}${cause && `: ${cause}`}.`;
  const isOneValue = (variable: Variable): boolean => {
    const value = evaluationState(analysis, check.statement).valueOf(read(variable));
    return value?.lower !== undefined && value.lower === value.upper;
  };
  if ([...words.variables].every(isOneValue) || !isNeverTrue(analysis, check)) return run;
  return `${run} It fails whenever it is reached: ${whyAlways(analysis, check, words)}.`;
}

function whyAlways(analysis: Analysis, check: Check, words: Words): string {
  const facts = known(analysis, check, words);
  return facts ? `${facts} here, so ${words.alwaysFails}` : words.alwaysFails;
}

function doubt(analysis: Analysis, check: Check, words: Words): string {
  if (analysis.program.guessedFrom !== undefined) {
    return `${words.subject} can't be checked until the syntax error is mended.`;
  }
  const facts = known(analysis, check, words);
  const names = atMost(MAX_LISTED, namesOf(words.variables)).join(", ");
  const reason = facts
    ? `${facts} here${shortfall(analysis, check, words)}`
    : `${names && `nothing is known of ${names} here, so `}the analysis can't show that ${words.goal}`;
  if (!analysis.isFinal) return `${words.subject} is still being analysed. So far ${reason}.`;
  const error = errorBefore(analysis.program, check);
  if (error) {
    const line = lineNumber(analysis.program, error);
    return `${words.subject} may fail: ${reason}. The syntax error on line ${line} may be the cause.`;
  }
  const loss = lossOf(analysis, check);
  const how = loss?.by === "join" ? "at the join" : "by widening";
  const lost =
    loss && ` The fact was lost ${how} on line ${lineNumber(analysis.program, loss.at)}.`;
  return `${words.subject} may fail: ${reason}.${lost ?? ""}`;
}

/** With `x > 0`, the sign domain still can't show `x >= 1`: it only knows that 1 is positive. */
function shortfall(analysis: Analysis, { statement, site }: Check, words: Words): string {
  const { domain } = analysis.options;
  const facts = evaluationState(analysis, statement).facts(words.variables);
  const follows =
    domain !== "auto" && simplify([...facts, negate(requirementOf(site))]).some(isFalse);
  return follows
    ? `. That implies that ${words.goal}, but the ${domain} domain is too coarse to see it`
    : `, which is not enough to show that ${words.goal}`;
}

function known(analysis: Analysis, check: Check, words: Words): string {
  const state = evaluationState(analysis, check.statement);
  return atMost(MAX_LISTED, knowledgeOf(state, words.variables)).join(", ");
}

/** Whether the facts on an assertion's variables rule it out. */
function isNeverTrue(analysis: Analysis, { statement, site }: Check): boolean {
  const state = evaluationState(analysis, statement);
  return site.kind === "assertion" && !canHold(analysis.domain, state, site.node as Condition);
}

/** Not worth tracing while deeper work may still settle the check. */
function lossOf(analysis: Analysis, check: Check): ReturnType<Check["loss"]> {
  const isTraced = check.verdict === "unknown" && analysis.isFinal;
  return isTraced && !errorBefore(analysis.program, check) ? check.loss() : undefined;
}

function errorBefore({ errors }: Program, { span }: Check): Problem | undefined {
  return errors.findLast(({ start }) => start < span.start);
}

function callPathNote(program: Program, { callPath = [] }: Check): string {
  const calls = callPath.map((call) => `${call.procedure} (line ${lineNumber(program, call)})`);
  return calls.length > 0 ? ` Call path: ${atMost(MAX_LISTED, calls).join(" → ")}.` : "";
}

function concrete(value: bigint): string {
  return shortened(value.toString(), 60);
}
