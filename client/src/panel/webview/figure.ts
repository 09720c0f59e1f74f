import type { FixpointView, ShownCell } from "../../../../server/src/ide/fixpoint/view";

/** A part of the page. It is built once for a view, and then told what to show. */
export interface Figure {
  readonly element: Element;
  show(round: number, point: number): void;
}

/** Called on a click, with the round if the click says one. */
export type Pick = (point: number, round?: number) => void;

export const MARKS = { changed: "", widened: "∇", narrowed: "Δ" } as const;

/** Whether the part is in that cell, and was not a round earlier. */
export function isNew(view: FixpointView, round: number, point: number, part: string): boolean {
  return round > 0 && !cellAt(view, round - 1, point).parts.includes(part);
}

export function cellAt(view: FixpointView, round: number, point: number): ShownCell {
  return view.rounds[round].cells[point];
}
