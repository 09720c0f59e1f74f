/** The finite domains of the textbooks, given only by what their elements mean. */
import { arithmetic, compare, literal, read } from "../../syntax/build";
import type { ComparisonOp, Condition } from "../../syntax/tree";
import { familyOf } from "./family";
import { FiniteDomain } from "./finite-domain";
import { SUBJECT } from "./meaning";

const sign = (op: ComparisonOp): Condition => compare(op, read(SUBJECT), literal(0n));
const remainder = (op: ComparisonOp): Condition =>
  compare(op, arithmetic("%", read(SUBJECT), literal(2n)), literal(0n));

export const signs = domainOf({
  neg: sign("<"),
  zero: sign("=="),
  pos: sign(">"),
  "≤0": sign("<="),
  "≠0": sign("!="),
  "≥0": sign(">="),
});

export const flatSigns = domainOf({ neg: sign("<"), zero: sign("=="), pos: sign(">") });

export const weakSigns = domainOf({ "0": sign("=="), "≤0": sign("<="), "≥0": sign(">=") });

export const parities = domainOf({ even: remainder("=="), odd: remainder("!=") });

function domainOf(meanings: Readonly<Record<string, Condition>>): FiniteDomain {
  const definitions = Object.entries(meanings).map(([name, meaning]) => ({ name, meaning }));
  return new FiniteDomain(familyOf(definitions));
}
