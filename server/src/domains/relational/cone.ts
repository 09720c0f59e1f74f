/**
 * The double description method (Motzkin, Chernikova). A cone is held twice, by constraints and by
 * generators. The two have one shape, so adding a generator is adding a constraint to the dual.
 */
import { abs } from "../../semantics/integers";
import type { Meter } from "./linear-domain";
import { combine, dot, opposite, primitive, type Vector } from "./vector";

/** Generators; or constraints, where lines are equalities and rays are inequalities. */
export interface System {
  readonly lines: readonly Vector[];
  readonly rays: readonly Vector[];
}

/** Neither system has a redundant member. */
export interface Cone {
  readonly constraints: System;
  readonly generators: System;
}

/** The method is exponential, so it gives up on a system that outgrows this. */
export const MAX_RAYS = 128;

export function dual({ constraints, generators }: Cone): Cone {
  return { constraints: generators, generators: constraints };
}

/** Adds constraints. Undefined when the generators become too many. */
export function cut(cone: Cone, added: System, meter: Meter): Cone | undefined {
  const known = cone.constraints.rays;
  const inequalities = [...known, ...added.rays];
  const frame: Frame = {
    lines: [...cone.generators.lines],
    rays: cone.generators.rays.map((vector) => ({
      vector,
      slack: slackOf(vector, known, inequalities.length),
    })),
    equalities: cone.constraints.lines.length,
  };
  const additions = [...added.lines, ...added.rays];
  meter.steps += 20 + frame.rays.length * known.length;
  for (let i = 0; i < additions.length; i++) {
    const bit = i < added.lines.length ? undefined : known.length + i - added.lines.length;
    meter.steps += 2 * (frame.rays.length + frame.lines.length);
    if (!cutLine(frame, additions[i], bit, inequalities.length)) {
      cutRays(frame, additions[i], bit, meter);
    }
    if (frame.rays.length > MAX_RAYS) return undefined;
  }
  const all = { lines: [...cone.constraints.lines, ...added.lines], rays: inequalities };
  const slacks = inequalities.map((_, bit) => transposed(frame.rays, bit));
  return {
    constraints: withoutRedundant(all, slacks),
    generators: { lines: frame.lines, rays: frame.rays.map((ray) => ray.vector) },
  };
}

/** Drops the redundant members of `system`, given the other description of its cone. */
export function minimize(system: System, other: System): System {
  const slacks = system.rays.map((ray) => slackOf(ray, other.rays, other.rays.length));
  return withoutRedundant(system, slacks);
}

/** The one way to write a minimal system, but for its order: each line eliminates a column. */
export function canonical(system: System): System {
  if (system.lines.length === 0) return system;
  let lines: Vector[] = [];
  let { rays } = system;
  const pending = [...system.lines];
  for (let column = pending[0].length - 1; column >= 0 && pending.length > 0; column--) {
    const index = pending.findIndex((line) => line[column] !== 0n);
    if (index < 0) continue;
    const [found] = pending.splice(index, 1);
    const pivot = found[column] < 0n ? opposite(found) : found;
    const eliminate = (row: Vector): Vector =>
      row[column] === 0n ? row : primitive(combine(pivot[column], row, -row[column], pivot));
    pending.forEach((line, i) => (pending[i] = eliminate(line)));
    lines = [...lines.map(eliminate), pivot];
    rays = rays.map(eliminate);
  }
  return { lines, rays };
}

/** A set of small numbers, 32 to a word. */
type Bits = number[];

interface Ray {
  vector: Vector;
  /** The inequalities that the ray satisfies strictly. */
  readonly slack: Bits;
}

interface Frame {
  lines: Vector[];
  rays: Ray[];
  /** At least the number of independent equalities met so far. */
  equalities: number;
}

/** If a line crosses the constraint, it carries all other generators onto it, and is halved. */
function cutLine(frame: Frame, constraint: Vector, bit: number | undefined, size: number): boolean {
  const index = frame.lines.findIndex((line) => dot(line, constraint) !== 0n);
  if (index < 0) return false;
  const [line] = frame.lines.splice(index, 1);
  const slope = dot(line, constraint);
  const inward = slope > 0n ? line : opposite(line);
  const carry = (vector: Vector): Vector => {
    const height = dot(vector, constraint);
    return height === 0n ? vector : primitive(combine(abs(slope), vector, -height, inward));
  };
  frame.lines = frame.lines.map(carry);
  for (const ray of frame.rays) ray.vector = carry(ray.vector);
  if (bit === undefined) frame.equalities++;
  else frame.rays.push({ vector: inward, slack: insert(noBits(size), bit) });
  return true;
}

