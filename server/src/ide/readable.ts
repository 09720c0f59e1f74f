/** Facts as a person would write them on a blackboard: `0 ≤ i ≤ n, j = 2·i`. */
import { modulo } from "../semantics/integers";
import { arithmetic, compare, mirroredOp, negate } from "../syntax/build";
import type { Comparison, ComparisonOp, Condition, Expression } from "../syntax/tree";
import { sourceName } from "../syntax/variables";
import { conjunctsOf } from "../syntax/walk";

export function readableFacts(facts: readonly Condition[]): string {
  return readableParts(facts).join(", ") || "true";
}

/** The conjunction as separate statements, with bounds on one term joined into a chain. */
export function readableParts(facts: readonly Condition[]): string[] {
  const pending = facts.flatMap(conjunctsOf).map((fact) => asLink(fact) ?? fact);
  const parts: string[] = [];
  for (let next = pending.shift(); next; next = pending.shift()) {
    parts.push(next.kind === "link" ? readableChain(growChain(next, pending)) : readableFact(next));
  }
  return [...new Set(parts)].filter((part) => part !== "true");
}

export function readableExpression(expression: Expression): string {
  switch (expression.kind) {
    case "literal":
      return readableInteger(expression.value);
    case "variable":
      return sourceName(expression.variable);
    case "length":
      return `len(${sourceName(expression.array.variable)})`;
    case "cell":
      return `${sourceName(expression.array.variable)}[${compact(expression.index)}]`;
    case "negation":
      return `−${operand(expression.operand, PRODUCT)}`;
    case "random": {
      const ends = expression.range ? [expression.range.low, expression.range.high] : [];
      return `rand(${ends.map(readableExpression).join(", ")})`;
    }
    case "arithmetic": {
      const level = precedence(expression);
      const left = operand(expression.left, level);
      const right = operand(expression.right, level + 1);
      if (expression.op === "*") return product(left, right);
      return `${left} ${expression.op === "-" ? "−" : expression.op} ${right}`;
    }
  }
}

/** `l..i−1` */
export function readableRange(low: Expression, high: Expression): string {
  return `${compact(low)}..${compact(high)}`;
}

export function readableInteger(value: bigint): string {
  const digits = (value < 0n ? -value : value).toString();
  const shown =
    digits.length > MAX_DIGITS ? `${digits.slice(0, 10)}…(${digits.length} digits)` : digits;
  return value < 0n ? `−${shown}` : shown;
}

/** `is even`, or `≡ 1 (mod 3)` */
export function readableCongruence(residue: bigint, modulus: bigint): string {
  const rest = modulo(residue, modulus);
  if (modulus === 2n) return rest === 0n ? "is even" : "is odd";
  return `≡ ${readableInteger(rest)} (mod ${readableInteger(modulus)})`;
}

const MAX_DIGITS = 60;

const SYMBOLS: Readonly<Record<ComparisonOp, string>> = {
  "==": "=",
  "!=": "≠",
  "<": "<",
  "<=": "≤",
  ">": ">",
  ">=": "≥",
};

/** An inequality, turned so that it ascends. */
interface Link {
  readonly kind: "link";
  readonly low: Expression;
  readonly op: "<" | "<=";
  readonly high: Expression;
  readonly wasDescending: boolean;
}

function asLink(fact: Condition): Link | undefined {
  if (fact.kind !== "comparison" || fact.op === "==" || fact.op === "!=") return undefined;
  const wasDescending = fact.op === ">" || fact.op === ">=";
  const [low, high] = wasDescending ? [fact.right, fact.left] : [fact.left, fact.right];
  const link = { kind: "link", low, high, wasDescending } as const;
  if (fact.op === "<" || fact.op === ">") return { ...link, op: "<" };
  if (isStepOfOne(high, "-")) return { ...link, op: "<", high: high.left };
  if (isStepOfOne(low, "+")) return { ...link, op: "<", low: low.left };
  return { ...link, op: "<=" };
}

function isStepOfOne(
  term: Expression,
  op: "+" | "-",
): term is Expression & { kind: "arithmetic"; right: { value: 1n } } {
  return term.kind === "arithmetic" && term.op === op && integerOf(term.right) === 1n;
}

/** Moves the links that continue `first`, at either end, out of `pending`. */
function growChain(first: Link, pending: (Link | Condition)[]): Link[] {
  const take = (term: Expression, end: "low" | "high"): Link | undefined => {
    if (term.kind === "literal") return undefined;
    const text = readableExpression(term);
    const index = pending.findIndex(
      (other) => other.kind === "link" && readableExpression(other[end]) === text,
    );
    return index < 0 ? undefined : (pending.splice(index, 1)[0] as Link);
  };
  const chain = [first];
  for (let link = take(first.high, "low"); link; link = take(link.high, "low")) chain.push(link);
  for (let link = take(first.low, "high"); link; link = take(link.low, "high")) chain.unshift(link);
  return chain;
}

