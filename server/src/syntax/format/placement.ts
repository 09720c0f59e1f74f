/** Which items begin a line, and how deeply each is indented. */
import { onOneLine } from "../layout";
import type { Node, Sequence } from "../nesting/skeleton";
import type { Item } from "../reading/items";
import { endsBody } from "../reading/phrases";

export interface Placement {
  readonly item: Item;
  readonly depth: number;
  readonly startsLine: boolean;
}

export function placeItems(text: string, items: readonly Item[], root: Sequence): Placement[] {
  const placements: Placement[] = [];
  const next = (): Item | undefined => items[placements.length];
  const wasOnNewLine = (): boolean =>
    !onOneLine(text, placements[placements.length - 1].item.end, next()!.start);

  /** Places the items before `end` that belong to no inner node. */
  function ownItems(end: number, depth: number): void {
    for (let item = next(); item && item.start < end; item = next()) {
      placements.push({ item, depth, startsLine: breaksBefore(item.kind) });
    }
  }

  function breaksBefore(kind: Item["kind"]): boolean {
    const before = placements.at(-1)?.item.kind;
    if (before === undefined || kind === "program") return true;
    if (kind === "begin") return before === ";" || wasOnNewLine();
    if (kind === "}" && before === "{") return false;
    if (kind === "else" || kind === "loop") return before !== "}" && before !== ")";
    return endsBody(kind);
  }

  function statement(node: Node, depth: number, startsLine: boolean): void {
    ownItems(node.start, depth);
    placements.push({ item: next()!, depth, startsLine });
    if (node.kind === "sequence") statements(node, depth + 1, depth);
    else if (node.kind === "branch") {
      const isInline = body(node.thenBody, depth);
      if (node.elseBody) elseBranch(node.elseBody, depth, isInline);
    } else if (node.kind !== "simple") body(node.body, depth);
    ownItems(node.end, depth);
  }

  function statements({ nodes }: Sequence, depth: number, outerDepth: number): void {
    for (const node of nodes) {
      ownItems(node.start, outerDepth);
      statement(node, depth, true);
    }
  }

  /** A body of one statement may share its head's line; tells whether it does. */
  function body(sequence: Sequence, depth: number): boolean {
    const [only] = sequence.nodes;
    ownItems(sequence.start, depth);
    const isInline =
      !sequence.opener && !sequence.isClosed && only !== undefined && !wasOnNewLine();
    if (isInline) statement(only, depth, false);
    else statements(sequence, depth + 1, depth);
    ownItems(sequence.end, depth);
    return isInline && placements[placements.length - 1].item.kind !== "}";
  }

  function elseBranch(sequence: Sequence, depth: number, followsInline: boolean): void {
    while (next()?.kind === ";") ownItems(next()!.end, depth);
    if (next()?.kind === "elif") return statement(sequence.nodes[0], depth, breaksBefore("else"));
    if (followsInline) placements.push({ item: next()!, depth, startsLine: wasOnNewLine() });
    body(sequence, depth);
  }

  statements(root, 0, 0);
  ownItems(Infinity, 0);
  return placements;
}
