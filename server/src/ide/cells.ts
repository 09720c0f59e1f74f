/** The cells that a loop reads and writes, and whether a neighbouring loop keeps clear of them. */
import type { Analysis, State } from "../analysis/analysis";
import type { ValueSummary } from "../domains/domain";
import {
  add,
  casesOf,
  constantForm,
  inequalitiesOf,
  linearOf,
  subtract,
  type Linear,
} from "../domains/relational/linear";
import { expressionOf } from "../domains/relational/conditions";
import { gcd } from "../semantics/integers";
import type { Cell, Condition, Program, Statement, While } from "../syntax/tree";
import { isGlobal, sourceName, type Variable } from "../syntax/variables";
import { conjunctsOf, nodesIn, visitStatements } from "../syntax/walk";
import {
  evaluationState,
  flattened,
  lineNumber,
  pointAt,
  procedureAt,
  statementsTouching,
  type Step,
} from "./locate";
import { mentionsOf } from "./mentions";
import { code, sentence } from "./prose";
import { readableExpression, readableRange } from "./readable";
import { changedBy, stepsRunBy, variablesNear } from "./relevance";
import type { Prose } from "./results";
import { hasStride } from "./values";

export function cellsProse(analysis: Analysis, loop: While): Prose {
  const accesses = accessesOf(analysis, loop, [loop]);
  if (!accesses?.length) return [];
  const verbs = (["writes", "reads"] as const).flatMap((verb) => {
    const ranges = new Set(accesses.filter((access) => access.verb === verb).map(readableAccess));
    return ranges.size > 0 ? code(`${verb} ${[...ranges].join(", ")}`) : [];
  });
  const apart = neighboursOf(analysis.program, loop)
    .filter(({ stretch, other }) => areDisjoint(analysis, [loop, other], stretch))
    .map(({ other }) => lineNumber(analysis.program, other))
    .map((line) => sentence(`This loop and the one on line ${line} touch disjoint cells.`));
  return [
    sentence("This loop ", ...verbs.flatMap((verb, at) => (at > 0 ? [" and ", verb] : verb)), "."),
    ...apart,
  ];
}

/** Every bound is true of every index used, and mentions only variables that stay the same. */
interface Access {
  readonly verb: "reads" | "writes";
  readonly array: Variable;
  readonly lows: readonly Linear[];
  readonly highs: readonly Linear[];
  readonly index?: ValueSummary;
}

/** Bounds avoid what `stretch` changes. Undefined when part of the loop can't be read. */
function accessesOf(
  analysis: Analysis,
  loop: While,
  stretch: readonly Statement[],
): Access[] | undefined {
  const { program } = analysis;
  const steps = stepsRunBy(program, stretch);
  if (steps.some(isUnreadable)) return undefined;
  const changed = changedBy(steps.flatMap(mentionsOf));
  const steady = new Set(
    [...variablesNear(program, loop)].filter((variable) => !changed.has(variable)),
  );
  const accesses: Access[] = [];
  visitStatements(loop, (step) => {
    const cells = nodesIn(step).filter((node) => node.kind === "cell");
    const state =
      cells.length > 0 || step.kind === "call" ? evaluationState(analysis, step) : undefined;
    if (!state?.isReachable) return;
    for (const cell of cells) {
      const verb = step.kind === "assignCell" && cell === step.target ? "writes" : "reads";
      accesses.push({ verb, array: cell.array.variable, ...boundsOf(cell, state, steady) });
    }
    if (step.kind === "call") accesses.push(...accessesThroughCall(program, step));
  });
  return accesses;
}

/** Any cell of the arrays that the call passes, or that the procedures name. */
function accessesThroughCall(program: Program, call: Step): Access[] {
  const mentions = stepsRunBy(program, [call])
    .flatMap(mentionsOf)
    .filter(({ kind }) => kind === "array");
  const verbs = mentions.some(({ role }) => role === "write")
    ? (["reads", "writes"] as const)
    : (["reads"] as const);
  return mentions
    .filter(({ symbol, statement }) => statement === call || isGlobal(symbol))
    .flatMap(({ symbol }) => verbs.map((verb) => ({ verb, array: symbol, lows: [], highs: [] })));
}

