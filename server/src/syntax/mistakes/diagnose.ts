/** Says in plain words why the grammar refused a piece. A repair counts if the grammar takes it. */
import { insert, insertion, quote, removal, replacement, syntaxError } from "../problems";
import { failureOf, matchPiece } from "../reading/shapes";
import type { Action, Phrase } from "../reading/phrases";
import type { Piece } from "../reading/pieces";
import { tokensIn, type Token } from "../reading/scanner";
import type { Edit, Fix, Problem, Span } from "../tree";
import {
  KEYWORDS,
  LEADING_WORDS,
  OPERATOR_WORDS,
  PROCEDURE_WORDS,
  RESERVED,
  similarWords,
  TEST_WORDS,
} from "../words";
import { foreignConstruct } from "./foreign";

export interface Diagnosis {
  readonly error: Problem;
  /** The keyword that a misspelt word stands for. */
  readonly meant?: Edit;
}

/** How far around the failure to look for its cause. */
const REACH = 150;

/** Each repair costs a run of the grammar, so none is tried on a longer piece. */
const REPAIRABLE = 1000;

const ENDS_STATEMENT = /^(?:[;{}]|do|then|else|od|fi|done|end\w*)$/;

const SLIPS_IN_TESTS = new Map([
  [":=", { meant: "==", message: "This assigns, and a test needs a comparison. Write `==`." }],
]);
const SLIPS_IN_STATEMENTS = new Map([
  [
    "==",
    {
      meant: ":=",
      message: "`==` compares, and a statement is needed here. To assign, write `:=`.",
    },
  ],
  [":", { meant: ":=", message: "Expected `:=` to assign, not `:`." }],
  [",", { meant: ";", message: "Expected `;` between statements, not `,`." }],
]);

export function diagnose(piece: Piece): Diagnosis {
  const failure = new Failure(piece);
  const doubled = failure.doubled();
  if (doubled) return doubled;
  const known = failure.foreign() ?? failure.strangeCharacter() ?? failure.reservedName();
  if (known) return { error: known };
  const error = (): Problem =>
    failure.wrongSymbol() ??
    failure.wrongTarget() ??
    failure.missingName() ??
    failure.missingOperand() ??
    failure.unclosedBracket() ??
    failure.loneFormula() ??
    failure.missingOperator() ??
    failure.unexpected();
  return failure.misspelling() ?? { error: error() };
}

class Failure {
  private readonly tokens: readonly Token[];
  private readonly expected: readonly string[];
  /** The index of the token that the grammar could not take, or the number of tokens. */
  private readonly index: number;
  private readonly found: Token | undefined;
  private readonly before: Token | undefined;

  constructor(private readonly piece: Piece) {
    const { at, expected } = failureOf(piece.shape);
    this.tokens = tokensIn(piece);
    this.expected = expected;
    this.index = this.tokens.findLastIndex((token) => token.end <= at) + 1;
    this.found = this.tokens[this.index];
    this.before = this.tokens[this.index - 1];
  }

  doubled(): Diagnosis | undefined {
    const { tokens, index } = this;
    const second = tokens.slice(Math.max(0, index - 2), index + 2).find((token) => {
      const first = tokens[tokens.indexOf(token) - 1] as Token | undefined;
      const isApart = first !== undefined && first.end < token.start && token.kind !== "number";
      return isApart && first.text === token.text && this.repairs(token, " ");
    });
    if (!second) return undefined;
    const error = syntaxError(
      second,
      `${quote(second.text)} is written twice.`,
      removal(second, second.text),
    );
    return { error, meant: { start: second.start, end: second.end, text: "" } };
  }

  foreign(): Problem | undefined {
    const { start } = this.culprit;
    const near = this.tokens.filter(
      (token) => Math.abs(token.start - start) < REACH && token.text.length < REACH,
    );
    if (near.length === 0) return undefined;
    const offset = near[0].start;
    const code = near.reduce((text, token) => text.padEnd(token.start - offset) + token.text, "");
    return foreignConstruct(code, offset);
  }

