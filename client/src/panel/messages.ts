/** What the extension and the panel's page say to each other. */
import type { FixpointView, Subject } from "../../../server/src/ide/fixpoint/view";

export type ToPage =
  | { readonly kind: "view"; readonly view: FixpointView; readonly uri: string }
  /** Shown in place of a view. */
  | { readonly kind: "notice"; readonly text: string }
  | { readonly kind: "select"; readonly point: number };

export type FromPage =
  | { readonly kind: "ready" }
  | { readonly kind: "reveal"; readonly point: number; readonly takeFocus: boolean }
  | { readonly kind: "copy"; readonly format: "markdown" | "latex" }
  | { readonly kind: "subject"; readonly subject: Subject };
