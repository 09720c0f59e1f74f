/** Hovers on names and operators. Those on keywords are in hover-flow.ts. */
import type { Analysis, State } from "../analysis/analysis";
import type { ValueSummary } from "../domains/domain";
import { negate, read } from "../syntax/build";
import { checkSitesOf } from "../syntax/checks";
import type { Assign, Condition, Procedure, Span } from "../syntax/tree";
import { lengthVariable, sourceName } from "../syntax/variables";
import { nodesIn, variablesOf, type Formula } from "../syntax/walk";
import type { DataflowView } from "./dataflow";
import { summaryParts } from "./hints";
import { branchHover, loopHover } from "./hover-flow";
import {
  absolute,
  covers,
  evaluationState,
  procedureAt,
  quote,
  spanAround,
  stepAt,
  type Step,
} from "./locate";
import { mentionAt, type Mention } from "./mentions";
import { code, listing, sentence } from "./prose";
import { readableRange } from "./readable";
import type { Hover, Phrase, Prose } from "./results";
import { signatureOf } from "./signature";
import { callSites, storeAt, UNREACHABLE } from "./stores";
import { canHold, isAnyInteger, legibleParts, readableInterval, valueInWords } from "./values";
import { checkMessage } from "./verdicts";

export function hoverAt(
  analysis: Analysis,
  offset: number,
  dataflow?: DataflowView,
): Hover | undefined {
  const { program } = analysis;
  if (program.comments.some((comment) => covers(comment, offset))) return undefined;
  const mention = mentionAt(program, offset);
  const onName = (): Hover | undefined =>
    mention && hover(mention, nameHover(analysis, mention, dataflow));
  if (mention && covers(mention, offset)) return onName();
  const procedure = procedureAt(program, offset);
  if (procedure && covers({ start: procedure.header.start, end: procedure.nameSpan.start }, offset))
    return hover(procedure.header, procedureHover(analysis, procedure));
  const step = stepAt(program, offset);
  return (step && stepHover(analysis, step, offset)) ?? onName();
}

function hover({ start, end }: Span, prose: Prose): Hover {
  return { start, end, prose };
}

function nameHover(analysis: Analysis, mention: Mention, dataflow?: DataflowView): Prose {
  const { program } = analysis;
  const { statement, symbol } = mention;
  if (mention.kind === "procedure")
    return procedureHover(analysis, program.procedures.get(symbol)!);
  const place = statement ?? procedureAt(program, mention.start)!.body;
  const state = evaluationState(analysis, place);
  if (!state.isReachable) return [UNREACHABLE];
  const binder = nodesIn(place).find((node) => "bound" in node && node.bound.variable === symbol);
  if (binder?.kind === "quantified") {
    const range = code(readableRange(binder.low, binder.high));
    return [sentence(code(sourceName(symbol)), " takes each value in ", range, ".")];
  }
  const isTarget =
    mention.role !== "read" && statement !== undefined && statement.kind !== "broken";
  const after = isTarget ? analysis.stateAt(place, "after") : undefined;
  return [
    ...(mention.kind === "array"
      ? arrayFacts(analysis, mention, after ?? state)
      : variableValue(analysis, mention, state, after)),
    ...(after?.isReachable ? storeAt(analysis, place, "after") : storeAt(analysis, place)),
    ...callSites(analysis, place),
    ...((statement && dataflow?.hover(statement, symbol, isTarget)) ?? []),
  ];
}

function variableValue(
  analysis: Analysis,
  { symbol, role }: Pick<Mention, "symbol" | "role">,
  before: State,
  after?: State,
): Prose {
  const states = !after ? [before] : role === "declaration" ? [after] : [before, after];
  return describe(
    analysis,
    sourceName(symbol),
    states.map((state) => state.valueOf(read(symbol))),
  );
}

function arrayFacts(
  analysis: Analysis,
  { symbol, statement, start }: Mention,
  state: State,
): Prose {
  const length = lengthVariable(symbol);
  const checks = analysis.checks({ start, end: start + 1 }).filter((check) => {
    return (
      check.statement === statement && check.site.kind === "bounds" && check.span.start === start
    );
  });
  const size = state.valueOf(read(length));
  const rest = size ? [" with ", code(readableInterval(sourceName(length), size))] : [];
  return [
    sentence(code(sourceName(symbol)), " is an array", ...rest, "."),
    ...checks.map((check) => sentence(checkMessage(analysis, check))),
  ];
}

function procedureHover(analysis: Analysis, procedure: Procedure): Prose {
  const summary = summaryParts(analysis, procedure);
  return [
    sentence(code(`proc ${signatureOf(procedure).label}`)),
    ...(summary.length > 0 ? [listing(summary)] : []),
    ...callSites(analysis, procedure.body),
  ];
}

