/** The data of the fixpoint panel. */
import type { Analysis } from "../../analysis/analysis";
import { DATAFLOW_TITLES } from "../../dataflow/analyses";
import { flowOf } from "../../dataflow/flow";
import { FiniteDomain } from "../../domains/finite/finite-domain";
import { hasseDiagram } from "../../domains/finite/tables";
import type { Task } from "../../semantics/task";
import { atMost } from "../prose";
import { readableFacts } from "../readable";
import { TABLE_FORMATS } from "../tables";
import { partAt } from "./part";
import { arrowsAmong, pointsOf } from "./points";
import { roundsTable } from "./rounds";
import { setRounds } from "./sets";
import { stateRounds } from "./states";
import type { FixpointView, Hasse, ShownRound, Subject } from "./view";

const MAX_ROUNDS = 200;
const MAX_PARTS = 24;

const SUBJECTS = Object.entries({ stores: "Abstract states", ...DATAFLOW_TITLES }).map(
  ([subject, title]) => ({ subject: subject as Subject, title }),
);

const BROKEN_NOTE = "The file has syntax errors. What can't be read may change anything it names.";

/** For a big file, shows the loop or the procedure at `offset`. An unknown subject is `stores`. */
export function* fixpointView(
  analysis: Analysis,
  offset: number,
  wanted?: unknown,
): Task<FixpointView> {
  const subject = SUBJECTS.find((each) => each.subject === wanted)?.subject ?? "stores";
  const flow = yield* flowOf(analysis.program);
  const { nodes, name } = partAt(flow, offset);
  const whole =
    subject === "stores"
      ? yield* stateRounds(analysis, flow, nodes, MAX_ROUNDS)
      : yield* setRounds(flow, nodes, subject);
  const shown = { ...whole, rounds: whole.rounds.map(abridged) };
  const points = pointsOf(flow.program, nodes);
  const table = roundsTable(points, shown);
  return {
    ...shown,
    subject,
    subjects: SUBJECTS,
    part: name,
    points,
    arrows: arrowsAmong(nodes),
    notes: flow.program.errors.length > 0 ? [...table.notes, BROKEN_NOTE] : table.notes,
    hasse: subject === "stores" ? hasseOf(analysis) : undefined,
    markdown: TABLE_FORMATS.markdown(table),
    latex: TABLE_FORMATS.latex(table),
  };
}

function abridged({ cells, isNarrowing }: ShownRound): ShownRound {
  return {
    cells: cells.map(({ parts, change, elements }) => ({
      parts: atMost(MAX_PARTS, parts),
      change,
      elements,
    })),
    isNarrowing,
  };
}

function hasseOf({ domain }: Analysis): Hasse | undefined {
  if (!(domain.valueDomain instanceof FiniteDomain)) return undefined;
  const { nodes, edges } = hasseDiagram(domain.valueDomain);
  const elements = nodes.map(({ name, meaning }) => ({ name, meaning: readableFacts([meaning]) }));
  return { elements, covers: edges };
}
