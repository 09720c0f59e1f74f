/** The benchmark's programs and edits. The same seed always gives the same ones. */
import { Dice } from "../../server/src/semantics/random";
import type { Edit } from "../../server/src/syntax/tree";

const LINES_PER_BLOCK = 12;
/** Each block has three variables, which a later block takes over: 1,200 in all. */
const VARIABLE_SETS = 400;

export function workload(lines: number, { inOneLoop = false } = {}): string {
  const count = Math.round(lines / LINES_PER_BLOCK);
  const blocks = Array.from({ length: count }, (_, index) => block(index)).join("");
  if (!inOneLoop) return `total := 0;\n${blocks}`;
  return `total := 0;\nround := 0;\nwhile (round < 10) {\n${blocks}round := round + 1;\n}\n`;
}

/** The quotient is bounded, so a change to a block changes `total` in all the later ones. */
function block(index: number): string {
  const [n, i, s] = ["n", "i", "s"].map((letter) => letter + (index % VARIABLE_SETS));
  return `${n} := rand(0, ${100 + index});
${i} := 0;
${s} := ${index % 7};
while (${i} < ${n}) {
  if (${i} > ${3 + (index % 50)}) {
    ${s} := ${s} + ${1 + (index % 5)};
  } else { ${s} := ${s} - ${1 + (index % 3)}; }
  ${i} := ${i} + 1;
}
assert(${i} == ${n});
total := total + ${1000 + index} / (${i} + 1);

`;
}

/** Makes edits at random places that keep every assertion true. */
export class Typist {
  private readonly dice: Dice;
  private turn = 0;

  constructor(seed: number) {
    this.dice = new Dice(seed);
  }

  /** Edits to apply one after the other. They leave the text about as long as it was. */
  episode(text: string): Edit[] {
    const kind = this.turn++ % 8;
    if (kind < 5) return [this.changeConstant(text)];
    const match = this.pick(text, /^ *(s\d+) := .*\n/gm);
    const at = match.index + match[0].length;
    const statement = `${match[1]} := ${match[1]} + ${1 + this.dice.below(99)};`;
    const deletion = { start: at, end: at + statement.length + 1, text: "" };
    if (kind < 7) return [{ start: at, end: at, text: `${statement}\n` }, deletion];
    const keys = [...statement].map((key, index) => ({
      start: at + index,
      end: at + index,
      text: key,
    }));
    return [{ start: at, end: at, text: "\n" }, ...keys, deletion];
  }

  /** A bound, a branch's constant or a dividend. */
  changeConstant(text: string): Edit {
    const { index, 0: digits } = this.pick(text, /(?<=rand\(0, | > |total \+ )\d+/g);
    return { start: index, end: index + digits.length, text: `${1 + this.dice.below(9999)}` };
  }

  private pick(text: string, pattern: RegExp): RegExpExecArray {
    pattern.lastIndex = this.dice.below(text.length);
    return pattern.exec(text) ?? pattern.exec(text)!;
  }
}
