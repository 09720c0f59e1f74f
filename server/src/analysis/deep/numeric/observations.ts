/** A log, sorted by statement. */
import type { Shape } from "../../../domains/relational/shapes";
import { checkSitesOf } from "../../../syntax/checks";
import type { Procedure, Statement } from "../../../syntax/tree";
import { childrenOf, visitStatements } from "../../../syntax/walk";
import type { Moment } from "../../analysis";
import type { Outcome } from "../region";
import type { Attempt } from "./attempt";
import { type CheckEntry, entriesOf, type Log } from "./log";

/** Each state is a shape, and then its independent surroundings. */
export interface Sightings extends Record<Moment, (readonly Shape[])[]> {
  readonly checks: CheckEntry[];
}

export interface Observations {
  /** Has an entry for each statement all of whose runs the log covers. */
  readonly statements: ReadonlyMap<Statement, Sightings>;
  readonly returns: ReadonlyMap<Procedure, readonly Shape[]>;
  /** The bodies and returns of recursive procedures, whose states are their own induction. */
  readonly contracts: ReadonlySet<Statement>;
  readonly literals: ReadonlySet<bigint>;
}

export function observationsOf(
  { region, effects, literals }: Attempt,
  log: Log | undefined,
): Observations {
  const statements = new Map<Statement, Sightings>();
  const returns = new Map<Procedure, Shape[]>();
  const contracts = new Set<Statement>();
  const observations = { statements, returns, contracts, literals };
  if (!log) return observations;
  const cover = (statement: Statement): void => {
    statements.set(statement, { before: [], head: [], after: [], checks: [] });
    childrenOf(statement).forEach(cover);
  };
  const entries = entriesOf(log);
  region.statements.forEach(cover);
  if (region.ownsProcedures && region.procedures.size > 0) {
    const skipped = new Set(
      entries.flatMap(([it]) => (it.kind === "skipped" ? [...it.procedures] : [])),
    );
    for (const procedure of region.statements.flatMap((it) => [...effects.of(it).procedures])) {
      if (skipped.has(procedure) || returns.has(procedure)) continue;
      cover(procedure.body);
      returns.set(procedure, []);
      if (!effects.of(procedure.body).procedures.has(procedure)) continue;
      contracts.add(procedure.body);
      visitStatements(procedure.body, (it) => it.kind === "return" && contracts.add(it));
    }
  }
  for (const [entry, around] of entries) {
    if (entry.kind === "check") statements.get(entry.statement)?.checks.push(entry);
    else if (entry.kind === "returns") returns.get(entry.procedure)?.push(...entry.shapes);
    else if (entry.kind === "state") {
      const states = statements.get(entry.statement)?.[entry.moment];
      for (const { shape } of entry.state) states?.push([shape, ...around]);
    }
  }
  return observations;
}

export function outcomesOf(statement: Statement, { checks }: Sightings): Outcome[] {
  return checkSitesOf(statement).map(({ kind, node, isLength }) => {
    const logged = kind === "assertion" || isLength ? undefined : node;
    const own = checks.filter((check) => check.node === logged);
    const mayPass = own.some((check) => check.mayPass);
    if (own.some((check) => check.mayFail)) return mayPass ? "open" : "fails";
    return mayPass ? "safe" : "unreachable";
  });
}
