/** A copy of a problem, a phrase or a formula, with all the spans in it moved. */
export function shifted<T>(value: T, distance: number): T {
  return withOffsets(value, (offset) => offset + distance);
}

/** A node that is held twice is copied once. */
export function withOffsets<T>(root: T, move: (offset: number) => number): T {
  const copies = new Map<object, unknown>();
  function copyOf(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(copyOf);
    if (copies.has(value)) return copies.get(value);
    const copy: Record<string, unknown> = {};
    for (const [key, field] of Object.entries(value)) {
      copy[key] = key === "start" || key === "end" ? move(field as number) : copyOf(field);
    }
    copies.set(value, copy);
    return copy;
  }
  return copyOf(root) as T;
}
