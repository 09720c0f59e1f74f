/** The spaces between the tokens of one item. */
import type { Item } from "../reading/items";
import { termsOf, visitTerms } from "../reading/phrases";
import type { Token } from "../reading/scanner";

const ASSIGNS = /^(?:[-+*/%−×:]?=|::=|[≔←])$/;
const STEP = /^(?:\+\+|--|−−)$/;
const TAKES_SPACE = /^(?:[,;:]|if|while|for|until|el(?:se?)?if|return)$/;

/** For each token but the first, whether a space precedes it. What no rule covers stays as typed. */
export function spacesIn(item: Item, tokens: readonly Token[]): boolean[] {
  const aroundOperators = new Set<number>();
  const afterSigns = new Set<number>();
  for (const outer of termsOf(item.phrase)) {
    visitTerms(outer, (term) => {
      if (term.kind === "prefix" && term.operand.kind !== "prefix") afterSigns.add(term.start);
      if (term.kind !== "infix" || STEP.test(item.textOf(term.operator))) return;
      aroundOperators.add(term.operator.start).add(term.operator.end);
    });
  }
  return tokens.map((token, index) => {
    if (index === 0) return false;
    const before = tokens[index - 1];
    const wasSpaced = token.start > before.end;
    // `(*` may open a comment.
    if (before.text === "(" && token.text === "*" && tokens[index + 1]?.text !== ")")
      return wasSpaced;
    if (/^[([]$/.test(before.text) || /^[)\],;:]$/.test(token.text)) return false;
    if (STEP.test(token.text)) return wasSpaced;
    if (aroundOperators.has(token.start) || aroundOperators.has(before.end)) return true;
    if (afterSigns.has(before.start) && before.kind === "symbol") return false;
    return (
      ASSIGNS.test(token.text) ||
      ASSIGNS.test(before.text) ||
      TAKES_SPACE.test(before.shape) ||
      wasSpaced
    );
  });
}
