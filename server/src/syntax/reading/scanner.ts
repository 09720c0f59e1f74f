/**
 * Cuts a text into pieces that the grammar can read one at a time: after `;`, `{`, `then` and
 * `do`, around `}` and `else`, and at a line's end unless the statement plainly goes on. A piece
 * depends only on its own text and on the line where the next one starts.
 */
import { LIMITS } from "../limits";
import type { Span } from "../tree";
import { KEYWORDS, LEADING_WORDS, OPERATOR_WORDS, PROCEDURE_WORDS, TEST_WORDS } from "../words";
import { endOf, lexemeAt, type Lexeme, type Percent } from "./lexemes";

export interface Cut {
  /** Takes in the space and the comments up to the next piece. */
  readonly length: number;
  /**
   * The code at its own offsets, with every name as `x…`, every number as `0…`, keywords in lower
   * case and comments blank. Most lines share their shape with many others.
   */
  readonly shape: string;
  /** Counted from the start of the piece. */
  readonly comments: readonly Span[];
  /** Cutting stops when these pass their limit. */
  readonly tokens: number;
  /** Whether it holds a `%` that no operand precedes. */
  readonly hasLonePercent: boolean;
  readonly exceeds?: "operators" | "brackets";
}

export function cutPiece(text: string, start: number, percent: Percent): Cut {
  const comments: Span[] = [];
  const piece = new PieceSoFar(text, start);
  let followsBreak = false;
  let next = lexemeAt(text, start, percent);
  for (; next; next = lexemeAt(text, next.end, percent, !piece.expectsOperatorAt(next.end))) {
    followsBreak ||= next.followsBreak;
    if (next.kind === "comment") {
      comments.push({ start: next.start - start, end: next.end - start });
      followsBreak ||= /[\r\n]/.test(next.text);
      continue;
    }
    if (piece.tokens > LIMITS.statement || piece.endsBefore(next, followsBreak)) break;
    piece.add(next, followsBreak);
    followsBreak = false;
  }
  const { shape, tokens, hasLonePercent, exceeds } = piece;
  const length = (next?.start ?? text.length) - start;
  return {
    length,
    shape,
    comments: comments.length > 0 ? comments : NONE,
    tokens,
    hasLonePercent,
    exceeds,
  };
}

export interface Token extends Lexeme {
  readonly shape: string;
}

/** The lexemes of a piece's code, with offsets from its start. */
export function tokensIn(piece: Cut & { readonly text: string }): Token[] {
  const { text, shape } = piece;
  const tokens: Token[] = [];
  for (let end = 0; end < shape.length;) {
    const start = endOf(/[ \n]*/y, shape, end)!;
    const lexeme = lexemeAt(text, start, "remainder", false)!;
    tokens.push({ ...lexeme, shape: shapeOf(lexeme), followsBreak: shape[start - 1] === "\n" });
    end = lexeme.end;
  }
  return tokens;
}

/** A lexeme as it stands in a shape. */
function shapeOf({ kind, text }: Lexeme): string {
  if (kind === "number") return text.replace(/\d/g, "0");
  if (kind === "string") return '"'.repeat(text.length);
  if (kind !== "word") return text;
  const word = text.toLowerCase();
  return KEYWORDS.has(word) && word.length === text.length ? word : "x".repeat(text.length);
}

const NONE: readonly Span[] = [];
const ENDS_PIECE = new Set([";", "{", "}", "then", "do", "else"]);
const COMPARISON = /^(?:[=!<>~/]=|[=<>≠≤≥⩽⩾≦≧?]|<>)$/;
const CONNECTIVE = /^(?:&&?|\|\|?|[∧∨]|and|or|nand)$/;
const ENDS_OPERAND = /^(?:[)\]?∞]|\+\+|--|−−)$/;

/** Symbols that can begin a statement, so that a line which starts with one stands alone. */
const STARTS_STATEMENT = /^(?:[([}]|\+\+|--|−−)$/;

/** A word that is assigned to, or one that is an operand because an operator follows. */
const ASSIGNED = /[ \t]*(?::=|[-+*]?=(?!=)|\+\+|--)/y;
const PLAINLY_ASSIGNED = /[ \t]*(?::=|[-+*]=)/y;
const OPERATOR_AHEAD = /[ \t]*[-+*/<>=!&|)]/y;

