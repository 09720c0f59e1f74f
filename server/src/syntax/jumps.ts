import { closestWord } from "./words";

const JUMP_WORDS = ["break", "continue", "return", "goto", "exit", "leave", "throw", "raise"];
const LONGEST_INSPECTED_TEXT = 200;

/** Whether text that can't be read holds a jump: whole, misspelt or half typed. */
export function resemblesJump(text: string): boolean {
  if (text.length > LONGEST_INSPECTED_TEXT) return true;
  const words = text.toLowerCase().match(/\p{L}{3,}/gu) ?? [];
  return words.some(
    (word) =>
      JUMP_WORDS.some((jump) => jump.startsWith(word) || word.includes(jump)) ||
      closestWord(word, JUMP_WORDS) !== undefined,
  );
}
