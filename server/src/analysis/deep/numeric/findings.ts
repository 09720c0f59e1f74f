/** Turns a log into claims on the statements of a region. */
import { joinAll, project } from "../../../domains/relational/linear-domain";
import { type Shape, ShapeDomain, sideBySide } from "../../../domains/relational/shapes";
import { conditionsOf, simplify } from "../../../domains/simplify";
import { allOf, anyOf, FALSE } from "../../../syntax/build";
import { checkSitesOf } from "../../../syntax/checks";
import type { Condition, Procedure, Statement } from "../../../syntax/tree";
import { childrenOf } from "../../../syntax/walk";
import type { Moment } from "../../analysis";
import type { Findings, Outcome } from "../region";
import type { Attempt } from "./attempt";
import { isAuxiliary } from "./boundary";
import { withoutCovered } from "./disjuncts";
import { type CheckEntry, entriesOf, type Log } from "./log";

/** Each state is a conjunction of independent shapes. */
interface Observations extends Record<Moment, (readonly Shape[])[]> {
  readonly checks: CheckEntry[];
}

/** Away from loop heads, more disjuncts than this are given as their hull. */
const MAX_SHOWN_DISJUNCTS = 8;

const domain = new ShapeDomain({ steps: 0 }, "polyhedra+grids");

export class NumericFindings implements Findings {
  /** Has an entry for each statement whose runs the log covers. */
  private readonly observed = new Map<Statement, Observations>();
  private readonly returns = new Map<Procedure, Shape[]>();

  /** Without a log, nothing is claimed. */
  constructor({ region, effects }: Attempt, log: Log | undefined) {
    if (!log) return;
    const entries = entriesOf(log);
    for (const statement of region.statements) this.cover(statement);
    if (region.ownsProcedures && region.procedures.size > 0) {
      const covered = new Set(region.statements.flatMap((it) => [...effects.of(it).procedures]));
      for (const [entry] of entries) {
        if (entry.kind === "skipped")
          for (const procedure of entry.procedures) covered.delete(procedure);
      }
      for (const procedure of covered) {
        this.cover(procedure.body);
        this.returns.set(procedure, []);
      }
    }
    for (const [entry, around] of entries) {
      if (entry.kind === "check") this.observed.get(entry.statement)?.checks.push(entry);
      else if (entry.kind === "returns") this.returns.get(entry.procedure)?.push(...entry.shapes);
      else if (entry.kind === "state") {
        for (const { shape } of entry.state)
          this.observed.get(entry.statement)?.[entry.moment].push([shape, ...around]);
      }
    }
  }

  facts(statement: Statement, moment: Moment): readonly Condition[] {
    const shapes = this.shapesAt(statement, moment);
    return shapes ? this.describe(shapes, moment === "head" ? Infinity : MAX_SHOWN_DISJUNCTS) : [];
  }

  outcome(statement: Statement, checkIndex: number): Outcome {
    const checks = this.observed.get(statement)?.checks;
    if (!checks) return "open";
    const { kind, node, isLength } = checkSitesOf(statement)[checkIndex];
    const own = checks.filter(
      (check) => check.node === (kind === "assertion" || isLength ? undefined : node),
    );
    const mayPass = own.some((check) => check.mayPass);
    if (own.some((check) => check.mayFail)) return mayPass ? "open" : "fails";
    return mayPass ? "safe" : "unreachable";
  }

  /** Facts on `RESULT` and the parameters' first values, true of every return. */
  summary(procedure: Procedure): readonly Condition[] {
    const shapes = this.returns.get(procedure);
    return shapes ? this.describe(shapes, MAX_SHOWN_DISJUNCTS) : [];
  }

  shapesAt(statement: Statement, moment: Moment): readonly Shape[] | undefined {
    return this.observed.get(statement)?.[moment].map((parts) => parts.reduce(sideBySide));
  }

  /** What all the shapes share, and then their disjunction if it has at most `width` cases. */
  private describe(shapes: readonly Shape[], width: number): readonly Condition[] {
    const factsOf = (shape: Shape): Condition[] => conditionsOf(domain.constraints(shape));
    const visible = shapes.map((shape) =>
      project(domain, shape, (variable) => !isAuxiliary(variable)),
    );
    const cases = withoutCovered(domain, visible, (shape) => shape);
    if (cases.length === 0) return [FALSE];
    const shared = factsOf(joinAll(domain, cases));
    if (cases.length === 1 || cases.length > width) return shared;
    return simplify([...shared, anyOf(cases.map((shape) => allOf(factsOf(shape))))]);
  }

  private cover(statement: Statement): void {
    this.observed.set(statement, { before: [], head: [], after: [], checks: [] });
    for (const child of childrenOf(statement)) this.cover(child);
  }
}
