/** Bounds far above real use. They keep an analysis within the default stack and a 1 GB heap. */
export const LIMITS = {
  /** Characters in a file. */
  fileSize: 16_000_000,
  /** Bodies and blocks inside each other. An `else if` counts as a level. */
  nesting: 500,
  /** Words, numbers and symbols in a file. */
  tokens: 1_300_000,
  /** Statements, heads and closing marks in a file. */
  statements: 250_000,
  /** Words, numbers and symbols in one statement or test. */
  statement: 5000,
  /** Operators and commas in one statement or test. */
  operators: 1000,
  /** Parentheses, square brackets and quantifiers inside each other. */
  brackets: 100,
  /** Digits in a number. */
  digits: 10_000,
  /** Errors, and apart from them warnings, that are reported. */
  errors: 100,
} as const;

export function beyondLimit(limit: keyof typeof LIMITS): string {
  const bound = LIMITS[limit].toLocaleString("en-US");
  return {
    fileSize: `This file is too large: the limit is ${bound} characters.`,
    nesting: `This is nested too deeply: the limit is ${bound} levels.`,
    tokens: `This file is too large: the limit is ${bound} words and symbols.`,
    statements: `This file is too large: the limit is ${bound} statements.`,
    statement: `This statement is too long: the limit is ${bound} words and symbols.`,
    operators: `This expression is too long: the limit is ${bound} operators. Split it into several statements.`,
    brackets: `These parentheses are nested too deeply: the limit is ${bound} levels.`,
    digits: `This number is too long: the limit is ${bound} digits.`,
    errors: `Too many errors: the limit is ${bound}, so no more are shown.`,
  }[limit];
}
