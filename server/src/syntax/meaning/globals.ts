/** What the whole file says about a name: the facts that one statement can't tell by itself. */
import { declaredIn, nameOfRoutine, type Parts } from "../nesting/wrappers";
import type { Item } from "../reading/items";
import { tokensIn } from "../reading/scanner";
import { findArrayParameters, type Signature } from "./parameters";

export class Globals {
  readonly arrays: ReadonlySet<string>;
  readonly procedures = new Map<string, Signature>();
  /** Words such as `input` that the file uses as variables. */
  readonly takenWords = new Set<string>();
  /** Names in unreadable text, which may be what declares them. */
  readonly doubtful = new Set<string>();
  /** Equal for files that agree on all of the above. */
  readonly summary: string;

  constructor(items: readonly Item[], { main, routines }: Parts) {
    this.arrays = new Set(declaredIn(main, "array"));

    for (const item of items) {
      if (item.takenWords) for (const word of item.takenWords) this.takenWords.add(word);

      if (item.isStandIn && item === item.piece.reading?.items[0]) {
        for (const { kind, text } of tokensIn(item.piece))
          if (kind === "word") this.doubtful.add(text);
      }
    }
    for (const routine of routines) {
      const { head } = routine;
      const parameters = head.phrase.parameters?.map((formal) => ({
        ...formal,
        name: head.textOf(formal),
      }));
      const name = nameOfRoutine(routine);
      if (!this.procedures.has(name)) this.procedures.set(name, { parameters });
    }
    if (routines.length > 0) findArrayParameters(this.procedures, routines, items);
    const names = [...this.arrays, ...this.procedures.keys(), ...this.takenWords];
    this.summary = names.map((name) => this.describe(name)).join(" ");
  }

  /** All that reading a statement may learn about the name, but for doubt. */
  describe(name: string): string {
    const signature = this.procedures.get(name);
    const parameters = signature?.parameters?.map(
      ({ name, isArray, isResult }) => name + (isArray ? "[]" : isResult ? "!" : ""),
    );
    const call = signature ? `(${parameters?.join() ?? "?"})` : "";
    return (
      name + (this.arrays.has(name) ? "[]" : "") + (this.takenWords.has(name) ? "=" : "") + call
    );
  }
}
