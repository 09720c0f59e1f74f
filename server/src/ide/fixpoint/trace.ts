/** What the `trace` command reports, in an abstract domain or in the concrete one. */
import type { Analysis } from "../../analysis/analysis";
import type { Options } from "../../analysis/options";
import {
  collectStores,
  SAMPLED,
  type Collection,
  type ConcreteStore,
} from "../../dataflow/collecting";
import type { Flow } from "../../dataflow/flow";
import type { Node } from "../../dataflow/graph";
import type { Task } from "../../semantics/task";
import { printFacts } from "../../syntax/print";
import { readableFacts } from "../readable";
import type { Report } from "../tables";
import { lineOf, pointsOf } from "./points";
import { changesTable, pointColumns, roundsTable } from "./rounds";
import { stateRounds } from "./states";
import type { Point } from "./view";

const MAX_ROUNDS = 1000;
const STORES_ROW_WIDTH = 72;

export function* abstractTrace(
  analysis: Analysis,
  flow: Flow,
  nodes: readonly Node[],
  layout: "rounds" | "changes",
): Task<Report> {
  const all = yield* stateRounds(analysis, flow, nodes, MAX_ROUNDS);
  const points = pointsOf(flow.program, nodes.filter(isTraced));
  const rounds = all.rounds.map((round) => ({
    ...round,
    cells: round.cells.filter((_, at) => isTraced(nodes[at])),
  }));
  const stepsOf = (change: string): object[] =>
    rounds.flatMap(({ cells }, round) =>
      cells.flatMap((cell, point) => (cell.change === change ? { round, point } : [])),
    );
  return {
    table: (layout === "rounds" ? roundsTable : changesTable)(points, { ...all, rounds }),
    json: {
      points: points.map((point) => ({ line: lineOf(point) })),
      rounds: rounds.map(({ cells }) => cells.map((cell) => cell.condition)),
      widenings: stepsOf("widened"),
      narrowings: stepsOf("narrowed"),
      complete: all.isComplete,
    },
  };
}

/** Keeps at most `bound` stores at each point. */
export function* concreteTrace(
  flow: Flow,
  nodes: readonly Node[],
  initial: Options["initial"],
  bound: number,
): Task<Report> {
  const collection = yield* collectStores(flow, initial, bound);
  const traced = nodes.filter(isTraced);
  const points = pointsOf(flow.program, traced);
  const rounds = collection.rounds.map(({ values }) => traced.map((node) => values[node.index]));
  const rows = points.flatMap((point, at) =>
    storeRows(
      point,
      rounds.map((round) => round[at]),
    ),
  );
  return {
    table: {
      title: "Reachable stores before each statement, by the round that finds them",
      rows: [["Line", "Point", "Round", "Stores"], ...rows],
      notes: limitsOf(collection, bound),
    },
    json: {
      points: points.map((point) => ({ line: lineOf(point) })),
      rounds: rounds.map((round) => round.map(printStores)),
      bound,
      complete: collection.isComplete && !collection.isSampled,
    },
  };
}

/** The points are those before each statement, and the program's end but not a procedure's. */
function isTraced(node: Node): boolean {
  return node.statement !== undefined || node.procedure === undefined;
}

function printStores(stores: readonly ConcreteStore[]): string {
  return stores.map(printFacts).join(" || ") || "false";
}

/** Each round's stores start with those of the round before. */
function storeRows(point: Point, byRound: readonly (readonly ConcreteStore[])[]): string[][] {
  const rows = byRound.flatMap((stores, round) => {
    const added = stores.slice(round > 0 ? byRound[round - 1].length : 0);
    const lines = wrapped(added.map((store) => `(${store.length ? readableFacts(store) : "any"})`));
    return lines.map((line, at) => [at === 0 ? String(round) : "", line]);
  });
  const listed = rows.length > 0 ? rows : [["", "∅"]];
  return listed.map((row, at) => [...(at === 0 ? pointColumns(point) : ["", ""]), ...row]);
}

function wrapped(items: readonly string[]): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const fits = lines.length > 0 && lines.at(-1)!.length + item.length < STORES_ROW_WIDTH;
    lines.push(fits ? `${lines.pop()} ${item}` : item);
  }
  return lines;
}

function limitsOf({ isComplete, isSampled }: Collection, bound: number): string[] {
  const limit = `The bound is ${bound} ${bound === 1 ? "store" : "stores"} at each point`;
  const sampling = `Inputs, unwritten cells and rand() were tried only from ${SAMPLED.low} to ${SAMPLED.high}.`;
  return [
    isComplete
      ? `${limit}, and no run was cut short.`
      : `${limit}. Some runs were cut short, so stores may be missing.`,
    ...(isSampled
      ? [
          sampling,
          "A variable that a store leaves out has not been read yet, and may hold anything.",
        ]
      : []),
  ];
}
