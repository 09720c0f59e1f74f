/**
 * Convex polyhedra (Cousot and Halbwachs), exact over the rationals. A polyhedron is the slice of
 * a cone where the first coordinate is 1: a generator whose first entry is positive is a vertex,
 * with that entry as its denominator.
 */
import { abs, ceilDivide, floorDivide, gcd } from "../../semantics/integers";
import type { Variable } from "../../syntax/variables";
import { canonical, type Cone, cut, dual, MAX_RAYS, minimize, type System } from "./cone";
import { type Constraint, isHuge, type Linear, normalize, variableForm } from "./linear";
import type { Meter } from "./linear-domain";
import { type Pack, type PackKind, thresholdAbove, thresholdBelow } from "./pack";
import { between, boundsOn, type Range } from "./range";
import {
  combine,
  dot,
  formOf,
  primitive,
  relayout,
  unitVector,
  type Vector,
  vectorOf,
} from "./vector";

/** Joins can double the length of coefficients each time, and such constraints prove nothing. */
const MAX_COEFFICIENT = 1n << 128n;

export class Polyhedron implements Pack {
  private cachedConstraints?: readonly Constraint[];

  constructor(
    readonly variables: readonly Variable[],
    readonly cone: Cone,
  ) {}

  get constraints(): readonly Constraint[] {
    const { lines, rays } = this.cone.constraints;
    return (this.cachedConstraints ??= [
      ...lines.map((row) => ({ kind: "equality" as const, form: formOf(row, this.variables) })),
      ...rays
        .filter((row) => !isTrivial(row))
        .map((row) => ({ kind: "inequality" as const, form: formOf(row, this.variables) })),
    ]);
  }

  get isConnected(): boolean {
    const { lines, rays } = this.cone.constraints;
    const supports = [...lines, ...rays].map(supportOf);
    let reached = 0;
    for (let previous = -1; reached !== previous;) {
      previous = reached;
      for (const support of supports) if (support & (reached | 1)) reached |= support;
    }
    return reached === (1 << this.variables.length) - 1;
  }

  /** Holds the rows in their order, which decides when an operation gives up. */
  get key(): string {
    const { constraints, generators } = this.cone;
    const systems = [constraints.lines, constraints.rays, generators.lines, generators.rays];
    return `${this.variables.join()}:${systems.map((rows) => rows.join(";")).join("|")}`;
  }

  range({ terms }: Linear): Range {
    const direction = vectorOf({ terms, constant: 0n }, this.variables);
    const { lines, rays } = this.cone.generators;
    if (lines.some((line) => dot(line, direction) !== 0n)) return between(undefined, undefined);
    let lower: bigint | undefined;
    let upper: bigint | undefined;
    let falls = false;
    let rises = false;
    for (const ray of rays) {
      const height = dot(ray, direction);
      if (ray[0] === 0n) {
        falls ||= height < 0n;
        rises ||= height > 0n;
        continue;
      }
      const above = ray[0] === 1n ? height : ceilDivide(height, ray[0]);
      const below = ray[0] === 1n ? height : floorDivide(height, ray[0]);
      if (lower === undefined || above < lower) lower = above;
      if (upper === undefined || below > upper) upper = below;
    }
    return between(falls ? undefined : lower, rises ? undefined : upper);
  }
}

export class PolyhedronKind implements PackKind<Polyhedron> {
  constructor(private readonly meter: Meter) {}

  accepts(constraint: Constraint): boolean {
    return constraint.kind !== "congruence";
  }

  product(packs: readonly Polyhedron[], variables: readonly Variable[]): Polyhedron | undefined {
    const size = variables.length + 1;
    const equalities: Vector[] = [];
    const inequalities: Vector[] = [];
    const lines: Vector[] = [];
    const rays: Vector[] = [];
    let vertices: Vector[] = [unitVector(size, 0)];
    for (const pack of packs) {
      const move = relayout(pack.variables, variables);
      const { constraints, generators } = pack.cone;
      const corners: Vector[] = [];
      for (const row of constraints.lines) equalities.push(move(row));
      for (const row of constraints.rays) if (!isTrivial(row)) inequalities.push(move(row));
      for (const line of generators.lines) lines.push(move(line));
      for (const ray of generators.rays) (ray[0] === 0n ? rays : corners).push(move(ray));
      if (vertices.length * corners.length + rays.length > MAX_RAYS) return undefined;
      vertices = vertices.flatMap((a) => corners.map((b) => addVertices(a, b)));
    }
    variables.forEach((variable, i) => {
      const isFree = !packs.some((pack) => pack.variables.includes(variable));
      if (isFree) lines.push(unitVector(size, i + 1));
    });
    // The face at infinity is a facet of the product just when it is one of each factor.
    if (packs.every((pack) => pack.cone.constraints.rays.some(isTrivial))) {
      inequalities.push(unitVector(size, 0));
    }
    this.meter.steps += 2 * (vertices.length + size);
    return new Polyhedron(variables, {
      constraints: { lines: equalities, rays: inequalities },
      generators: { lines, rays: [...vertices, ...rays] },
    });
  }

  factor(pack: Polyhedron, variables: readonly Variable[]): Polyhedron {
    const move = relayout(pack.variables, variables);
    const own = (rows: readonly Vector[]): Vector[] => rows.map(move).filter((r) => !isTrivial(r));
    const { lines, rays } = pack.cone.constraints;
    const rows = { lines: own(lines), rays: [...own(rays), unitVector(variables.length + 1, 0)] };
    const generators = minimize(mapSystem(pack.cone.generators, move), rows);
    this.meter.steps += 20 + pack.cone.generators.rays.length * rows.rays.length;
    return new Polyhedron(variables, { constraints: minimize(rows, generators), generators });
  }

