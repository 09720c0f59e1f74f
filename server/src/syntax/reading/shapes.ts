/** Ohm is slow, so it sees each shape once, with every name, number and space one character long. */
import { withOffsets } from "../offsets";
import { explain, match, type Failure } from "./grammar";
import type { Phrase } from "./phrases";

/** Shapes repeat within a file and between files. */
const known = new Map<string, readonly Phrase[] | undefined>();
const MOST_KNOWN_CHARACTERS = 200_000;
let knownCharacters = 0;

const RUN = /(?<![a-z_])x{2,}(?![a-z_])|0{2,}| +[ \n]/g;

export function matchPiece(shape: string): readonly Phrase[] | undefined {
  if (known.has(shape)) return known.get(shape);
  const { short, offsets } = shorten(shape);
  const phrases =
    short === shape ? match(shape) : withOffsets(matchPiece(short), (offset) => offsets[offset]);
  if (knownCharacters > MOST_KNOWN_CHARACTERS) {
    known.clear();
    knownCharacters = 0;
  }
  if (shape.length < MOST_KNOWN_CHARACTERS) {
    known.set(shape, phrases);
    knownCharacters += shape.length;
  }
  return phrases;
}

export function failureOf(shape: string): Failure {
  const { short, offsets } = shorten(shape);
  const { at, expected } = explain(short);
  return { at: offsets[at], expected };
}

/** `offsets` leads from the short form back to the shape. */
function shorten(shape: string): { short: string; offsets: number[] } {
  const offsets: number[] = [];
  let next = 0;
  const short = shape.replace(RUN, (run, start: number) => {
    while (next <= start) offsets.push(next++);
    next = start + run.length;
    return run[run.length - 1];
  });
  while (next <= shape.length) offsets.push(next++);
  return { short, offsets };
}
