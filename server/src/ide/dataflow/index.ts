/** What the classic analyses give in the editor: fades, hover lines and hints. */
import type { Analysis } from "../../analysis/analysis";
import {
  DATAFLOW_TITLES,
  reachingDefinitions,
  solveDataflow,
  type DataflowName,
} from "../../dataflow/analyses";
import { Definitions } from "../../dataflow/definitions";
import { flowOf, type Flow } from "../../dataflow/flow";
import { solveSets, type Solution } from "../../dataflow/gen-kill";
import type { Task } from "../../semantics/task";
import type { Span, Statement } from "../../syntax/tree";
import type { Variable } from "../../syntax/variables";
import { pointAt, remarkOffset, stepsTouching, touches } from "../locate";
import { sentence, table } from "../prose";
import type { Diagnostic, Hint, Prose } from "../results";
import { readableSet } from "../tables";
import { deadAssignmentsIn } from "./dead-assignments";
import { describeOrigins } from "./origins";

export { quietHints } from "./quiet-hints";

export interface DataflowView {
  readonly diagnostics: readonly Diagnostic[];
  /** The sets of the analysis that the view was asked to show. */
  hints(within: Span): Hint[];
  hover(statement: Statement, variable: Variable, isTarget: boolean): Prose;
}

/** Whole-file work, so it belongs with the deep tier. The view then answers at once. */
export function* dataflowOf(
  analysis: Analysis,
  shown: DataflowName | "off" = "off",
): Task<DataflowView> {
  const flow = yield* flowOf(analysis.program);
  const diagnostics = yield* deadAssignmentsIn(analysis, flow);
  const definitions = yield* Definitions.of(flow);
  const reaching = yield* solveSets(flow, reachingDefinitions(flow, definitions));
  const sets = shown === "off" ? undefined : { shown, solution: yield* solveDataflow(flow, shown) };
  return {
    diagnostics,
    hints: (within) => (sets ? setHints(flow, sets.shown, sets.solution, within) : []),
    hover(statement, variable, isTarget) {
      const node = flow.nodeOf(statement);
      if (!node || isTarget) return [];
      return describeOrigins(analysis, node, definitions.among(reaching.entry(node), variable));
    },
  };
}

/** The diagnostics alone, for the command. */
export function* deadAssignments(analysis: Analysis): Task<Diagnostic[]> {
  return yield* deadAssignmentsIn(analysis, yield* flowOf(analysis.program));
}

const ITEMS_IN_LABEL = 6;
const ITEMS_IN_TOOLTIP = 40;

/** A hint follows its statement, so it shows the set at the exit. */
function setHints(flow: Flow, name: DataflowName, solution: Solution, within: Span): Hint[] {
  return stepsTouching(flow.program, within).flatMap((step) => {
    const node = flow.nodeOf(step);
    const offset = remarkOffset(flow.program.text, step);
    if (node?.label === undefined || step.implied || !touches(pointAt(offset), within)) return [];
    const sets = solution.describe(node);
    const label = `${name.replace("-", " ")}: ${readableSet(sets.exit, ITEMS_IN_LABEL)}`;
    const tooltip = [
      sentence(`${DATAFLOW_TITLES[name]} at label ${node.label}. The hint shows the exit.`),
      table([
        ["Set", "Items"],
        ...Object.entries(sets).map(([column, set]) => [
          column,
          readableSet(set, ITEMS_IN_TOOLTIP),
        ]),
      ]),
    ];
    return { offset, label, tooltip };
  });
}
