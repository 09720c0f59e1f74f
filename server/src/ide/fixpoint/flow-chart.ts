/** The control-flow graph as a chart that reads like the program, from top to bottom. */
import { layOut, type Link, type Place, type Size } from "./layout";
import type { Arrow, Point } from "./view";

export interface FlowChart extends Size {
  /** The centre of each point's box. */
  readonly boxes: readonly Place[];
  /** SVG paths, each to end in an arrowhead. */
  readonly lines: readonly { readonly path: string; readonly isBack: boolean }[];
  /** Small words, by their centres: the outcomes of tests and the names of entries. */
  readonly captions: readonly (Place & { readonly text: string })[];
}

const CAPTION_HEIGHT = 12;
const CAPTION_CHARACTER_WIDTH = 6;

/** `sizes` has a box for each point. */
export function flowChart(
  points: readonly Point[],
  between: readonly Arrow[],
  sizes: readonly Size[],
): FlowChart {
  const { arrows, words } = withWords(points, between);
  const { width, height, boxes, routes } = layOut(
    [...sizes, ...words.map(captionSize)],
    [...arrows.map(linkOf), ...exitsBelowBodies(arrows)],
    { ranksep: 18, nodesep: 24, edgesep: 14 },
  );
  const lines = arrows.map(({ isBack }, index) => {
    const { corners } = routes[index];
    return { path: smoothPath(isBack ? corners.toReversed() : corners), isBack };
  });
  const captions = [
    ...words.map((text, index) => ({ text, ...boxes[points.length + index] })),
    ...arrows.flatMap(({ when }, index) =>
      when === undefined ? [] : { text: String(when), ...routes[index].label },
    ),
  ];
  return { width, height, boxes, lines, captions };
}

/** Adds a node that is only a word, numbered after the points, for each entry and empty loop. */
function withWords(
  points: readonly Point[],
  between: readonly Arrow[],
): { arrows: Arrow[]; words: string[] } {
  const words: string[] = [];
  const add = (word: string): number => points.length + words.push(word) - 1;
  const entering = points.flatMap(({ entry }, to) =>
    entry ? { from: add(entry), to, isBack: false } : [],
  );
  const others = between.flatMap((arrow): Arrow[] => {
    if (arrow.from !== arrow.to) return [arrow];
    const body = add("empty body");
    return [
      { ...arrow, to: body, isBack: false },
      { from: body, to: arrow.to, isBack: true },
    ];
  });
  return { arrows: [...entering, ...others], words };
}

/** A back edge is laid out as if it led forward, so that a loop's head stays above its body. */
function linkOf({ from, to, when, isBack }: Arrow): Link {
  const label = when === undefined ? undefined : captionSize(String(when));
  if (isBack) return { from: to, to: from, label };
  return { from, to, label, weight: to === from + 1 ? 4 : 1 };
}

/** Links that are never drawn. They keep what follows a loop from standing beside its body. */
function exitsBelowBodies(arrows: readonly Arrow[]): Link[] {
  return arrows.flatMap(({ from, to: head, isBack }) => {
    const exit = arrows.find((arrow) => arrow.from === head && arrow.when === false);
    return isBack && exit && !exit.isBack ? { from, to: exit.to, weight: 4 } : [];
  });
}

function captionSize(text: string): Size {
  return { width: text.length * CAPTION_CHARACTER_WIDTH, height: CAPTION_HEIGHT };
}

/** With the corners rounded off. */
function smoothPath(corners: readonly Place[]): string {
  const at = ({ x, y }: Place): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const between = (a: Place, b: Place): Place => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  const bends = corners.slice(1, -1).map((corner, index) => {
    const [before, after] = [corners[index], corners[index + 2]];
    return `L${at(between(before, corner))} Q${at(corner)} ${at(between(corner, after))}`;
  });
  return `M${at(corners[0])} ${bends.join(" ")} L${at(corners.at(-1)!)}`;
}
