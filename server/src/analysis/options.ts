/** The options of an analysis: their defaults, and how flags, comments and settings are read. */
import type { StoreDomain } from "../domains/domain";
import { storeDomain } from "../domains/registry";
import type { Problem, Program, Span } from "../syntax/tree";
import type { Configuration } from "./analysis";

export interface Options {
  /** `auto`, a domain's name, a product such as `interval+parity`, or a `.lattice` path. */
  readonly domain: string;
  readonly initial: "any" | "zero";
  readonly guards: "refine" | "decide" | "ignore";
  readonly wideningDelay: number;
  readonly narrowing: number;
  readonly thresholds: boolean;
}

/** Options as users write them, such as `{ "widening-delay": "2" }`, not yet validated. */
export type RawOptions = Readonly<Record<string, unknown>>;

export interface ResolvedOptions {
  readonly options: Options;
  readonly domain: StoreDomain<unknown>;
  readonly problems: readonly Problem[];
}

export const DEFAULT_OPTIONS: Options = {
  domain: "auto",
  initial: "any",
  guards: "refine",
  wideningDelay: 1,
  narrowing: 2,
  thresholds: true,
};

export const OPTION_NAMES = [
  "domain",
  "initial",
  "guards",
  "widening-delay",
  "narrowing",
  "thresholds",
] as const;

const MAX_COUNT = 1000;

/** One `name=value` of a file's options comment. */
export interface WrittenOption extends Span {
  readonly name: string;
  readonly value: unknown;
}

/** A bad value is reported and passed over, so that the next source or the default applies. */
export function resolveOptions(program: Program, configuration: Configuration): ResolvedOptions {
  const { settings, flags, readLattice, valueDomains } = configuration;
  const problems: Problem[] = [];
  let options = DEFAULT_OPTIONS;
  for (const written of [...unplaced(settings), ...commentOptions(program), ...unplaced(flags)]) {
    try {
      options = { ...options, ...readOption(written.name, written.value, configuration) };
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      problems.push({ start: written.start, end: written.end, code: "option", message });
    }
  }
  return { options, domain: storeDomain(options.domain, readLattice, valueDomains), problems };
}

/** Throws an error whose message is for the user. `wideningDelay` is read as `widening-delay`. */
export function readOption(
  name: string,
  value: unknown,
  { readLattice, valueDomains }: Configuration = {},
): Partial<Options> {
  switch (name) {
    case "domain":
      if (typeof value !== "string" || value === "") throw badValue(name, value, "a domain's name");
      storeDomain(value, readLattice, valueDomains);
      return { domain: value };
    case "initial":
      return { initial: oneOf(name, value, ["any", "zero"]) };
    case "guards":
      return { guards: oneOf(name, value, ["refine", "decide", "ignore"]) };
    case "widening-delay":
    case "wideningDelay":
      return { wideningDelay: count(name, value) };
    case "narrowing":
      return { narrowing: count(name, value) };
    case "thresholds":
      if (typeof value === "boolean") return { thresholds: value };
      return { thresholds: oneOf(name, value, ["on", "off"]) === "on" };
    default:
      throw new Error(`There is no option "${name}". The options are ${OPTION_NAMES.join(", ")}.`);
  }
}

/** The entries of every comment like `// while-analyzer: domain=sign initial=zero`. */
export function commentOptions(program: Program): WrittenOption[] {
  return program.comments.flatMap(({ start, end }) => {
    const comment = program.text.slice(start, end);
    const marker = /^[^\p{L}\d]*while-analyzer\s*:/u.exec(comment)?.[0];
    if (marker === undefined) return [];
    const entries = comment.slice(marker.length).replace(/(\*\/|\*\)|-\}|%)$/, "");
    return [...entries.matchAll(ENTRY)].map((match) => {
      const from = start + marker.length + match.index;
      const value = match[2] ?? match[3]?.replace(/\s/g, "") ?? "";
      return { name: match[1], value, start: from, end: from + match[0].length };
    });
  });
}

/** A name and a value, which may be quoted or have spaces around the `+` of a product. */
const ENTRY = /([^\s=,;*]+)(?:\s*=\s*(?:"([^"]*)"|((?:\s*\+\s*|[^\s,;])*)))?/g;

function unplaced(raw: RawOptions = {}): WrittenOption[] {
  return Object.entries(raw)
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]) => ({ name, value, start: 0, end: 0 }));
}

function oneOf<const T extends string>(name: string, value: unknown, allowed: readonly T[]): T {
  const found = allowed.find((candidate) => candidate === value);
  if (found) return found;
  throw badValue(name, value, `${allowed.slice(0, -1).join(", ")} or ${allowed.at(-1)}`);
}

function count(name: string, value: unknown): number {
  const text = typeof value === "number" || typeof value === "string" ? String(value) : "";
  if (/^\d+$/.test(text) && Number(text) <= MAX_COUNT) return Number(text);
  throw badValue(name, value, `a whole number from 0 to ${MAX_COUNT}`);
}

function badValue(name: string, value: unknown, expected: string): Error {
  const found = value === "" ? "but has no value" : `not ${JSON.stringify(value)}`;
  return new Error(`The option "${name}" must be ${expected}, ${found}.`);
}