  strangeCharacter(): Problem | undefined {
    const { found } = this;
    if (found?.kind !== "symbol" || /^(?:[!-?[\]^{-~]|\S\S+|: =)$/u.test(found.text))
      return undefined;
    if (matchPiece(`x${found.text}x`) ?? matchPiece(`x:=x${found.text}x`)) return undefined;
    const point = found.text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
    const shown = /[\p{C}`]/u.test(found.text) ? `U+${point}` : `\`${found.text}\` (U+${point})`;
    const plain = found.text.normalize("NFKC").replace(/[—―‒]/, "-");
    const fix =
      plain !== found.text && this.repairs(found, plain)
        ? replacement(found, plain)
        : this.removalOf(found);
    return syntaxError(found, `The character ${shown} has no meaning here.`, ...(fix ? [fix] : []));
  }

  reservedName(): Problem | undefined {
    const word = [this.before, this.found].find(
      (token) => token && RESERVED.has(token.shape) && this.isUsedAsName(token),
    );
    return (
      word && syntaxError(word, `${quote(word.text)} is a keyword, so it can't name a variable.`)
    );
  }

  misspelling(): Diagnosis | undefined {
    const suspects = [
      this.tokens[0],
      ...this.tokens.slice(Math.max(1, this.index - 2), this.index + 1),
    ];
    const isAlone = this.tokens.filter(({ text }) => text !== ";").length === 1;
    for (const word of suspects) {
      if (word.kind !== "word" || (KEYWORDS.has(word.shape) && word.shape !== "fi")) continue;
      for (const keyword of similarWords(word.text, KEYWORDS)) {
        if ((isAlone && keyword.length < 3) || !this.repairs(word, keyword)) continue;
        const meant = word.text === word.text.toUpperCase() ? keyword.toUpperCase() : keyword;
        const message = `${quote(word.text)} has no meaning here. Did you mean \`${meant}\`?`;
        const error = syntaxError(word, message, replacement(word, meant));
        return { error, meant: { start: word.start, end: word.end, text: keyword } };
      }
    }
    return undefined;
  }

  wrongSymbol(): Problem | undefined {
    const inTest = this.tokens.slice(0, this.index).some(({ shape }) => TEST_WORDS.has(shape));
    for (const token of [this.found, this.before]) {
      const slip = token && (inTest ? SLIPS_IN_TESTS : SLIPS_IN_STATEMENTS).get(token.text);
      if (slip && this.repairs(token, slip.meant))
        return syntaxError(token, slip.message, replacement(token, slip.meant));
    }
    return undefined;
  }

  wrongTarget(): Problem | undefined {
    const { tokens } = this;
    const sign = tokens.findIndex(({ text }) => text === ":=");
    if (sign < Math.max(1, this.index)) return undefined;
    const target = { start: tokens[0].start, end: tokens[sign - 1].end };
    if (!this.isFormula(target)) return undefined;
    return syntaxError(
      target,
      `Only a variable or a cell can be assigned, and ${quote(this.textOf(target))} is neither.`,
    );
  }

  missingName(): Problem | undefined {
    const [first, second] = this.tokens;
    const wantsName =
      /^(?:int|var|array|call|read|havoc)$/.test(first.shape) || PROCEDURE_WORDS.has(first.shape);
    if (!wantsName || second?.kind === "word" || /=$/.test(second?.text ?? "")) return undefined;
    if (second?.text === "(" && !PROCEDURE_WORDS.has(first.shape)) return undefined;
    return syntaxError(first, `Expected a name after ${quote(first.text)}.`);
  }

  missingOperand(): Problem | undefined {
    const { before, found } = this;
    if (!before || !this.expected.includes("a number") || this.endsOperand(before))
      return undefined;
    const inTest =
      TEST_WORDS.has(before.shape) || /^(?:&&?|\|\|?|and|or|not|!)$/.test(before.shape);
    const opensTest = before.text === "(" && TEST_WORDS.has(this.tokens[this.index - 2]?.shape);
    const wanted = inTest || opensTest ? "a condition" : "an expression";
    if (!found || ENDS_STATEMENT.test(found.shape))
      return syntaxError(before, `Expected ${wanted} after ${quote(before.text)}.`);
    return syntaxError(
      found,
      `Expected ${wanted} after ${quote(before.text)}, not ${quote(found.text)}.`,
    );
  }

  unclosedBracket(): Problem | undefined {
    const { before, found } = this;
    const open: Token[] = [];
    for (const token of this.tokens.slice(0, this.index)) {
      if (token.text === "(" || token.text === "[") open.push(token);
      else if (token.text === ")" || token.text === "]") open.pop();
    }
    const opener = open.at(-1);
    const closer = opener?.text === "(" ? ")" : "]";
    if (!opener || !before || !this.expected.includes(closer)) return undefined;
    const related = [
      { start: opener.start, end: opener.end, message: `The \`${opener.text}\` is opened here.` },
    ];
    if (found && /^[)\]]$/.test(found.text) && this.repairs(found, closer)) {
      const message = `Expected \`${closer}\` to close the \`${opener.text}\`, not \`${found.text}\`.`;
      return { ...syntaxError(found, message, replacement(found, closer)), related };
    }
    const isRepair = this.repairs(insert(before.end, ""), closer);
    if (!isRepair && found && !ENDS_STATEMENT.test(found.shape)) return undefined;
    const message = `Expected \`${closer}\` after ${quote(before.text)}, to close the \`${opener.text}\`.`;
    return {
      ...syntaxError(
        found ?? before,
        message,
        ...(isRepair ? [insertion(before.end, closer)] : []),
      ),
      related,
    };
  }

