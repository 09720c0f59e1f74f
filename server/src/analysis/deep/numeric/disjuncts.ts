/** A state is a short list of shapes, so that what a join would blur stays apart. */
import type { Shape, ShapeDomain } from "../../../domains/relational/shapes";

export interface Disjunct {
  /** Never bottom. */
  readonly shape: Shape;
  /** A letter for each branch taken since the head of the loop, or the start. */
  readonly trail: string;
}

export type Disjuncts = readonly Disjunct[];

export function along(trail: string, shapes: readonly Shape[]): Disjunct[] {
  return shapes.map((shape) => ({ shape, trail }));
}

export function mapShapes(state: Disjuncts, change: (shape: Shape) => Shape): Disjunct[] {
  return state.map(({ shape, trail }) => ({ shape: change(shape), trail }));
}

/** At most `width` disjuncts that cover `state`. Those with the same recent past merge first. */
export function limited(domain: ShapeDomain, state: Disjuncts, width: number): Disjuncts {
  if (state.length <= 1) return state;
  if (width === 1) return [state.reduce((a, b) => merged(domain, a, b))];
  const kept = withoutCovered(domain, state, ({ shape }) => shape);
  while (kept.length > width) {
    let best = { first: 0, second: 1, shared: -1 };
    for (let second = 1; second < kept.length; second++) {
      for (let first = 0; first < second; first++) {
        const shared = sharedEnding(kept[first].trail, kept[second].trail);
        if (shared >= best.shared) best = { first, second, shared };
      }
    }
    kept[best.first] = merged(domain, kept[best.first], kept[best.second]);
    kept.splice(best.second, 1);
  }
  return kept;
}

/** Drops each item whose shape lies inside another's. */
export function withoutCovered<T>(
  domain: ShapeDomain,
  items: readonly T[],
  shapeOf: (item: T) => Shape,
): T[] {
  let kept: T[] = [];
  for (const item of items) {
    if (kept.some((other) => domain.leq(shapeOf(item), shapeOf(other)))) continue;
    kept = [...kept.filter((other) => !domain.leq(shapeOf(other), shapeOf(item))), item];
  }
  return kept;
}

/** Joins `shape` into the entry for `key`. */
export function include(
  domain: ShapeDomain,
  shapes: Map<string, Shape>,
  key: string,
  shape: Shape,
): void {
  shapes.set(key, domain.join(shapes.get(key) ?? domain.bottom, shape));
}

function merged(domain: ShapeDomain, a: Disjunct, b: Disjunct): Disjunct {
  const trail = a.trail.slice(a.trail.length - sharedEnding(a.trail, b.trail));
  return { shape: domain.join(a.shape, b.shape), trail };
}

function sharedEnding(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a.at(-1 - length) === b.at(-1 - length)) length++;
  return length;
}
