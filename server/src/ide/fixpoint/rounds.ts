/** An iteration's values in words, and the table of them. */
import type { Node } from "../../dataflow/graph";
import type { Iteration } from "../../dataflow/iteration";
import type { Task } from "../../semantics/task";
import type { Condition } from "../../syntax/tree";
import { readableParts } from "../readable";
import type { Table } from "../tables";
import { lineOf } from "./points";
import type { Point, ShownCell, ShownRound } from "./view";

/** Calls `show` only where a value has changed. */
export function* showRounds<T, Shown extends object>(
  nodes: readonly Node[],
  iteration: Iteration<T>,
  show: (value: T, node: Node) => Shown,
): Task<{ cells: (Shown & Pick<ShownCell, "change">)[]; isNarrowing: boolean }[]> {
  const latest: Shown[] = [];
  const rounds = [];
  for (const { values, changes, isNarrowing } of iteration.rounds) {
    const cells = [];
    for (const [at, node] of nodes.entries()) {
      if (rounds.length === 0 || changes.has(node)) {
        latest[at] = show(values[at], node);
        yield;
      }
      cells.push({ ...latest[at], change: changes.get(node) });
    }
    rounds.push({ cells, isNarrowing });
  }
  return rounds;
}

export function partsOfState(facts: readonly Condition[]): string[] {
  if (facts.some((fact) => fact.kind === "truth" && !fact.value)) return ["⊥"];
  const parts = readableParts(facts);
  return parts.length > 0 ? parts : ["⊤"];
}

export function roundsTable(
  title: string,
  points: readonly Point[],
  rounds: readonly ShownRound[],
  notes: readonly string[],
): Table {
  const heading = ["Line", "Point", ...rounds.map((_, round) => `Round ${round}`)];
  const rows = points.map((point, at) => [
    point.kind === "end" ? "" : String(lineOf(point)),
    point.code,
    ...rounds.map(({ cells }) => cellText(cells[at])),
  ]);
  return { title, rows: [heading, ...rows], notes: [...legendOf(rounds), ...notes] };
}

/** The same with a row for each change, which stays narrow however many rounds there are. */
export function changesTable(
  title: string,
  points: readonly Point[],
  rounds: readonly ShownRound[],
  notes: readonly string[],
): Table {
  const rows = rounds.slice(1).flatMap(({ cells }, round) => {
    const changes = points.flatMap((point, at) => {
      const line = point.kind === "end" ? "" : String(lineOf(point));
      return cells[at].change ? [[line, point.code, cellText(cells[at])]] : [];
    });
    const listed = changes.length > 0 ? changes : [["", "", "no change"]];
    return listed.map((row, at) => [at === 0 ? String(round + 1) : "", ...row]);
  });
  const heading = ["Round", "Line", "Point", "Becomes"];
  return { title, rows: [heading, ...rows], notes: [...legendOf(rounds), ...notes] };
}

const MARKS = { changed: "", widened: " ∇", narrowed: " Δ" } as const;

function cellText({ parts, change }: ShownCell): string {
  return parts.join(", ") + MARKS[change ?? "changed"];
}

function legendOf(rounds: readonly ShownRound[]): string[] {
  const changes = new Set(rounds.flatMap(({ cells }) => cells.map((cell) => cell.change)));
  return [
    ...(changes.has("widened") ? ["∇ marks a widening step."] : []),
    ...(changes.has("narrowed") ? ["Δ marks a narrowing step."] : []),
  ];
}

export function storesTitle(domain: string): string {
  const name = domain === "auto" ? "interval × congruence × sign" : domain;
  return `States in ${name}, before each statement`;
}

export function storesNotes(domain: string, { isComplete, rounds }: Iteration<unknown>): string[] {
  return [
    ...(isComplete ? [] : [`Stopped after ${rounds.length - 1} rounds, short of the fixpoint.`]),
    ...(domain === "auto"
      ? ["This is the first pass of auto. Its deeper passes may find more."]
      : []),
  ];
}
