/** An iteration's values in words, and the tables of them. */
import type { Node } from "../../dataflow/graph";
import type { Iteration } from "../../dataflow/iteration";
import type { Task } from "../../semantics/task";
import type { Table } from "../tables";
import { lineOf } from "./points";
import type { FixpointView, Point, ShownCell, ShownRound } from "./view";

export type ShownIteration = Pick<FixpointView, "title" | "isBackward" | "rounds" | "notes">;

/** Calls `show` only where a value has changed. */
export function* showRounds<T>(
  nodes: readonly Node[],
  iteration: Iteration<T>,
  show: (value: T, node: Node) => ShownCell,
): Task<ShownRound[]> {
  const latest: ShownCell[] = [];
  const rounds: ShownRound[] = [];
  for (const { values, changes, isNarrowing } of iteration.rounds) {
    const cells: ShownCell[] = [];
    for (const [at, node] of nodes.entries()) {
      const change = changes.get(node);
      if (rounds.length === 0 || change) {
        latest[at] = show(values[at], node);
        yield;
      }
      cells.push(change ? { ...latest[at], change } : latest[at]);
    }
    rounds.push({ cells, isNarrowing });
  }
  return rounds;
}

/** A row for each point and a column for each round, as in the textbooks. */
export function roundsTable(points: readonly Point[], shown: ShownIteration): Table {
  const { title, rounds } = shown;
  const heading = ["Line", "Point", ...rounds.map((_, round) => `Round ${round}`)];
  const rows = points.map((point, at) => [
    ...pointColumns(point),
    ...rounds.map(({ cells }) => cellText(cells[at])),
  ]);
  return { title, rows: [heading, ...rows], notes: notesOf(shown) };
}

/** A row for each change, which stays narrow however many rounds there are. */
export function changesTable(points: readonly Point[], shown: ShownIteration): Table {
  const rows = shown.rounds.slice(1).flatMap(({ cells }, round) => {
    const changes = points.flatMap((point, at) =>
      cells[at].change ? [[...pointColumns(point), cellText(cells[at])]] : [],
    );
    const listed = changes.length > 0 ? changes : [["", "", "no change"]];
    return listed.map((row, at) => [at === 0 ? String(round + 1) : "", ...row]);
  });
  const heading = ["Round", "Line", "Point", "Becomes"];
  return { title: shown.title, rows: [heading, ...rows], notes: notesOf(shown) };
}

export function pointColumns(point: Point): [line: string, code: string] {
  return [point.kind === "end" ? "" : String(lineOf(point)), point.code];
}

const MARKS = { changed: "", widened: " ∇", narrowed: " Δ" } as const;

function cellText({ parts, change }: ShownCell): string {
  return parts.join(", ") + MARKS[change ?? "changed"];
}

function notesOf({ rounds, notes }: ShownIteration): string[] {
  const changes = new Set(rounds.flatMap(({ cells }) => cells.map((cell) => cell.change)));
  return [
    ...(changes.has("widened") ? ["∇ marks a widening step."] : []),
    ...(changes.has("narrowed") ? ["Δ marks a narrowing step."] : []),
    ...notes,
  ];
}
