/** The iteration table: a row for each point, and a column for each round. */
import type { FixpointView } from "../../../../server/src/ide/fixpoint/view";
import { html } from "./dom";
import { cellAt, isNew, MARKS, type Figure, type Pick } from "./figure";

export function tableFigure(view: FixpointView, pick: Pick): Figure {
  const headings = view.rounds.map((_, round) => html("th", { scope: "col" }, `Round ${round}`));
  const cells = view.points.map((_, point) =>
    view.rounds.map((_, round) => {
      const cell = drawCell(view, round, point);
      cell.addEventListener("click", () => pick(point, round));
      return cell;
    }),
  );
  const rows = view.points.map(({ label, code }, point) => {
    const number = html("span", { class: "label" }, String(label ?? ""));
    const heading = html("th", { scope: "row", title: code }, number, code);
    heading.addEventListener("click", () => pick(point));
    return html("tr", {}, heading, ...cells[point]);
  });
  const head = html(
    "thead",
    {},
    html("tr", {}, html("th", { scope: "col" }, "Point"), ...headings),
  );
  return {
    element: html("table", {}, head, html("tbody", {}, ...rows)),
    show(shown, selected) {
      for (const row of [headings, ...cells]) {
        row.forEach((cell, round) => {
          cell.classList.toggle("current", round === shown);
          cell.classList.toggle("ahead", round > shown);
        });
      }
      rows.forEach((row, point) => row.classList.toggle("selected", point === selected));
      cells[selected][shown].scrollIntoView({ block: "nearest", inline: "nearest" });
    },
  };
}

function drawCell(view: FixpointView, round: number, point: number): HTMLElement {
  const { parts, change } = cellAt(view, round, point);
  const drawn = parts.flatMap((part, index) => [
    index > 0 ? ", " : "",
    html("span", { class: isNew(view, round, point, part) ? "new" : "" }, part),
  ]);
  const mark = MARKS[change ?? "changed"];
  if (mark) drawn.push(html("span", { class: "mark", title: String(change) }, ` ${mark}`));
  return html("td", { "data-change": change ?? "none" }, html("div", {}, ...drawn));
}
