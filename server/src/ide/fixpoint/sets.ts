/** A classic analysis, as its result and as the rounds that lead there. */
import { DATAFLOW_TITLES, solveDataflow, type DataflowName } from "../../dataflow/analyses";
import type { Flow } from "../../dataflow/flow";
import { COLUMNS } from "../../dataflow/gen-kill";
import type { Node } from "../../dataflow/graph";
import { iterateSets } from "../../dataflow/iteration";
import type { Task } from "../../semantics/task";
import { readableSet, type Report } from "../tables";
import { lineOf, pointsOf } from "./points";
import { showRounds, type ShownIteration } from "./rounds";

/** Sets can grow with the program, so a table's size can be the square of the program's. */
const MAX_ITEMS = 5_000_000;

/** Kill, gen, entry and exit for each label. Undefined when that is too much to print. */
export function* setsReport(
  flow: Flow,
  nodes: readonly Node[],
  name: DataflowName,
): Task<Report | undefined> {
  const solution = yield* solveDataflow(flow, name);
  const labelled = nodes
    .filter((node) => node.label !== undefined)
    .sort((a, b) => a.label! - b.label!);
  const points = pointsOf(flow.program, labelled);
  const rows = [["Label", "Line", "Statement", "Kill", "Gen", "Entry", "Exit"]];
  const labels: object[] = [];
  let items = 0;
  for (const [at, node] of labelled.entries()) {
    const columns = COLUMNS.map((column) => solution.print(solution[column](node)));
    const [kill, gen, entry, exit] = columns;
    const line = lineOf(points[at]);
    labels.push({ label: node.label, line, kill, gen, entry, exit });
    rows.push([`${node.label}`, `${line}`, points[at].code, ...columns.map(readableSet)]);
    items += columns.reduce((total, set) => total + set.length, 0);
    if (items > MAX_ITEMS) return undefined;
    yield;
  }
  return { table: { title: DATAFLOW_TITLES[name], rows, notes: [] }, json: { labels } };
}

export function* setRounds(
  flow: Flow,
  nodes: readonly Node[],
  name: DataflowName,
): Task<ShownIteration> {
  const solution = yield* solveDataflow(flow, name);
  const rounds = yield* showRounds(nodes, yield* iterateSets(nodes, solution), (set) => ({
    parts: set ? solution.print(set) : ["∅"],
  }));
  const isBackward = solution.direction === "backward";
  const title = `${DATAFLOW_TITLES[name]} ${isBackward ? "after" : "before"} each statement`;
  return { title, isBackward, rounds, notes: [] };
}
