/**
 * Octagons (Miné): bounds on `±x ± y`. Node `2k` stands for the k-th variable and node `2k + 1` for
 * its negation; the matrix holds at (i, j) an upper bound on node i minus node j.
 */
import { abs, floorDivide, min } from "../../semantics/integers";
import type { Variable } from "../../syntax/variables";
import {
  add,
  atMost,
  type Constraint,
  inequalitiesOf,
  isHuge,
  type Linear,
  normalize,
  scale,
  subtract,
  variableForm,
} from "./linear";
import type { Meter } from "./linear-domain";
import { type Pack, type PackKind, thresholdAbove, thresholdBelow } from "./pack";
import { addBounds, between, type Range } from "./range";

/** Undefined is infinite. */
type Bound = bigint | undefined;
type Matrix = readonly (readonly Bound[])[];

class Octagon implements Pack {
  private cachedConstraints?: readonly Constraint[];

  /**
   * @param closed Each bound is attained at an integer point.
   * @param widened What a widening gave. The next one starts from it: closing would bring back
   *   bounds that were given up, and the iteration might never end.
   */
  constructor(
    readonly variables: readonly Variable[],
    readonly closed: Matrix,
    readonly widened: Matrix = closed,
  ) {}

  /** Leaves out the relations that follow from the variables' own bounds. */
  get constraints(): readonly Constraint[] {
    return (this.cachedConstraints ??= this.closed.flatMap((row, i) =>
      row.flatMap((bound, j) => {
        const isOwn = j === (i ^ 1);
        if (bound === undefined || (!isOwn && j >> 1 <= i >> 1)) return [];
        if (!isOwn && bound === boundByIntervals(this.closed, i, j)) return [];
        return [normalize(atMost(this.difference(i, j), bound))];
      }),
    ));
  }

  get key(): string {
    return `${this.variables.join()}:${this.widened.join(";")}`;
  }

  range(form: Linear): Range {
    const below = this.maximum(scale(form, -1n));
    return between(below === undefined ? undefined : -below, this.maximum(form));
  }

  /** Without the constant. Exact for the forms that an octagon can bound. */
  maximum(form: Linear): Bound {
    const terms = this.termsOf(form);
    if (terms.length === 2 && terms[0].weight === terms[1].weight) {
      const bound = this.closed[terms[0].node][terms[1].node ^ 1];
      return bound === undefined ? undefined : bound * terms[0].weight;
    }
    return terms.reduce((sum: Bound, { node, weight }) => {
      const twice = this.closed[node][node ^ 1];
      return addBounds(sum, twice === undefined ? undefined : (twice / 2n) * weight);
    }, 0n);
  }

  termsOf({ terms }: Linear): { node: number; weight: bigint }[] {
    return this.variables.flatMap((variable, k) => {
      const coefficient = terms.get(variable);
      if (coefficient === undefined) return [];
      return [{ node: coefficient > 0n ? 2 * k : 2 * k + 1, weight: abs(coefficient) }];
    });
  }

  nodeForm(node: number): Linear {
    return variableForm(this.variables[node >> 1], node % 2 === 0 ? 1n : -1n);
  }

  difference(i: number, j: number): Linear {
    return subtract(this.nodeForm(i), this.nodeForm(j));
  }
}

export const octagonKind = (meter: Meter): PackKind<Octagon> => ({
  accepts: (constraint) => constraint.kind !== "congruence",

  product(packs, variables) {
    const homes = variables.map((variable) => packs.find((p) => p.variables.includes(variable)));
    const nodes = variables.flatMap((variable, k) => {
      const index = homes[k]?.variables.indexOf(variable) ?? 0;
      return [2 * index, 2 * index + 1];
    });
    const matrix = matrixOf(nodes.length, (i, j) =>
      homes[i >> 1] === homes[j >> 1] ? homes[i >> 1]?.closed[nodes[i]][nodes[j]] : undefined,
    );
    return new Octagon(variables, strengthen(matrix));
  },

  factor: restrict,

  constrain(pack, constraints) {
    let result = pack;
    for (const { form } of constraints.flatMap(inequalitiesOf)) {
      const closed = close(withInequality(result, form), meter);
      if (!closed) return "empty";
      result = new Octagon(pack.variables, closed);
    }
    return unlessHuge(result);
  },

  /** Bounds the new value against every other variable, by evaluating the difference. */
  update(pack, target, value) {
    const index = pack.variables.indexOf(target);
    const after = (node: number): Linear =>
      node >> 1 === index ? scale(value, node % 2 === 0 ? 1n : -1n) : pack.nodeForm(node);
    const matrix = matrixOf(pack.closed.length, (i, j) => {
      if (i >> 1 !== index && j >> 1 !== index) return pack.closed[i][j];
      const difference = subtract(after(i), after(j));
      return addBounds(pack.maximum(difference), difference.constant);
    });
    return unlessHuge(new Octagon(pack.variables, close(matrix, meter) ?? matrix));
  },

  forget: (pack, variables) =>
    restrict(
      pack,
      pack.variables.filter((variable) => !variables.includes(variable)),
    ),

  join(a, b) {
    meter.steps += a.closed.length ** 2;
    const matrix = matrixOf(a.closed.length, (i, j) =>
      isWithin(a.closed[i][j], b.closed[i][j]) ? b.closed[i][j] : a.closed[i][j],
    );
    return new Octagon(a.variables, matrix);
  },

  widen(previous, next, thresholds) {
    const widened = matrixOf(next.closed.length, (i, j) => {
      const [old, bound] = [previous.widened[i][j], next.closed[i][j]];
      if (isWithin(bound, old)) return old;
      if (bound === undefined || j !== (i ^ 1)) return undefined;
      const isUpper = i % 2 === 0;
      const limit = isUpper
        ? thresholdAbove(bound / 2n, thresholds)
        : thresholdBelow(-bound / 2n, thresholds);
      return limit === undefined ? undefined : (isUpper ? 2n : -2n) * limit;
    });
    return new Octagon(next.variables, close(widened, meter) ?? widened, widened);
  },
});

