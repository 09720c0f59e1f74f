/** Settings, in any of the shapes that clients send them. */
import { OPTION_NAMES, type RawOptions } from "../analysis/options";
import { DATAFLOW_HINTS, DISPLAY_DEFAULTS, SETTINGS_SECTION } from "./protocol";

export interface Settings {
  /** Not yet validated: the analysis reports a bad option with each file. */
  readonly options: RawOptions;
  readonly display: Display;
  /** One for each bad display setting, which was replaced by its default. */
  readonly complaints: readonly string[];
}

export type Display = Readonly<typeof DISPLAY_DEFAULTS>;

/** By dotted name within our section, such as `hints.values`. */
export type FlatSettings = Readonly<Record<string, unknown>>;

/** Later layers win. */
export function settingsFrom(...layers: readonly FlatSettings[]): Settings {
  const flat = Object.assign({}, ...layers) as FlatSettings;
  const options = OPTION_NAMES.filter((name) => name in flat).map((name) => [name, flat[name]]);
  const display: Record<string, unknown> = { ...DISPLAY_DEFAULTS };
  const complaints: string[] = [];
  for (const [name, fallback] of Object.entries(DISPLAY_DEFAULTS)) {
    const value = flat[name] ?? fallback;
    const expected = expectation(value, fallback);
    if (expected === undefined) display[name] = value;
    else {
      complaints.push(
        `The setting ${SETTINGS_SECTION}.${name} must be ${expected}, not ${JSON.stringify(value)}. Using ${fallback}.`,
      );
    }
  }
  return {
    options: Object.fromEntries(options) as RawOptions,
    display: display as Display,
    complaints,
  };
}

/** Takes our section or all of a client's settings, nested or dotted, and keeps what is ours. */
export function flatten(settings: unknown): FlatSettings {
  const flat: Record<string, unknown> = {};
  const visit = (value: unknown, path: readonly string[]): void => {
    const name = path.join(".").replace(`${SETTINGS_SECTION}.`, "");
    if (value === null || value === undefined) return;
    if (NAMES.has(name)) flat[name] = value;
    else if (typeof value === "object" && path.length < MAX_DEPTH) {
      for (const [key, inner] of Object.entries(value)) visit(inner, [...path, key]);
    }
  };
  visit(settings, []);
  // VS Code always sends the declared spelling, so the other one is what the user wrote.
  const { wideningDelay, ...rest } = flat;
  return wideningDelay === undefined ? rest : { ...rest, "widening-delay": wideningDelay };
}

const NAMES = new Set([...OPTION_NAMES, "wideningDelay", ...Object.keys(DISPLAY_DEFAULTS)]);
const MAX_DEPTH = 3;
const MIN_HINT_LENGTH = 10;

/** Undefined when `value` is good. */
function expectation(value: unknown, fallback: Display[keyof Display]): string | undefined {
  if (typeof fallback === "boolean")
    return typeof value === "boolean" ? undefined : "true or false";
  if (typeof fallback === "number") {
    const isGood = Number.isInteger(value) && Number(value) >= MIN_HINT_LENGTH;
    return isGood ? undefined : `a whole number of at least ${MIN_HINT_LENGTH}`;
  }
  return DATAFLOW_HINTS.some((name) => name === value)
    ? undefined
    : `one of ${DATAFLOW_HINTS.join(", ")}`;
}
