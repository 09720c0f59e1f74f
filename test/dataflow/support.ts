/** Concrete runs, seen through the control-flow graph. */
import type { Flow } from "../../server/src/dataflow/flow";
import type { Node } from "../../server/src/dataflow/graph";
import { execute } from "../../server/src/semantics/interpreter";
import { seededChooser } from "../../server/src/semantics/random";
import type { Chooser, Ending, Store } from "../../server/src/semantics/run";
import { finish } from "../../server/src/semantics/task";

export const SEEDS = [1, 2, 3];

export type Watcher<Frame> = (node: Node, store: Store, frame: Frame) => void;

/** Whatever was never written is 0. Each call gets a frame, for the watchers' own notes. */
export function watchRun<Frame>(
  flow: Flow,
  seed: number,
  newFrame: () => Frame,
  watchers: { before?: Watcher<Frame>; after?: Watcher<Frame> },
  stepLimit = 300,
): { ending: Ending; frames: Frame[] } {
  const random = seededChooser(seed);
  const chooser: Chooser = {
    input: random.input,
    choose: (site, range) => (site.node.kind === "cell" ? 0n : random.choose(site, range)),
  };
  const frames = [newFrame()];
  const stack = [frames[0]];
  const run = execute(flow.program, {
    initial: "zero",
    chooser,
    stepLimit,
    observe(statement, moment, store) {
      const node = flow.nodeOf(statement);
      if (!node) return;
      const depth = store.calls().length;
      if (moment === "after") return watchers.after?.(node, store, stack[depth]);
      if (statement.kind === "while" && moment !== "head") return;
      watchers.before?.(node, store, stack[depth]);
      if (statement.kind === "call") frames.push((stack[depth + 1] = newFrame()));
    },
  });
  return { ending: finish(run).ending, frames };
}