  constrain(pack: Polyhedron, added: readonly Constraint[]): Polyhedron | "empty" | undefined {
    const result = this.intersect(pack, added);
    if (typeof result !== "object") return result;
    // Eliminating a variable can bare a common divisor, which integers let us round by.
    const { lines, rays } = result.cone.constraints;
    if (!lines.some(isLoose) && !rays.some(isLoose)) return result;
    return this.intersect(result, result.constraints.map(normalize)) ?? result;
  }

  update(pack: Polyhedron, target: Variable, value: Linear): Polyhedron | undefined {
    const column = pack.variables.indexOf(target) + 1;
    const image = vectorOf(value, pack.variables);
    const sign = image[column] < 0n ? -1n : 1n;
    const forward = (generator: Vector): Vector =>
      primitive(generator.with(column, dot(generator, image)));
    const backward = (row: Vector): Vector => {
      if (row[column] === 0n) return row;
      const moved = combine(abs(image[column]), row, -sign * row[column], image);
      moved[column] = sign * row[column];
      return primitive(moved);
    };
    this.meter.steps += 10 + 2 * pack.cone.generators.rays.length;
    return polyhedronOf(pack.variables, {
      constraints: mapSystem(pack.cone.constraints, backward),
      generators: mapSystem(pack.cone.generators, forward),
    });
  }

  forget(pack: Polyhedron, variables: readonly Variable[]): Polyhedron | undefined {
    const size = pack.variables.length + 1;
    const lines = variables.map((variable) =>
      unitVector(size, pack.variables.indexOf(variable) + 1),
    );
    return this.extend(pack, { lines, rays: [] });
  }

  join(a: Polyhedron, b: Polyhedron): Polyhedron | undefined {
    return this.extend(a, b.cone.generators);
  }

  /** Halbwachs's widening: keeps each constraint of `next` that can stand in for an old one. */
  widen(
    previous: Polyhedron,
    next: Polyhedron,
    thresholds: readonly bigint[],
  ): Polyhedron | undefined {
    const { variables } = previous;
    const { rays } = previous.cone.generators;
    const contact = (row: Vector): string => rays.map((ray) => +(dot(ray, row) === 0n)).join("");
    const faces = new Set(
      previous.cone.constraints.rays.filter((row) => !isTrivial(row)).map(contact),
    );
    faces.add("1".repeat(rays.length));
    const stable = next.cone.constraints.rays.filter((row) => faces.has(contact(row)));
    const limits = variables.flatMap((variable) => {
      if (thresholds.length === 0) return [];
      const form = variableForm(variable);
      const { lower, upper } = next.range(form);
      const range = between(thresholdBelow(lower, thresholds), thresholdAbove(upper, thresholds));
      return boundsOn(form, range).map((bound) => vectorOf(bound.form, variables));
    });
    const kept = {
      lines: next.cone.constraints.lines,
      rays: [...stable, ...limits.filter((row) => holdsOn(next, row))],
    };
    const everything = this.product([], variables);
    return polyhedronOf(variables, everything && cut(everything.cone, kept, this.meter));
  }

  private intersect(
    pack: Polyhedron,
    added: readonly Constraint[],
  ): Polyhedron | "empty" | undefined {
    const rows = (kind: Constraint["kind"]): Vector[] =>
      added.filter((c) => c.kind === kind).map((c) => vectorOf(c.form, pack.variables));
    const cone = cut(pack.cone, { lines: rows("equality"), rays: rows("inequality") }, this.meter);
    if (cone?.generators.rays.every((ray) => ray[0] === 0n)) return "empty";
    return polyhedronOf(pack.variables, cone);
  }

  private extend(pack: Polyhedron, generators: System): Polyhedron | undefined {
    const extended = cut(dual(pack.cone), generators, this.meter);
    return polyhedronOf(pack.variables, extended && dual(extended));
  }
}

function polyhedronOf(
  variables: readonly Variable[],
  cone: Cone | undefined,
): Polyhedron | undefined {
  if (!cone) return undefined;
  const constraints = canonical(cone.constraints);
  if (constraints.lines.some(isOversized) || constraints.rays.some(isOversized)) return undefined;
  return new Polyhedron(variables, { constraints, generators: cone.generators });
}

/** Over the rationals, unlike a test by `range`. */
function holdsOn(pack: Polyhedron, inequality: Vector): boolean {
  return pack.cone.generators.rays.every((ray) => dot(ray, inequality) >= 0n);
}

function mapSystem({ lines, rays }: System, change: (vector: Vector) => Vector): System {
  return { lines: lines.map(change), rays: rays.map(change) };
}

function addVertices(a: Vector, b: Vector): Vector {
  const sum = combine(b[0], a, a[0], b);
  sum[0] = a[0] * b[0];
  return primitive(sum);
}

/** A bit for each variable in the row. */
function supportOf(row: Vector): number {
  let support = 0;
  for (let i = 1; i < row.length; i++) if (row[i] !== 0n) support |= 1 << (i - 1);
  return support;
}

function isTrivial(row: Vector): boolean {
  for (let i = 1; i < row.length; i++) if (row[i] !== 0n) return false;
  return true;
}

function isLoose(row: Vector): boolean {
  let divisor = 0n;
  for (let i = 1; i < row.length && divisor !== 1n; i++) {
    if (row[i] !== 0n) divisor = gcd(row[i], divisor);
  }
  return divisor > 1n;
}

function isOversized(row: Vector): boolean {
  return row.some((entry, i) => (i === 0 ? isHuge(entry) : abs(entry) > MAX_COEFFICIENT));
}
