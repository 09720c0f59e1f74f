/** The order of a finite domain, and the elements that the selected point's variables have. */
import { layOut } from "../../../../server/src/ide/fixpoint/layout";
import type { FixpointView, Hasse } from "../../../../server/src/ide/fixpoint/view";
import { html, svg, textWidth } from "./dom";
import { cellAt, type Figure } from "./figure";

const HEIGHT = 20;

export function hasseFigure(view: FixpointView, { elements, covers }: Hasse): Figure {
  const sizes = elements.map(({ name }) => {
    return { width: Math.max(textWidth(name) + 14, 28), height: HEIGHT };
  });
  const links = covers.map(([lower, upper]) => ({ from: upper, to: lower }));
  const { width, height, boxes } = layOut(sizes, links, { ranksep: 26, nodesep: 10, edgesep: 4 });
  // Left and right mean nothing to the layout, but people expect them in the order of definition.
  const isMirrored = (boxes.find(({ x }) => Math.abs(x - boxes[0].x) > 1)?.x ?? 0) > boxes[0].x;
  const places = boxes.map(({ x, y }) => ({ x: isMirrored ? width - x : x, y }));
  const lines = links.map(({ from, to }) => {
    return svg("line", {
      x1: places[from].x,
      y1: places[from].y,
      x2: places[to].x,
      y2: places[to].y,
    });
  });
  const pills = elements.map(({ name, meaning }, index) => {
    const { x, y } = places[index];
    const corner = { x: x - sizes[index].width / 2, y: y - HEIGHT / 2 };
    const pill = svg("rect", { ...corner, ...sizes[index], rx: HEIGHT / 2 });
    return svg(
      "g",
      { class: "element" },
      svg("title", {}, meaning),
      pill,
      svg("text", { x, y }, name),
    );
  });
  const diagram = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, width, height },
    ...lines,
    ...pills,
  );
  const holders = html("ul");
  return {
    element: html("div", {}, diagram, holders),
    show(round, point) {
      const held = cellAt(view, round, point).elements ?? [];
      elements.forEach(({ name }, index) => {
        pills[index].classList.toggle(
          "held",
          held.some(([, element]) => element === name),
        );
      });
      holders.replaceChildren(
        ...held.map(([variable, name]) => html("li", {}, `${variable}: `, html("b", {}, name))),
      );
    },
  };
}
