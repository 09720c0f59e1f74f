/** How far text that can't be read reaches into the verdicts. */
import type { Span, Statement } from "../syntax/tree";
import { footprintOf } from "./quick/footprint";
import type { QuickTier } from "./quick/quick-tier";
import { Taint } from "./taint";

/** Where the nesting is a guess, so is the order in which statements and procedures run. */
export function restsOnGuess(
  statement: Statement,
  { program, outline }: QuickTier<unknown>,
): boolean {
  const { guessedFrom, procedures } = program;
  if (guessedFrom === undefined) return false;
  const isGuessed = ({ end }: Span): boolean => end > guessedFrom;
  if (isGuessed(statement) || outline.positionOf(statement).procedure) return true;
  const loops = outline.ancestry(statement).filter(({ kind }) => kind === "while");
  return loops.some(isGuessed) || [...procedures.values()].some(isGuessed);
}

/** Whether broken text among `neighbours`, one of which holds the statement, can affect it. */
export function isSpoilt(
  statement: Statement,
  neighbours: readonly Statement[],
  { graph, outline }: QuickTier<unknown>,
): boolean {
  const ancestry = outline.ancestry(statement);
  const taint = new Taint(false);
  for (const neighbour of neighbours) {
    if (footprintOf(neighbour).isBroken) taint.spoil(neighbour, graph);
    else taint.follow(neighbour, graph);
    if (ancestry.includes(neighbour))
      return !graph.variablesOf(statement).every((own) => taint.isClean(own));
  }
  return false;
}
