/** The words of while.ohm, by the part that they play for the scanner and in messages. */

/** Never a variable. */
export const RESERVED = words(
  "if then else while do skip break continue assume assert return and or not",
);

const CLOSERS = words("end od done endwhile endwh wend endfor fi endif");

export const TEST_WORDS = words("if while until elif elsif elseif assume assert");

export const PROCEDURE_WORDS = words("proc procedure fun func function");

export const OPERATOR_WORDS = words("and or not nand mod div");

/** Those that can begin a phrase. */
export const LEADING_WORDS = new Set([
  ...TEST_WORDS,
  ...words("else then do for repeat begin skip halt break continue return call fail"),
  ...words(
    "print println print_int println_int print_all print_state write writeln output read readln input havoc",
  ),
  ...words("int integer void var declare array program module"),
  ...PROCEDURE_WORDS,
  ...CLOSERS,
]);

export const KEYWORDS = new Set([
  ...LEADING_WORDS,
  ...OPERATOR_WORDS,
  ...words("from to downto is returns val res forall exists in ﬁ ﬀ"),
]);

export type Builtin = "true" | "false" | "integer" | "choice" | "infinity" | "closer";

/** What a word means as an operand, unless the file uses it as a variable. */
export const BUILTINS = new Map<string, Builtin>([
  ...meaning("true", "true tt"),
  ...meaning("false", "false ff ﬀ"),
  ...meaning("integer", "rand random input read"),
  ...meaning("choice", "brandom"),
  ...meaning("infinity", "∞ oo inf infinity"),
  ...meaning("closer", "od fi endif endwhile endwh wend endfor"),
]);

/** The candidate that `word` is most likely a slip for: one edit away, or two in a long word. */
export function closestWord(word: string, candidates: Iterable<string>): string | undefined {
  return similarWords(word, candidates)[0];
}

/** Nearest first, and then longest: a letter is more often lost than added. */
export function similarWords(word: string, candidates: Iterable<string>): string[] {
  const allowed = word.length > 6 ? 2 : 1;
  return [...candidates]
    .filter(
      (candidate) =>
        candidate !== word &&
        Math.abs(candidate.length - word.length) <= allowed &&
        word.length < 40,
    )
    .map((candidate) => ({ candidate, distance: editDistance(word.toLowerCase(), candidate) }))
    .filter(({ distance }) => distance <= allowed && distance < word.length)
    .sort((a, b) => a.distance - b.distance || b.candidate.length - a.candidate.length)
    .map(({ candidate }) => candidate);
}

/** Counts insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const replaced = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swaps = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swapped = swaps ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, replaced, swapped);
    }
  }
  return rows[a.length][b.length];
}

function words(list: string): ReadonlySet<string> {
  return new Set(list.split(" "));
}

function meaning(builtin: Builtin, list: string): [string, Builtin][] {
  return list.split(" ").map((word) => [word, builtin]);
}
