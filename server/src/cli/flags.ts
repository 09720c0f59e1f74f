/** The flags that several commands share. */
import { InvalidArgumentError, Option, type Command } from "commander";
import { DEFAULT_OPTIONS, OPTION_NAMES, type RawOptions } from "../analysis/options";
import { DOMAIN_NAMES } from "../domains/registry";

const { domain, initial, guards, wideningDelay, narrowing } = DEFAULT_OPTIONS;

const ANALYSIS_FLAGS: Readonly<
  Record<(typeof OPTION_NAMES)[number], readonly [value: string, help: string, usual: unknown]>
> = {
  domain: [
    "name",
    `${DOMAIN_NAMES.join(", ")}, a product such as interval+parity, or a .lattice file`,
    domain,
  ],
  initial: ["any|zero", "what a variable holds before it is assigned", initial],
  guards: ["mode", "what a test does to the store: refine, decide or ignore", guards],
  "widening-delay": ["count", "joins at a loop's head before widening", wideningDelay],
  narrowing: ["count", "narrowing steps after widening", narrowing],
  thresholds: ["on|off", "widen to the loop's constants before infinity", "on"],
};

/**
 * The flags have no default, so that a comment in the file applies when they are left out. All are
 * accepted, so that one set serves every command; the help lists those in `helped`.
 */
export function withAnalysisFlags(
  command: Command,
  helped: readonly (typeof OPTION_NAMES)[number][] = OPTION_NAMES,
): Command {
  for (const name of OPTION_NAMES) {
    const [value, help, usual] = ANALYSIS_FLAGS[name];
    const option = new Option(`--${name} <${value}>`, `${help} (default: ${String(usual)})`);
    option.hideHelp(!helped.includes(name));
    command.addOption(option.helpGroup("Analysis options (these beat a comment in the file):"));
  }
  return command;
}

/** Picks the analysis options out of all that a command was given. */
export function analysisFlags(given: object): RawOptions {
  const entries = Object.entries(given).filter(([name]) => name in DEFAULT_OPTIONS);
  return Object.fromEntries(
    entries.map(([name, value]) => [name === "wideningDelay" ? "widening-delay" : name, value]),
  );
}

/** The first format is the default. */
export function formatFlag(formats: readonly string[]): Option {
  return new Option("--format <format>", "how to write the result")
    .choices(formats)
    .default(formats[0]);
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER) {
  return (text: string): number => {
    const value = /^-?\d+(_\d+)*$/.test(text) ? Number(text.replaceAll("_", "")) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}