function stepHover(analysis: Analysis, step: Step, offset: number): Hover | undefined {
  const node = nodeAt(step, offset);
  if (node && isWritten(step, node) && !("keyword" in step && covers(step.keyword, offset))) {
    const isPlainNumber = node.kind === "literal" && !hasCheckOn(step, node);
    return isPlainNumber
      ? undefined
      : hover(absolute(step, node), formulaHover(analysis, step, node));
  }
  if (step.kind === "while" || step.kind === "if") {
    // `then`, `else` and `od` stand for their statement as much as its keyword does.
    const word = wordAt(analysis.program.text, offset);
    return (
      word &&
      hover(word, step.kind === "while" ? loopHover(analysis, step) : branchHover(analysis, step))
    );
  }
  if (step.kind === "broken" || !covers(step, offset)) return undefined;
  return hover(step, statementHover(analysis, step));
}

/** Not so the sum in `x += 2`, the choice in `read x`, or the test of `for i := 1 to n`. */
function isWritten(step: Step, node: Formula): boolean {
  if (step.kind === "assign") return node.start > step.target.end;
  return (
    step.kind !== "while" ||
    node !== step.condition ||
    !step.step.statements.some(({ kind, implied }) => kind === "assign" && implied)
  );
}

function wordAt(text: string, offset: number): Span | undefined {
  const isLetter = (at: number): boolean => /[a-z]/i.test(text.charAt(at));
  return isLetter(offset) ? spanAround(offset, isLetter) : undefined;
}

/** The innermost, but of those that share one text the outermost: `?` is all of `rand() != 0`. */
function nodeAt(step: Step, offset: number): Formula | undefined {
  const around = nodesIn(step).filter((node) => covers(absolute(step, node), offset));
  return around.findLast(({ start, end }) => start === around[0].start && end === around[0].end);
}

function formulaHover(analysis: Analysis, step: Step, node: Formula): Prose {
  const state = evaluationState(analysis, step);
  if (!state.isReachable) return [UNREACHABLE];
  const text = quote(analysis.program, step, node);
  const checks = analysis
    .checks(absolute(step, node))
    .filter((check) => check.statement === step && check.site.node === node);
  const isProved = checks.some(
    ({ site, verdict }) => site.kind === "assertion" && verdict === "proved",
  );
  const facts = legibleParts(state.facts(variablesOf(node)));
  const value = isCondition(node)
    ? [sentence(code(text), truthOf(analysis, state, node))]
    : describe(analysis, text, [state.valueOf(node)]);
  // "Any integer" would contradict the facts below, which are all that is known of a cell.
  const isToldByFacts =
    node.kind === "cell" && isAnyInteger(state.valueOf(node)) && facts.length > 0;
  return [
    ...(isProved || isToldByFacts ? [] : value),
    ...checks.map((check) => sentence(checkMessage(analysis, check))),
    ...(facts.length > 0 ? [sentence("Given:"), listing(facts)] : []),
  ];
}

function statementHover(analysis: Analysis, step: Step): Prose {
  if (!evaluationState(analysis, step).isReachable) return [UNREACHABLE];
  const checks = analysis.checks(step).filter((check) => check.statement === step);
  const changesStore = step.kind !== "assert" && analysis.stateAt(step, "after").isReachable;
  return [
    ...(step.kind === "assign" ? targetValue(analysis, step) : []),
    ...checks.map((check) => sentence(checkMessage(analysis, check))),
    ...storeAt(analysis, step, changesStore ? "after" : "before"),
    ...callSites(analysis, step),
  ];
}

function targetValue(analysis: Analysis, step: Assign): Prose {
  const [before, after] = [analysis.stateAt(step, "before"), analysis.stateAt(step, "after")];
  const role = step.declares ? "declaration" : "write";
  return variableValue(analysis, { symbol: step.target.variable, role }, before, after);
}

function truthOf(analysis: Analysis, state: State, condition: Condition): string {
  if (!canHold(analysis.domain, state, condition)) return " is always false here.";
  if (!canHold(analysis.domain, state, negate(condition))) return " is always true here.";
  return " may be true or false here, as far as the analysis knows.";
}

/** `i ∈ [0, 9]` → `i ∈ [1, 10]`: non-negative → positive. A missing value is one that no run has. */
function describe(
  analysis: Analysis,
  subject: string,
  values: readonly (ValueSummary | undefined)[],
): Prose {
  const known = values.filter((value) => value !== undefined);
  if (known.length === 0) return [sentence(code(subject), " has no value: no run gets that far.")];
  const inTurn = (phrases: Phrase[]): Phrase[] =>
    phrases.flatMap((phrase) => [" → ", phrase]).slice(1);
  const intervals = [
    ...new Set(values.map((value) => value && readableInterval(subject, value))),
  ].map((text) => (text ? code(text) : "no run gets further"));
  const words = [...new Set(known.map(valueInWords))];
  const elements = known.flatMap(({ name }) => (name === undefined ? [] : code(name)));
  return [
    sentence(...inTurn(intervals), ": ", ...inTurn(words)),
    ...(elements.length > 0
      ? [sentence(`In ${analysis.options.domain}: `, ...inTurn(elements))]
      : []),
  ];
}

function hasCheckOn(step: Step, node: Formula): boolean {
  return checkSitesOf(step).some((site) => site.node === node);
}

function isCondition(node: Formula): node is Condition {
  return ["truth", "comparison", "not", "logical", "quantified", "unreadable"].includes(node.kind);
}
