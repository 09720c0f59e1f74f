/** What is known of single values, in symbols and in words. */
import type { State } from "../analysis/analysis";
import type { StoreDomain, ValueSummary } from "../domains/domain";
import { constraintOf } from "../domains/relational/conditions";
import { abs } from "../semantics/integers";
import { read } from "../syntax/build";
import type { Condition } from "../syntax/tree";
import { arrayOfLength, lengthVariable, sourceName, type Variable } from "../syntax/variables";
import { variablesOf } from "../syntax/walk";
import { readableCongruence, readableInteger, readableParts } from "./readable";

const ANY_SIGN = "any sign";
const LARGEST_PLAIN_COEFFICIENT = 10n;

/** `i = 10` or `i ∈ [0, +∞)` */
export function readableInterval(subject: string, value: ValueSummary): string {
  const constant = constantOf(value);
  if (constant !== undefined) return `${subject} = ${readableInteger(constant)}`;
  const lower = value.lower === undefined ? "(−∞" : `[${readableInteger(value.lower)}`;
  const upper = value.upper === undefined ? "+∞)" : `${readableInteger(value.upper)}]`;
  return `${subject} ∈ ${lower}, ${upper}`;
}

/** The sign, and the stride if there is one: `positive, even`. */
export function valueInWords(value: ValueSummary): string {
  const sign = signOf(value);
  if (!hasStride(value)) return isAnyInteger(value) ? "any integer" : sign;
  const stride = readableCongruence(value.residue, value.modulus)
    .replace("is ", "")
    .replace(/≡ 0 \(mod (.*)\)/, "a multiple of $1")
    .replace("≡", "congruent to");
  return sign === ANY_SIGN || sign === "non-zero" ? stride : `${sign}, ${stride}`;
}

export function isAnyInteger(value: ValueSummary | undefined): boolean {
  return !!value && !isBounded(value) && !hasStride(value) && signOf(value) === ANY_SIGN;
}

function constantOf(value: ValueSummary): bigint | undefined {
  return value.lower === value.upper ? value.lower : undefined;
}

export function hasStride(value: ValueSummary): boolean {
  return value.modulus > 1n && constantOf(value) === undefined;
}

/** What `state` knows of `variables`: each one's own range, unless they are related. */
export function knowledgeOf(state: State, variables: ReadonlySet<Variable>): string[] {
  const isArray = (variable: Variable): boolean => variables.has(lengthVariable(variable));
  const values = [...variables].flatMap((variable) => {
    const value = isArray(variable) ? undefined : state.valueOf(read(variable));
    return value ? { name: sourceName(variable), value } : [];
  });
  const facts = state.facts(variables);
  // A finite domain has words of its own: `x > 0`, not `x ∈ [1, +∞)`.
  const isFinite = values.some(({ value }) => value.name !== undefined);
  if (isFinite || facts.some((fact) => variablesOf(fact).size > 1)) return legibleParts(facts);
  const ranges = values.flatMap(({ name, value }) => rangeFacts(name, value));
  return [...new Set([...ranges, ...readableParts(facts.filter((fact) => !isRangeFact(fact)))])];
}

/** Only counts the likes of `13·x + 663·y ≤ 2575·z` when there are several: nobody reads those. */
export function legibleParts(facts: readonly Condition[]): string[] {
  const legible = facts.filter((fact) => !isUnwieldy(fact));
  const hidden = facts.length - legible.length;
  if (hidden < 3) return readableParts(facts);
  return [...readableParts(legible), `${hidden} more bounds with large coefficients`];
}

/** False when the state's facts on the condition's variables rule it out. */
export function canHold(domain: StoreDomain<unknown>, state: State, condition: Condition): boolean {
  const all = [...state.facts(variablesOf(condition)), condition];
  return !domain.isBottom(all.reduce((store, fact) => domain.assume(store, fact), domain.top));
}

/** Leaves out the lengths of arrays. */
export function namesOf(variables: Iterable<Variable>): string[] {
  return [...variables].filter((variable) => !arrayOfLength(variable)).map(sourceName);
}

function signOf({ lower, upper, excludesZero }: ValueSummary): string {
  const canBeNegative = lower === undefined || lower < 0n;
  const canBePositive = upper === undefined || upper > 0n;
  const canBeZero = !excludesZero && (lower ?? 0n) <= 0n && (upper ?? 0n) >= 0n;
  if (canBeNegative && canBePositive) return canBeZero ? ANY_SIGN : "non-zero";
  if (canBePositive) return canBeZero ? "non-negative" : "positive";
  if (canBeNegative) return canBeZero ? "non-positive" : "negative";
  return "zero";
}

function rangeFacts(name: string, value: ValueSummary): string[] {
  const facts: string[] = [];
  if (isBounded(value)) facts.push(readableInterval(name, value));
  if (hasStride(value)) facts.push(`${name} ${readableCongruence(value.residue, value.modulus)}`);
  else if (signOf(value) === "non-zero") facts.push(`${name} ≠ 0`);
  return facts;
}

function isRangeFact(fact: Condition): boolean {
  return constraintOf(fact)?.form.terms.size === 1;
}

function isUnwieldy(fact: Condition): boolean {
  const constraint = constraintOf(fact);
  if (constraint?.kind !== "inequality") return false;
  const sizes = [...constraint.form.terms.values()].map(abs).filter((size) => size > 1n);
  return sizes.length > 1 && sizes.some((size) => size > LARGEST_PLAIN_COEFFICIENT);
}

function isBounded({ lower, upper }: ValueSummary): boolean {
  return (lower ?? upper) !== undefined;
}