/** Symbolic bounds come first, since `a[0..n−1]` says more than `a[0..99]`. */
function boundsOf(
  cell: Cell,
  state: State,
  steady: ReadonlySet<Variable>,
): Omit<Access, "verb" | "array"> {
  const [lows, highs]: Linear[][] = [[], []];
  const form = linearOf(cell.index);
  const moving = (of: Linear): Variable[] =>
    [...of.terms.keys()].filter((variable) => !steady.has(variable));
  const [counter] = form ? moving(form) : [];
  if (form && !counter) [lows, highs].forEach((bounds) => bounds.push(form));
  else if (form) {
    for (const fact of state
      .facts(new Set([...form.terms.keys(), ...steady]))
      .flatMap(nonNegativeForms)) {
      // Adding a multiple of the fact cancels the counter, and moves the index one way only.
      const factor = fact.terms.has(counter)
        ? -form.terms.get(counter)! / fact.terms.get(counter)!
        : 0n;
      const bound = add(form, fact, factor);
      if (moving(bound).length === 0 && bound.terms.size > 0)
        (factor > 0n ? highs : lows).push(bound);
    }
  }
  const index = state.valueOf(cell.index);
  if (index?.lower !== undefined) lows.push(constantForm(index.lower));
  if (index?.upper !== undefined) highs.push(constantForm(index.upper));
  return { lows, highs, index };
}

function nonNegativeForms(fact: Condition): Linear[] {
  return conjunctsOf(fact).flatMap((part) => {
    if (part.kind !== "comparison" || part.op === "!=") return [];
    const [left, right] = [linearOf(part.left), linearOf(part.right)];
    const constraints = left && right ? casesOf(part.op, subtract(left, right)) : [];
    return constraints.flatMap(inequalitiesOf).map(({ form }) => form);
  });
}

/** The loops just before and after in the same sequence, each with the statements that span both. */
function neighboursOf(program: Program, loop: While): { other: While; stretch: Statement[] }[] {
  const blocks = statementsTouching(program, pointAt(loop.keyword.start)).filter(
    (block) => block.kind === "block",
  );
  const sequence = blocks.map(flattened).find((statements) => statements.includes(loop)) ?? [];
  const loops = sequence.filter((statement) => statement.kind === "while");
  const at = loops.indexOf(loop);
  return [loops[at - 1], loops[at + 1]].filter(Boolean).map((other) => {
    const ends = [sequence.indexOf(loop), sequence.indexOf(other)];
    return { other, stretch: sequence.slice(Math.min(...ends), Math.max(...ends) + 1) };
  });
}

function areDisjoint(
  analysis: Analysis,
  loops: readonly While[],
  stretch: readonly Statement[],
): boolean {
  const [ours, theirs] = loops.map((loop) => accessesOf(analysis, loop, stretch));
  if (!ours?.length || !theirs?.length) return false;
  const later = analysis.stateAt(stretch.at(-1)!, "before");
  const isBelow = (a: Access, b: Access): boolean =>
    a.highs.some((high) => b.lows.some((low) => isPositive(subtract(low, high), later)));
  const parameters = procedureAt(analysis.program, loops[0].start)?.parameters ?? [];
  const isShared = (array: Variable): boolean =>
    parameters.some(({ variable }) => variable === array);
  const mayAlias = (a: Variable, b: Variable): boolean =>
    a === b ||
    ([a, b].some(isShared) && [a, b].every((array) => isShared(array) || isGlobal(array)));
  return ours.every((a) =>
    theirs.every(
      (b) => !mayAlias(a.array, b.array) || isBelow(a, b) || isBelow(b, a) || interleave(a, b),
    ),
  );
}

function isPositive(form: Linear, state: State): boolean {
  if (form.terms.size === 0) return form.constant > 0n;
  return (state.valueOf(expressionOf(form))?.lower ?? 0n) > 0n;
}

/** As the even and the odd cells do. */
function interleave({ index: a }: Access, { index: b }: Access): boolean {
  const modulus = a && b ? gcd(a.modulus, b.modulus) : 1n;
  return modulus > 1n && (a!.residue - b!.residue) % modulus !== 0n;
}

function isUnreadable(step: Step): boolean {
  return step.kind === "broken" || nodesIn(step).some(({ kind }) => kind === "unreadable");
}

function readableAccess({ array, lows, highs, index }: Access): string {
  const name = sourceName(array);
  const low = expressionOf(lows[0] ?? constantForm(0n));
  if (highs.length === 0) return `${name}[${readableExpression(low)}..len(${name})−1]`;
  const high = expressionOf(highs[0]);
  if (readableExpression(low) === readableExpression(high))
    return `${name}[${readableExpression(low)}]`;
  const stride = index && hasStride(index) ? ` in steps of ${index.modulus}` : "";
  return `${name}[${readableRange(low, high)}]${stride}`;
}
