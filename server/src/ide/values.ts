/** What is known of single values, in symbols and in words. */
import type { State } from "../analysis/analysis";
import type { StoreDomain, ValueSummary } from "../domains/domain";
import { read } from "../syntax/build";
import type { Condition } from "../syntax/tree";
import { arrayOfLength, lengthVariable, sourceName, type Variable } from "../syntax/variables";
import { variablesOf } from "../syntax/walk";
import { readableCongruence, readableInteger, readableParts } from "./readable";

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
  if (!hasStride(value)) return signOf(value);
  return `${signOf(value)}, ${readableCongruence(value.residue, value.modulus).replace("is ", "")}`;
}

export function constantOf(value: ValueSummary): bigint | undefined {
  return value.lower === value.upper ? value.lower : undefined;
}

export function hasStride(value: ValueSummary): boolean {
  return value.modulus > 1n && constantOf(value) === undefined;
}

/** What `state` knows of `variables`: each one's own range, and then the relations among them. */
export function knowledgeOf(state: State, variables: ReadonlySet<Variable>): string[] {
  const isArray = (variable: Variable): boolean => variables.has(lengthVariable(variable));
  const ranges = [...variables].flatMap((variable) => {
    const value = isArray(variable) ? undefined : state.valueOf(read(variable));
    return value ? rangeFacts(sourceName(variable), value) : [];
  });
  const relations = state.facts(variables).filter((fact) => !isRangeFact(fact));
  return [...ranges, ...readableParts(relations)];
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
  if (canBeNegative && canBePositive) return canBeZero ? "any sign" : "non-zero";
  if (canBePositive) return canBeZero ? "non-negative" : "positive";
  if (canBeNegative) return canBeZero ? "non-positive" : "negative";
  return "zero";
}

function rangeFacts(name: string, value: ValueSummary): string[] {
  const facts: string[] = [];
  if ((value.lower ?? value.upper) !== undefined) facts.push(readableInterval(name, value));
  if (hasStride(value)) facts.push(`${name} ${readableCongruence(value.residue, value.modulus)}`);
  else if (signOf(value) === "non-zero") facts.push(`${name} ≠ 0`);
  return facts;
}

function isRangeFact(fact: Condition): boolean {
  return fact.kind === "comparison" && variablesOf(fact).size === 1;
}
