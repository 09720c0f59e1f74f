/** The results for one text, as plain data: what the library returns and `check` prints as JSON. */

/** Lines and columns start at 1. Columns count UTF-16 units, as editors do. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** The end is exclusive. */
export interface Remark extends Place {
  readonly endLine: number;
  readonly endColumn: number;
  readonly message: string;
  /** Other places that explain this one, such as the path of a failing run. */
  readonly related?: readonly Remark[];
}

export interface Issue extends Remark {
  readonly code: string;
}

export interface ReportedCheck extends Remark {
  readonly kind: "assertion" | "division" | "bounds";
  readonly verdict: "proved" | "refuted" | "failsIfReached" | "unknown" | "unreachable";
  /** For `refuted`. Integers are decimal strings. */
  readonly witness?: {
    readonly inputs: Readonly<Record<string, string>>;
    readonly choices: readonly string[];
  };
}

/** Every state is a condition of the language: `true` says nothing, `false` is unreachable. */
export interface Report {
  /** Syntax errors and bad options. */
  readonly errors: readonly Issue[];
  readonly warnings: readonly Issue[];
  readonly checks: readonly ReportedCheck[];
  readonly loops: readonly (Place & { readonly invariant: string })[];
  /** One for each statement, when asked for. */
  readonly points?: readonly (Place & { readonly before: string; readonly after: string })[];
  /** Covers the runs that end normally. */
  readonly final: string;
}

export function isSettled({ verdict }: Pick<ReportedCheck, "verdict">): boolean {
  return verdict === "proved" || verdict === "unreachable";
}
