/** What the text of a loop suggests about its invariant. Nothing here needs to be true. */
import { differenceOf } from "../../../domains/relational/conditions";
import {
  add,
  atLeast,
  atMost,
  type Constraint,
  constraintKey,
  equalTo,
  type Linear,
  linearOf,
  multipleOf,
  normalize,
  shift,
  variableForm,
} from "../../../domains/relational/linear";
import { abs } from "../../../semantics/integers";
import type { Assign, Comparison, ComparisonOp, Statement } from "../../../syntax/tree";
import type { Variable } from "../../../syntax/variables";
import { nodesIn, variablesOf, visitStatements, type Formula } from "../../../syntax/walk";
import { type Region, rootsOf } from "../region";

/** Cases that exclude each other and together cover every store. */
export type Split = readonly Constraint[];

const MAX_RESIDUES = 8n;
const MAX_PAIRED_VARIABLES = 6;

/** Whether a remainder is taken, or a loop tests a variable that moves in steps other than 1. */
export function hasStrides(region: Region): boolean {
  let hasRemainder = false;
  const [striding, tested] = [new Set<Variable>(), new Set<Variable>()];
  for (const root of rootsOf(region)) {
    visitStatements(root, (statement) => {
      hasRemainder ||= nodesIn(statement).some(isRemainder);
      if (statement.kind === "assign" && isStride(statement))
        striding.add(statement.target.variable);
      if (statement.kind === "while") variablesOf(statement.condition, tested);
    });
  }
  return hasRemainder || [...striding].some((variable) => tested.has(variable));
}

/** The sizes of the literals in the region. */
export function literalsOf(region: Region): Set<bigint> {
  const nodes = rootsOf(region).flatMap((root) => nodesUnder(root, () => true));
  return new Set(nodes.flatMap((node) => (node.kind === "literal" ? abs(node.value) : [])));
}

/** The variables to which `root` assigns nothing but literals. */
export function flagsOf(root: Statement): Set<Variable> {
  const [flags, others] = [new Set<Variable>(), new Set<Variable>()];
  visitStatements(root, (statement) => {
    if (statement.kind !== "assign") return;
    (statement.value.kind === "literal" ? flags : others).add(statement.target.variable);
  });
  return new Set([...flags].filter((variable) => !others.has(variable)));
}

/** The nodes of the conditions in `root`, apart from those of assertions. */
export function testsIn(root: Statement): Formula[] {
  return nodesUnder(root, ({ kind }) => kind === "if" || kind === "while" || kind === "assume");
}

export function assertionsIn(root: Statement): Formula[] {
  return nodesUnder(root, ({ kind }) => kind === "assert");
}

/** The bounds that a counter keeps to if it stops as soon as a comparison changes its answer. */
export function stoppingBounds(nodes: readonly Formula[]): Constraint[] {
  return linearComparisons(nodes).flatMap(({ op, difference }) => [
    atMost(difference, op === "<=" || op === ">" ? 1n : 0n),
    atLeast(difference, op === "<" || op === ">=" ? -1n : 0n),
  ]);
}

/** The bounds that say each comparison, or its opposite. */
export function statedBounds(nodes: readonly Formula[]): Constraint[] {
  return linearComparisons(nodes)
    .flatMap(({ op, difference }) => sidesOf(op, difference))
    .filter(({ kind }) => kind === "inequality");
}

export function signBounds(variables: readonly Variable[]): Constraint[] {
  return variables
    .map((variable) => variableForm(variable))
    .flatMap((form) => [atLeast(form, 1n), atLeast(form), atMost(form), atMost(form, -1n)]);
}

/** The sides of each linear comparison, and the residues of each remainder by a small number. */
export function splitsOf(nodes: readonly Formula[]): Split[] {
  return nodes.flatMap((node) => {
    if (node.kind === "comparison") {
      return linearComparisons([node]).map(({ op, difference }) => sidesOf(op, difference));
    }
    if (node.kind !== "arithmetic" || node.op !== "%" || node.right.kind !== "literal") return [];
    const [form, modulus] = [linearOf(node.left), abs(node.right.value)];
    return form && modulus > 1n && modulus <= MAX_RESIDUES ? [residuesOf(form, modulus)] : [];
  });
}

export function residuesOf(form: Linear, modulus: bigint): Split {
  return Array.from({ length: Number(modulus) }, (_, residue) =>
    multipleOf(shift(form, BigInt(-residue)), modulus),
  );
}

/** The sum and the difference of each two variables, of which one is in `changing`. */
export function pairedForms(changing: readonly Variable[], fixed: readonly Variable[]): Linear[] {
  const forms = [...changing, ...fixed]
    .slice(0, MAX_PAIRED_VARIABLES)
    .map((variable) => variableForm(variable));
  return forms
    .slice(0, changing.length)
    .flatMap((x, i) => forms.slice(i + 1).flatMap((y) => [add(x, y), add(x, y, -1n)]));
}

export function distinctConstraints(constraints: readonly Constraint[]): Constraint[] {
  return [...new Map(constraints.map(normalize).map((c) => [constraintKey(c), c])).values()];
}

function sidesOf(op: ComparisonOp, difference: Linear): Split {
  if (op === "<" || op === ">=") return [atMost(difference, -1n), atLeast(difference)];
  if (op === "<=" || op === ">") return [atMost(difference), atLeast(difference, 1n)];
  return [atMost(difference, -1n), equalTo(difference), atLeast(difference, 1n)];
}

function linearComparisons(
  nodes: readonly Formula[],
): { op: Comparison["op"]; difference: Linear }[] {
  return nodes.flatMap((node) => {
    if (node.kind !== "comparison") return [];
    const difference = differenceOf(node);
    return difference?.terms.size ? [{ op: node.op, difference }] : [];
  });
}

function nodesUnder(root: Statement, accept: (statement: Statement) => boolean): Formula[] {
  const nodes: Formula[] = [];
  visitStatements(root, (statement) => {
    if (accept(statement)) for (const node of nodesIn(statement)) nodes.push(node);
  });
  return nodes;
}

function isRemainder(node: Formula): boolean {
  return node.kind === "arithmetic" && node.op === "%";
}

function isStride(statement: Assign): boolean {
  const form = linearOf(statement.value);
  return form?.terms.get(statement.target.variable) === 1n && abs(form.constant) > 1n;
}
