import assert from "node:assert/strict";
import { decode } from "../../server/src/syntax/decode";
import { LineIndex } from "../../server/src/syntax/lines";
import { parse } from "../../server/src/syntax/parser";
import { read } from "./support";

const CLEAN =
  "// Größe\nété := 1; /* a\nb */\nwhile été <= 9 do\n  été := été * 2 - 1\nod\nassert été != 0\n";

const utf8 = (text: string) => Buffer.from(text, "utf8");
const utf16 = (text: string) => Buffer.from(text, "utf16le");

const SAVED: Record<string, Uint8Array> = {
  "UTF-8": utf8(CLEAN),
  "UTF-8 with a mark": utf8(`\ufeff${CLEAN}`),
  "UTF-16": utf16(`\ufeff${CLEAN}`),
  "UTF-16, big end first": utf16(`\ufeff${CLEAN}`).swap16(),
  "UTF-16 with no mark": utf16(CLEAN),
  "Latin-1": Buffer.from(CLEAN, "latin1"),
  "Windows-1252, with its dash": Buffer.from(CLEAN.replace("-", "\x96"), "latin1"),
  CRLF: utf8(CLEAN.replaceAll("\n", "\r\n")),
  "lone CR": utf8(CLEAN.replaceAll("\n", "\r")),
  tabs: utf8(CLEAN.replaceAll(" ", "\t")),
  "no-break spaces": utf8(CLEAN.replaceAll(" ", "\u00a0")),
  "symbols from a PDF": utf8(CLEAN.replace("<=", "≤").replace("!=", "≠").replace("* 2 -", "∗ 2 −")),
  "a DOS end mark": utf8(`${CLEAN}\x1a`),
};

suite("a file reads the same however it was saved", () => {
  for (const [name, bytes] of Object.entries(SAVED)) {
    test(name, () => {
      const text = decode(bytes);
      assert.equal(read(text), read(CLEAN));
      const lines = new LineIndex(text);
      assert.deepEqual(
        parse(text).body.statements.map(({ start }) => lines.positionAt(start).line),
        [1, 3, 6],
      );
    });
  }

  test("an accent is one name, whether composed or not", () => {
    assert.equal(read("e\u0301 := é + 1"), "é := (é + 1)");
  });

  test("one stray byte doesn't change the encoding of the rest", () => {
    const withStray = (before: string) => decode(Buffer.concat([utf8(before), Buffer.of(0xff)]));
    assert.equal(read(withStray("assert x ≤ 1 // ")), "assert (x <= 1)");
    assert.match(parse(withStray("assert x ≤ 1")).errors[0].message, /encoding/);
  });

  test("an empty file is an empty program", () => {
    for (const bytes of [utf8(""), utf8("\ufeff"), utf16("\ufeff")])
      assert.equal(read(decode(bytes)), "");
  });
});
