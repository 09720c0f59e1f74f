/** What each domain knows at one place. */
import type { Analysis, Configuration, Moment } from "../analysis/analysis";
import { Session } from "../analysis/session";
import { DOMAIN_NAMES } from "../domains/registry";
import type { Task } from "../semantics/task";
import type { Program } from "../syntax/tree";
import { lengthVariable, sourceName, type Variable } from "../syntax/variables";
import { evaluationMoment, lineNumber, stepAt, type Step } from "./locate";
import { mentionAt } from "./mentions";
import { code, sentence, table } from "./prose";
import { readableParts } from "./readable";
import { variablesNear } from "./relevance";
import type { Prose } from "./results";

/** Each domain analyses the file afresh, which takes too long beyond this size. */
const MAX_CHARACTERS = 50_000;

export interface Comparison {
  readonly title: string;
  readonly rows: readonly { readonly domain: string; readonly knows: string }[];
}

/** On the variable at `offset`, else on the store at that statement, else on the final store. */
export function* compareDomains(
  program: Program,
  configuration: Configuration,
  offset: number,
): Task<Comparison> {
  if (program.text.length > MAX_CHARACTERS) {
    return {
      title: `Domains are compared in files of up to ${MAX_CHARACTERS} characters`,
      rows: [],
    };
  }
  const session = new Session();
  const rows: Comparison["rows"][number][] = [];
  for (const domain of DOMAIN_NAMES) {
    const analysis = session.update(program.text, { ...configuration, flags: { domain } });
    // A named domain's states are final once the quick tier is through, which is before any progress.
    const isEnough = (): boolean => domain !== "auto" && analysis.progress > 0;
    for (const work = analysis.deepen(); !isEnough() && !work.next().done;) yield;
    rows.push({ domain, knows: knowledgeAt(analysis, offset) });
    yield;
  }
  return { title: subjectAt(program, offset).title, rows };
}

export function comparisonProse({ title, rows }: Comparison): Prose {
  const cells = rows.map(({ domain, knows }) => [domain, code(knows)]);
  return [
    sentence(title),
    ...(rows.length > 0 ? [table([["Domain", "What it knows"], ...cells])] : []),
  ];
}

function knowledgeAt(analysis: Analysis, offset: number): string {
  const { step, moment, variables } = subjectAt(analysis.program, offset);
  const state = step ? analysis.stateAt(step, moment) : analysis.finalState();
  if (!state.isReachable) return "unreachable";
  return readableParts(state.facts(variables)).join(", ") || "nothing";
}

interface Subject {
  readonly title: string;
  /** Missing for the end of the program. */
  readonly step?: Step;
  readonly moment: Moment;
  readonly variables?: ReadonlySet<Variable>;
}

function subjectAt(program: Program, offset: number): Subject {
  const step = stepAt(program, offset);
  if (!step) return { title: "The store at the end of the program", moment: "after" };
  const mention = mentionAt(program, offset);
  const isTarget = mention !== undefined && mention.role !== "read";
  const moment = isTarget && step.kind !== "while" ? "after" : evaluationMoment(step);
  const where = `${moment === "head" ? "at the head of the loop on" : moment} line ${lineNumber(program, step)}`;
  if (!mention || mention.kind === "procedure") {
    return { step, moment, variables: variablesNear(program, step), title: `The store ${where}` };
  }
  const variables = new Set([mention.symbol, lengthVariable(mention.symbol)]);
  return { step, moment, variables, title: `${sourceName(mention.symbol)} ${where}` };
}
