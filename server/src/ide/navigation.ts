/** References, definition and rename. */
import type { Task } from "../semantics/task";
import { parse } from "../syntax/parser";
import type { Edit, Program, Span } from "../syntax/tree";
import { isGlobal, sourceName } from "../syntax/variables";
import {
  covers,
  lineNumber,
  pointAt,
  procedureAt,
  statementsTouching,
  stepsTouching,
  wholeText,
} from "./locate";
import { allMentions, mentionAt, type Mention } from "./mentions";

/** Every mention of what is named at `offset`, in source order. */
export function* referencesAt(program: Program, offset: number): Task<Mention[]> {
  const named = mentionAt(program, offset);
  if (!named) return [];
  const [identity, extent] = [identityOf(named), extentOf(program, named)];
  const mentions = yield* allMentions(program);
  return mentions.filter((other) => identityOf(other) === identity && covers(extent, other.start));
}

/** The declaration; without one the first assignment, and for an input its first use. */
export function* definitionAt(program: Program, offset: number): Task<Mention | undefined> {
  const mentions = yield* referencesAt(program, offset);
  const first = (role: Mention["role"]): Mention | undefined =>
    mentions.find((mention) => mention.role === role);
  return first("declaration") ?? first("write") ?? mentions[0];
}

/** Reads the renamed text back, and refuses if it would be another program. */
export function* rename(
  program: Program,
  offset: number,
  newName: string,
): Task<{ edits: Edit[] } | { refusal: string }> {
  const mentions = yield* referencesAt(program, offset);
  if (mentions.length === 0)
    return { refusal: "Only a variable, an array or a procedure can be renamed." };
  const obstacle = renameObstacle(program);
  if (obstacle) return { refusal: obstacle };
  if (!/^[\p{L}_][\p{L}\p{M}\p{N}_']*$/u.test(newName)) {
    return {
      refusal: `"${newName}" is not a name: start with a letter, then use letters, digits, _ and '.`,
    };
  }
  const edits = mentions.map(({ start, end }) => ({ start, end, text: newName }));
  const renamed = parse(applyEdits(program.text, edits));
  if (renamed.errors.length === 0 && (yield* shapeOf(renamed)) === (yield* shapeOf(program)))
    return { edits };
  const rival = (yield* allMentions(program)).find(({ symbol }) => sourceName(symbol) === newName);
  const refusal = rival
    ? `"${newName}" would clash with the name on line ${lineNumber(program, rival)}.`
    : `"${newName}" is a word of the language here, so it can't be a name.`;
  return { refusal };
}

/** Why no name of this program can be renamed, if that is so. */
export function renameObstacle(program: Program): string | undefined {
  if (program.errors.length === 0) return undefined;
  const line = lineNumber(program, program.errors[0]);
  return `Mend the syntax error on line ${line} first: it may hide a use of this name.`;
}

/** `edits` are in source order and don't overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const pieces = edits.map(
    (edit, index) => text.slice(edits[index - 1]?.end ?? 0, edit.start) + edit.text,
  );
  return pieces.join("") + text.slice(edits.at(-1)?.end ?? 0);
}

function identityOf({ kind, symbol }: Mention): string {
  return kind === "procedure" ? `${symbol}()` : symbol;
}

/** The stretch of text in which the name keeps its meaning. */
function extentOf(program: Program, { kind, symbol, start, statement }: Mention): Span {
  if (kind === "procedure" || isGlobal(symbol)) return wholeText(program);
  const procedure = procedureAt(program, start);
  if (procedure?.parameters.some(({ variable }) => variable === symbol)) return procedure;
  const declaring = statementsTouching(program, pointAt(start)).findLast(
    (block) => block.kind === "block" && block.locals.includes(symbol),
  );
  return declaring ?? statement ?? wholeText(program);
}

/** The kinds of the statements, and which mentions name the same thing. */
function* shapeOf(program: Program): Task<string> {
  const firstMention = new Map<string, number>();
  const names = (yield* allMentions(program)).map((mention, index) => {
    // Neighbouring blocks and quantifiers reuse one symbol for different variables.
    const identity = `${identityOf(mention)} ${extentOf(program, mention).start}`;
    if (!firstMention.has(identity)) firstMention.set(identity, index);
    return firstMention.get(identity);
  });
  return [...stepsTouching(program, wholeText(program)).map(({ kind }) => kind), ...names].join();
}
