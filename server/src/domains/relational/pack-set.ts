import type { Variable } from "../../syntax/variables";
import type { Pack } from "./pack";

/** Below this many changes, copying them is cheaper than anything cleverer. */
const MAX_RECENT = 48;

/**
 * An immutable set of disjoint packs, found by variable. It is a short list of recent changes over
 * a base that versions share, so a change costs little however many variables there are.
 */
export class PackSet<P extends Pack> {
  private constructor(
    private readonly base: ReadonlyMap<Variable, P>,
    /** Undefined hides the base's entry. */
    private readonly recent: ReadonlyMap<Variable, P | undefined>,
  ) {}

  static of<P extends Pack>(packs: readonly P[]): PackSet<P> {
    return new PackSet<P>(new Map(), new Map()).replace([], packs);
  }

  get(variable: Variable): P | undefined {
    const pack = this.recent.get(variable);
    return pack ?? (this.recent.has(variable) ? undefined : this.base.get(variable));
  }

  /** The packs that hold any of `variables`. */
  on(variables: Iterable<Variable>): P[] {
    const packs: P[] = [];
    for (const variable of variables) {
      const pack = this.get(variable);
      if (pack && !packs.includes(pack)) packs.push(pack);
    }
    return packs;
  }

  /** In the order of their variables. */
  all(): P[] {
    return this.select([...this.base.keys(), ...this.recent.keys()], () => true);
  }

  /** The packs that `other` doesn't share, in the order of their variables. */
  missingFrom(other: PackSet<P>): P[] {
    const suspects = this.base === other.base ? other.recent.keys() : this.base.keys();
    return this.select(
      [...suspects, ...this.recent.keys()],
      (pack) => other.get(pack.variables[0]) !== pack,
    );
  }

  replace(removed: readonly P[], added: readonly P[]): PackSet<P> {
    const recent = new Map(this.recent);
    for (const { variables } of removed) {
      for (const variable of variables) {
        if (this.base.has(variable)) recent.set(variable, undefined);
        else recent.delete(variable);
      }
    }
    for (const pack of added) {
      for (const variable of pack.variables) {
        // Overlapping packs would make later operations unsound, silently.
        if (recent.has(variable) ? recent.get(variable) : this.base.has(variable))
          throw new Error(`Two packs hold ${variable}.`);
        recent.set(variable, pack);
      }
    }
    if (recent.size <= MAX_RECENT) return new PackSet(this.base, recent);
    const base = new Map(this.base);
    for (const [variable, pack] of recent) {
      if (pack) base.set(variable, pack);
      else base.delete(variable);
    }
    return new PackSet<P>(base, new Map());
  }

  private select(variables: readonly Variable[], accept: (pack: P) => boolean): P[] {
    const packs = new Set<P>();
    for (const variable of variables) {
      const pack = this.get(variable);
      if (pack && accept(pack)) packs.add(pack);
    }
    return [...packs].sort((a, b) => (a.variables[0] < b.variables[0] ? -1 : 1));
  }
}
