/** Places boxes and routes lines, for the panel's figures and for the graph as an SVG file. */
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from "@dagrejs/dagre";
import type { Arrow, Point } from "./view";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Place {
  readonly x: number;
  readonly y: number;
}

interface Link {
  readonly from: number;
  readonly to: number;
  /** Room to keep for a label. */
  readonly label?: Size;
  /** Heavier links are kept shorter and straighter. */
  readonly weight?: number;
}

interface Layout extends Size {
  /** Their centres. */
  readonly boxes: readonly Place[];
  readonly routes: readonly { readonly points: readonly Place[]; readonly label: Place }[];
}

export interface FlowChart extends Size {
  /** The centre of each point's box. */
  readonly boxes: readonly Place[];
  /** The arrows, and one more into each entry. */
  readonly lines: readonly { readonly path: string; readonly isBack: boolean }[];
  /** The outcomes of tests and the names of entries, by their centres. */
  readonly captions: readonly (Place & { readonly text: string })[];
}

const CAPTION_HEIGHT = 12;
const CAPTION_CHARACTER_WIDTH = 6;

/** `sizes` has a box for each point. */
export function layOutFlow(
  points: readonly Point[],
  arrows: readonly Arrow[],
  sizes: readonly Size[],
): FlowChart {
  const entries = points.flatMap(({ entry }, to) => (entry ? { text: entry, to } : []));
  const all: Arrow[] = [
    ...arrows,
    ...entries.map(({ to }, index) => ({ from: points.length + index, to, isBack: false })),
  ];
  const { width, height, boxes, routes } = layOut(
    [...sizes, ...entries.map(({ text }) => captionSize(text))],
    all.map(linkOf),
    { ranksep: 20, nodesep: 24, edgesep: 18 },
  );
  const lines = all.map(({ isBack }, index) => {
    const { points: corners } = routes[index];
    return { path: smoothPath(isBack ? corners.toReversed() : corners), isBack };
  });
  const captions = [
    ...entries.map(({ text }, index) => ({ text, ...boxes[points.length + index] })),
    ...arrows.flatMap(({ when }, index) =>
      when === undefined ? [] : { text: String(when), ...routes[index].label },
    ),
  ];
  return { width, height, boxes, lines, captions };
}

/** Links point down. */
export function layOut(
  boxes: readonly Size[],
  links: readonly Link[],
  spacing: GraphLabel,
): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ marginx: 12, marginy: 12, ...spacing });
  const nodes = boxes.map(({ width, height }): NodeLabel => ({ width, height }));
  nodes.forEach((node, index) => graph.setNode(`n${index}`, node));
  const edges = links.map(({ from, to, label, weight = 1 }, index) => {
    const edge: EdgeLabel = { ...label, weight, labelpos: "c" };
    graph.setEdge(`n${from}`, `n${to}`, edge, `e${index}`);
    return edge;
  });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  const placeOf = ({ x = 0, y = 0 }: Partial<Place>): Place => ({ x, y });
  const routes = edges.map((edge) => ({ points: edge.points ?? [], label: placeOf(edge) }));
  return { width, height, boxes: nodes.map(placeOf), routes };
}

/** A back edge is laid out as if it led forward, so that a loop's head stays above its body. */
function linkOf({ from, to, when, isBack }: Arrow): Link {
  const label = when === undefined ? undefined : captionSize(String(when));
  if (isBack) return { from: to, to: from, label };
  return { from, to, label, weight: to === from + 1 ? 4 : 1 };
}

function captionSize(text: string): Size {
  return { width: text.length * CAPTION_CHARACTER_WIDTH, height: CAPTION_HEIGHT };
}

/** An SVG path along the points, with its corners rounded off. */
function smoothPath(points: readonly Place[]): string {
  const at = ({ x, y }: Place): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const between = (a: Place, b: Place): Place => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  const bends = points.slice(1, -1).map((corner, index) => {
    const [before, after] = [points[index], points[index + 2]];
    return `L${at(between(before, corner))} Q${at(corner)} ${at(between(corner, after))}`;
  });
  return `M${at(points[0])} ${bends.join(" ")} L${at(points.at(-1)!)}`;
}
