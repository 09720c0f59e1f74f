/** Abstract stores, as parts of a hover. */
import type { Analysis, Moment, State } from "../analysis/analysis";
import type { Statement } from "../syntax/tree";
import type { Variable } from "../syntax/variables";
import { evaluationMoment, lineNumber, excerpt } from "./locate";
import { code, listing, sentence } from "./prose";

import { variablesNear } from "./relevance";
import type { Prose } from "./results";
import { legibleParts } from "./values";

export const UNREACHABLE = sentence("Unreachable: no run gets here.");

const MAX_CALL_SITES = 8;

const TITLES: Readonly<Record<Moment, string>> = {
  before: "Store here",
  head: "Store at the loop's head",
  after: "Store afterwards",
};

export function storeAt(
  analysis: Analysis,
  statement: Statement,
  moment = evaluationMoment(statement),
): Prose {
  const variables = variablesNear(analysis.program, statement);
  return titledStore(TITLES[moment], analysis.stateAt(statement, moment), variables);
}

export function titledStore(title: string, state: State, variables: ReadonlySet<Variable>): Prose {
  if (!state.isReachable) return [sentence(`${title}: unreachable.`)];
  const parts = legibleParts(state.facts(variables));
  if (parts.length === 0) return [sentence(`${title}: nothing is known.`)];
  return [sentence(`${title}:`), listing(packed(parts))];
}

/** Inside a procedure, the store that each call leads to. The other stores are their join. */
export function callSites(analysis: Analysis, statement: Statement): Prose {
  const { program } = analysis;
  const sites = analysis.statesByCall(statement, evaluationMoment(statement));
  if (sites.length === 0) return [];
  const variables = variablesNear(program, statement);
  const shown = sites.slice(0, MAX_CALL_SITES).flatMap(({ call, state }) => {
    const facts = state.isReachable ? legibleParts(state.facts(variables)) : ["unreachable"];
    const origin = [
      `From the call on line ${lineNumber(program, call)}, `,
      code(excerpt(program, call)),
    ];
    return [
      sentence(...origin, ":"),
      listing(facts.length > 0 ? packed(facts) : ["nothing is known"]),
    ];
  });
  const rest = sites.length - MAX_CALL_SITES;
  return rest > 0 ? [...shown, sentence(`… and ${rest} more calls.`)] : shown;
}

/** Several facts to a line, so that a store doesn't push the rest of the hover out of sight. */
function packed(parts: readonly string[]): string[] {
  const lines: string[] = [];
  for (const part of parts) {
    const joined = `${lines.at(-1)},  ${part}`;
    if (lines.length > 0 && joined.length <= 64) lines[lines.length - 1] = joined;
    else lines.push(part);
  }
  return lines;
}
