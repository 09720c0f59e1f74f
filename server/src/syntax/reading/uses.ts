/** How an item uses its names, as far as its own text tells. */
import type { Item } from "./items";
import { actionsOf, termsOf, visitTerms, withoutGroups, type Term } from "./phrases";

interface Uses {
  readonly arrays: Set<string>;
  readonly integers: Set<string>;
  readonly newArrays: string[];
  readonly called: string[];
  /** Bare names as arguments, which may be either. */
  readonly passed: {
    readonly procedure: string;
    readonly position: number;
    readonly name: string;
  }[];
}

const knownUses = new WeakMap<Item, Uses>();

export function usesOf(item: Item): Uses {
  let uses = knownUses.get(item);
  if (!uses) knownUses.set(item, (uses = findUses(item)));
  return uses;
}

function findUses(item: Item): Uses {
  const newArrays = actionsOf(item.phrase).flatMap((action) =>
    action.kind === "array" ? [item.nameAt(action.name)] : [],
  );
  const uses: Uses = { arrays: new Set(), integers: new Set(), newArrays, called: [], passed: [] };
  const bare = new Set<Term>();
  const visit = (term: Term): void => {
    if (term.kind === "cell") uses.arrays.add(item.nameAt(term.name));
    else if (term.kind === "name" && !bare.has(term)) uses.integers.add(item.nameAt(term));
    if (term.kind !== "call") return;
    const procedure = item.nameAt(term.name);
    uses.called.push(procedure);
    term.args.map(withoutGroups).forEach((argument, position) => {
      if (argument.kind !== "name") return;
      bare.add(argument);
      if (/^len(?:gth)?$/i.test(procedure)) uses.arrays.add(item.nameAt(argument));
      else uses.passed.push({ procedure, position, name: item.nameAt(argument) });
    });
  };
  for (const term of termsOf(item.phrase)) visitTerms(term, visit);
  return uses;
}
