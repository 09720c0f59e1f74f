/** A file's text or name must not move the cursor, turn the line around or spoil an XML file. */
export function printable(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]/gu, "�");
}
