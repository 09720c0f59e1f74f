/** The data of the fixpoint panel. */
import type { Analysis } from "../../analysis/analysis";
import { DATAFLOW_TITLES, solveDataflow, type DataflowName } from "../../dataflow/analyses";
import { flowOf, variablesAt, type Flow } from "../../dataflow/flow";
import { scopeAt, type Node } from "../../dataflow/graph";
import { iterateSets } from "../../dataflow/iteration";
import { StoreFramework } from "../../dataflow/stores";
import { traceStores } from "../../dataflow/trace";
import type { Task } from "../../semantics/task";
import { read } from "../../syntax/build";
import { isVisible, sourceName } from "../../syntax/variables";
import { atMost } from "../prose";
import { TABLE_FORMATS } from "../tables";
import { hasseOf } from "./hasse";
import { partAt } from "./part";
import { pointsOf } from "./points";
import { partsOfState, roundsTable, showRounds, storesNotes, storesTitle } from "./rounds";
import type { FixpointView, ShownCell, Subject } from "./view";

const MAX_ROUNDS = 200;
const MAX_PARTS = 24;

const SUBJECT_TITLES: Readonly<Record<Subject, string>> = {
  stores: "Abstract states",
  ...DATAFLOW_TITLES,
};

/** For a big file, shows the loop or the procedure at `offset`. An unknown subject is `stores`. */
export function* fixpointView(
  analysis: Analysis,
  offset: number,
  wanted?: unknown,
): Task<FixpointView> {
  const subjects = (Object.keys(SUBJECT_TITLES) as Subject[]).map((subject) => {
    return { subject, title: SUBJECT_TITLES[subject] };
  });
  const subject = subjects.find((each) => each.subject === wanted)?.subject ?? "stores";
  const flow = yield* flowOf(analysis.program);
  const { nodes, name: part } = partAt(flow, offset);
  const content =
    subject === "stores"
      ? yield* storeRounds(analysis, flow, nodes)
      : yield* setRounds(subject, flow, nodes);
  const points = pointsOf(flow.program, nodes);
  const table = roundsTable(content.title, points, content.rounds, content.notes);
  const [markdown, latex] = [TABLE_FORMATS.markdown(table), TABLE_FORMATS.latex(table)];
  const notes = flow.program.errors.length > 0 ? [...table.notes, BROKEN_NOTE] : table.notes;
  return {
    ...content,
    subject,
    subjects,
    part,
    points,
    edges: edgesAmong(nodes),
    notes,
    markdown,
    latex,
  };
}

const BROKEN_NOTE = "The file has syntax errors. What can't be read may change anything it names.";

type Content = Pick<FixpointView, "title" | "isBackward" | "rounds" | "notes" | "hasse">;

function* storeRounds(analysis: Analysis, flow: Flow, nodes: readonly Node[]): Task<Content> {
  const { domain, options } = analysis;
  const framework = new StoreFramework(analysis, flow, variablesAt(flow, nodes));
  const iteration = yield* traceStores(analysis, framework, nodes, MAX_ROUNDS);
  const hasse = hasseOf(analysis);
  const elementsAt = (node: Node, store: unknown): ShownCell["elements"] =>
    framework.variables.flatMap((variable) => {
      const isShown = isVisible(scopeAt(node), variable) && !flow.arrays.has(variable);
      const element = isShown ? domain.summarize(store, read(variable))?.name : undefined;
      return element === undefined ? [] : [[sourceName(variable), element] as const];
    });
  const rounds = yield* showRounds(nodes, iteration, (store, node) => ({
    parts: atMost(MAX_PARTS, partsOfState(framework.factsAt(node, store))),
    elements: hasse && elementsAt(node, store),
  }));
  const notes = storesNotes(options.domain, iteration);
  return { title: storesTitle(options.domain), isBackward: false, rounds, notes, hasse };
}

function* setRounds(name: DataflowName, flow: Flow, nodes: readonly Node[]): Task<Content> {
  const solution = yield* solveDataflow(flow, name);
  const rounds = yield* showRounds(nodes, yield* iterateSets(nodes, solution), (set) => ({
    parts: set ? atMost(MAX_PARTS, solution.print(set)) : ["∅"],
  }));
  const isBackward = solution.direction === "backward";
  const title = `${DATAFLOW_TITLES[name]}, ${isBackward ? "after" : "before"} each statement`;
  return { title, isBackward, rounds, notes: [] };
}

function edgesAmong(nodes: readonly Node[]): FixpointView["edges"] {
  const first = nodes[0].index;
  return nodes
    .flatMap((node) => node.outgoing)
    .map(({ from, to, when }) => ({ from: from.index - first, to: to.index - first, when }))
    .filter(({ to }) => to >= 0 && to < nodes.length);
}
