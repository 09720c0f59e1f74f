/** Places boxes and routes lines, for both the control-flow graph and the Hasse diagram. */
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

export interface Layout extends Size {
  /** Their centres. */
  readonly boxes: readonly Place[];
  readonly routes: readonly { readonly points: readonly Place[]; readonly label: Place }[];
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

/** An SVG path along the points, with its corners rounded off. */
export function smoothPath(points: readonly Place[]): string {
  const at = ({ x, y }: Place): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const between = (a: Place, b: Place): Place => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  const bends = points.slice(1, -1).map((corner, index) => {
    const [before, after] = [points[index], points[index + 2]];
    return `L${at(between(before, corner))} Q${at(corner)} ${at(between(corner, after))}`;
  });
  return `M${at(points[0])} ${bends.join(" ")} L${at(points.at(-1)!)}`;
}
