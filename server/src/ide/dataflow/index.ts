/** What the classic analyses give in the editor: fades, hover lines and hints. */
import type { Analysis } from "../../analysis/analysis";
import { reachingDefinitions, solveDataflow, type DataflowName } from "../../dataflow/analyses";
import { Definitions } from "../../dataflow/definitions";
import { flowOf } from "../../dataflow/flow";
import { solveSets } from "../../dataflow/gen-kill";
import type { Task } from "../../semantics/task";
import type { Span, Statement } from "../../syntax/tree";
import type { Variable } from "../../syntax/variables";
import type { Diagnostic, Hint, Prose } from "../results";
import { deadAssignmentsIn } from "./dead-assignments";
import { describeOrigins } from "./origins";
import { setHints } from "./set-hints";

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
