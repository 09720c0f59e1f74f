/** One of the classic analyses, shown beside each statement. */
import { DATAFLOW_TITLES, type DataflowName } from "../../dataflow/analyses";
import { membersOf, singleton, sizeOf, unionOf, type BitSet } from "../../dataflow/bitset";
import { COLUMNS, type Solution } from "../../dataflow/gen-kill";
import type { Graph } from "../../dataflow/graph";
import type { Span } from "../../syntax/tree";
import { pointAt, remarkOffset, stepsTouching, touches } from "../locate";
import { sentence, table } from "../prose";
import type { Hint } from "../results";
import { readableSet } from "../tables";

const ITEMS_IN_LABEL = 6;
const ITEMS_IN_TOOLTIP = 20;

/** A hint follows its statement, so it shows the set at the exit. */
export function setHints(
  graph: Graph,
  name: DataflowName,
  solution: Solution,
  within: Span,
): Hint[] {
  const show = (set: BitSet, limit: number): string =>
    readableSet(latestItems(solution, set, limit));
  return stepsTouching(graph.program, within).flatMap((step) => {
    const node = graph.nodeOf(step);
    const offset = remarkOffset(graph.program.text, step);
    if (node?.label === undefined || step.implied || !touches(pointAt(offset), within)) return [];
    const rows = COLUMNS.map((column) => [column, show(solution[column](node), ITEMS_IN_TOOLTIP)]);
    return {
      offset,
      label: `${name.replace("-", " ")}: ${show(solution.exit(node), ITEMS_IN_LABEL)}`,
      tooltip: [
        sentence(`${DATAFLOW_TITLES[name]} at label ${node.label}. The hint shows the exit.`),
        table([["Set", "Items"], ...rows]),
      ],
    };
  });
}

/** Of a set with thousands of items, only those that come last in the text are put into words. */
function latestItems(solution: Solution, set: BitSet, limit: number): string[] {
  const omitted = sizeOf(set) - limit;
  if (omitted <= 1) return solution.print(set);
  return [...solution.print(unionOf(membersOf(set, limit), singleton)), `… and ${omitted} more`];
}
