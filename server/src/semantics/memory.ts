import type { Call } from "../syntax/tree";
import { arrayOfLength, type Variable } from "../syntax/variables";
import { cellKey, NO_ARRAY, type ArrayValue } from "./arrays";
import type { Instruction } from "./instructions";
import type { Store } from "./run";
import { plain, type Value } from "./values";

/** Numbers the variables of one program, so that a run finds them without hashing. */
export class Slots {
  readonly numbers = new Map<Variable, number>();

  of(variable: Variable): number {
    let slot = this.numbers.get(variable);
    if (slot === undefined) this.numbers.set(variable, (slot = this.numbers.size));
    return slot;
  }
}

/** A call under way. Each variable has one slot, so the frame keeps what the callee's locals hid. */
export interface Frame {
  readonly call: Call;
  readonly slots: readonly number[];
  readonly values: readonly (Value | undefined)[];
  readonly arrays: readonly (ArrayValue | undefined)[];
  readonly resume: (result: Value | undefined) => Instruction | undefined;
}

export class Memory implements Store {
  readonly values: (Value | undefined)[];
  readonly arrayValues: (ArrayValue | undefined)[] = [];
  readonly frames: Frame[] = [];

  constructor(private readonly slots: Slots) {
    this.values = new Array<undefined>(slots.numbers.size).fill(undefined);
  }

  get(variable: Variable): bigint | undefined {
    const array = arrayOfLength(variable);
    if (array !== undefined) return plain(this.array(array).length);
    const value = this.values[this.slots.numbers.get(variable) ?? -1];
    return value === undefined ? undefined : plain(value);
  }

  cell(array: Variable, index: bigint): bigint | undefined {
    const value = this.array(array).get(cellKey(index));
    return value === undefined ? undefined : plain(value);
  }

  variables(): ReadonlyMap<Variable, bigint> {
    return this.byName(this.values, plain);
  }

  arrays(): ReturnType<Store["arrays"]> {
    return this.byName(this.arrayValues, (array) => ({
      length: plain(array.length),
      cells: array.usedCells(),
    }));
  }

  calls(): readonly Call[] {
    return this.frames.map((frame) => frame.call);
  }

  /** Sets the callee's locals aside, so that it starts with none assigned. */
  enter(call: Call, slots: readonly number[], resume: Frame["resume"]): void {
    const values = slots.map((slot) => this.values[slot]);
    const arrays = slots.map((slot) => this.arrayValues[slot]);
    for (const slot of slots) this.values[slot] = this.arrayValues[slot] = undefined;
    this.frames.push({ call, slots, values, arrays, resume });
  }

  leave(result: Value | undefined): Instruction | undefined {
    const { slots, values, arrays, resume } = this.frames.pop()!;
    slots.forEach((slot, position) => {
      this.values[slot] = values[position];
      this.arrayValues[slot] = arrays[position];
    });
    return resume(result);
  }

  private array(variable: Variable): ArrayValue {
    return this.arrayValues[this.slots.numbers.get(variable) ?? -1] ?? NO_ARRAY;
  }

  private byName<T, U>(held: readonly (T | undefined)[], show: (item: T) => U): Map<Variable, U> {
    const found = new Map<Variable, U>();
    for (const variable of [...this.slots.numbers.keys()].sort()) {
      const item = held[this.slots.of(variable)];
      if (item !== undefined) found.set(variable, show(item));
    }
    return found;
  }
}