  /** An expression or a condition where a statement belongs. */
  loneFormula(): Problem | undefined {
    const tokens = this.tokens.filter(
      ({ shape }, index) => index < this.tokens.length - 1 || !ENDS_STATEMENT.test(shape),
    );
    if (tokens.length === 0) return undefined;
    const whole = { start: tokens[0].start, end: tokens[tokens.length - 1].end };
    const code = this.piece.shape.slice(whole.start, whole.end);
    if (!this.isFormula(whole)) return undefined;
    const text = this.textOf(whole);
    const follower = this.tokens[tokens.length]?.shape;
    if (follower === "do" || follower === "then") {
      const word = follower === "do" ? "while" : "if";
      return syntaxError(
        whole,
        `Expected \`${word}\` before this test.`,
        insertion(whole.start, `${word} `),
      );
    }
    if (follower === "{" && /^x+ *\([x, ]+\)$/.test(code))
      return syntaxError(
        whole,
        "Expected `proc` before the header of a procedure.",
        insertion(whole.start, "proc "),
      );
    if (follower === "{") return syntaxError(whole, "Expected `if` or `while` before this test.");
    if (matchPiece(`${code}:=0`))
      return syntaxError(
        whole,
        `${quote(text)} is not a statement: expected \`:=\` and a value after it.`,
      );
    if (!/[<>=≤≥≠]/.test(code))
      return syntaxError(
        whole,
        `${quote(text)} is an expression, not a statement: assign it to a variable with \`:=\`.`,
      );
    const fix: Fix = {
      title: "Assert it",
      edits: [insert(whole.start, "assert("), insert(whole.end, ")")],
    };
    return syntaxError(
      whole,
      `${quote(text)} is a condition, not a statement: to check it, write \`assert(…)\`.`,
      fix,
    );
  }

  missingOperator(): Problem | undefined {
    const { tokens } = this;
    for (
      let index = Math.max(1, this.index - 2);
      index <= this.index && index < tokens.length;
      index++
    ) {
      const [left, right] = [tokens[index - 1], tokens[index]];
      if (
        !this.endsOperand(left) ||
        !(right.text === "(" || (right.kind !== "symbol" && this.endsOperand(right)))
      )
        continue;
      const between = `between ${quote(left.text)} and ${quote(right.text)}`;
      const gap = insert(left.end, "");
      if (this.repairs(gap, ":="))
        return syntaxError(right, `Expected \`:=\` ${between}.`, insertion(left.end, " :="));
      if (this.repairs(gap, "+")) return syntaxError(right, `Expected an operator ${between}.`);
      if (this.repairs(gap, ","))
        return syntaxError(right, `Expected \`,\` ${between}.`, insertion(left.end, ","));
    }
    return undefined;
  }

