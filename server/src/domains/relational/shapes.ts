/** The reduced product of polyhedra and grids: each sharpens the other. */
import type { Variable } from "../../syntax/variables";
import { type Grid, GridKind } from "./grid";
import { atLeast, type Constraint, type Linear, variableForm } from "./linear";
import type { LinearDomain, Meter } from "./linear-domain";
import { MAX_PACK_SIZE } from "./pack";
import { PackSet } from "./pack-set";
import { type Packed, PackedDomain, packedKey } from "./packed";
import { type Polyhedron, PolyhedronKind } from "./polyhedron";
import { between, boundsOn, type Range, snap } from "./range";

export interface Shape {
  readonly convex: Packed<Polyhedron>;
  readonly grid: Packed<Grid>;
}

/** Without grids, shapes cost half as much. With intervals, no operation is exponential. */
export type ShapeParts = "polyhedra" | "polyhedra+grids" | "intervals+grids";

/** Rounding one bound can loosen another without end, so reduction stops early. */
const REDUCTION_ROUNDS = 3;

/** The part of `shape` on `variables` and their relatives, and the independent rest. */
export function separate(shape: Shape, variables: Iterable<Variable>): [Shape, Shape] {
  const { convex, grid } = shape;
  if (!convex || !grid) return [shape, shape];
  const related = new Set(variables);
  for (const variable of related) {
    for (const relative of convex.get(variable)?.variables ?? []) related.add(relative);
    for (const relative of grid.get(variable)?.variables ?? []) related.add(relative);
  }
  const [polyhedra, grids] = [convex.on(related), grid.on(related)];
  return [
    { convex: PackSet.of(polyhedra), grid: PackSet.of(grids) },
    { convex: convex.replace(polyhedra, []), grid: grid.replace(grids, []) },
  ];
}

/** The conjunction of two shapes that share no variable. */
export function sideBySide(part: Shape, rest: Shape): Shape {
  return {
    convex: part.convex && rest.convex?.replace([], part.convex.all()),
    grid: part.grid && rest.grid?.replace([], part.grid.all()),
  };
}

export function shapeKey({ convex, grid }: Shape): string {
  return `${packedKey(convex)}&${packedKey(grid)}`;
}

export class ShapeDomain implements LinearDomain<Shape> {
  readonly top: Shape;
  readonly bottom: Shape = { convex: undefined, grid: undefined };
  private readonly polyhedra: PackedDomain<Polyhedron>;
  private readonly grids: PackedDomain<Grid>;

  private readonly hasGrids: boolean;

  constructor(meter: Meter, parts: ShapeParts) {
    const packSize = parts === "intervals+grids" ? 1 : MAX_PACK_SIZE;
    this.hasGrids = parts !== "polyhedra";
    this.polyhedra = new PackedDomain(new PolyhedronKind(meter), meter, packSize);
    this.grids = new PackedDomain(new GridKind(meter), meter);
    this.top = { convex: this.polyhedra.top, grid: this.grids.top };
  }

  get isExhausted(): boolean {
    return this.polyhedra.isExhausted;
  }

  isBottom(shape: Shape): boolean {
    return !shape.convex || !shape.grid;
  }

  leq(a: Shape, b: Shape): boolean {
    return this.polyhedra.leq(a.convex, b.convex) && this.grids.leq(a.grid, b.grid);
  }

  join(a: Shape, b: Shape): Shape {
    return {
      convex: this.polyhedra.join(a.convex, b.convex),
      grid: this.grids.join(a.grid, b.grid),
    };
  }

  widen(previous: Shape, next: Shape, thresholds: readonly bigint[]): Shape {
    return this.extrapolate(previous, this.join(previous, next), thresholds);
  }

  /** `joined` covers `previous`. The result is not reduced, which could undo the widening. */
  extrapolate(previous: Shape, joined: Shape, thresholds: readonly bigint[] = []): Shape {
    return {
      convex: this.polyhedra.extrapolate(previous.convex, joined.convex, thresholds),
      grid: joined.grid,
    };
  }

  constrain(shape: Shape, constraints: readonly Constraint[]): Shape {
    const convex = this.polyhedra.constrain(shape.convex, constraints);
    if (!convex) return this.bottom;
    if (!this.hasGrids) return convex === shape.convex ? shape : { convex, grid: shape.grid };
    const grid = this.grids.constrain(shape.grid, constraints);
    if (convex === shape.convex && grid === shape.grid) return shape;
    return this.reduce(
      { convex, grid },
      constraints.flatMap(({ form }) => [...form.terms.keys()]),
    );
  }

  assign(shape: Shape, target: Variable, value: Linear): Shape {
    const convex = this.polyhedra.assign(shape.convex, target, value);
    const grid = this.hasGrids ? this.grids.assign(shape.grid, target, value) : shape.grid;
    return convex && grid ? { convex, grid } : this.bottom;
  }

  forget(shape: Shape, variables: readonly Variable[]): Shape {
    const convex = this.polyhedra.forget(shape.convex, variables);
    const grid = this.grids.forget(shape.grid, variables);
    return convex === shape.convex && grid === shape.grid ? shape : { convex, grid };
  }

  range(shape: Shape, form: Linear): Range {
    const bounds = this.polyhedra.range(shape.convex, form);
    return this.hasGrids ? snap(bounds, this.grids.range(shape.grid, form)) : bounds;
  }

  constraints(shape: Shape): readonly Constraint[] {
    return [...this.polyhedra.constraints(shape.convex), ...this.grids.constraints(shape.grid)];
  }

  variables(shape: Shape): readonly Variable[] {
    return [
      ...new Set([...this.polyhedra.variables(shape.convex), ...this.grids.variables(shape.grid)]),
    ];
  }

  /** Around `variables`: the grid learns the equalities, and bounds move inward onto the grid. */
  private reduce({ convex, grid }: Shape, variables: readonly Variable[]): Shape {
    for (let round = 0; round < REDUCTION_ROUNDS && convex && grid; round++) {
      const relatives = grid.on(variables).flatMap((pack) => pack.variables);
      const packs = convex.on([...variables, ...relatives]);
      const constraints = packs.flatMap((pack) => pack.constraints);
      grid = this.grids.constrain(
        grid,
        constraints.filter(({ kind }) => kind === "equality"),
      );
      if (!grid) break;
      variables = [
        ...new Set([...variables, ...relatives, ...packs.flatMap((pack) => pack.variables)]),
      ];
      const rounded = this.polyhedra.constrain(
        convex,
        this.roundings({ convex, grid }, constraints, variables),
      );
      if (rounded === convex) break;
      convex = rounded;
    }
    return convex && grid ? { convex, grid } : this.bottom;
  }

  private roundings(
    shape: Shape,
    constraints: readonly Constraint[],
    variables: readonly Variable[],
  ): Constraint[] {
    const faces = constraints
      .filter(({ kind }) => kind === "inequality")
      .flatMap(({ form }) => {
        const { lower } = snap(between(0n, undefined), this.grids.range(shape.grid, form));
        return lower ? [atLeast(form, lower)] : [];
      });
    const bounds = variables.flatMap((variable) => {
      const form = variableForm(variable);
      return this.grids.range(shape.grid, form).modulus === 1n
        ? []
        : boundsOn(form, this.range(shape, form));
    });
    return [...faces, ...bounds];
  }
}
