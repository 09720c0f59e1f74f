/** What the whole file says about a name: the facts that one statement can't tell by itself. */
import type { Item } from "./items";
import { actionsOf, termsOf, visitTerms, withoutGroups, type Term } from "./phrases";
import { tokensIn } from "./scanner";
import { visitItems, type Routine } from "./skeleton";
import { declaredIn, nameOfRoutine, type Parts } from "./wrappers";

export interface Signature {
  /** Missing when the header can't be read. */
  readonly parameters?: { readonly name: string; isArray: boolean; readonly isResult: boolean }[];
}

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
    const calling: Item[] = [];
    for (const item of items) {
      if (item.takenWords) for (const word of item.takenWords) this.takenWords.add(word);
      if (item.hasCall) calling.push(item);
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
    if (routines.length > 0) this.findArrayParameters(routines, calling, items);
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

  /**
   * A parameter is an array if its procedure indexes it or hands it on as one. One that is only
   * handed on, or not used at all, is what its callers pass.
   */
  private findArrayParameters(
    routines: readonly Routine[],
    calling: readonly Item[],
    items: readonly Item[],
  ): void {
    type Parameter = NonNullable<Signature["parameters"]>[number];
    const owners = new Map<Item, readonly Parameter[]>();
    const integers = new Set<Parameter>();
    for (const routine of routines) {
      const own = this.procedures.get(nameOfRoutine(routine))?.parameters ?? [];
      const hidden = new Set<string>();
      if (own.length === 0) continue;
      visitItems(routine.body, (item) => {
        const uses = usesOf(item);
        if (item.hasCall) owners.set(item, own);
        for (const name of uses.declared) hidden.add(name);
        for (const parameter of own) {
          if (hidden.has(parameter.name)) continue;
          if (uses.arrays.has(parameter.name)) parameter.isArray = true;
          if (uses.integers.has(parameter.name)) integers.add(parameter);
        }
      });
    }
    const declared = new Set(
      declaredIn(items.filter((item) => item.kind === "simple") as never, "array"),
    );
    const links: [Parameter, Parameter][] = [];
    const infer = (parameter: Parameter): boolean =>
      !parameter.isArray && !integers.has(parameter) && (parameter.isArray = true);
    for (const item of calling) {
      for (const { procedure, position, name } of usesOf(item).passed) {
        const formal = this.procedures.get(procedure)?.parameters?.[position];
        const actual = owners.get(item)?.find((parameter) => parameter.name === name);
        if (formal && actual) links.push([actual, formal], [formal, actual]);
        else if (formal && declared.has(name)) infer(formal);
      }
    }
    for (let changed = true; changed;) {
      changed = links.filter(([from, to]) => from.isArray && infer(to)).length > 0;
    }
  }
}

interface Uses {
  readonly arrays: Set<string>;
  readonly integers: Set<string>;
  readonly declared: string[];
  /** Bare names as arguments, which may be either. */
  readonly passed: {
    readonly procedure: string;
    readonly position: number;
    readonly name: string;
  }[];
}

const knownUses = new WeakMap<Item, Uses>();

function usesOf(item: Item): Uses {
  let uses = knownUses.get(item);
  if (!uses) knownUses.set(item, (uses = findUses(item)));
  return uses;
}

function findUses(item: Item): Uses {
  const declared = actionsOf(item.phrase).flatMap((action) =>
    "name" in action ? [item.textOf(action.name)] : [],
  );
  const uses: Uses = { arrays: new Set(), integers: new Set(), declared, passed: [] };
  const bare = new Set<Term>();
  const visit = (term: Term): void => {
    if (term.kind === "cell") uses.arrays.add(item.textOf(term.name));
    else if (term.kind === "name" && !bare.has(term)) uses.integers.add(item.textOf(term));
    if (term.kind !== "call") return;
    const procedure = item.textOf(term.name);
    term.args.map(withoutGroups).forEach((argument, position) => {
      if (argument.kind !== "name") return;
      bare.add(argument);
      if (/^len(?:gth)?$/i.test(procedure)) uses.arrays.add(item.textOf(argument));
      else uses.passed.push({ procedure, position, name: item.textOf(argument) });
    });
  };
  for (const term of termsOf(item.phrase)) visitTerms(term, visit);
  return uses;
}