/** What follows the `;` of `[0; 10]`, or of `proc p(val x; res y)`. */
const REST_OF_RANGE = /[^=\]\r\n]{0,500}\]/y;
const REST_OF_PARAMETERS = /[^(){}=\r\n]{0,500}\)/y;

/** After the `#` of `if x # 0 then`. */
const HASH_OPERATOR =
  /[ \t]*#[ \t]*[-\w(][^\r\n]{0,200}?(?:\bthen\b|\bdo\b|[{);]|(?<=#[ \t]*\w+)[ \t]*[\r\n])/iy;

const DASHES = /[ \t]*--/y;
const DASHES_AT_END = /[ \t]*--[ \t]*(?:[\r\n]|$)/y;

/** Two words in a row, which can't be the rest of `a -- b` or of `x -- else y --`. */
const DASHES_BEFORE_PROSE =
  /[ \t]*--+(?:[ \t]+(?!(?:n?and|or|mod|div|then|do|else|el(?:se?)?if|od|fi|done|end\w*|wend|until|while|(?:down)?to)\b)\p{L}+){2}/iuy;

/** After a line's first `%`, when the line before ends in an operand: `% 2;` goes on with it. */
const REMAINDER_TAIL =
  /[ \t]*[\w(]+(?:[ \t]*[-+*/%<>=!&|()]+[ \t]*\w*)*[ \t]*(?:[;){]|then\b|do\b)/y;

class PieceSoFar {
  shape = "";
  tokens = 0;
  hasLonePercent = false;
  exceeds: Cut["exceeds"];
  private last = "";

  private isComplete = false;
  private endsInOperand = false;
  private wantsOperand = false;
  private wantsComparison = false;
  private inTest = false;
  private inHeader = false;
  private inCall = false;
  private semicolonsOfFor = 0;
  /** The open brackets: for each, whether it may be the `[` of a range. */
  private readonly open: boolean[] = [];
  private quantifiers = 0;
  private operators = 0;

  constructor(
    private readonly text: string,
    private readonly start: number,
  ) {}

  endsBefore(next: Lexeme, followsBreak: boolean): boolean {
    if (this.shape === "") return false;
    if (this.isComplete || next.text === "}") return true;
    const word = next.kind === "word" ? next.text.toLowerCase() : "";
    if (word === "else") return true;
    if (!followsBreak) return false;
    if (this.wantsOperand) return this.startsStatement(word, next.end);
    if (next.text === "%") return !this.sees(REMAINDER_TAIL, next.end);
    if (next.kind === "symbol") return STARTS_STATEMENT.test(next.text);
    const goesOn = OPERATOR_WORDS.has(word) || /^(?:to|downto|is)$/.test(word);
    if (goesOn) return this.sees(ASSIGNED, next.end);
    return !(this.inHeader && this.open.length > 0);
  }

  add(lexeme: Lexeme, followsBreak: boolean): void {
    const token = shapeOf(lexeme);
    const gap = lexeme.start - this.start - this.shape.length;
    if (gap > 0) this.shape += " ".repeat(gap - 1) + (followsBreak ? "\n" : " ");

    this.shape += token;
    this.isComplete = ENDS_PIECE.has(token) && !this.goesOnAfter(lexeme);
    if (lexeme.kind === "symbol") this.addSymbol(token);
    else this.addWord(token, lexeme);
    if (this.operators > LIMITS.operators) this.exceeds ??= "operators";
    if (this.open.length + this.quantifiers > LIMITS.brackets) this.exceeds ??= "brackets";
    this.tokens++;
    this.last = token;
  }

  /** Whether a `#` or a `--` that comes next on the line is code, and begins no comment. */
  expectsOperatorAt(offset: number): boolean {
    if (this.isComplete) return false;
    // In a test that still lacks its comparison, `#` is meant as "not equal".
    if (this.wantsComparison && this.endsInOperand && this.sees(HASH_OPERATOR, offset)) return true;
    if (!this.sees(DASHES, offset)) return false;
    if (this.text[offset] === "-") return true;
    const mayBeVariable = /^(?:end|done)$/.test(this.last) && this.sees(DASHES_AT_END, offset);
    const isInCode = this.endsInOperand || this.wantsOperand || mayBeVariable;
    return isInCode && !this.sees(DASHES_BEFORE_PROSE, offset);
  }

  private addSymbol(token: string): void {
    if (token === "%" || token === "%=") this.hasLonePercent ||= !this.endsInOperand;
    if (token === "(") this.inCall ||= this.shape.endsWith("x(");
    if (token === "(" || token === "[") this.open.push(token === "[" && !this.endsInOperand);
    else if (token === ")" || token === "]") this.open.pop();
    else if (token === "∀" || token === "∃") this.quantifiers++;
    else if (token !== ";" && token !== "{" && !/^:?=$/.test(token)) this.operators++;
    else if (token === "=" && this.inTest) this.operators++;
    const isStar = token === "*" && this.wantsOperand;
    if (this.inTest && CONNECTIVE.test(token)) this.wantsComparison = true;
    else if (isStar || COMPARISON.test(token)) this.wantsComparison = false;
    this.wantsOperand = !isStar && !ENDS_OPERAND.test(token) && !/[.⁰¹²³⁴-⁹]$/.test(token);
    this.wantsOperand ||= token === "..";
    this.endsInOperand = token === ")" || token === "]" || token === "?";
  }

  private addWord(token: string, lexeme: Lexeme): void {
    const isOperator = OPERATOR_WORDS.has(token) && (this.endsInOperand || token === "not");
    const startsTest = TEST_WORDS.has(token) && this.last !== "end";
    const isKeyword = KEYWORDS.has(token) && (!this.wantsOperand || this.isComplete);
    if (isOperator) this.operators++;
    if (token === "forall" || token === "exists") this.quantifiers++;
    if (token === "for") this.semicolonsOfFor = 2;
    this.inHeader ||= PROCEDURE_WORDS.has(token) || token === "for";
    this.inTest ||= startsTest;
    if (startsTest || (this.inTest && CONNECTIVE.test(token))) this.wantsComparison = true;
    else if (this.wantsComparison && /^(?:true|false|tt|ff|brandom|[01])$/i.test(lexeme.text)) {
      this.wantsComparison = false;
    }
    const takesOperand = /^(?:print|write|output|return|to|downto|in)$/.test(token) && isKeyword;
    this.endsInOperand = !isOperator && !startsTest && !isKeyword && this.last !== "^";
    this.wantsOperand =
      isOperator ||
      startsTest ||
      (takesOperand && !this.endsLine(lexeme)) ||
      ((token === "var" || token === "declare") && this.last === "");
  }

  private goesOnAfter(ender: Lexeme): boolean {
    if (ender.kind === "word") return this.sees(PLAINLY_ASSIGNED, ender.end);
    return ender.text === ";" && this.isInner(ender);
  }

  /** Whether this `;` is part of a range, of a `for (…)` or of a list of parameters or arguments. */
  private isInner(semicolon: Lexeme): boolean {
    if (this.open.length === 0) return false;
    if (!this.open.at(-1) && this.semicolonsOfFor-- > 0) return true;
    if (this.open.at(-1)) return this.sees(REST_OF_RANGE, semicolon.end);
    return (this.inHeader || this.inCall) && this.sees(REST_OF_PARAMETERS, semicolon.end);
  }

  /** After a half-typed line, a keyword or an assignment is not the missing operand. */
  private startsStatement(word: string, end: number): boolean {
    const isFree = this.open.length === 0 && !this.inTest;
    if (
      word !== "" &&
      this.sees(isFree ? ASSIGNED : PLAINLY_ASSIGNED, end) &&
      !this.inHeader &&
      this.last !== ","
    )
      return true;
    if (!LEADING_WORDS.has(word) || word === "input" || word === "read") return false;
    if (this.last === "(" || this.last === "," || this.last === ";") return false;
    return TEST_WORDS.has(word) || !this.sees(OPERATOR_AHEAD, end);
  }

  private endsLine(lexeme: Lexeme): boolean {
    return !this.sees(/[ \t]*[-\w([]/y, lexeme.end);
  }

  private sees(pattern: RegExp, offset: number): boolean {
    return endOf(pattern, this.text, offset) !== undefined;
  }
}
