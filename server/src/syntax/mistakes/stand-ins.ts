/** The outline of a piece that can't be read, so that the code around it still nests as meant. */
import type { Head, Mark, Phrase } from "../reading/phrases";
import type { Piece } from "../reading/pieces";
import { tokensIn, type Token } from "../reading/scanner";
import type { Edit, Span } from "../tree";
import { PROCEDURE_WORDS } from "../words";

// prettier-ignore
const MARKS = new Map<string, Mark["kind"]>([
  ["{", "{"], ["}", "}"], ["do", "do"], ["then", "then"], ["else", "else"],
  ["begin", "begin"], ["repeat", "repeat"], ["end", "end"], ["fi", "fi"], ["endif", "fi"],
  ["od", "od"], ["done", "od"], ["endwhile", "od"], ["endwh", "od"], ["wend", "od"], ["endfor", "od"],
]);

// prettier-ignore
const HEADS = new Map<string, Head["kind"]>([
  ["while", "loop"], ["for", "loop"], ["if", "if"], ["until", "until"],
  ["elif", "elif"], ["elsif", "elif"], ["elseif", "elif"],
]);

/** `meant` replaces a misspelt keyword, or removes a doubled one. */
export function standIns(piece: Piece, meant?: Edit): Phrase[] {
  const tokens = tokensIn(piece)
    .map((token) => (token.start === meant?.start ? { ...token, shape: meant.text } : token))
    .filter(({ shape }) => shape !== "");
  const phrases: Phrase[] = [];
  let run: Token[] = [];
  let depth = 0;
  const endRun = (follower?: string): void => {
    if (run.length > 0) phrases.push(...unreadable(run, follower));
    [run, depth] = [[], 0];
  };
  tokens.forEach((token, index) => {
    const { shape, start, end } = token;
    const isOperand = looksLikeOperand(tokens, index);
    const isEdge =
      (shape === "(" && run.length === 0 && !piece.exceeds && !isClosedLater(tokens, index)) ||
      (shape === ")" && depth === 0) ||
      (shape === ";" && index === tokens.length - 1);
    const kind = isEdge ? (shape as Mark["kind"]) : isOperand ? undefined : MARKS.get(shape);
    if (kind || (HEADS.has(shape) && !isOperand)) endRun(shape);
    if (kind) phrases.push({ kind, start, end });
    else {
      run.push(token);
      depth += shape === "(" ? 1 : shape === ")" ? -1 : 0;
    }
  });
  endRun();
  return phrases;
}

/** A parenthesis that the piece itself closes stays in the unreadable text. */
function isClosedLater(tokens: readonly Token[], index: number): boolean {
  let depth = 0;
  return tokens
    .slice(index)
    .some(({ shape }) => (depth += shape === "(" ? 1 : shape === ")" ? -1 : 0) === 0);
}

/** As in `done := ` and `x < end`. */
function looksLikeOperand(tokens: readonly Token[], index: number): boolean {
  if (tokens[index].kind === "word" && tokens[index + 1]?.shape === ":=") return true;
  if (/^(?:[{}]|do|then|else|if|while)$/.test(tokens[index].shape)) return false;
  const isInside = /^[-+*/%<>=!:,[]/.test(tokens[index + 1]?.shape ?? "");
  const isVariable =
    /^(?:end|done)$/.test(tokens[index].shape) &&
    /[<>=]$|^while$|^if$/.test(tokens[index - 1]?.shape ?? "");
  return (isInside && !HEADS.has(tokens[index].shape)) || isVariable;
}

function unreadable(run: readonly Token[], follower: string | undefined): Phrase[] {
  const endsInSemicolon = follower === ";";
  const [first, name, third] = run;
  const whole = spanOf(run);
  const isTyped = /^(?:int|integer|void)$/.test(first.shape) && third?.shape === "(";
  if ((PROCEDURE_WORDS.has(first.shape) || isTyped) && name?.kind === "word" && !endsInSemicolon) {
    return [
      { kind: "procedure", name: spanOf([name]), hasIs: run.at(-1)?.shape === "is", ...whole },
    ];
  }
  const kind =
    HEADS.get(first.shape) ?? (follower === "do" ? "loop" : follower === "then" ? "if" : undefined);
  const broken = (span: Span): Phrase => ({
    kind: "simple",
    actions: [{ kind: "broken", ...span }],
    ...span,
  });
  if (!kind) return [broken(whole)];
  const head = run.slice(0, headLength(run));
  const span = spanOf(head);
  // What a `for` assigns, or a body that the test swallowed, must not pass for untouched.
  const assigns =
    first.shape === "for" ||
    head.some(({ shape }) => shape === ":=") ||
    (endsInSemicolon && head.length === run.length);
  const setup = assigns ? [{ kind: "broken" as const, ...span }] : undefined;
  const test = { kind: "unreadable" as const, ...span };
  const phrase: Head = { kind, keyword: spanOf([first]), test, setup, step: setup, ...span };
  return head.length < run.length ? [phrase, broken(spanOf(run.slice(head.length)))] : [phrase];
}

/** In `while (…) x := 1`, the head ends at its parenthesis. */
function headLength(run: readonly Token[]): number {
  let depth = 0;
  for (let index = 1; index < run.length - 1; index++) {
    const { shape } = run[index];
    depth += shape === "(" ? 1 : shape === ")" ? -1 : 0;
    if (depth > 0) continue;
    const next = run[index + 1];
    const isStatement = next.kind === "word" && !/^(?:n?and|or|mod|div)$/.test(next.shape);
    return shape === ")" && isStatement ? index + 1 : run.length;
  }
  return run.length;
}

function spanOf(run: readonly Token[]): Span {
  return { start: run[0].start, end: run[run.length - 1].end };
}
