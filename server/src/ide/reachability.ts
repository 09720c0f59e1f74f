/** Code that no run reaches, and loops that no run leaves. */
import type { Analysis } from "../analysis/analysis";
import { bodiesOf } from "../analysis/sites";
import type { Task } from "../semantics/task";
import type { Block, Statement, While } from "../syntax/tree";
import { childrenOf, firstWhere, variablesOf } from "../syntax/walk";
import { flattened, headOf, lineNumber, quote } from "./locate";
import { stepsRunBy } from "./relevance";
import type { Diagnostic } from "./results";
import { knowledgeOf } from "./values";

export function* reachabilityDiagnostics(analysis: Analysis): Task<Diagnostic[]> {
  const found: Diagnostic[] = [];
  for (const body of bodiesOf(analysis.program)) yield* inspect(analysis, body, undefined, found);
  return found;
}

function* inspect(
  analysis: Analysis,
  block: Block,
  owner: Statement | undefined,
  found: Diagnostic[],
): Task<void> {
  const statements = flattened(block);
  const firstDead = firstWhere(statements, (each) => !analysis.stateAt(each, "before").isReachable);
  for (const statement of statements.slice(0, firstDead)) {
    const children = childrenOf(statement) as readonly Block[];
    const foundBefore = found.length;
    for (const child of children) yield* inspect(analysis, child, statement, found);
    const isExplained = found.slice(foundBefore).some(({ code }) => code === "endless-loop");
    if (statement.kind === "while" && !isExplained && neverExits(analysis, statement)) {
      found.push(endlessLoop(analysis, statement));
    }
    if (children.length > 0) yield;
  }
  const dead = statements.slice(firstDead).filter((statement) => !statement.implied);
  if (dead.length === 0) return;
  const reason = statements[firstDead - 1]
    ? whyNotPast(analysis, statements[firstDead - 1])
    : whyNotInto(analysis, block, owner);
  found.push(...fade(analysis, dead, `Unreachable code: ${reason}.`));
}

/** One stretch, unless a procedure is defined in the middle of it. */
function fade({ program }: Analysis, dead: readonly Statement[], message: string): Diagnostic[] {
  const procedures = [...program.procedures.values()];
  const stretches: { start: number; end: number }[] = [];
  for (const { start, end } of dead) {
    const last = stretches.at(-1);
    if (!last || procedures.some((other) => last.end <= other.start && other.start < start)) {
      stretches.push({ start, end });
    } else {
      last.start = Math.min(last.start, start);
      last.end = Math.max(last.end, end);
    }
  }
  const code = "unreachable";
  return stretches.map((span) => ({ ...span, code, message, severity: "hint", faded: true }));
}

function whyNotPast({ program }: Analysis, previous: Statement): string {
  const line = lineNumber(program, previous);
  if (previous.kind === "while") return `no run leaves the loop on line ${line}`;
  if (previous.kind === "assert") return `no run passes the assertion on line ${line}`;
  if (previous.kind === "assume") return `no run satisfies the assumption on line ${line}`;
  return `no run gets past line ${line}`;
}

function whyNotInto(analysis: Analysis, block: Block, owner: Statement | undefined): string {
  if (owner?.kind === "if") return testIs(analysis, owner, block === owner.elseBranch);
  if (owner?.kind !== "while") return "no run calls this procedure";
  return block === owner.body ? testIs(analysis, owner, false) : "no run finishes the loop's body";
}

function testIs(
  analysis: Analysis,
  test: Statement & { kind: "if" | "while" },
  truth: boolean,
): string {
  const state = analysis.stateAt(test, test.kind === "if" ? "before" : "head");
  const known = knowledgeOf(state, variablesOf(test.condition)).join(", ");
  const claim = `${quote(analysis.program, test, test.condition)} is always ${truth}`;
  return known ? `${known}, so ${claim}` : claim;
}

/** A loop that runs leave by `halt`, `return` or a sure failure is not endless. */
function neverExits(analysis: Analysis, loop: While): boolean {
  const goesRound = (): boolean => analysis.stateAt(loop.step, "after").isReachable;
  if (analysis.stateAt(loop, "after").isReachable || !goesRound()) return false;
  const isReached = (step: Statement): boolean => analysis.stateAt(step, "before").isReachable;
  const steps = stepsRunBy(analysis.program, [loop]);
  const isInLoop = (step: Statement): boolean => loop.start <= step.start && step.end <= loop.end;
  return !steps.some((step) => {
    const leaves = step.kind === "halt" || (step.kind === "return" && isInLoop(step));
    if (leaves || step.kind === "broken") return isReached(step);
    return analysis.checks(headOf(step)).some((check) => check.statement === step && fails(check));
  });
}

function fails({ verdict }: { verdict: string }): boolean {
  return verdict === "refuted" || verdict === "failsIfReached";
}

function endlessLoop(analysis: Analysis, loop: While): Diagnostic {
  const isDeliberate = loop.condition.kind === "truth";
  const reason = isDeliberate ? "no run reaches a way out" : testIs(analysis, loop, true);
  return {
    ...headOf(loop),
    code: "endless-loop",
    message: `This loop never exits: ${reason}.`,
    severity: isDeliberate ? "information" : "warning",
  };
}
