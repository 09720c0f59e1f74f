/** Unions of bounded congruence classes: the language in which value domains say what they mean. */
import { modulo } from "../../semantics/integers";
import type { ValueDomain, ValueSummary } from "../domain";
import { isFiniteBound, type Bound } from "./bound";
import { congruences, type Congruence } from "./congruence";
import { intervals } from "./interval";
import { NEGATIVE, overlap, POSITIVE, type Interval } from "./interval-arithmetic";

/** The members of a congruence class between two bounds. */
export interface Progression extends Interval, Congruence {}

export type IntegerSet = readonly Progression[];

/** In normal form: finite bounds are members, and one member has modulus 0. Undefined if empty. */
export function progression(bounds: Interval, stride: Congruence): Progression | undefined {
  let { lower, upper } = bounds;
  const { modulus, residue } = stride;
  if (modulus < 0n) return undefined;
  if (modulus === 0n) return lower <= residue && residue <= upper ? single(residue) : undefined;
  if (modulus > 1n) {
    if (isFiniteBound(lower)) lower += modulo(residue - lower, modulus);
    if (isFiniteBound(upper)) upper -= modulo(upper - residue, modulus);
  }
  if (lower > upper) return undefined;
  return lower === upper && isFiniteBound(lower)
    ? single(lower)
    : { lower, upper, modulus, residue };
}

export function range(lower: Bound, upper: Bound): IntegerSet {
  const part = progression({ lower, upper }, congruences.top);
  return part ? [part] : [];
}

export function common(a: Progression, b: Progression): Progression | undefined {
  if (a.upper < b.lower || b.upper < a.lower) return undefined;
  return progression(overlap(a, b), congruences.meet(a, b));
}

export function intersect(a: IntegerSet, b: IntegerSet): IntegerSet {
  return a.flatMap((first) => b.flatMap((second) => common(first, second) ?? []));
}

export function negated({ lower, upper, modulus, residue }: Progression): Progression {
  const opposite = modulus === 0n ? -residue : modulo(-residue, modulus);
  return { lower: -upper, upper: -lower, modulus, residue: opposite };
}

export function hasMember(part: Progression, n: bigint): boolean {
  return intervals.contains(part, n) && congruences.contains(part, n);
}

/** The set is not empty. */
export function summarizeSet(set: IntegerSet): ValueSummary {
  const { modulus, residue } = congruences.summarize(congruences.abstract(set));
  const excludesZero = !set.some((part) => hasMember(part, 0n));
  return { ...intervals.summarize(intervals.abstract(set)), modulus, residue, excludesZero };
}

/** Covers `value`, even in a domain that can only summarize it. */
export function meaningOf<V>(domain: ValueDomain<V>, value: V): IntegerSet {
  if (domain.isBottom(value)) return [];
  if (domain.meaning) return domain.meaning(value);
  const { lower, upper, modulus, residue, excludesZero } = domain.summarize(value);
  const bounds = { lower: lower ?? -Infinity, upper: upper ?? Infinity };
  const pieces = excludesZero ? [overlap(bounds, NEGATIVE), overlap(bounds, POSITIVE)] : [bounds];
  return pieces.flatMap((piece) => progression(piece, { modulus, residue }) ?? []);
}

/** Covers the members of `value` that lie in `set`. */
export function restrict<V>(domain: ValueDomain<V>, value: V, set: IntegerSet): V {
  const members = intersect(meaningOf(domain, value), set);
  if (members.length === 0) return domain.bottom;
  if (domain.abstract) return domain.meet(value, domain.abstract(members));
  const { lower, upper } = summarizeSet(members);
  if (lower !== undefined && lower === upper) return domain.meet(value, domain.constant(lower));
  if (lower !== undefined) [value] = domain.assumeComparison(">=", value, domain.constant(lower));
  if (upper !== undefined) [value] = domain.assumeComparison("<=", value, domain.constant(upper));
  return value;
}

export function negate<V>(domain: ValueDomain<V>, value: V): V {
  return domain.negate ? domain.negate(value) : domain.forward("-", domain.constant(0n), value);
}

function single(n: bigint): Progression {
  return { lower: n, upper: n, modulus: 0n, residue: n };
}
