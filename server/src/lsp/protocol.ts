/**
 * What this server adds to LSP 3.17. Only names and types, so that a client can import it without
 * the server. docs/editors.md describes each message.
 */
import type { Verdict } from "../analysis/analysis";

export const LANGUAGE_ID = "while";
export const LATTICE_LANGUAGE_ID = "while-lattice";

export const SETTINGS_SECTION = "whileAnalyzer";

export const DATAFLOW_HINTS = ["off", "live", "reaching", "available", "very-busy"] as const;

/** The settings that only choose what is shown. The others are analysis/options.ts's options. */
export const DISPLAY_DEFAULTS = {
  "hints.enabled": true,
  "hints.invariants": true,
  "hints.checks": true,
  "hints.values": false,
  "hints.dataflow": "off" as (typeof DATAFLOW_HINTS)[number],
  "hints.maxLength": 60,
  codeLens: true,
};

/** Server to client. After `done`, the version's diagnostics are sent and its answers final. */
export const STATUS_NOTIFICATION = "whileAnalyzer/status";

export interface StatusParams {
  readonly uri: string;
  readonly version: number;
  readonly state: "analyzing" | "done";
  /** The domain in force, which may come from the file's own comment. */
  readonly domain?: string;
  /** With `analyzing`, once the work has taken a while: from 0 to 1. */
  readonly progress?: number;
  /** With `done`, for a program: how many checks have each verdict. */
  readonly verdicts?: Readonly<Record<Verdict, number>>;
  /** With `done`. */
  readonly syntaxErrors?: number;
}

/** Client to server, with `TextDocumentPositionParams`. Gives the panel's data, or null. */
export const FIXPOINT_REQUEST = "whileAnalyzer/fixpoint";

/** Client to server, with `TextDocumentPositionParams`. Gives a `DomainComparison`, or null. */
export const COMPARE_DOMAINS_REQUEST = "whileAnalyzer/compareDomains";

export interface DomainComparison {
  readonly title: string;
  readonly rows: readonly { readonly domain: string; readonly knows: string }[];
  /** The title and the rows, as a table. */
  readonly markdown: string;
}

/** Client to server, with no parameters. Gives the built-in domains as `DomainChoice[]`. */
export const DOMAINS_REQUEST = "whileAnalyzer/domains";

export interface DomainChoice {
  readonly name: string;
  readonly description: string;
}

/**
 * Client to server, with `SetDomainParams`. Gives the `TextEdit[]` that make the file's own
 * `// while-analyzer:` comment name that domain.
 */
export const DOMAIN_EDITS_REQUEST = "whileAnalyzer/domainEdits";

export interface SetDomainParams {
  readonly uri: string;
  readonly domain: string;
}

/**
 * Server to client, with `{ uri }`. Gives the file's text, or null. Only the server in a browser
 * worker sends it, for a `.lattice` file that is not open.
 */
export const READ_FILE_REQUEST = "whileAnalyzer/readFile";

/** For `workspace/executeCommand`, each with one `CommandArgument`. The server carries them out. */
export const COMMANDS = {
  /** Runs the program, shows its values as hints, and gives a `RunResult`. */
  run: "whileAnalyzer.run",
  /** The same for the counterexample of the check at `position`, or else for the first one. */
  replay: "whileAnalyzer.replay",
  /** Removes those hints, as the next edit would. */
  hideValues: "whileAnalyzer.hideValues",
  /** Stands for a code action, in a client that only takes commands. */
  applyEdit: "whileAnalyzer.applyEdit",
} as const;

export interface CommandArgument {
  readonly uri: string;
  readonly position?: { readonly line: number; readonly character: number };
  /** For `run`: decimal integers by name. Other inputs are small and random. */
  readonly inputs?: Readonly<Record<string, string>>;
  /** For `applyEdit`. */
  readonly edit?: object;
}

/** The summary also comes as `window/showMessage`, and the output as `window/logMessage`. */
export interface RunResult {
  readonly summary: string;
  readonly output: readonly string[];
}
