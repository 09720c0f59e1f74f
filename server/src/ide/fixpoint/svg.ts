/** The control-flow graph as a picture that stands on its own. */
import type { Graph } from "../../dataflow/graph";
import { printable } from "../../syntax/printable";
import { flowChart } from "./flow-chart";
import type { Place, Size } from "./layout";
import { arrowsAmong, captionOf, pointsOf } from "./points";
import type { Point } from "./view";

const BOX_HEIGHT = 28;
/** In a 13-pixel monospace font. */
const CHARACTER_WIDTH = 8;
const PADDING = 12;

export function toSvg({ program, nodes }: Graph): string {
  const points = pointsOf(program, nodes);
  const sizes = points.map((point) => ({
    width: [...captionOf(point)].length * CHARACTER_WIDTH + 2 * PADDING,
    height: BOX_HEIGHT,
  }));
  const { width, height, boxes, lines, captions } = flowChart(points, arrowsAmong(nodes), sizes);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" text-anchor="middle">`,
    '<marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>',
    '<rect width="100%" height="100%" fill="white"/>',
    '<g fill="none" stroke="black">',
    ...lines.map(({ path }) => `  <path d="${path}" marker-end="url(#arrow)"/>`),
    ...points.map((point, index) => `  ${box(point, boxes[index], sizes[index])}`),
    "</g>",
    '<g font-family="monospace" font-size="13">',
    ...points.map((point, index) => `  ${text(captionOf(point), boxes[index])}`),
    "</g>",
    '<g font-family="sans-serif" font-size="11" stroke="white" stroke-width="5" paint-order="stroke">',
    ...captions.map((caption) => `  ${text(caption.text, caption)}`),
    "</g>",
    "</svg>\n",
  ].join("\n");
}

function box({ kind }: Point, { x, y }: Place, { width, height }: Size): string {
  const rounding = kind === "statement" ? "" : ` rx="${height / 2}"`;
  return `<rect x="${x - width / 2}" y="${y - height / 2}" width="${width}" height="${height}"${rounding}/>`;
}

function text(content: string, { x, y }: Place): string {
  const escaped = printable(content).replace(/[&<>]/g, (character) => ENTITIES[character]);
  return `<text x="${x}" y="${y + 4}">${escaped}</text>`;
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };
