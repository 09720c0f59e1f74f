/** Writes a tree the way that a course would. */
import fc from "fast-check";
import { sourceName } from "../../server/src/syntax/variables";
import { randomTrees } from "./random-trees";

interface Spelling {
  /** For each word or symbol of the brace spelling that differs. */
  readonly words?: Record<string, string>;
  /** Around a body of several statements, unless a closing word ends it. */
  readonly brackets?: readonly [string, string];
  readonly od?: string;
  readonly fi?: string;
  readonly wrapper?: readonly [string, string];
  readonly comment?: (text: string) => string;
  readonly semicolons: "terminate" | "separate" | "none";
  readonly isLabelled?: boolean;
  readonly isOneLine?: boolean;
}

const WORDY = { "&&": "and", "||": "or", "!": "not ", "==": "=", "!=": "<>", "%": "mod" };
const C = { do: "", then: "", ":=": "=" };
const upperCase = (words: string) =>
  Object.fromEntries(words.split(" ").map((word) => [word, word.toUpperCase()]));

export const SPELLINGS: Record<string, Spelling> = {
  braces: {
    words: { do: "", then: "" },
    brackets: ["{", "}"],
    semicolons: "terminate",
    comment: (text) => `// ${text}`,
  },
  "C with main": {
    words: C,
    brackets: ["{", "}"],
    wrapper: ["int main() {", "}"],
    semicolons: "terminate",
    comment: (text) => `/* ${text} */`,
  },
  "do with braces": {
    words: { "rand()": "input", print: "output" },
    brackets: ["{", "}"],
    wrapper: ["fun main() {", "}"],
    semicolons: "separate",
  },
  parentheses: {
    words: { "==": "=", "&&": "&", "||": "|", "!": "~" },
    brackets: ["(", ")"],
    semicolons: "separate",
    comment: (text) => `# ${text}`,
  },
  "parentheses on one line": {
    words: WORDY,
    brackets: ["(", ")"],
    semicolons: "separate",
    isOneLine: true,
  },
  "od and fi": {
    words: { ...WORDY, "rand()": "?", range: "[,]" },
    od: "od",
    fi: "fi",
    semicolons: "separate",
    comment: (text) => `% ${text} %`,
  },
  "od and fi on one line": { od: "od", fi: "fi", semicolons: "separate", isOneLine: true },
  "done and endif": {
    words: { ":=": "=", "rand()": "random", range: "[;]" },
    od: "done;",
    fi: "endif;",
    wrapper: ["begin", "end"],
    semicolons: "terminate",
  },
  "end for both": {
    words: { ...WORDY, "rand()": "read" },
    od: "end",
    fi: "end",
    semicolons: "none",
    comment: (text) => `% ${text}`,
  },
  "end for loops alone": { od: "end", brackets: ["{", "}"], semicolons: "separate" },
  "end while and end if": { od: "end while", fi: "end if", semicolons: "none" },
  "Pascal in capitals": {
    words: {
      ...WORDY,
      ...upperCase("while do if then else skip assert true false"),
      "/": "DIV",
      "&&": "AND",
      print: "WRITE",
    },
    brackets: ["BEGIN", "END"],
    wrapper: ["PROGRAM p; BEGIN", "END."],
    semicolons: "separate",
    comment: (text) => `(* ${text} *)`,
  },
  "symbols from a PDF": {
    words: {
      "&&": "∧",
      "||": "∨",
      "!": "¬",
      "==": "=",
      "!=": "≠",
      "<=": "≤",
      ">=": "≥",
      "-": "−",
      "*": "×",
      true: "tt",
      false: "ff",
      forall: "∀",
      exists: "∃",
      in: "∈",
    },
    brackets: ["(", ")"],
    semicolons: "separate",
  },
  labelled: {
    words: WORDY,
    brackets: ["{", "}"],
    wrapper: ["proc p(val x, res y) is {", "}"],
    semicolons: "separate",
    isLabelled: true,
    comment: (text) => `% ${text}`,
  },
};

/** Programs in any spelling. */
export const randomTexts = fc
  .tuple(randomTrees, fc.constantFrom(...Object.values(SPELLINGS)))
  .map(([tree, spelling]) => spell(tree, spelling));