function readableChain(chain: readonly Link[]): string {
  const [{ low, op, high, wasDescending }] = chain;
  const descends = low.kind === "literal" || (wasDescending && high.kind !== "literal");
  if (chain.length === 1 && descends) return comparison(high, mirroredOp[op], low);
  const steps = chain.map((link) => `${SYMBOLS[link.op]} ${readableExpression(link.high)}`);
  return [readableExpression(low), ...steps].join(" ");
}

function readableFact(fact: Condition): string {
  switch (fact.kind) {
    case "truth":
      return String(fact.value);
    case "unreadable":
      return "?";
    case "not":
      return nested(negate(fact.operand));
    case "comparison":
      return divisibility(fact) ?? balanced(fact) ?? comparison(fact.left, fact.op, fact.right);
    case "logical":
      return [fact.left, fact.right].map(alternative).join(" ∨ ");
    case "quantified": {
      const binder = (fact.quantifier === "forall" ? "∀" : "∃") + sourceName(fact.bound.variable);
      return `${binder} ∈ ${readableRange(fact.low, fact.high)}: ${nested(ascending(fact.body))}`;
    }
  }
}

/** `b ≤ a[k]`, whichever way round the analysis found it. */
function ascending(condition: Condition): Condition {
  if (condition.kind !== "comparison" || !condition.op.startsWith(">")) return condition;
  return compare(mirroredOp[condition.op], condition.right, condition.left);
}

function nested(condition: Condition): string {
  const parts = readableParts([condition]);
  if (parts.length <= 1) return parts[0] ?? "true";
  return parts.map((part) => (/[∨∀∃]/.test(part) ? `(${part})` : part)).join(" ∧ ");
}

function alternative(condition: Condition): string {
  const text = nested(condition);
  const isDisjunction = condition.kind === "logical" && condition.op === "||";
  return !isDisjunction && /[∧∀∃]/.test(text) ? `(${text})` : text;
}

function comparison(left: Expression, op: ComparisonOp, right: Expression): string {
  return `${readableExpression(left)} ${SYMBOLS[op]} ${readableExpression(right)}`;
}

/** Reads `(e - r) % m == 0` as a congruence, and `e % 2 != 0` as oddness. */
function divisibility({ left, op, right }: Comparison): string | undefined {
  if (left.kind !== "arithmetic" || left.op !== "%" || integerOf(right) !== 0n) return undefined;
  const modulus = integerOf(left.right) ?? 0n;
  if (modulus < 2n || !(op === "==" || (op === "!=" && modulus === 2n))) return undefined;
  let subject = left.left;
  let residue = op === "==" ? 0n : 1n;
  if (subject.kind === "arithmetic" && subject.right.kind === "literal") {
    const sign = subject.op === "-" ? 1n : subject.op === "+" ? -1n : 0n;
    residue += sign * subject.right.value;
    if (sign !== 0n) subject = subject.left;
  }
  return `${readableExpression(subject)} ${readableCongruence(residue, modulus)}`;
}

/** Reads `a - b - c == 0` as `a = b + c`. */
function balanced({ left, op, right }: Comparison): string | undefined {
  if (integerOf(right) !== 0n) return undefined;
  const sides: Record<"+" | "-", Expression[]> = { "+": [], "-": [] };
  let rest = left;
  for (; rest.kind === "arithmetic" && (rest.op === "+" || rest.op === "-"); rest = rest.left) {
    sides[rest.op].unshift(rest.right);
  }
  if (sides["-"].length === 0) return undefined;
  const sum = (terms: Expression[]): Expression => terms.reduce((a, b) => arithmetic("+", a, b));
  return comparison(sum([rest, ...sides["+"]]), op, sum(sides["-"]));
}

function integerOf(expression: Expression): bigint | undefined {
  return expression.kind === "literal" ? expression.value : undefined;
}

const SUM = 1;
const PRODUCT = 2;
const ATOM = 3;

function precedence(expression: Expression): number {
  if (expression.kind === "negation" || (integerOf(expression) ?? 0n) < 0n) return PRODUCT;
  if (expression.kind !== "arithmetic") return ATOM;
  return expression.op === "+" || expression.op === "-" ? SUM : PRODUCT;
}

function operand(expression: Expression, level: number): string {
  const text = readableExpression(expression);
  return precedence(expression) < level ? `(${text})` : text;
}

const POWERS = ["", ..."²³⁴⁵⁶⁷⁸⁹"];

/** Writes a repeated factor as a power. */
function product(left: string, right: string): string {
  // The dot has no spaces around it, so it would seem to bind tighter than a division does.
  if (/ [/%] [^)]*$/.test(left)) return `(${left})·${right}`;
  const lastFactor = left.slice(left.lastIndexOf("·") + 1);
  const power = POWERS.slice(0, -1).findIndex((exponent) => lastFactor === right + exponent);
  if (power < 0) return `${left}·${right}`;
  return left.slice(0, -lastFactor.length) + right + POWERS[power + 1];
}

function compact(expression: Expression): string {
  return readableExpression(expression).replace(/ ([+−]) /g, "$1");
}
