import { abs, gcd, modulo } from "../../semantics/integers";
import { holds } from "../../semantics/values";
import { arithmetic, compare, FALSE, literal } from "../../syntax/build";
import type { ArithmeticOp, ComparisonOp, Condition, Expression } from "../../syntax/tree";
import type { ValueDomain } from "../domain";
import { HUGE } from "./bound";

/** `residue` plus any multiple of `modulus`. A modulus of 0 makes it a constant. */
export interface Congruence {
  readonly modulus: bigint;
  readonly residue: bigint;
}

const ANY: Congruence = { modulus: 1n, residue: 0n };
const NONE: Congruence = { modulus: -1n, residue: 0n };

export const congruences = {
  top: ANY,
  bottom: NONE,
  isBottom,
  leq,
  join,
  meet,
  // A modulus has finitely many divisors, but endless multiples.
  widen: join,
  narrow: (previous, next) => (previous.modulus === 1n || isBottom(next) ? next : previous),
  key: (a) => `${a.residue}%${a.modulus}`,
  constant,
  contains: (value, n) => !isBottom(value) && divides(value.modulus, n - value.residue),
  forward,
  backward,
  assumeComparison,
  summarize: ({ modulus, residue }) =>
    modulus === 0n
      ? { lower: residue, upper: residue, ...ANY, excludesZero: residue !== 0n }
      : { modulus, residue, excludesZero: residue !== 0n },
  facts,
  meaning: (value) => (isBottom(value) ? [] : [{ lower: -Infinity, upper: Infinity, ...value }]),
  abstract: (set) => set.map((part) => congruence(part.modulus, part.residue)).reduce(join, NONE),
  knowsCongruences: true,
} satisfies ValueDomain<Congruence>;

export function congruence(modulus: bigint, residue: bigint): Congruence {
  if (modulus === 1n) return ANY;
  return { modulus, residue: modulus === 0n ? residue : modulo(residue, modulus) };
}

function constant(n: bigint): Congruence {
  return { modulus: 0n, residue: n };
}

function isBottom(a: Congruence): boolean {
  return a.modulus < 0n;
}

function divides(divisor: bigint, n: bigint): boolean {
  return divisor === 0n ? n === 0n : n % divisor === 0n;
}

function leq(a: Congruence, b: Congruence): boolean {
  if (isBottom(a) || b.modulus === 1n) return true;
  return !isBottom(b) && divides(b.modulus, a.modulus) && divides(b.modulus, a.residue - b.residue);
}

function join(a: Congruence, b: Congruence): Congruence {
  if (leq(b, a)) return a;
  if (isBottom(a)) return b;
  return congruence(gcd(gcd(a.modulus, b.modulus), a.residue - b.residue), a.residue);
}

function meet(a: Congruence, b: Congruence): Congruence {
  if (leq(a, b)) return a;
  if (leq(b, a)) return b;
  const steps = solve(a.modulus, b.residue - a.residue, b.modulus);
  if (isBottom(steps)) return NONE;
  return congruence(a.modulus * steps.modulus, a.residue + a.modulus * steps.residue);
}

/** Every `x` for which `factor * x` is `target` plus a multiple of `modulus`. */
function solve(factor: bigint, target: bigint, modulus: bigint): Congruence {
  // Euclid's algorithm, keeping `factor * coefficient ≡ divisor`.
  let [divisor, rest, coefficient, nextCoefficient] = [factor, modulus, 1n, 0n];
  while (rest !== 0n) {
    const quotient = divisor / rest;
    [divisor, rest] = [rest, divisor - quotient * rest];
    [coefficient, nextCoefficient] = [nextCoefficient, coefficient - quotient * nextCoefficient];
  }
  if (!divides(divisor, target)) return NONE;
  return divisor === 0n
    ? ANY
    : congruence(abs(modulus / divisor), (target / divisor) * coefficient);
}

