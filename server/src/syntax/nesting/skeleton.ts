/** How the items of a file lie inside each other, before names have a meaning. */
import type { Item } from "../reading/items";
import type { Head, ProcedureHead, Simple } from "../reading/phrases";
import type { Span } from "../tree";

export type Node = Item<Simple> | Sequence | Branch | Loop | Routine;

export interface Sequence extends Span {
  readonly kind: "sequence";
  readonly nodes: readonly Node[];
  /** The `{`, `(` or `begin` around the nodes, if there is one. */
  readonly opener: Item | undefined;
  /** Set for a body that runs to a closing word. */
  readonly isClosed?: true;
}

export interface Branch extends Span {
  readonly kind: "branch";
  readonly head: Item<Head>;
  readonly headerEnd: number;
  readonly thenBody: Sequence;
  readonly elseBody: Sequence | undefined;
}

export interface Loop extends Span {
  readonly kind: "loop";
  /** For `repeat … until b` and `do … while b`, it follows the body. */
  readonly head: Item<Head> | undefined;
  /** The `repeat` or `do` of such a loop. */
  readonly opener: Item | undefined;
  readonly headerEnd: number;
  readonly body: Sequence;
}

export interface Routine extends Span {
  readonly kind: "routine";
  readonly head: Item<ProcedureHead>;
  readonly body: Sequence;
}

/** Visits the statements and heads in a node. */
export function visitItems(node: Node, visit: (item: Item) => void): void {
  if (node.kind === "simple") visit(node);
  else if (node.kind === "sequence") for (const inner of node.nodes) visitItems(inner, visit);
  else {
    if (node.head) visit(node.head);
    visitItems(node.kind === "branch" ? node.thenBody : node.body, visit);
    if (node.kind === "branch" && node.elseBody) visitItems(node.elseBody, visit);
  }
}

export function isDeclaration(node: Node): node is Item<Simple> {
  return node.kind === "simple" && /^(?:declare|array)$/.test(node.phrase.actions[0].kind);
}
