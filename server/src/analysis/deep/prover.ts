/** Which provers a region gets, and in what order. Each runs only while some check is open. */
import type { Task } from "../../semantics/task";
import { Budget } from "../../solver/budget";
import { checkSitesOf, type CheckId } from "../../syntax/checks";
import { distinct } from "../../syntax/identity";
import type { Statement } from "../../syntax/tree";
import {
  formulasOf,
  hasCell,
  isNonlinear,
  variablesOf,
  visitStatements,
  type Formula,
} from "../../syntax/walk";
import { isHarmless, meetOutcomes } from "../outcomes";
import { footprintOf } from "../quick/footprint";
import { sitesIn } from "../sites";
import { inductiveFindings, type Aim } from "./induction/prove";
import { LEVELS, numericFindings } from "./numeric/prove";
import { rootsOf, type Findings, type Region } from "./region";

const STEPS_OF_FIRST_PASS = 4_500_000;
/** No further level starts once they have taken this many together. */
const STEPS_OF_LEVELS = 850_000;
/** Shared by all the rounds of guessing. One round may take this part of what is left. */
const STEPS_OF_GUESSING = 2_000_000;
const PART_OF_A_ROUND = 0.6;
/** Guess-and-check costs more than in proportion to a region's size and depth. */
const MAX_STATEMENTS = 400;
const MAX_DEPTH = 40;

/** What is worth knowing even when there is nothing to prove. */
export function* firstPass(region: Region): Task<Findings> {
  const convex = yield* numericFindings(region, 0);
  if (!isSmall(region) || !hasFormula(region, hasCell)) return convex;
  const open = stillOpen(
    sitesIn(region.ownsProcedures ? rootsOf(region) : region.statements),
    convex,
  );
  const sources: Aim["sources"] = open.length > 0 ? ["goals", "weakenings"] : [];
  const aim: Aim = { open, sources, budget: new Budget(STEPS_OF_FIRST_PASS) };
  return together(convex, yield* inductiveFindings(region, convex, aim));
}

/** Adds to `first` what further provers find, but only where that settles one of the checks. */
export function* refine(
  region: Region,
  first: Findings,
  checks: readonly CheckId[],
): Task<Findings> {
  const total = new Budget(STEPS_OF_GUESSING);
  function* guess(known: Findings, sources: Aim["sources"], support?: Findings): Task<Findings> {
    const open = stillOpen(checks, known);
    if (open.length === 0 || !isSmall(region)) return known;
    const budget = total.share(PART_OF_A_ROUND * total.remaining);
    const ground = support ? together(known, support) : known;
    const found = yield* inductiveFindings(region, ground, { open, sources, budget });
    return stillOpen(open, found).length < open.length ? together(ground, found) : known;
  }

  const hasProducts = hasFormula(region, isNonlinear);
  const isOnCells = hasFormula(region, hasCell);
  // A polynomial reads better than the cases that the levels would list for it.
  const samplesFirst = hasProducts || (!isOnCells && rootsOf(region).some(accumulates));
  let findings = first;
  if (hasProducts) findings = yield* guess(findings, ["goals"]);
  if (samplesFirst) findings = yield* guess(findings, ["goals", "samples"]);
  const { useful, support } = yield* higherLevels(region, stillOpen(checks, findings));
  findings = useful.reduce(together, findings);
  if (!samplesFirst && !isOnCells) findings = yield* guess(findings, ["goals", "samples"]);
  return yield* guess(findings, ["goals", "weakenings"], support);
}

/** The levels that some proof needs; and the first one, whose facts may support a guess. */
function* higherLevels(
  region: Region,
  checks: readonly CheckId[],
): Task<{ useful: Findings[]; support?: Findings }> {
  // A region with cells has had a round of guessing already.
  const budget = new Budget(STEPS_OF_LEVELS / (hasFormula(region, hasCell) ? 3 : 1));
  let [useful, open]: [Findings[], readonly CheckId[]] = [[], checks];
  let support: Findings | undefined;
  for (let level = 1; level < LEVELS && open.length > 0 && !budget.isSpent; level++) {
    // The levels read a cell as any integer, so they can only lend support to a claim on cells.
    if (support && open.every(isClaimOnCells)) break;
    const found = yield* numericFindings(region, level, open, budget);
    support ??= found;
    if (stillOpen(open, found).length === open.length) continue;
    const missed = stillOpen(checks, found);
    useful = [...useful.filter((it) => stillOpen(missed, it).length < missed.length), found];
    open = stillOpen(open, found);
  }
  return { useful, support };
}

function together(left: Findings, right: Findings): Findings {
  return {
    facts: (statement, moment) =>
      distinct([...left.facts(statement, moment), ...right.facts(statement, moment)]),
    isReachable: (statement, moment) =>
      [left, right].every((it) => it.isReachable?.(statement, moment) ?? true),
    outcome: (statement, index) =>
      meetOutcomes(left.outcome(statement, index), right.outcome(statement, index)),
  };
}

/** A check that every run would fail may still be shown unreachable. */
function stillOpen(checks: readonly CheckId[], findings: Findings): CheckId[] {
  return checks.filter(({ statement, index }) => !isHarmless(findings.outcome(statement, index)));
}

function isSmall({ statements }: Region): boolean {
  const footprints = statements.map(footprintOf);
  const size = footprints.reduce((sum, footprint) => sum + footprint.size, 0);
  return size <= MAX_STATEMENTS && footprints.every(({ depth }) => depth <= MAX_DEPTH);
}

function hasFormula(region: Region, test: (formula: Formula) => boolean): boolean {
  let found = false;
  for (const root of rootsOf(region)) {
    visitStatements(root, (statement) => (found ||= formulasOf(statement).some(test)));
  }
  return found;
}

/** Whether a loop adds one of the variables that it changes to another, as `s := s + i` does. */
function accumulates(root: Statement): boolean {
  let found = false;
  visitStatements(root, (loop) => {
    if (loop.kind !== "while") return;
    const { written } = footprintOf(loop);
    visitStatements(loop, (statement) => {
      if (statement.kind !== "assign") return;
      const changing = [...variablesOf(statement.value)].filter((it) => written.includes(it));
      found ||= changing.length > 1 && changing.includes(statement.target.variable);
    });
  });
  return found;
}

function isClaimOnCells({ statement, index }: CheckId): boolean {
  const { kind, node } = checkSitesOf(statement)[index];
  return kind === "assertion" && hasCell(node);
}