function forward(op: ArithmeticOp, left: Congruence, right: Congruence): Congruence {
  if (isBottom(left) || isBottom(right)) return NONE;
  const result = operate(op, left, right);
  const isHuge = result.modulus > HUGE || abs(result.residue) > HUGE;
  return isHuge ? congruence(gcd(result.modulus, 2n), result.residue) : result;
}

function operate(op: ArithmeticOp, a: Congruence, b: Congruence): Congruence {
  switch (op) {
    case "+":
      return congruence(gcd(a.modulus, b.modulus), a.residue + b.residue);
    case "-":
      return congruence(gcd(a.modulus, b.modulus), a.residue - b.residue);
    case "*":
      return congruence(
        gcd(a.modulus * commonDivisor(b), a.residue * b.modulus),
        a.residue * b.residue,
      );
    default:
      return divideOrRemainder(op, a, b);
  }
}

function divideOrRemainder(op: "/" | "%", a: Congruence, b: Congruence): Congruence {
  if (b.modulus === 0n) {
    if (b.residue === 0n) return NONE;
    // Truncation keeps a pattern only for one dividend, or when nothing is cut off.
    if (a.modulus === 0n || divides(b.residue, commonDivisor(a))) {
      return op === "/"
        ? congruence(abs(a.modulus / b.residue), a.residue / b.residue)
        : constant(a.residue % b.residue);
    }
  } else if (a.modulus === 0n && abs(a.residue) < leastDivisor(b)) {
    return op === "/" ? constant(0n) : a;
  }
  return op === "/" ? ANY : congruence(gcd(a.modulus, commonDivisor(b)), a.residue);
}

/** The greatest number that divides every member. */
function commonDivisor(a: Congruence): bigint {
  return gcd(a.modulus, a.residue);
}

/** The least magnitude of a member other than zero. */
function leastDivisor({ modulus, residue }: Congruence): bigint {
  return residue === 0n || residue > modulus - residue ? modulus - residue : residue;
}

function backward(
  op: ArithmeticOp,
  left: Congruence,
  right: Congruence,
  wanted: Congruence,
): readonly [Congruence, Congruence] {
  const result = meet(wanted, forward(op, left, right));
  if (isBottom(result)) return [NONE, NONE];
  switch (op) {
    case "+":
      return [meet(left, operate("-", result, right)), meet(right, operate("-", result, left))];
    case "-":
      return [meet(left, operate("+", result, right)), meet(right, operate("-", left, result))];
    case "*":
      return [meet(left, factors(right, result)), meet(right, factors(left, result))];
    case "/":
      return [left, right];
    case "%": {
      const modulus = gcd(result.modulus, commonDivisor(right));
      return [meet(left, congruence(modulus, result.residue)), right];
    }
  }
}

function factors(other: Congruence, product: Congruence): Congruence {
  return solve(other.residue, product.residue, gcd(other.modulus, product.modulus));
}

function assumeComparison(
  op: ComparisonOp,
  left: Congruence,
  right: Congruence,
): readonly [Congruence, Congruence] {
  if (op === "==") return [meet(left, right), meet(left, right)];
  const areConstants = left.modulus === 0n && right.modulus === 0n;
  const fails = areConstants && !holds(op, left.residue, right.residue);
  return fails || isBottom(left) || isBottom(right) ? [NONE, NONE] : [left, right];
}

/** `x % 3 == 1` would leave out the negative members, so the residue is subtracted first. */
function facts({ modulus, residue }: Congruence, subject: Expression): readonly Condition[] {
  if (modulus < 0n) return [FALSE];
  if (modulus === 0n) return [compare("==", subject, literal(residue))];
  if (modulus === 1n) return [];
  const isOdd = modulus === 2n && residue === 1n;
  const multiple = isOdd || residue === 0n ? subject : arithmetic("-", subject, literal(residue));
  return [compare(isOdd ? "!=" : "==", arithmetic("%", multiple, literal(modulus)), literal(0n))];
}
