/**
 * Integer grids (Granger's linear congruences): a point plus all whole multiples of some steps.
 * They say things like `x - y` is even. Ascending chains are finite, so the join is a widening.
 */
import { floorDivide, gcd } from "../../semantics/integers";
import type { Variable } from "../../syntax/variables";
import { type Constraint, equalTo, isHuge, type Linear, multipleOf, normalize } from "./linear";
import type { Meter } from "./linear-domain";
import type { Pack, PackKind } from "./pack";
import { type Range, stride } from "./range";
import {
  combine,
  dot,
  formOf,
  opposite,
  primitive,
  relayout,
  unitVector,
  type Vector,
  vectorOf,
} from "./vector";

export class Grid implements Pack {
  private cachedConstraints?: readonly Constraint[];

  /** `basis` is in Hermite normal form: first the point, whose first entry is 1, then the steps. */
  constructor(
    readonly variables: readonly Variable[],
    readonly basis: readonly Vector[],
  ) {}

  get constraints(): readonly Constraint[] {
    return (this.cachedConstraints ??= constraintsOf(this));
  }

  get key(): string {
    return `${this.variables.join()}:${this.basis.join(";")}`;
  }

  range({ terms }: Linear): Range {
    const direction = vectorOf({ terms, constant: 0n }, this.variables);
    let modulus = 0n;
    for (let i = 1; i < this.basis.length && modulus !== 1n; i++) {
      modulus = gcd(modulus, dot(this.basis[i], direction));
    }
    return stride(modulus, dot(this.basis[0], direction));
  }
}

export class GridKind implements PackKind<Grid> {
  constructor(private readonly meter: Meter) {}

  accepts(constraint: Constraint): boolean {
    return constraint.kind !== "inequality";
  }

  product(packs: readonly Grid[], variables: readonly Variable[]): Grid {
    const size = variables.length + 1;
    let point = unitVector(size, 0, 0n);
    const steps: Vector[] = [];
    for (const pack of packs) {
      const [ownPoint, ...ownSteps] = pack.basis.map(relayout(pack.variables, variables));
      point = combine(1n, point, 1n, ownPoint);
      steps.push(...ownSteps);
    }
    variables.forEach((variable, i) => {
      const isFree = !packs.some((pack) => pack.variables.includes(variable));
      if (isFree) steps.push(unitVector(size, i + 1));
    });
    return this.spannedBy(variables, [point.with(0, 1n), ...steps]);
  }

  factor(pack: Grid, variables: readonly Variable[]): Grid {
    return this.spannedBy(variables, pack.basis.map(relayout(pack.variables, variables)));
  }

  constrain(pack: Grid, constraints: readonly Constraint[]): Grid | "empty" | undefined {
    let { basis } = pack;
    for (const constraint of constraints) {
      // With the form's value in an extra first column, the rows that have 0 there are the answer.
      const direction = vectorOf(constraint.form, pack.variables);
      const rows = basis.map((row) => [dot(row, direction), ...row]);
      if (constraint.kind === "congruence") {
        rows.push(unitVector(direction.length + 1, 0, constraint.modulus));
      }
      basis = hermiteForm(rows).flatMap(([value, ...row]) => (value === 0n ? [row] : []));
      this.meter.steps += 10 + rows.length * rows.length;
      if (basis.length === 0 || basis[0][0] !== 1n) return "empty";
    }
    return unlessHuge(new Grid(pack.variables, basis));
  }

  update(pack: Grid, target: Variable, value: Linear): Grid | undefined {
    const column = pack.variables.indexOf(target) + 1;
    const image = vectorOf(value, pack.variables);
    const moved = pack.basis.map((row) => row.with(column, dot(row, image)));
    return unlessHuge(this.spannedBy(pack.variables, moved));
  }

  forget(pack: Grid, variables: readonly Variable[]): Grid {
    const kept = pack.variables.filter((variable) => !variables.includes(variable));
    return this.factor(pack, kept);
  }

  join(a: Grid, b: Grid): Grid {
    return this.spannedBy(a.variables, [...a.basis, ...b.basis]);
  }

  widen(_previous: Grid, next: Grid): Grid {
    return next;
  }

  private spannedBy(variables: readonly Variable[], rows: readonly Vector[]): Grid {
    this.meter.steps += 10 + rows.length * variables.length;
    return new Grid(variables, hermiteForm(rows));
  }
}

/** The one triangular basis of the integer combinations of `rows`. */
function hermiteForm(rows: readonly Vector[]): Vector[] {
  let basis: Vector[] = [];
  const pending = [...rows];
  for (let column = 0; column < rows[0].length; column++) {
    const index = pending.findIndex((row) => row[column] !== 0n);
    if (index < 0) continue;
    let [pivot] = pending.splice(index, 1);
    for (let i = index; i < pending.length; i++) {
      while (pending[i][column] !== 0n) {
        const rest = combine(1n, pivot, -(pivot[column] / pending[i][column]), pending[i]);
        pivot = pending[i];
        pending[i] = rest;
      }
    }
    if (pivot[column] < 0n) pivot = opposite(pivot);
    basis = basis.map((row) =>
      row[column] === 0n ? row : combine(1n, row, -floorDivide(row[column], pivot[column]), pivot),
    );
    basis.push(pivot);
  }
  return basis;
}

/** Solves for how often each step is taken: each count must be whole, and nothing left over. */
function constraintsOf({ variables, basis }: Grid): Constraint[] {
  const size = variables.length + 1;
  const constraints: Constraint[] = [];
  const counts: { numerator: Vector; denominator: bigint }[] = [];
  for (let column = 0; column < size; column++) {
    let numerator: Vector = unitVector(size, column);
    let denominator = 1n;
    counts.forEach((count, row) => {
      if (basis[row][column] === 0n) return;
      const factor = -basis[row][column] * denominator;
      numerator = combine(count.denominator, numerator, factor, count.numerator);
      denominator *= count.denominator;
    });
    const pivot = basis.at(counts.length)?.[column] ?? 0n;
    const [modulus, ...row] = primitive([denominator * pivot, ...numerator]);
    if (modulus === 0n) constraints.push(equalTo(formOf(row, variables)));
    else counts.push({ numerator: row, denominator: modulus });
    if (modulus > 1n) constraints.push(normalize(multipleOf(formOf(row, variables), modulus)));
  }
  return constraints;
}

function unlessHuge(grid: Grid): Grid | undefined {
  return grid.basis.some((row) => row.some(isHuge)) ? undefined : grid;
}
