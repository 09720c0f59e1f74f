/** What the whole file says about a name, and one statement can't tell by itself. */
import { declaredIn, nameOfRoutine, type Parts } from "../nesting/wrappers";
import type { Item } from "../reading/items";
import { findArrayParameters, type Signature } from "./parameters";

export class Facts {
  /** The global ones. */
  readonly arrays: ReadonlySet<string>;
  readonly procedures = new Map<string, Signature>();
  /** Words such as `input` that the file uses as variables. */
  readonly takenWords = new Set<string>();
  /** For each name in the above, all that they say about it. */
  readonly descriptions = new Map<string, string>();
  private readonly changes = new WeakMap<Facts, readonly string[]>();

  constructor(items: readonly Item[], { main, routines }: Parts) {
    this.arrays = new Set(declaredIn(main, "array"));
    for (const { takenWords } of items) {
      if (takenWords) for (const word of takenWords) this.takenWords.add(word);
    }
    for (const routine of routines) {
      const { head } = routine;
      const parameters = head.phrase.parameters?.map((formal) => {
        const { isArray, isResult } = formal;
        return { name: head.nameAt(formal), isArray, isResult };
      });
      const name = nameOfRoutine(routine);
      if (!this.procedures.has(name)) this.procedures.set(name, { parameters });
    }
    if (routines.length > 0) findArrayParameters(this.procedures, routines, items);
    for (const name of [...this.arrays, ...this.procedures.keys(), ...this.takenWords]) {
      const roles = [this.arrays.has(name), this.takenWords.has(name), this.procedures.get(name)];
      this.descriptions.set(name, name + JSON.stringify(roles));
    }
  }

  equals(other: Facts): boolean {
    return this.changedNames(other).length === 0;
  }

  /** False if the two say the same about every name in the code. */
  mayDifferFrom(other: Facts, code: string): boolean {
    const changed = this.changedNames(other);
    return changed.length > MANY || changed.some((name) => code.includes(name));
  }

  private changedNames(other: Facts): readonly string[] {
    let names = this.changes.get(other);
    if (!names) {
      const [own, others] = [this.descriptions, other.descriptions];
      names = [...own.keys(), ...others.keys()].filter(
        (name) => own.get(name) !== others.get(name),
      );
      this.changes.set(other, names);
    }
    return names;
  }
}

/** With more changed names than this, reading an item again is quicker than searching it. */
const MANY = 100;
