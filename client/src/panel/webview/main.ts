/** The panel's script: holds the round and the point in view, and acts on keys and buttons. */
import type { FixpointView, Subject } from "../../../../server/src/ide/fixpoint/view";
import type { FromPage, ToPage } from "../messages";
import { byId, html } from "./dom";
import { cellAt, type Figure } from "./figure";
import { graphFigure } from "./graph";
import { hasseFigure } from "./hasse";
import { tableFigure } from "./table";
import "./panel.css";

const ROUND_MS = 900;
const COPIED_MS = 1500;

const host = acquireVsCodeApi();
const scrubber = byId<HTMLInputElement>("scrubber");
const subjects = byId<HTMLSelectElement>("subject");

let view: FixpointView | undefined;
let source: string | undefined;
let figures: Figure[] = [];
let round = 0;
let point = 0;
let player: number | undefined;

const ACTIONS = {
  first: () => stepTo(0),
  previous: () => stepTo(round - 1),
  play: () => (player === undefined ? play() : pause()),
  next: () => stepTo(round + 1),
  last: () => stepTo(Infinity),
  markdown: () => copy("markdown"),
  latex: () => copy("latex"),
};

const KEYS: Readonly<Record<string, (() => void) | undefined>> = {
  Home: ACTIONS.first,
  ArrowLeft: ACTIONS.previous,
  " ": ACTIONS.play,
  ArrowRight: ACTIONS.next,
  End: ACTIONS.last,
  ArrowUp: () => pick(point - 1),
  ArrowDown: () => pick(point + 1),
  Enter: () => post({ kind: "reveal", point, takeFocus: true }),
};

for (const [id, action] of Object.entries(ACTIONS)) byId(id).addEventListener("click", action);
scrubber.addEventListener("input", () => stepTo(scrubber.valueAsNumber));
subjects.addEventListener("change", () =>
  post({ kind: "subject", subject: subjects.value as Subject }),
);
document.addEventListener("keydown", press);
window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => receive(data));
post({ kind: "ready" });

function receive(message: ToPage): void {
  if (message.kind === "select") return show(round, message.point);
  document.querySelector("main")!.hidden = message.kind === "notice";
  byId("notice").textContent = message.kind === "notice" ? message.text : "";
  if (message.kind === "view" && JSON.stringify(message.view) !== JSON.stringify(view)) {
    load(message.view, message.uri);
  }
}

/** Whoever was looking at the fixpoint still is after an edit, however many rounds it now takes. */
function load(next: FixpointView, uri: string): void {
  const isOther = uri !== source || next.subject !== view?.subject;
  const staysAtEnd = isOther || round >= lastRound();
  [view, source] = [next, uri];
  const hasse = next.hasse && hasseFigure(next, next.hasse);
  const [graph, table] = [graphFigure(next, pick), tableFigure(next, pick)];
  figures = hasse ? [graph, table, hasse] : [graph, table];
  byId("graph").replaceChildren(graph.element);
  byId("table").replaceChildren(table.element);
  byId("hasse").replaceChildren(hasse?.element ?? "");
  byId("hasse").hidden = !hasse;
  byId("title").textContent = next.part ? `${next.title}: ${next.part}` : next.title;
  byId("notes").textContent = next.notes.join(" ");
  subjects.replaceChildren(
    ...next.subjects.map(({ subject, title }) => html("option", { value: subject }, title)),
  );
  subjects.value = next.subject;
  scrubber.max = String(lastRound());
  show(staysAtEnd ? Infinity : round, point);
}

function show(wantedRound: number, wantedPoint: number): void {
  if (!view) return;
  round = Math.max(0, Math.min(wantedRound, lastRound()));
  point = Math.max(0, Math.min(wantedPoint, view.points.length - 1));
  scrubber.value = String(round);
  byId("status").replaceChildren(
    html("b", {}, `Round ${round} of ${lastRound()}`),
    describeRound(view),
  );
  const { parts } = cellAt(view, round, point);
  byId("spoken").textContent = `${view.points[point].code}: ${parts.join(", ")}`;
  for (const figure of figures) figure.show(round, point);
}

function describeRound({ rounds }: FixpointView): string {
  const { cells, isNarrowing } = rounds[round];
  const changes = cells.flatMap((cell) => cell.change ?? []);
  if (round === 0) return "The starting value at every point.";
  if (changes.length === 0) {
    return round < lastRound()
      ? "Nothing changed: narrowing can start."
      : "Nothing changed: this is the fixpoint.";
  }
  const how = isNarrowing ? ", by narrowing" : changes.includes("widened") ? ", with widening" : "";
  return `${changes.length} ${changes.length === 1 ? "point" : "points"} changed${how}.`;
}

function pick(picked: number, pickedRound?: number): void {
  if (pickedRound !== undefined) pause();
  show(pickedRound ?? round, picked);
  post({ kind: "reveal", point, takeFocus: false });
}

function stepTo(wanted: number): void {
  pause();
  show(wanted, point);
}

function play(): void {
  show(round < lastRound() ? round + 1 : 0, point);
  byId("play").setAttribute("aria-pressed", "true");
  player = window.setInterval(() => {
    show(round + 1, point);
    if (round === lastRound()) pause();
  }, ROUND_MS);
}

function pause(): void {
  window.clearInterval(player);
  player = undefined;
  byId("play").setAttribute("aria-pressed", "false");
}

function copy(format: "markdown" | "latex"): void {
  post({ kind: "copy", format });
  byId(format).classList.add("done");
  window.setTimeout(() => byId(format).classList.remove("done"), COPIED_MS);
}

/** A control that has the focus keeps the keys that work it. */
function press(event: KeyboardEvent): void {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  const pressesButton = target instanceof HTMLButtonElement && (key === " " || key === "Enter");
  if (!KEYS[key] || ctrlKey || metaKey || altKey || pressesButton || target === subjects) return;
  event.preventDefault();
  KEYS[key]();
}

function lastRound(): number {
  return (view?.rounds.length ?? 1) - 1;
}

function post(message: FromPage): void {
  host.postMessage(message);
}
