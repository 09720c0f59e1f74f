import { isGlobal, lengthVariable, type Variable } from "../../syntax/variables";
import { and, apply, implies, type Script, type Term } from "./script";
import type { SymbolicState } from "./state";

/** The arrays of a procedure whose caller is not known: two with equal identities are one. */
export class Aliasing {
  private readonly identities = new Map<Variable, Term>();

  constructor(script: Script, arrays: readonly Variable[]) {
    arrays.forEach((array, position) => {
      this.identities.set(
        array,
        isGlobal(array) ? `${position}` : script.declare("identity", "Int"),
      );
    });
  }

  /** For arbitrary arrays: no length is negative, and one array has one content. */
  assumeConsistent(state: SymbolicState): void {
    const arrays = [...this.identities.keys()];
    const length = (array: Variable): Term => state.get(lengthVariable(array));
    const facts = arrays.flatMap((array, position) => [
      apply(">=", length(array), "0"),
      ...arrays.slice(0, position).map((other) => {
        const cells = apply("=", state.get(array), state.get(other));
        return implies(
          this.same(array, other),
          and(cells, apply("=", length(array), length(other))),
        );
      }),
    ]);
    state.assume(and(...facts));
  }

  /** Passes the new contents of `written` on to the other names of the same arrays. */
  propagate(written: readonly Variable[], state: SymbolicState): void {
    for (const array of written.map((variable) => state.resolve(variable))) {
      if (!this.identities.has(array)) continue;
      for (const other of this.identities.keys()) {
        if (other === array) continue;
        state.set(other, apply("ite", this.same(array, other), state.get(array), state.get(other)));
      }
    }
  }

  private same(a: Variable, b: Variable): Term {
    return apply("=", this.identities.get(a)!, this.identities.get(b)!);
  }
}
