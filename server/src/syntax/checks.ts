import type { Condition, Expression, Span, Statement } from "./tree";
import { formulasOf, visitNodes } from "./walk";

export type CheckKind = "assertion" | "division" | "bounds";

/** A place in a statement where a run can fail. */
export interface CheckSite {
  readonly kind: CheckKind;
  /** The division or remainder, the cell, the declared length, or the asserted condition. */
  readonly node: Expression | Condition;
  /** True for the length of an `array` declaration, whose `node` may also be another site's. */
  readonly isLength: boolean;
}

/**
 * The statement's own checks. Results name a check by its index in this list, which is the same
 * for all statements of one content. An assertion's or a length's own check comes last.
 */
export function checkSitesOf(statement: Statement): readonly CheckSite[] {
  const sites: CheckSite[] = [];
  for (const formula of formulasOf(statement)) {
    visitNodes(formula, (node) => {
      const divides = node.kind === "arithmetic" && (node.op === "/" || node.op === "%");
      if ((divides || node.kind === "cell") && !sites.some((site) => site.node === node)) {
        sites.push({ kind: divides ? "division" : "bounds", node, isLength: false });
      }
    });
  }
  if (statement.kind === "assert") {
    sites.push({ kind: "assertion", node: statement.condition, isLength: false });
  } else if (statement.kind === "declareArray") {
    sites.push({ kind: "bounds", node: statement.length, isLength: true });
  }
  return sites;
}

/** One check of a program: the site at `index` in `checkSitesOf(statement)`. */
export interface CheckId {
  readonly statement: Statement;
  readonly index: number;
}

/** Where to report a check: the whole assertion, or the divisor, the cell or the length. */
export function checkSpan(statement: Statement, site: CheckSite): Span {
  if (site.kind === "assertion") return { start: statement.start, end: statement.end };
  const { node } = site;
  const { start, end } = node.kind === "arithmetic" && !site.isLength ? node.right : node;
  return { start: statement.origin + start, end: statement.origin + end };
}