/** Replaces the rays outside the constraint by the crossings of the edges that lead to them. */
function cutRays(frame: Frame, constraint: Vector, bit: number | undefined, meter: Meter): void {
  const { rays } = frame;
  const heights: bigint[] = [];
  const [inside, outside]: number[][] = [[], []];
  const kept: Ray[] = [];
  for (let i = 0; i < rays.length; i++) {
    const height = dot(rays[i].vector, constraint);
    heights.push(height);
    if (height !== 0n) (height > 0n ? inside : outside).push(i);
    if (bit === undefined ? height === 0n : height >= 0n) kept.push(rays[i]);
  }
  // Two neighbours lie together on enough constraints to leave a face of two dimensions.
  const needed = constraint.length - frame.lines.length - frame.equalities - 2;
  const mostSlack = bit === undefined ? Infinity : bit - needed;
  for (const i of inside) {
    if (kept.length > MAX_RAYS) break;
    meter.steps += outside.length;
    for (const j of outside) {
      const slack = union(rays[i].slack, rays[j].slack);
      if (count(slack) > mostSlack || hasThirdWithin(rays, i, j, slack)) continue;
      const crossing = combine(heights[i], rays[j].vector, -heights[j], rays[i].vector);
      kept.push({ vector: primitive(crossing), slack });
      meter.steps += 8;
    }
  }
  if (bit === undefined) frame.equalities++;
  else for (const i of inside) insert(rays[i].slack, bit);
  frame.rays = kept;
}

function hasThirdWithin(rays: readonly Ray[], i: number, j: number, slack: Bits): boolean {
  for (let k = 0; k < rays.length; k++) {
    if (k !== i && k !== j && isSubset(rays[k].slack, slack)) return true;
  }
  return false;
}

/** A ray without slack is half of a line; one with more slack than another is redundant. */
function withoutRedundant(system: System, slacks: readonly Bits[]): System {
  const [lines, rays]: Vector[][] = [[], []];
  for (const line of system.lines) lines.push(primitive(line));
  for (let i = 0; i < slacks.length; i++) {
    if (isEmpty(slacks[i])) lines.push(primitive(system.rays[i]));
    else if (!isRedundant(slacks, i)) rays.push(primitive(system.rays[i]));
  }
  return canonical({ lines, rays });
}

function isRedundant(slacks: readonly Bits[], i: number): boolean {
  for (let j = 0; j < slacks.length; j++) {
    if (j === i || !isSubset(slacks[j], slacks[i]) || isEmpty(slacks[j])) continue;
    if (j < i || !isSubset(slacks[i], slacks[j])) return true;
  }
  return false;
}

function slackOf(vector: Vector, others: readonly Vector[], size: number): Bits {
  const slack = noBits(size);
  for (let i = 0; i < others.length; i++) if (dot(vector, others[i]) !== 0n) insert(slack, i);
  return slack;
}

function transposed(rays: readonly Ray[], bit: number): Bits {
  const column = noBits(rays.length);
  for (let i = 0; i < rays.length; i++) {
    if (rays[i].slack[bit >> 5] & (1 << bit)) insert(column, i);
  }
  return column;
}

function noBits(size: number): Bits {
  const bits = [0];
  for (let covered = 32; covered < size; covered += 32) bits.push(0);
  return bits;
}

function insert(bits: Bits, bit: number): Bits {
  bits[bit >> 5] |= 1 << bit;
  return bits;
}

function union(a: Bits, b: Bits): Bits {
  const bits = [a[0] | b[0]];
  for (let w = 1; w < a.length; w++) bits.push(a[w] | b[w]);
  return bits;
}

function isEmpty(bits: Bits): boolean {
  return bits.every((word) => word === 0);
}

function isSubset(a: Bits, b: Bits): boolean {
  for (let w = 0; w < a.length; w++) if ((a[w] & ~b[w]) !== 0) return false;
  return true;
}

function count(bits: Bits): number {
  let total = 0;
  for (let word of bits) for (; word !== 0; word &= word - 1) total++;
  return total;
}