const LEVELS: Record<string, number> = { "||": 1, "&&": 2, "+": 5, "-": 5, "*": 6, "/": 6, "%": 6 };

export function spell(tree, spelling: Spelling): string {
  const word = (brace: string) => spelling.words?.[brace] ?? brace;
  let labels = 0;
  const labelled = (text: string) => (spelling.isLabelled ? `[${text}]^${++labels}` : text);

  /** With no more parentheses than precedence asks for. */
  function formula(node, least = 0): string {
    const at = (level: number, text: string) => (level < least ? `(${text})` : text);
    switch (node.kind) {
      case "literal":
        return String(node.value).replace("-", word("-"));
      case "truth":
        return word(String(node.value));
      case "variable":
        return sourceName(node.variable);
      case "negation":
        return `${word("-")}(${formula(node.operand)})`;
      case "not":
        return at(3, word("!") + formula(node.operand, 3));
      case "random": {
        if (!node.range) return word("rand()");
        const [low, high] = [formula(node.range.low), formula(node.range.high)];
        return word("range") === "range"
          ? `rand(${low}, ${high})`
          : `[${low}${word("range")[1]} ${high}]`;
      }
      case "cell":
        return `a[${formula(node.index)}]`;
      case "length":
        return "len(a)";
      case "quantified":
        return at(
          0,
          `${word(node.quantifier)} k ${word("in")} ${formula(node.low)}..${formula(node.high)}: ${formula(node.body)}`,
        );
      default: {
        const level = LEVELS[node.op] ?? 4;
        return at(
          level,
          `${formula(node.left, level)} ${word(node.op)} ${formula(node.right, level + 1)}`,
        );
      }
    }
  }

  function simple(node): string {
    if (node.kind === "declareArray") return `array a[${formula(node.length)}]`;
    if (node.kind === "print")
      return `${word("print")}(${node.values.map((value) => formula(value)).join(", ")})`;
    if (node.condition) return `${word(node.kind)} ${formula(node.condition)}`;
    if (!node.target) return word(node.kind);
    return `${node.target.variable ?? formula(node.target)} ${word(":=")} ${formula(node.value)}`;
  }

  function head(keyword: string, condition, introducer: string): string {
    const test = word(introducer) === "" ? `(${formula(condition)})` : labelled(formula(condition));
    return `${word(keyword)} ${test} ${word(introducer)}`.trimEnd();
  }

  function body(opening: string, { statements }, closer: string | undefined): string[] {
    const inner = sequence(statements).map((line) => `  ${line}`);
    const needsNoBrackets =
      closer !== undefined ||
      (statements.length === 1 && !/^(?:if|while)$/.test(statements[0].kind));
    return needsNoBrackets
      ? [opening, ...inner]
      : [`${opening} ${spelling.brackets![0]}`, ...inner, spelling.brackets![1]];
  }

  function lines(node): string[] {
    const { od, fi } = spelling;
    if (node.kind === "while")
      return [...body(head("while", node.condition, "do"), node.body, od), ...(od ? [od] : [])];
    if (node.kind !== "if")
      return [labelled(simple(node)) + (spelling.semicolons === "terminate" ? ";" : "")];
    const first = body(head("if", node.condition, "then"), node.thenBranch, fi);
    const second =
      node.elseBranch.statements.length > 0 ? body(word("else"), node.elseBranch, fi) : [];
    return [...first, ...second, ...(fi ? [fi] : [])];
  }

  function sequence(statements): string[] {
    return statements.flatMap((node, index) => {
      const own = lines(node);
      return spelling.semicolons === "separate" && index < statements.length - 1
        ? own.with(-1, `${own.at(-1)};`)
        : own;
    });
  }

  const { wrapper, comment, isOneLine } = spelling;
  const code = sequence(tree.statements);
  const all = wrapper ? [wrapper[0], ...code.map((line) => `  ${line}`), wrapper[1]] : code;
  if (isOneLine) return all.map((line) => line.trim()).join(" ");
  if (!comment) return all.join("\n");
  const remark = comment("while it is so, do { this");
  return [remark, ...all.map((line, index) => (index % 3 === 1 ? `${line} ${remark}` : line))].join(
    "\n",
  );
}
