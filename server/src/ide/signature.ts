/** Signature help. It reads the text, since a half-typed call has no tree. */
import type { Procedure, Program } from "../syntax/tree";
import { sourceName } from "../syntax/variables";
import { covers } from "./locate";

export interface Signature {
  readonly label: string;
  readonly parameters: readonly string[];
  readonly documentation?: string;
}

export const BUILT_INS: ReadonlyMap<string, Signature> = new Map([
  builtIn("assert", ["condition"], "A run fails here if the condition is false."),
  builtIn("assume", ["condition"], "Drops the runs in which the condition is false."),
  builtIn("print", ["value"], "Writes a value when the program is run."),
  builtIn("rand", ["low", "high"], "Any integer from low to high. With no arguments, any at all."),
  builtIn("len", ["array"], "The number of cells. Indices run from 0 to len(array) - 1."),
]);

export function signatureAt(
  program: Program,
  offset: number,
): { signature: Signature; activeParameter: number } | undefined {
  const { text, procedures, comments } = program;
  const start = Math.max(0, offset - MAX_CALL_LENGTH);
  const nearComments = comments.filter((comment) => comment.end > start && comment.start < offset);
  let [depth, activeParameter] = [0, 0];
  for (let at = offset - 1; at >= start; at--) {
    if (nearComments.some((comment) => covers(comment, at))) continue;
    if (";{}".includes(text[at])) break;
    if (")]".includes(text[at])) depth++;
    else if (text[at] === "," && depth === 0) activeParameter++;
    else if ("([".includes(text[at]) && depth > 0) depth--;
    else if ("([".includes(text[at])) {
      const name = text[at] === "(" ? nameBefore(text, at) : "";
      const procedure = procedures.get(name);
      const signature = procedure ? signatureOf(procedure) : BUILT_INS.get(name);
      if (signature) return { signature, activeParameter };
      activeParameter = 0;
    }
  }
  return undefined;
}

export function signatureOf({ name, parameters }: Procedure): Signature {
  return signature(
    name,
    parameters.map(({ variable }) => sourceName(variable)),
  );
}

const MAX_CALL_LENGTH = 1000;

function nameBefore(text: string, offset: number): string {
  const before = text.slice(Math.max(0, offset - 100), offset).trimEnd();
  return /[\p{L}\p{N}_']*$/u.exec(before)![0];
}

function signature(name: string, parameters: readonly string[]): Signature {
  return { label: `${name}(${parameters.join(", ")})`, parameters };
}

function builtIn(name: string, parameters: string[], documentation: string): [string, Signature] {
  return [name, { ...signature(name, parameters), documentation }];
}
