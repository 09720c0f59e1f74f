/** Places boxes and routes lines, for the panel's figures and for the graph as an SVG file. */
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from "@dagrejs/dagre";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Place {
  readonly x: number;
  readonly y: number;
}

export interface Link {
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
  readonly routes: readonly { readonly corners: readonly Place[]; readonly label: Place }[];
}

const MARGIN = 12;

/** Links point down. */
export function layOut(
  boxes: readonly Size[],
  links: readonly Link[],
  spacing: GraphLabel,
): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ marginx: MARGIN, marginy: MARGIN, ...spacing });
  const nodes = boxes.map(({ width, height }): NodeLabel => ({ width, height }));
  nodes.forEach((node, index) => graph.setNode(`n${index}`, node));
  const edges = links.map(({ from, to, label, weight = 1 }, index) => {
    const edge: EdgeLabel = { ...label, weight, labelpos: "c" };
    graph.setEdge(`n${from}`, `n${to}`, edge, `e${index}`);
    return edge;
  });
  layout(graph);

  // The size that dagre gives leaves out the lines that run beside the boxes.
  const { width = 0, height = 0 } = graph.graph();
  const xs = edges.flatMap(({ points = [] }) => points.map(({ x }) => x));
  const left = xs.reduce((least, x) => Math.min(least, x - MARGIN), 0);
  const right = xs.reduce((most, x) => Math.max(most, x + MARGIN), width);
  const placeOf = ({ x = 0, y = 0 }: Partial<Place>): Place => ({ x: x - left, y });
  const routes = edges.map((edge) => {
    return { corners: (edge.points ?? []).map(placeOf), label: placeOf(edge) };
  });
  return { width: right - left, height, boxes: nodes.map(placeOf), routes };
}
