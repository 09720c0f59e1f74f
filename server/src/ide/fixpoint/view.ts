/** What the fixpoint panel shows. Only types, so that the client can import it without the server. */
import type { DataflowName } from "../../dataflow/analyses";
import type { Change } from "../../dataflow/iteration";
import type { Position } from "../../syntax/lines";

/** What is iterated: the abstract stores of the file's domain, or one of the classic analyses. */
export type Subject = "stores" | DataflowName;

export interface FixpointView {
  readonly subject: Subject;
  readonly subjects: readonly { readonly subject: Subject; readonly title: string }[];
  /** What the values are, such as `weak-sign, before each statement`. */
  readonly title: string;
  /** Set when only a part of the file is shown, such as `the loop on line 12`. */
  readonly part?: string;
  /** Whether a value holds after its point, as in a backward analysis, and not before it. */
  readonly isBackward: boolean;
  readonly points: readonly Point[];
  readonly arrows: readonly Arrow[];
  readonly rounds: readonly ShownRound[];
  readonly notes: readonly string[];
  /** For a finite domain. */
  readonly hasse?: Hasse;
  /** The iteration table, to be copied. */
  readonly markdown: string;
  readonly latex: string;
}

export interface Point {
  readonly kind: "statement" | "test" | "loop" | "end";
  readonly code: string;
  readonly label?: number;
  /** Where the program or a procedure starts: `start`, or the procedure with its parameters. */
  readonly entry?: string;
  /** Lines and characters count from 0, as in the protocol. */
  readonly range: { readonly start: Position; readonly end: Position };
}

/** An edge of the graph, between two indices into the points. */
export interface Arrow {
  readonly from: number;
  readonly to: number;
  /** Out of a test: the outcome that takes this edge. */
  readonly when?: boolean;
  /** Whether it leads from inside a loop to that loop's head. */
  readonly isBack: boolean;
}

export interface ShownRound {
  /** One for each point. */
  readonly cells: readonly ShownCell[];
  readonly isNarrowing: boolean;
}

export interface ShownCell {
  /** Facts or items. Never empty: there is `⊥`, `⊤` or `∅` for that. */
  readonly parts: readonly string[];
  readonly change?: Change;
  /** For a state: the same in the brace spelling. */
  readonly condition?: string;
  /** In a finite domain, each variable with its element. */
  readonly elements?: readonly (readonly [variable: string, element: string])[];
}

export interface Hasse {
  readonly elements: readonly { readonly name: string; readonly meaning: string }[];
  /** Indices into `elements`. Each pair has nothing between them. */
  readonly covers: readonly (readonly [lower: number, upper: number])[];
}
