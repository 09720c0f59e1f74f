/** Simplest first. They are listed because a web extension can't read its own folders. */
export const EXAMPLES = [
  "counting",
  "counterexample",
  "division",
  "signs",
  "two-phases",
  "squares",
  "arrays",
  "procedures",
  "spellings",
];
