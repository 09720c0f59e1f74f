/** Best operators exist just when the intersection of any two elements is an element. */
import { logical, read } from "../../syntax/build";
import { printCondition, printFacts } from "../../syntax/print";
import { intersect, meaningOf } from "../values/integer-set";
import { quickValues } from "../values/quick";
import { cellsIn, type Element, type Family } from "./family";
import { SUBJECT } from "./meaning";

export interface MissingIntersection {
  /** The names of the two elements, in the order of their definitions. */
  readonly first: string;
  readonly second: string;
  /** A line that would add the element. */
  readonly definition: string;
}

const MAX_REPORTED = 10;

export function missingIntersections(family: Family): MissingIntersection[] {
  const { elements } = family;
  const seen = new Set(elements.map(({ mask }) => mask));
  const missing: MissingIntersection[] = [];
  elements.forEach((second, index) => {
    for (const first of elements.slice(0, index)) {
      if (seen.has(first.mask & second.mask) || missing.length === MAX_REPORTED) continue;
      seen.add(first.mask & second.mask);
      const definition = `${freshName(family, first, second)}: ${meaningOfBoth(family, first, second)}`;
      missing.push({ first: first.name, second: second.name, definition });
    }
  });
  return missing;
}

function freshName({ elements }: Family, first: Element, second: Element): string {
  let name = [first, second].map((element) => [...element.name].slice(0, 16).join("")).join("_");
  while (elements.some((element) => element.name === name)) name += "'";
  return name;
}

/** `v == 0` rather than `v <= 0 && v >= 0`, wherever bounds and one congruence can say it. */
function meaningOfBoth({ cells }: Family, first: Element, second: Element): string {
  const mask = first.mask & second.mask;
  const cover = quickValues.abstract(cellsIn(cells, mask));
  const isExact = intersect(meaningOf(quickValues, cover), cellsIn(cells, ~mask)).length === 0;
  return isExact
    ? printFacts(quickValues.facts(cover, read(SUBJECT)))
    : printCondition(logical("&&", first.meaning, second.meaning));
}
