import assert from "node:assert/strict";
import {
  code,
  listing,
  sentence,
  shortened,
  table,
  toMarkdown,
  toPlainText,
} from "../../server/src/ide/prose";

suite("prose", () => {
  test("a user's text can't become a link, an image or HTML", () => {
    assert.equal(toMarkdown([sentence("![a](b) <i>_x_")]), "\\!\\[a\\](b) \\<i\\>\\_x\\_");
  });

  test("a user's text can't close its own code span, fence or cell", () => {
    assert.equal(toMarkdown([sentence(code("a`b\nc"))]), "`` a`b c ``");
    assert.equal(toMarkdown([listing(["```"])]), "````text\n```\n````");
    assert.equal(
      toMarkdown([table([["h"], [code("a || b")]])]),
      "| h |\n| --- |\n| `a \\|\\| b` |",
    );
  });

  test("plain text has no markup", () => {
    assert.equal(toPlainText([sentence(code("a[k]"), " is"), listing(["x"])]), "a[k] is\n\n  x");
  });

  test("a cut never splits a character", () => {
    assert.equal(shortened("😀😀😀😀", 3), "😀😀…");
  });
});
