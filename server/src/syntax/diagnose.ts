/** Says in plain words why the grammar refused a piece. */
import { failureOf } from "./grammar";
import type { Piece } from "./pieces";
import { quote, syntaxError } from "./problems";
import { tokensIn } from "./scanner";
import type { Edit, Problem } from "./tree";

export interface Diagnosis {
  readonly error: Problem;
  /** The keyword that a misspelt word stands for. */
  readonly meant?: Edit;
}

export function diagnose(piece: Piece): Diagnosis {
  const { at } = failureOf(piece.shape);
  const tokens = tokensIn(piece);
  const found = tokens.find((token) => token.end > at);
  const last = tokens[tokens.length - 1];
  if (!found) return { error: syntaxError(last, `Expected more after ${quote(last.text)}.`) };
  return { error: syntaxError(found, `Didn't expect ${quote(found.text)} here.`) };
}
