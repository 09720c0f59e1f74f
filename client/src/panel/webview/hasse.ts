/** The order of a finite domain, with the selected point's variables at their elements. */
import { layOut } from "../../../../server/src/ide/fixpoint/layout";
import type { FixpointView, Hasse } from "../../../../server/src/ide/fixpoint/view";
import { svg, textWidth } from "./dom";
import { cellAt, type Figure } from "./figure";

const HEIGHT = 20;
const MAX_NAMES = 3;

export function hasseFigure(view: FixpointView, { elements, covers }: Hasse): Figure {
  const sizes = elements.map(({ name }) => ({
    width: Math.max(textWidth(name) + 14, 28),
    height: HEIGHT,
  }));
  const links = covers.map(([lower, upper]) => ({ from: upper, to: lower }));
  const { width, height, boxes } = layOut(sizes, links, {
    ranksep: 34,
    nodesep: 12,
    edgesep: 4,
    marginy: 18,
  });
  const lines = links.map(({ from, to }) => {
    return svg("line", { x1: boxes[from].x, y1: boxes[from].y, x2: boxes[to].x, y2: boxes[to].y });
  });
  const drawn = elements.map(({ name, meaning }, index) => {
    const { x, y } = boxes[index];
    const corner = { x: x - sizes[index].width / 2, y: y - HEIGHT / 2 };
    const holders = svg("text", { class: "holders", x, y: y + HEIGHT - 2 });
    const pill = svg("rect", { ...corner, ...sizes[index], rx: HEIGHT / 2 });
    const parts = [svg("title", {}, meaning), pill, svg("text", { x, y }, name), holders];
    return { name, holders, group: svg("g", { class: "element" }, ...parts) };
  });
  const frame = { viewBox: `0 0 ${width} ${height}`, width, height };
  return {
    element: svg("svg", frame, ...lines, ...drawn.map(({ group }) => group)),
    show(round, point) {
      const held = cellAt(view, round, point).elements ?? [];
      for (const { name, holders, group } of drawn) {
        const variables = held
          .filter(([, element]) => element === name)
          .map(([variable]) => variable);
        const rest = variables.length > MAX_NAMES ? ["…"] : [];
        holders.textContent = [...variables.slice(0, MAX_NAMES), ...rest].join(", ");
        group.classList.toggle("held", variables.length > 0);
      }
    },
  };
}