  unexpected(): Problem {
    const { before, found, culprit } = this;
    const fix = found && !ENDS_STATEMENT.test(found.shape) ? this.removalOf(found) : undefined;
    const fixes = fix ? [fix] : [];
    const startsStatement =
      !before || (/^(?:[(;]|begin|repeat)$/.test(before.shape) && this.index === 1);
    if (startsStatement)
      return syntaxError(culprit, `A statement can't begin with ${quote(culprit.text)}.`);
    const wanted = this.wanted();
    if (!found)
      return syntaxError(culprit, `Expected ${wanted ?? "more"} after ${quote(before.text)}.`);
    const message = wanted
      ? `Expected ${wanted} after ${quote(before.text)}, not ${quote(found.text)}.`
      : `${quote(found.text)} can't follow ${quote(before.text)}.`;
    return syntaxError(found, message, ...fixes);
  }

  private get culprit(): Token {
    return this.found ?? this.tokens[this.tokens.length - 1];
  }

  /** The likeliest of the tokens that the grammar would have taken. */
  private wanted(): string | undefined {
    const has = (token: string): boolean => this.expected.includes(token);
    const required = ["to", "..", "in", ":", ")", "]"].find((token) => has(token) && !has("}"));
    if (has(":=") && !has("}") && !has("&&")) return "`:=`";
    if (has("&&") || (has(";") && this.before && this.endsOperand(this.before)))
      return `an operator or \`${required ?? ";"}\``;
    if (has("a name") && !has("}")) return "a name";
    return required && `\`${required}\``;
  }

  private isUsedAsName(word: Token): boolean {
    const index = this.tokens.indexOf(word);
    const isDeclared = /^(?:int|var|array)$/.test(this.tokens[index - 1]?.shape ?? "");
    return isDeclared || (index === 0 && /^:?=$/.test(this.tokens[1]?.text ?? ""));
  }

  private endsOperand({ kind, shape }: Token): boolean {
    if (kind === "word")
      return (
        !OPERATOR_WORDS.has(shape) && !LEADING_WORDS.has(shape) && !/^(?:to|downto|in)$/.test(shape)
      );
    return kind === "number" || shape === ")" || shape === "]";
  }

  private isFormula({ start, end }: Span): boolean {
    const code = this.piece.shape.slice(start, end);
    return (
      code.length <= REPAIRABLE &&
      !LEADING_WORDS.has(code.split(/\W/)[0]) &&
      matchPiece(`assert ${code}`)?.length === 1
    );
  }

  private textOf({ start, end }: Span): string {
    return this.piece.text.slice(start, end);
  }

  private removalOf(token: Token): Fix | undefined {
    return this.repairs(token, " ") ? removal(token, token.text) : undefined;
  }

  private repairs({ start, end }: Span, text: string): boolean {
    const { shape } = this.piece;
    if (shape.length > REPAIRABLE) return false;
    return matchPiece(shape.slice(0, start) + text + shape.slice(end))?.every(isLikely) ?? false;
  }
}

/** False for what the grammar takes and a later step would refuse. */
function isLikely(phrase: Phrase, index: number, phrases: readonly Phrase[]): boolean {
  const next = phrases.at(index + 1)?.kind;
  if (phrase.kind === "simple") {
    const compares = (action: Action): boolean =>
      action.kind === "assign" && action.value.kind === "infix" && /[<=>]/.test(action.value.op);
    return next !== "simple" && !phrase.actions.some(compares);
  }
  if (phrase.kind !== "if" && phrase.kind !== "loop" && phrase.kind !== "elif") return true;
  const isComplete = next === "do" || next === "then" || next === "{" || next === "begin";
  const hasComparison = phrase.test.kind === "infix" && /[<=>&|]/.test(phrase.test.op);
  return (
    isComplete ||
    phrase.step !== undefined ||
    phrase.test.kind === "group" ||
    (hasComparison && next === undefined)
  );
}
