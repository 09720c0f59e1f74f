/** Hovers on `while` and `if`: the stores on each way through. */
import type { Analysis, Moment } from "../analysis/analysis";
import type { If, Statement, While } from "../syntax/tree";
import { childrenOf } from "../syntax/walk";
import { cellsProse } from "./cells";
import { variablesNear } from "./relevance";
import type { Prose } from "./results";
import { callSites, titledStore, UNREACHABLE } from "./stores";

export function loopHover(analysis: Analysis, loop: While): Prose {
  if (!analysis.stateAt(loop, "head").isReachable) return [UNREACHABLE];
  return [
    ...cellsProse(analysis, loop),
    ...stores(analysis, loop, [
      ["At the head, on every iteration (the invariant)", loop, "head"],
      ["On entering the body", loop.body, "before"],
      ["At the exit", loop, "after"],
    ]),
  ];
}

export function branchHover(analysis: Analysis, branch: If): Prose {
  if (!analysis.stateAt(branch, "before").isReachable) return [UNREACHABLE];
  const endsLoop = childrenOf(branch)
    .flatMap(childrenOf)
    .some(({ kind, implied }) => kind === "break" && implied);
  return stores(analysis, branch, [
    ["Before the test", branch, "before"],
    [endsLoop ? "When it is true" : "When it is true (then)", branch.thenBranch, "before"],
    [endsLoop ? "When it is false" : "When it is false (else)", branch.elseBranch, "before"],
    ...(endsLoop ? [] : [["At the exit, with both branches joined", branch, "after"] as const]),
  ]);
}

function stores(
  analysis: Analysis,
  owner: If | While,
  places: readonly (readonly [title: string, Statement, Moment])[],
): Prose {
  const variables = variablesNear(analysis.program, owner);
  const shown = places.flatMap(([title, statement, moment]) =>
    titledStore(title, analysis.stateAt(statement, moment), variables),
  );
  return [...shown, ...callSites(analysis, owner)];
}
