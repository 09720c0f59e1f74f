/** The abstract fixpoint round by round: up with widening until it is stable, then down. */
import type { Analysis } from "../analysis/analysis";
import { thresholdsOf } from "../analysis/quick/thresholds";
import type { Task } from "../semantics/task";
import type { While } from "../syntax/tree";
import { isBackEdge, type Node } from "./graph";
import { snapshot, type Change, type Iteration, type Round } from "./iteration";
import { Solver, type Update } from "./solver";
import type { StoreFramework } from "./stores";

type Store = unknown;

/** `nodes` is a run of the graph's nodes; the others keep the states that the analysis found. */
export function* traceStores(
  analysis: Analysis,
  framework: StoreFramework,
  nodes: readonly Node[],
  maxRounds: number,
): Task<Iteration<Store>> {
  const solver = new Solver(nodes, framework, (node) => framework.analysed(node));
  const heads = new LoopHeads(analysis, solver);
  const rounds: Round<Store>[] = [snapshot(nodes, solver)];

  function* runRound(update: Update<Store>, isNarrowing: boolean): Task<Round<Store>> {
    heads.marks.clear();
    const round = snapshot(nodes, solver, yield* solver.round(update));
    for (const [node, mark] of heads.marks) round.changes.set(node, mark);
    return { ...round, isNarrowing };
  }
  const isOpen = (): boolean => rounds.at(-1)!.changes.size > 0 && rounds.length <= maxRounds;

  do rounds.push(yield* runRound(heads.ascend, false));
  while (isOpen());
  if (heads.hasWidened && rounds.length <= maxRounds) {
    const first = yield* runRound(heads.descend, true);
    if (first.changes.size > 0) rounds.push(first);
    while (isOpen()) rounds.push(yield* runRound(heads.descend, true));
  }
  return { rounds, isComplete: rounds.at(-1)!.changes.size === 0 };
}

/** Widens and narrows at the heads of loops, as the options say. */
class LoopHeads {
  /** Where the round under way widened or narrowed. */
  readonly marks = new Map<Node, Change>();
  hasWidened = false;
  private readonly growths = new Map<Node, number>();
  private readonly narrowings = new Map<Node, number>();

  constructor(
    private readonly analysis: Analysis,
    private readonly solver: Solver<Store>,
  ) {}

  /** Only what comes round the loop is widened, so an inner loop leaves outer counters alone. */
  readonly ascend: Update<Store> = (node, previous, next) => {
    if (node.statement?.kind !== "while") return next;
    const { domain, options } = this.analysis;
    const entering = node.incoming.filter((edge) => !isBackEdge(edge));
    const entry = this.solver.evaluate(node, entering);
    // A join may normalize a widened store, and so undo the widening.
    const base = domain.leq(entry, previous) ? previous : domain.join(previous, entry);
    if (domain.leq(next, base)) return base;
    const joined = domain.join(base, next);
    if (count(this.growths, node) <= options.wideningDelay) return joined;
    const widened = domain.widen(base, joined, this.thresholds(node.statement));
    if (!domain.leq(widened, joined)) {
      this.hasWidened = true;
      this.marks.set(node, "widened");
    }
    return widened;
  };

  readonly descend: Update<Store> = (node, previous, next) => {
    if (node.statement?.kind !== "while") return next;
    const { domain, options } = this.analysis;
    if (!domain.leq(next, previous)) return previous;
    // Narrowing mends only infinite bounds, and a threshold leaves a finite one.
    const narrowed = options.thresholds ? next : domain.narrow(previous, next);
    if (domain.leq(previous, narrowed)) return previous;
    if (count(this.narrowings, node) > options.narrowing) return previous;
    this.marks.set(node, "narrowed");
    return narrowed;
  };

  private thresholds(loop: While): readonly bigint[] {
    return this.analysis.options.thresholds ? thresholdsOf(loop) : [];
  }
}

/** Adds one, and gives the new total. */
function count(totals: Map<Node, number>, node: Node): number {
  return totals.set(node, (totals.get(node) ?? 0) + 1).get(node)!;
}
