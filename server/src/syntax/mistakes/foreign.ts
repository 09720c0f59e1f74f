/** Constructs of other languages that we don't read, each with the way to write it here. */
import { quote, replacement, syntaxError } from "../problems";
import type { Problem } from "../tree";

interface Construct {
  /** Matches the text to mark, in the code of a piece that the grammar refused. */
  readonly pattern: RegExp;
  /** `$0` stands for that text. */
  readonly message: string;
  /** What to write for it, if that is certain. */
  readonly fix?: (found: string) => string;
}

// prettier-ignore
const CONSTRUCTS: readonly Construct[] = [
  { pattern: /\ufffd+/, message: "These bytes are not text in the encoding of the rest of the file." },
  // eslint-disable-next-line no-control-regex
  { pattern: /\x1b\[[\d;]*m?/, message: "This is a terminal's colour code: save the program as plain text." },
  { pattern: /(?<![\w'])'.'|"+[^"]*"?|“[^”]*”?/u, message: "Strings and characters are not read: values are integers. Print the numbers alone, as in `print(x, y)`." },
  { pattern: /(?<![\w\]])--(?=\s|$|-)/, message: "This `--` may be an operator, so it does not begin a comment. Write `//` for one, and `--x` to decrement.", fix: () => "//" },
  { pattern: /(?<!\(\s*)\*\)|\*\//, message: "$0 closes no comment. Comments don't nest: each ends at the first closer." },
  { pattern: /^\[(?=[^\]=<>]*\p{L} \p{L}[^\]=<>]*(?:\]|$))/u, message: "A comment in `[ … ]` is not read: write `/* … */`." },
  { pattern: /^\d+\s*[:.](?=\s+\p{L})/u, message: "A line number is not read: remove it, or label the statement as in `[x := 1]^3`." },
  { pattern: /(?<=^(?:\w+\s+)?(?!for\b|rand\b)\w+\s*\([^;=]*);(?=[\w\s,]*\))/i, message: "Parameters after `;`, passed by reference, are not read: write `proc p(val x, res y)` and `call p(e, z)`." },
  { pattern: /(?<=^(?:var|let|local|new)\s[^;]*=[^;]*\s)in\b/i, message: "A declaration with `in` is not read: write `{ var x := e; … }`." },
  { pattern: /^loop(?=\s+\w+\s+do\b)/i, message: "$0 with a count is not read: write `for i := 1 to n do`." },
  { pattern: /(?<=^(?:while|for)\b.*\s)loop\b/i, message: "$0 does not open a body: write `do … od`." },
  { pattern: /(?:->|→)(?=\s*(?:\w+\s*:=|skip\b))/, message: "Guarded commands are not read: write `if b then … else … fi`, and `while b do … od`." },
  { pattern: /^(?:bool|boolean)\b(?=\s+\w)|(?<=:\s*)bool(?:ean)?\b/i, message: "Boolean variables are not read: values are integers. Declare an `int`, set it to 1 or 0, and test `b != 0`." },
  { pattern: /^(?:float|double|real)\b(?=\s+\w)|(?<=:\s*)(?:real|float)\b/i, message: "Real numbers are not read: values are integers. Declare an `int`, scaled if need be." },
  { pattern: /^(?:unsigned|nat|natural)(?:\s+int)?\b(?=\s+\w)/i, message: "The type $0 is not read: declare an `int`, and write `assume(x >= 0)`." },
  { pattern: /^(?:(?:const|static|signed|long|short)\s+)*(?:(?:const|static|signed|long|short)\s+int|long|short|let|const|local|auto)\b(?=\s+\w)/i, message: "$0 is not read: the one type is `int`, which is unbounded.", fix: () => "int" },
  { pattern: /^(?:char|string)\b(?=\s+\w)/i, message: "The type $0 is not read: values are integers." },
  { pattern: /^goto\b(?=\s+\w)/i, message: "`goto` is not read: use a loop, with `break` or `continue`." },
  { pattern: /^(?:switch(?=\s*\()|(?:case|match)(?=\s+\w)|default(?=\s*:\s*$))/i, message: "$0 is not read: use `if` and `else if`." },
  { pattern: /^(?:try|catch|throw|raise)\b(?!\s*:?=)/i, message: "Exceptions are not read: test with `if`, and stop with `fail` or `halt`." },
  { pattern: /(?<=^|[\w)]\s+|\))(?:invariant|requires|ensures|inv|pre|post)\b(?=\s*[\w(!])/i, message: "The annotation $0 is not read: write `assume(b)` for what is given, and `assert(b)` for what must hold." },
  { pattern: /(?<=[\w)]\s+)par(?=\s+[\w(])/i, message: "Parallel composition is not read: a program is one sequence of statements." },
  { pattern: /(?<=^for\s*\(?\s*\w+\s+)in\b/i, message: "`for … in` is not read: write `for i := low to high do`." },
  { pattern: /(?<=^for\b.*\s)(?:step|by)(?=\s)/i, message: "A `for` with $0 is not read: write `for (i := low; i <= high; i += 2)`." },
  { pattern: /^(?:abort|exit|stop)(?=;?$)/i, message: "$0 is not read: write `halt` to end the run, or `fail` to end it in an error." },
  { pattern: /(?<=[(,;]\s*)(?:var|ref|out|inout)(?=\s+\w+\s*[:,)])/i, message: "A parameter passed with $0 is not read: integers pass by value, so `return` the result." },
  { pattern: /(?<=\]\s*)\^\{/, message: "A label in braces is not read: write it bare, as in `[x := 1]^3`." },
  { pattern: /^def(?=\s+\w+\s*\()/, message: "`def` is not read: write `proc name(p, q) { … }`." },
  { pattern: /(?<![\w.])(?:\d+\.\d+\w*|\d+e[-+]?\d+|\.\d+)/i, message: "$0 is a real number, and values are integers. Scale it to a whole number." },
  { pattern: /\b0(?:x[\da-f]{1,64}|b[01]{1,64})\b/i, message: "Numbers are decimal: $0 is not read.", fix: (found) => String(BigInt(found)) },
  { pattern: /\b\d+(?:_\d+)+\b|\b\d+(?:u?ll?|u)\b/i, message: "A number is digits alone: $0 is not read.", fix: (found) => found.replace(/\D/g, "") },
  { pattern: /(?<![\p{L}\d_])\d+\p{L}\w*/u, message: "$0 is not a number or a name: a product needs its `*`.", fix: (found) => found.replace(/^\d+/, "$& * ") },
  { pattern: /\*\*|(?<!\]\s*)[\^ˆ]|(?<!\]|[⁰¹²³⁴-⁹])[²³⁴-⁹]/, message: "$0 as a power is not read: multiply, as in `x * x`, or use a loop." },
  { pattern: /#/, message: "`#` as “not equal” is not read, since `#` begins a comment. Write `!=`.", fix: () => "!=" },
  { pattern: /<?==?>|->|[→⇒⟹⇔↔]/, message: "The arrow $0 is not read. For “a implies b” write `!(a) || b`, and for “at least” write `>=`." },
  { pattern: /===|!==|=<|[<>!] =|(?<=[\w ])= =/, message: "$0 is not a comparison.", fix: (found) => (found === "=<" ? "<=" : found.replace(" ", "").slice(0, 2)) },
  { pattern: /<<|>>/, message: "Shifts are not read: multiply or divide by a power of two." },
  { pattern: /(?<=[\w)\]]\s*)\?(?=[^:]*:)/, message: "The conditional expression `b ? e : e` is not read: use an `if` statement." },
  { pattern: /(?<=\w)\.(?:length|size|len)\b/, message: "$0 is not read: write `len(a)` for the length of an array." },
  { pattern: /(?<=\p{L}\w*)\.\p{L}\w*/u, message: "Fields and records are not read: use a variable for each part." },
  { pattern: /(?<=\w\[[^\]]*)(?:\]\s*\[|,(?=[^\])]*\]))/, message: "Arrays have one dimension: index a flat one, as in `a[i * n + j]`." },
  { pattern: /\bnew\s+\w+\s*\[|^(?:int|var)\s*\[\s*\d*\s*\]|(?<=^(?:int|var|array)\s+\w+\s*)\[\s*\](?!\s*=)|(?<=:\s*)array\b/i, message: "This way to make an array is not read: write `array a[n];`." },
  { pattern: /(?<==\s*)(?:\{|\[[^\],]*,[^\],]*,|\[\s*\])/, message: "A list of values is not read: declare `array a[n];`, and assign its cells one by one." },
  { pattern: /(?<=^|^int\s*|[=(,]\s*)[*&](?=\p{L})/u, message: "Pointers are not read: use a variable, or an array, which is passed by reference." },
  { pattern: /(?<=^\w+\s*),(?=[\w\s,]*:?=)/, message: "A simultaneous assignment is not read: assign one variable at a time." },
  { pattern: /%(?= ?\p{L}+ \p{L}+(?![\w(]| ?:?=))/u, message: "`%` is the remainder in this file, since an operand precedes each one. Write `//` for a comment.", fix: () => "//" },
  { pattern: /(?<=^(?:if|elif|while|for)\b(?:(?!forall|exists|[∀∃]).)*):$|^:$/, message: "A body marked by `:` and indentation is not read: put it in `{ … }`." },
  { pattern: /(?<=[\w)])!(?=\s*(?:[;)]|$))/, message: "The factorial `!` is not read: compute it with a loop." },
  { pattern: /(?<=[=<>(+*-]\s*)\|[^|]+\|/, message: "The absolute value $0 is not read: use an `if`." },
];

/** `code` is a stretch of a piece that starts at `offset`, with its comments blanked. */
export function foreignConstruct(code: string, offset: number): Problem | undefined {
  for (const { pattern, message, fix } of CONSTRUCTS) {
    const match = pattern.exec(code);
    if (!match) continue;
    const [found] = match;
    const where = { start: offset + match.index, end: offset + match.index + found.length };
    const fixes = fix ? [replacement(where, fix(found))] : [];
    const advice = fix && !/[Ww]rite|`int`/.test(message) ? ` Write ${quote(fix(found))}.` : "";
    return syntaxError(where, message.replace("$0", () => quote(found)) + advice, ...fixes);
  }
  return undefined;
}