/** Adds what `form >= 0` says of each variable and pair, given the bounds of the other terms. */
function withInequality(pack: Octagon, form: Linear): Matrix {
  const matrix = pack.closed.map((row) => [...row]);
  const terms = pack.termsOf(form);
  for (const first of terms) {
    for (const second of terms) {
      const weight = min(first.weight, second.weight);
      let rest = add(form, pack.nodeForm(first.node), -weight);
      if (second !== first) rest = add(rest, pack.nodeForm(second.node), -weight);
      const most = addBounds(pack.maximum(rest), form.constant);
      if (most === undefined) continue;
      const bound = floorDivide(most, weight) * (second === first ? 2n : 1n);
      lower(matrix, first.node ^ 1, second.node, bound);
    }
  }
  return matrix;
}

/**
 * Tight closure (Bagnara, Hill and Zaffanella): shortest paths, then each variable's bounds rounded
 * to integers, then one round of strengthening. Undefined when no integer point is left.
 */
function close(source: Matrix, meter: Meter): Matrix | undefined {
  meter.steps += (source.length ** 3) >> 4;
  const matrix = source.map((row) => [...row]);
  const nodes = [...matrix.keys()];
  for (const k of nodes) {
    for (const i of nodes) {
      const toMiddle = matrix[i][k];
      if (toMiddle === undefined) continue;
      for (const j of nodes) lower(matrix, i, j, addBounds(toMiddle, matrix[k][j]));
    }
    if (!isWithin(0n, matrix[k][k])) return undefined;
  }
  for (const i of nodes) {
    const twice = matrix[i][i ^ 1];
    if (twice !== undefined) matrix[i][i ^ 1] = twice & ~1n;
  }
  strengthen(matrix);
  return nodes.every((i) => isWithin(0n, matrix[i][i])) ? matrix : undefined;
}

function strengthen(matrix: Bound[][]): Matrix {
  for (const i of matrix.keys()) {
    for (const j of matrix.keys()) lower(matrix, i, j, boundByIntervals(matrix, i, j));
  }
  return matrix;
}

function boundByIntervals(matrix: Matrix, i: number, j: number): Bound {
  const twice = addBounds(matrix[i][i ^ 1], matrix[j ^ 1][j]);
  return twice === undefined ? undefined : twice / 2n;
}

function restrict(pack: Octagon, variables: readonly Variable[]): Octagon {
  const indices = variables.map((variable) => pack.variables.indexOf(variable));
  const nodes = indices.flatMap((index) => [2 * index, 2 * index + 1]);
  return new Octagon(
    variables,
    matrixOf(nodes.length, (i, j) => pack.closed[nodes[i]][nodes[j]]),
  );
}

function matrixOf(size: number, entry: (i: number, j: number) => Bound): Bound[][] {
  const nodes = [...Array(size).keys()];
  return nodes.map((i) => nodes.map((j) => (i === j ? 0n : entry(i, j))));
}

function lower(matrix: Bound[][], i: number, j: number, bound: Bound): void {
  if (!isWithin(matrix[i][j], bound)) matrix[i][j] = bound;
}

function isWithin(a: Bound, b: Bound): boolean {
  return b === undefined || (a !== undefined && a <= b);
}

function unlessHuge(pack: Octagon): Octagon | undefined {
  return pack.closed.some((row, i) => isHuge(row[i ^ 1] ?? 0n)) ? undefined : pack;
}
