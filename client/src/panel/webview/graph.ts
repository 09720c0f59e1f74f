/** The control-flow graph. Each card has a statement, and its state on the side where that holds. */
import { flowChart } from "../../../../server/src/ide/fixpoint/flow-chart";
import type { Place, Size } from "../../../../server/src/ide/fixpoint/layout";
import type { FixpointView } from "../../../../server/src/ide/fixpoint/view";
import { svg, textWidth } from "./dom";
import { cellAt, isNew, MARKS, type Figure, type Pick } from "./figure";

const PADDING = 10;
const LINE_HEIGHT = 16;
const CODE_HEIGHT = 24;
const WRAP_WIDTH = 220;
const MAX_LINES = 4;

export function graphFigure(view: FixpointView, pick: Pick): Figure {
  const cards = view.points.map((_, point) => new Card(view, point, pick));
  const { width, height, boxes, lines, captions } = flowChart(view.points, view.arrows, cards);
  cards.forEach((card, point) => card.moveTo(boxes[point]));
  const element = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, width, height },
    svg("defs", {}, arrowhead()),
    ...lines.map(({ path, isBack }) =>
      svg("path", { class: isBack ? "edge back" : "edge", d: path, "marker-end": "url(#arrow)" }),
    ),
    ...captions.map(({ text, x, y }) => svg("text", { class: "caption", x, y }, text)),
    ...cards.map((card) => card.element),
  );
  // Shrinks to fit a narrow panel, but not until it can't be read.
  element.style.minWidth = `${0.7 * width}px`;
  let selected: number | undefined;
  return {
    element,
    show(round, point) {
      cards.forEach((card, index) => card.show(round, index === point));
      if (point !== selected)
        cards.at(point)?.element.scrollIntoView({ block: "nearest", inline: "nearest" });
      selected = point;
    },
  };
}

/** Its size fits every round, so that the graph holds still while it plays. */
class Card implements Size {
  readonly element: SVGGElement;
  readonly width: number;
  readonly height: number;
  private readonly state = svg("g", { class: "state" });
  private readonly mark: SVGTextElement;
  private readonly tooltip = svg("title");
  private readonly linesByRound: string[][][];
  private readonly stateMiddle: number;

  constructor(
    private readonly view: FixpointView,
    private readonly point: number,
    pick: Pick,
  ) {
    const { code, label, kind } = view.points[point];
    const labelWidth = textWidth(String(label ?? ""));
    this.linesByRound = view.rounds.map(({ cells }) => wrap(cells[point].parts));
    const lines = new Set(this.linesByRound.flat().map((line) => line.join(", ")));
    const widest = Math.max(textWidth(code) + labelWidth + PADDING, ...[...lines].map(textWidth));
    const stateHeight = Math.max(...this.linesByRound.map((each) => each.length)) * LINE_HEIGHT + 6;
    const [width, height] = [Math.ceil(widest) + 2 * PADDING + 12, stateHeight + CODE_HEIGHT];
    [this.width, this.height] = [width, height];
    this.stateMiddle = (view.isBackward ? CODE_HEIGHT : 0) + stateHeight / 2;
    const codeTop = view.isBackward ? 0 : stateHeight;
    const baseline = codeTop + CODE_HEIGHT / 2;
    this.mark = svg("text", { class: "mark", x: width - 9, y: this.stateMiddle });
    this.element = svg(
      "g",
      { class: `node ${kind}` },
      this.tooltip,
      svg("rect", { class: "card", width, height, rx: 6 }),
      svg("rect", { class: "band", y: codeTop, width, height: CODE_HEIGHT, rx: 6 }),
      svg("rect", { class: "outline", width, height, rx: 6 }),
      svg("text", { class: "label", x: PADDING, y: baseline }, String(label ?? "")),
      svg("text", { class: "code", x: (width + labelWidth) / 2, y: baseline }, code),
      this.state,
      this.mark,
    );
    this.element.addEventListener("click", () => pick(point));
  }

  moveTo({ x, y }: Place): void {
    const corner = [x - this.width / 2, y - this.height / 2];
    this.element.setAttribute("transform", `translate(${corner.join(" ")})`);
  }

  show(round: number, isSelected: boolean): void {
    const { view, point } = this;
    const { parts, change } = cellAt(view, round, point);
    const drawPart = (part: string, index: number): (SVGElement | string)[] => [
      index > 0 ? ", " : "",
      svg("tspan", { class: isNew(view, round, point, part) ? "new" : "" }, part),
    ];
    const lines = this.linesByRound[round].map((line, index, { length }) => {
      const y = this.stateMiddle + (index - (length - 1) / 2) * LINE_HEIGHT;
      return svg("text", { x: this.width / 2, y }, ...line.flatMap(drawPart));
    });
    this.state.replaceChildren(...lines);
    this.mark.textContent = MARKS[change ?? "changed"];
    this.tooltip.textContent = `${view.points[point].code}\n${parts.join(", ")}`;
    this.element.dataset.change = change ?? "none";
    this.element.classList.toggle("selected", isSelected);
    this.element.classList.toggle("unreached", parts[0] === "⊥");
  }
}

function wrap(parts: readonly string[]): string[][] {
  const lines: string[][] = [];
  for (const part of parts) {
    const last = lines.at(-1);
    if (last && textWidth([...last, part].join(", ")) <= WRAP_WIDTH) last.push(part);
    else lines.push([part]);
  }
  return lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES - 1), ["…"]] : lines;
}

function arrowhead(): SVGElement {
  const box = { viewBox: "0 0 8 8", refX: 7.5, refY: 4, markerWidth: 6, markerHeight: 6 };
  return svg(
    "marker",
    { id: "arrow", orient: "auto", ...box },
    svg("path", { d: "M0 0L8 4L0 8z" }),
  );
}
