/** Decides whether an operator can take two cells into a third, which gives the best operators. */
import type { ArithmeticOp } from "../../syntax/tree";
import { greatest, isFiniteBound, least, over, plus, times, type Bound } from "../values/bound";
import { congruence, congruences } from "../values/congruence";
import { common, negated, progression, type Progression } from "../values/integer-set";
import { intervals } from "../values/interval";
import { memberOf } from "./cells";

/** Exactness can take factoring, so a longer search gives up and answers yes, which is sound. */
const SEARCH_STEPS = 2_000;

/** Whether `left op right` lies in `result` for some members of the three cells. */
export function reaches(
  op: ArithmeticOp,
  left: Progression,
  right: Progression,
  result: Progression,
): boolean {
  const cover = coverOf(op, left, right);
  if (!cover || !common(cover, result)) return false;
  // With equal strides, sums leave no gaps; nor does an operand of zero.
  if (op === "+" || op === "-" || isZero(left) || isZero(right)) return true;
  const [a, b, c] = [left, right, result].map(magnitude);
  if (op === "*") return isProduct(a, b, c);
  return op === "/" ? isQuotient(a, b, c) : isRemainder(a, b, c);
}

/** Holds every result, and has the right sign. Undefined when there is none. */
export function coverOf(op: ArithmeticOp, a: Progression, b: Progression): Progression | undefined {
  return progression(intervals.forward(op, a, b), congruences.forward(op, a, b));
}

/** One of two factors is at most the square root of their product. */
function isProduct(a: Progression, b: Progression, product: Progression): boolean {
  if (!isFiniteBound(product.upper)) return true;
  const hasSmallFactorIn = (small: Progression, large: Progression): boolean =>
    search(within(small, over(product.lower, large.upper), Infinity), (factor) => {
      if (factor * factor > product.upper) return false;
      return common(scaled(large, factor), product) ? true : undefined;
    });
  return hasSmallFactorIn(a, b) || hasSmallFactorIn(b, a);
}

function isQuotient(a: Progression, b: Progression, quotient: Progression): boolean {
  const divisors = within(
    b,
    over(a.lower, plus(quotient.upper, 1n)),
    isZero(quotient) ? Infinity : over(a.upper, quotient.lower),
  );
  return search(divisors, (divisor) => {
    // The quotients agree modulo the stride, so all but the first and the last are alike.
    const candidates = within(quotient, over(a.lower, divisor), over(a.upper, divisor));
    const hasDividend = (q: bigint): boolean =>
      within(a, q * divisor, q * divisor + divisor - 1n) !== undefined;
    return firstMembers(candidates, 2).some(hasDividend) ? true : undefined;
  });
}

function isRemainder(a: Progression, b: Progression, rest: Progression): boolean {
  const unchanged = common(a, rest);
  if (unchanged && unchanged.lower < b.upper) return true;
  const divisors = within(b, plus(rest.lower, 1n), plus(a.upper, -rest.lower));
  const period = Number(greatest(a.modulus, rest.modulus));
  return search(divisors, (divisor) => {
    const rests = within(rest, 0n, divisor - 1n);
    const first = memberOf(a) / divisor;
    // After the first quotient, which may be cut short, the residues repeat.
    for (let step = 0; rests && step <= period; step++) {
      if (common(a, shifted(rests, (first + BigInt(step)) * divisor))) return true;
    }
    // Endless dividends treat all the divisors of one residue alike.
    return isFiniteBound(a.upper) ? undefined : false;
  });
}

/** Tries the members upward until one gives an answer. */
function search(
  members: Progression | undefined,
  answerFor: (n: bigint) => boolean | undefined,
): boolean {
  if (!members) return false;
  for (let n = memberOf(members), step = 0; step < SEARCH_STEPS; n += members.modulus, step++) {
    const answer = answerFor(n);
    if (answer !== undefined || n === members.upper) return answer ?? false;
  }
  return true;
}

function firstMembers(members: Progression | undefined, count: number): bigint[] {
  if (!members) return [];
  const nth = (_: unknown, index: number): bigint =>
    memberOf(members) + BigInt(index) * members.modulus;
  return Array.from({ length: count }, nth).filter((n) => n <= members.upper);
}

function within(cell: Progression, lower: Bound, upper: Bound): Progression | undefined {
  return progression({ lower: greatest(cell.lower, lower), upper: least(cell.upper, upper) }, cell);
}

function scaled({ lower, upper, modulus, residue }: Progression, factor: bigint): Progression {
  return {
    lower: times(lower, factor),
    upper: times(upper, factor),
    modulus: modulus * factor,
    residue: residue * factor,
  };
}

function shifted({ lower, upper, modulus, residue }: Progression, offset: bigint): Progression {
  const stride = congruence(modulus, residue + offset);
  return { lower: plus(lower, offset), upper: plus(upper, offset), ...stride };
}

function magnitude(cell: Progression): Progression {
  return cell.upper < 0n ? negated(cell) : cell;
}

function isZero(cell: Progression): boolean {
  return cell.lower === 0n;
}
