/** The order of a finite domain, with the selected point's variables at their elements. */
import type { FixpointView, Hasse } from "../../../../server/src/ide/fixpoint/view";
import { svg, textWidth } from "./dom";
import { cellAt, type Figure } from "./figure";
import { layOut } from "./layout";

const HEIGHT = 20;
const MAX_NAMES = 3;

export function hasseFigure(view: FixpointView, { elements, covers }: Hasse): Figure {
  const sizes = elements.map((name) => ({
    width: Math.max(textWidth(name) + 14, 28),
    height: HEIGHT,
  }));
  const links = covers.map(([lower, upper]) => {
    return { from: elements.indexOf(upper), to: elements.indexOf(lower) };
  });
  const { width, height, boxes } = layOut(sizes, links, {
    ranksep: 34,
    nodesep: 12,
    edgesep: 4,
    marginy: 18,
  });
  const lines = links.map(({ from, to }) => {
    return svg("line", { x1: boxes[from].x, y1: boxes[from].y, x2: boxes[to].x, y2: boxes[to].y });
  });
  const drawn = elements.map((name, index) => {
    const { x, y } = boxes[index];
    const corner = { x: x - sizes[index].width / 2, y: y - HEIGHT / 2 };
    const holders = svg("text", { class: "holders", x, y: y + HEIGHT - 2 });
    const pill = svg("rect", { ...corner, ...sizes[index], rx: HEIGHT / 2 });
    return {
      name,
      holders,
      group: svg("g", { class: "element" }, pill, svg("text", { x, y }, name), holders),
    };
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
