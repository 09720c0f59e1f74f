/** Parts a file into its procedures and its main program, out of any wrapper. */
import { indentationAt } from "../layout";
import type { Item } from "../reading/items";
import { usesOf } from "../reading/uses";
import { isDeclaration, visitItems, type Node, type Routine, type Sequence } from "./skeleton";

export interface Parts {
  readonly main: readonly Node[];
  readonly routines: readonly Routine[];
}

export function partsOfFile(root: Sequence): Parts {
  const routines: Routine[] = [];
  let main = root.nodes;
  for (;;) {
    const rest: Node[] = [];
    for (const node of main) {
      if (node.kind !== "routine") rest.push(node);
      else if (!isPrototype(node)) routines.push(node);
    }
    main = rest;
    const first = main.findIndex((node) => !isDeclaration(node));
    const only = first === main.length - 1 ? main[first] : undefined;
    const wrapper =
      first < 0 ? takeMain(routines, root) : only?.kind === "sequence" ? only : undefined;
    if (!wrapper) return { main, routines };
    const declarations = first < 0 ? main : main.slice(0, first);
    const outer = new Set(declaredIn(declarations));
    const hidesOuter = declaredIn(wrapper.nodes).some((name) => outer.has(name));
    if (hidesOuter) return { main: [...declarations, wrapper], routines };
    main = [...declarations, ...wrapper.nodes];
  }
}

export function nameOfRoutine({ head }: Routine): string {
  return head.nameAt(head.phrase.name);
}

/** Such a call is meant to follow the procedure, which therefore can't run to the file's end. */
export function isCalledAtMargin(
  text: string,
  items: readonly Item[],
  head: Routine["head"],
): boolean {
  const name = head.nameAt(head.phrase.name);
  const margin = indentationAt(text, head.start);
  return items.some(
    (item) =>
      item.hasCall &&
      usesOf(item).called.includes(name) &&
      indentationAt(text, item.start) <= margin,
  );
}

/** The names that the nodes themselves declare. */
export function declaredIn(nodes: readonly Node[], kind?: "array"): string[] {
  const names: string[] = [];
  for (const node of nodes) {
    if (node.kind !== "simple") continue;
    for (const action of node.phrase.actions) {
      if (action.kind === "array" || (action.kind === "declare" && !kind))
        names.push(node.nameAt(action.name));
    }
  }
  return names;
}

/** Removes `main`, or a lone `proc p(…) is …`, if nothing calls it, and gives its body. */
function takeMain(routines: Routine[], root: Sequence): Sequence | undefined {
  const index = routines.findIndex((routine) => {
    const { hasIs, parameters } = routine.head.phrase;
    const isLone = routines.length === 1 && (hasIs || parameters?.some(({ isResult }) => isResult));
    const isWrapper = isLone === true || nameOfRoutine(routine).toLowerCase() === "main";
    return isWrapper && !hasArrayParameter(routine) && !isCalled(nameOfRoutine(routine), root);
  });
  return index < 0 ? undefined : routines.splice(index, 1)[0].body;
}

/** `int f(int x);` only announces a procedure. */
function isPrototype({ head, end }: Routine): boolean {
  return end === head.end && !head.isStandIn;
}

function isCalled(name: string, root: Sequence): boolean {
  let found = false;
  visitItems(root, (item) => (found ||= item.hasCall && usesOf(item).called.includes(name)));
  return found;
}

/** An array parameter can't become a global, which would have no cells. */
function hasArrayParameter({ head, body }: Routine): boolean {
  const names = (head.phrase.parameters ?? []).map((parameter) => head.nameAt(parameter));
  let found = false;
  visitItems(body, (item) => (found ||= names.some((name) => usesOf(item).arrays.has(name))));
  return found;
}
