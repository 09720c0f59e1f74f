/** The abstract states of the file's domain, round by round. */
import type { Analysis } from "../../analysis/analysis";
import { variablesAt, type Flow } from "../../dataflow/flow";
import type { Node } from "../../dataflow/graph";
import { StoreFramework } from "../../dataflow/stores";
import { traceStores } from "../../dataflow/trace";
import { FiniteDomain } from "../../domains/finite/finite-domain";
import type { Task } from "../../semantics/task";
import { read } from "../../syntax/build";
import { printFacts } from "../../syntax/print";
import { sourceName } from "../../syntax/variables";
import { readableParts } from "../readable";
import { showRounds, type ShownIteration } from "./rounds";
import type { ShownCell } from "./view";

const AUTO_NOTE =
  "This is the first pass of auto, in interval × congruence × sign. Later passes may find more.";
const PROCEDURES_NOTE =
  "What a procedure starts with and what a call gives back come from the finished analysis.";

export function* stateRounds(
  analysis: Analysis,
  flow: Flow,
  nodes: readonly Node[],
  maxRounds: number,
): Task<ShownIteration & { readonly isComplete: boolean }> {
  const framework = new StoreFramework(analysis, flow, variablesAt(flow, nodes));
  const iteration = yield* traceStores(analysis, framework, nodes, maxRounds);
  const rounds = yield* showRounds(nodes, iteration, (store, node) =>
    showState(analysis, framework, node, store),
  );
  const { isComplete } = iteration;
  const name = analysis.options.domain;
  const meetsProcedure = nodes.some((node) => node.procedure ?? node.statement?.kind === "call");
  const notes = [
    ...(isComplete ? [] : [`Stopped after round ${rounds.length - 1}, short of the fixpoint.`]),
    ...(meetsProcedure ? [PROCEDURES_NOTE] : []),
    ...(name === "auto" ? [AUTO_NOTE] : []),
  ];
  const title = `States before each statement (${name})`;
  return { title, isBackward: false, rounds, notes, isComplete };
}

/** In a finite domain a variable is shown with its element's name, as on a blackboard. */
function showState(
  { domain }: Analysis,
  framework: StoreFramework,
  node: Node,
  store: unknown,
): ShownCell {
  if (domain.isBottom(store)) return { parts: ["⊥"], condition: "false" };
  const facts = framework.factsAt(node, store);
  const condition = printFacts(facts);
  if (!(domain.valueDomain instanceof FiniteDomain))
    return { parts: orTop(readableParts(facts)), condition };
  const elements = framework
    .trackedAt(node)
    .map(
      (variable) => [sourceName(variable), domain.summarize(store, read(variable))!.name!] as const,
    );
  return { parts: orTop(elements.map((pair) => pair.join(": "))), condition, elements };
}

function orTop(parts: readonly string[]): readonly string[] {
  return parts.length > 0 ? parts : ["⊤"];
}
