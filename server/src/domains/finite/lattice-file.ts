/** Reads a `.lattice` file: one element to a line, as `name: condition on v`. */
import { parseCondition } from "../../syntax/parser";
import type { Problem, Span } from "../../syntax/tree";
import { MAX_MODULUS } from "./cells";
import { missingIntersections } from "./closure";
import { bit, cellsFor, familyOf, type Definition, type Family } from "./family";
import { FiniteDomain } from "./finite-domain";
import { commonModulus, MeaningError, meaningOfCondition, type Meaning } from "./meaning";

/** It has either a domain or problems. */
export interface LatticeFile {
  readonly domain?: FiniteDomain;
  readonly problems: readonly Problem[];
}

/** An operator's table entry may look at each triple of cells, which is what these keep quick. */
const MAX_ELEMENTS = 64;
const MAX_CELLS = 200;

const EXAMPLE = "`small: 0 <= v && v <= 9`";
const COMMENT = /\/\*[^]*?(?:\*\/|$)|(?:\/\/|#).*/g;

/** A definition, with the place of its name. */
type Entry = Definition & Span & { readonly sense: Meaning };

export function parseLattice(text: string): LatticeFile {
  const problems: Problem[] = [];
  const entries = readEntries(text, problems);
  if (problems.length === 0 && entries.length === 0) {
    const message = `This lattice has no elements. Write one to a line, such as ${EXAMPLE}.`;
    problems.push(problem({ start: 0, end: 0 }, message));
  }
  if (problems.length === 0) problems.push(...sizeProblems(entries));
  if (problems.length > 0) return { problems };
  const family = familyOf(entries);
  problems.push(...clashes(entries, family));
  if (problems.length === 0) problems.push(...gaps(text, entries, family));
  if (problems.length > 0) return { problems };
  // With `digit: 0 <= v && v <= 9`, the test `x <= 9` would otherwise be digit ≤ digit, which can
  // go either way. A lattice of signs has no such trouble, and is left to match the built-in ones.
  return { domain: new FiniteDomain(family, !isOfSigns(family)), problems };
}

/** Whether zero is an element, and the only bound. */
function isOfSigns({ cells, elements }: Family): boolean {
  const zero = cells.findIndex(({ modulus }) => modulus === 0n);
  const isEndless = cells.map(({ lower, upper }) => lower === -Infinity || upper === Infinity);
  return (
    isEndless.every((endless, index) => endless || index === zero) &&
    elements.some(({ mask }) => mask === bit(zero))
  );
}

function readEntries(text: string, problems: Problem[]): Entry[] {
  const code = text.replace(COMMENT, (comment) => comment.replace(/./g, " "));
  const entries: Entry[] = [];
  let count = 0;
  for (const { 0: untrimmed, index: start } of code.matchAll(/\S.*/g)) {
    const line = untrimmed.trimEnd();
    if (++count > MAX_ELEMENTS) {
      const message = `This lattice is too large: the limit is ${MAX_ELEMENTS} elements.`;
      problems.push(problem({ start, end: start + line.length }, message));
      break;
    }
    const entry = readEntry(line, start);
    if ("message" in entry) problems.push(entry);
    else if (!entries.some(({ name }) => name === entry.name)) entries.push(entry);
    else problems.push(problem(entry, `There is already an element called \`${entry.name}\`.`));
  }
  return entries;
}

function readEntry(line: string, start: number): Entry | Problem {
  const whole = { start, end: start + line.length };
  const colon = line.indexOf(":");
  if (colon <= 0 || line[colon + 1] === "=") {
    return problem(whole, `Expected a name, a colon and a condition on \`v\`, such as ${EXAMPLE}.`);
  }
  const name = line.slice(0, colon).trimEnd();
  const nameSpan = { start, end: start + name.length };
  if (!/^[^\s\p{C}]{1,40}$/u.test(name)) {
    return problem(nameSpan, "An element's name has up to 40 visible characters and no spaces.");
  }
  const source = line.slice(colon + 1).replace(/[;,]$/, "");
  if (source === "") {
    return problem(whole, `Say what \`${name}\` means, with a condition such as \`v > 0\`.`);
  }
  const origin = start + colon + 1;
  const placed = (span: Span): Span => ({ start: origin + span.start, end: origin + span.end });
  const { condition, errors } = parseCondition(source);
  if (!condition || errors.length > 0) return problem(placed(errors[0]), errors[0].message);
  try {
    return { ...nameSpan, name, meaning: condition, sense: meaningOfCondition(condition) };
  } catch (error) {
    if (!(error instanceof MeaningError)) throw error;
    return problem(placed(error.span), error.message);
  }
}

/** Blames the first element that takes the lattice past a limit. */
function sizeProblems(entries: readonly Entry[]): Problem[] {
  const senses: Meaning[] = [];
  for (const entry of entries) {
    senses.push(entry.sense);
    if (commonModulus(senses) > MAX_MODULUS) {
      const message = `The moduli up to here have a least common multiple above the limit of ${MAX_MODULUS}.`;
      return [problem(entry, message)];
    }
    if (cellsFor(senses).length > MAX_CELLS) {
      const message = `The bounds and moduli up to here cut the integers into too many pieces: the limit is ${MAX_CELLS}.`;
      return [problem(entry, message)];
    }
  }
  return [];
}

/** Two names for one set, or `⊤` or `⊥` for another set than its own. */
function clashes(entries: readonly Entry[], { elements }: Family): Problem[] {
  return entries.flatMap((entry) => {
    const [own, ...namesakes] = elements.filter(({ name }) => name === entry.name);
    if (namesakes.length > 0) {
      const set = entry.name === "⊤" ? "all integers" : "no integer";
      return problem(
        entry,
        `The name \`${entry.name}\` is kept for the element that holds ${set}.`,
      );
    }
    const first = elements.find(({ mask }) => mask === own.mask) ?? own;
    if (first === own) return [];
    return problem(entry, `\`${entry.name}\` holds the same integers as \`${first.name}\`.`);
  });
}

function gaps(text: string, entries: readonly Entry[], family: Family): Problem[] {
  const entryOf = (name: string): Entry => entries.find((entry) => entry.name === name)!;
  return missingIntersections(family).map(({ first, second, definition }) => {
    const message =
      `\`${first}\` and \`${second}\` overlap, but no element means just their intersection, ` +
      `so some values have no best abstraction. Add the missing element \`${definition}\`.`;
    const { start, end } = entryOf(first);
    const added = `${/[\r\n]$/.test(text) ? "" : "\n"}${definition}\n`;
    const edits = [{ start: text.length, end: text.length, text: added }];
    return {
      ...problem(entryOf(second), message),
      related: [{ start, end, message: `${first} is defined here` }],
      fixes: [{ title: `Add ${definition}`, edits }],
    };
  });
}

function problem({ start, end }: Span, message: string): Problem {
  return { start, end, code: "lattice", message };
}
