/** What the commands that print a table share. */
import { Option } from "commander";
import type { Graph, Node } from "../dataflow/graph";
import { partAround } from "../ide/fixpoint/part";
import { TABLE_FORMATS, type Report } from "../ide/tables";
import { LineIndex } from "../syntax/lines";
import { Refusal } from "./failure";
import { formatFlag, wholeNumber } from "./flags";

export type TableFormat = keyof typeof TABLE_FORMATS | "json";

export function tableFormatFlag(): Option {
  return formatFlag([...Object.keys(TABLE_FORMATS), "json"]);
}

export function lineFlag(): Option {
  const help = "show only the loop, the procedure or the few statements at this line";
  return new Option("--line <number>", help).argParser(wholeNumber(1));
}

/** The nodes that `--line` picks. */
export function nodesAt(graph: Graph, line: number | undefined): readonly Node[] {
  if (line === undefined) return graph.nodes;
  const { text } = graph.program;
  const lines = new LineIndex(text);
  if (line > lines.lineCount) throw new Refusal(`The file has no line ${line}.`);
  const { start, end } = lines.lineSpan(line - 1);
  return partAround(graph, start + Math.max(0, text.slice(start, end).search(/\S/))).nodes;
}

export function writeReport({ table, json }: Report, format: TableFormat): void {
  process.stdout.write(
    format === "json" ? `${JSON.stringify(json, undefined, 2)}\n` : TABLE_FORMATS[format](table),
  );
}
