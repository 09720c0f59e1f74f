/** The words of the status-bar item. */
import type { Verdict } from "../../server/src/analysis/analysis";
import type { StatusParams } from "../../server/src/lsp/protocol";

export interface StatusText {
  /** The name of one of VS Code's icons. */
  readonly icon: string;
  readonly label: string;
  readonly details: string;
}

const VERDICT_WORDS: Record<Verdict, string> = {
  refuted: "refuted",
  failsIfReached: "failing if reached",
  unknown: "unknown",
  proved: "proved",
  unreachable: "unreachable",
};

export function describeStatus({
  state,
  progress,
  syntaxErrors,
  verdicts,
}: StatusParams): StatusText {
  if (state === "analyzing") {
    const label = progress === undefined ? "analysing" : `analysing ${Math.floor(progress * 100)}%`;
    return { icon: "loading~spin", label, details: "The hints are sound, and may still sharpen." };
  }
  if (!verdicts) {
    return { icon: "error", label: "not analysed", details: "The Problems panel says why." };
  }
  if (syntaxErrors) {
    const label = counted(syntaxErrors, "syntax error");
    return { icon: "error", label, details: "The rest of the file is analysed." };
  }
  const total = Object.values(verdicts).reduce((sum, count) => sum + count, 0);
  if (total === 0) {
    return {
      icon: "check",
      label: "no checks",
      details: "No assertion, divisor or index to check.",
    };
  }
  const failing = verdicts.refuted + verdicts.failsIfReached;
  const tally = (Object.keys(VERDICT_WORDS) as Verdict[])
    .filter((verdict) => verdicts[verdict] > 0)
    .map((verdict) => `${verdicts[verdict]} ${VERDICT_WORDS[verdict]}`);
  return {
    icon: failing > 0 ? "error" : verdicts.unknown > 0 ? "warning" : "check",
    label: `${total - failing - verdicts.unknown}/${total} safe`,
    details: `${counted(total, "check")}: ${tally.join(", ")}.`,
  };
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
