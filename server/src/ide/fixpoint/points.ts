/** The nodes of a graph as people know them: by their code and their line. */
import { isBackEdge, type Node } from "../../dataflow/graph";
import { LineIndex } from "../../syntax/lines";
import { printCondition, printExpression } from "../../syntax/print";
import type { If, Program, Span, While } from "../../syntax/tree";
import { sourceName } from "../../syntax/variables";
import { isUntestedHead } from "../../syntax/walk";
import { absolute, excerpt, quote } from "../locate";
import { shortened } from "../prose";
import type { Arrow, Point } from "./view";

const MAX_CODE_LENGTH = 60;

export function pointsOf(program: Program, nodes: readonly Node[]): Point[] {
  const lines = new LineIndex(program.text);
  return nodes.map((node) => {
    const { start, end } = spanOf(program, node);
    return {
      kind: kindOf(node),
      code: shortened(codeOf(program, node), MAX_CODE_LENGTH),
      label: node.label,
      entry: node.isEntry ? entryOf(node) : undefined,
      range: { start: lines.positionAt(start), end: lines.positionAt(end) },
    };
  });
}

/** `nodes` is a run of the graph's nodes. The edges that leave it are left out. */
export function arrowsAmong(nodes: readonly Node[]): Arrow[] {
  const first = nodes[0].index;
  return nodes
    .flatMap((node) => node.outgoing)
    .map((edge) => ({
      from: edge.from.index - first,
      to: edge.to.index - first,
      when: edge.when,
      isBack: isBackEdge(edge),
    }))
    .filter(({ to }) => to >= 0 && to < nodes.length);
}

/** Counts from 1. */
export function lineOf(point: Point): number {
  return point.range.start.line + 1;
}

/** Such as `3: x := 1`. */
export function captionOf({ label, code }: Point): string {
  return label === undefined ? code : `${label}: ${code}`;
}

function entryOf({ procedure }: Node): string {
  if (!procedure) return "start";
  const parameters = procedure.parameters.map(({ variable }) => sourceName(variable));
  return shortened(`${procedure.name}(${parameters.join(", ")})`, MAX_CODE_LENGTH);
}

function kindOf({ statement }: Node): Point["kind"] {
  if (!statement) return "end";
  if (statement.kind === "while") return "loop";
  return statement.kind === "if" ? "test" : "statement";
}

function spanOf(program: Program, { statement, procedure }: Node): Span {
  if (statement && "header" in statement) {
    return isFor(program, statement) ? absolute(statement, statement.condition) : statement.header;
  }
  if (statement) return statement;
  const end = procedure?.end ?? program.text.trimEnd().length;
  return { start: end, end };
}

/** The author's own words where there are any, without label or semicolon. */
function codeOf(program: Program, { statement, procedure }: Node): string {
  if (!statement) return procedure ? `end of ${procedure.name}` : "end";
  if (statement.kind === "if" || statement.kind === "while") return testCode(program, statement);
  if (statement.kind === "assign" && statement.implied) {
    return `${sourceName(statement.target.variable)} := ${printExpression(statement.value)}`;
  }
  const text = program.text.slice(statement.start, statement.end).replace(/;$/, "");
  if (statement.label !== undefined) return text.replace(/^\[(.*)\][^\]]*$/s, "$1").trim();
  return statement.kind === "declare" ? `var ${sourceName(statement.target.variable)}` : text;
}

function testCode(program: Program, test: If | While): string {
  if (isFor(program, test)) return `while ${printCondition(test.condition)}`;
  const keyword = excerpt(program, test.keyword);
  return isUntestedHead(test) ? keyword : `${keyword} ${quote(program, test, test.condition)}`;
}

/** Its header also holds other points. */
function isFor(program: Program, { keyword }: If | While): boolean {
  return excerpt(program, keyword).toLowerCase() === "for";
}
