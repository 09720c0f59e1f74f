import { visitItems, type Routine } from "../nesting/skeleton";
import { declaredIn, nameOfRoutine } from "../nesting/wrappers";
import type { Item } from "../reading/items";
import type { Simple } from "../reading/phrases";
import { usesOf } from "../reading/uses";

export interface Signature {
  /** Missing when the header can't be read. */
  readonly parameters?: readonly Slot[];
}

interface Slot {
  readonly name: string;
  isArray: boolean;
  readonly isResult: boolean;
}

/**
 * Marks the parameters that are arrays: those that their procedure indexes or hands on as one.
 * One that is only handed on, or not used at all, is what its callers pass.
 */
export function findArrayParameters(
  signatures: ReadonlyMap<string, Signature>,
  routines: readonly Routine[],
  items: readonly Item[],
): void {
  const parametersAround = new Map<Item, readonly Slot[]>();
  const integers = new Set<Slot>();
  for (const routine of routines) {
    let visible = signatures.get(nameOfRoutine(routine))?.parameters ?? [];
    visitItems(routine.body, (item) => {
      if (visible.length === 0) return;
      const uses = usesOf(item);
      if (item.hasCall) parametersAround.set(item, visible);
      for (const slot of visible) {
        if (uses.arrays.has(slot.name)) slot.isArray = true;
        if (uses.integers.has(slot.name)) integers.add(slot);
      }
      if (uses.newArrays.length > 0)
        visible = visible.filter(({ name }) => !uses.newArrays.includes(name));
    });
  }

  const simples = items.filter((item): item is Item<Simple> => item.kind === "simple");
  const arrays = new Set(declaredIn(simples, "array"));
  const linked = new Map<Slot, Slot[]>();
  const link = (from: Slot, to: Slot): void => {
    if (!linked.get(from)?.push(to)) linked.set(from, [to]);
  };
  const pending: Slot[] = [];
  for (const item of items) {
    if (!item.hasCall) continue;
    for (const { procedure, position, name } of usesOf(item).passed) {
      const formal = signatures.get(procedure)?.parameters?.[position];
      const actual = parametersAround.get(item)?.find((slot) => slot.name === name);
      if (formal && actual) {
        link(actual, formal);
        link(formal, actual);
        pending.push(...[actual, formal].filter(({ isArray }) => isArray));
      } else if (formal && arrays.has(name)) pending.push(formal);
    }
  }
  for (let slot = pending.pop(); slot; slot = pending.pop()) {
    if (integers.has(slot) && !slot.isArray) continue;
    slot.isArray = true;
    for (const other of linked.get(slot) ?? []) pending.push(other);
    linked.delete(slot);
  }
}
