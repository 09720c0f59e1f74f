import { checkSitesOf, type CheckId, type CheckSite } from "../syntax/checks";
import type { Block, Program, Span, Statement } from "../syntax/tree";
import { childrenOf, statementsNear } from "../syntax/walk";
import { footprintOf } from "./quick/footprint";

export interface PlacedSite extends CheckId {
  readonly site: CheckSite;
}

/** The checks of the main program and then of each procedure. */
export function sitesOfProgram(program: Program, within?: Span): PlacedSite[] {
  return sitesIn(bodiesOf(program), within);
}

/** With `within`, only the checks of the statements that overlap it. */
export function sitesIn(statements: readonly Statement[], within?: Span): PlacedSite[] {
  const found: PlacedSite[] = [];
  const collect = (statement: Statement): void => {
    const isOutside = within && (statement.end < within.start || statement.start > within.end);
    if (statement.kind !== "block") {
      if (isOutside || footprintOf(statement).checkCount === 0) return;
      checkSitesOf(statement).forEach((site, index) => found.push({ statement, index, site }));
    }
    const isNarrowed = within && statement.kind === "block";
    (isNarrowed ? statementsNear(statement, within) : childrenOf(statement)).forEach(collect);
  };
  statements.forEach(collect);
  return found;
}

export function bodiesOf(program: Program): Block[] {
  return [program, ...program.procedures.values()].map(({ body }) => body);
}
