import assert from "node:assert/strict";
import { wholeText } from "../../server/src/ide/locate";
import { foldsOf, symbolsOf, type OutlineSymbol } from "../../server/src/ide/outline";
import { tokensIn } from "../../server/src/ide/tokens";
import { finish } from "../../server/src/semantics/task";
import { parse } from "../../server/src/syntax/parser";

suite("symbols", () => {
  test("are procedures, loops and variables, nested", () => {
    const show = ({ name, children }: OutlineSymbol): string =>
      children.length > 0 ? `${name} [${children.map(show).join(", ")}]` : name;
    const text =
      "array a[2]; proc f(v) { var t; while (v > 0) { while ? do skip } } i := 0; i := n;";
    assert.deepEqual(finish(symbolsOf(parse(text))).map(show), [
      "a",
      "f [v, t, while (v > 0) [while ?]]",
      "i",
    ]);
  });
});

suite("folds", () => {
  const folds = (...lines: string[]) =>
    foldsOf(parse(lines.join("\n"))).map(({ startLine, endLine }) => `${startLine}-${endLine}`);

  test("leave the closer and the else in view", () => {
    assert.deepEqual(folds("if (?) {", "skip;", "} else {", "skip;", "// why", "}"), [
      "0-1",
      "2-4",
    ]);
    assert.deepEqual(folds("if ? then", "skip", "else", "skip", "fi"), ["0-1", "2-3"]);
    assert.deepEqual(folds("if (?) {", "skip;", "} else if (?) {", "skip;", "}"), ["0-1", "2-3"]);
    assert.deepEqual(folds("while ? do", "  skip;", "skip"), ["0-1"]);
    assert.deepEqual(folds("repeat", "skip;", "skip", "until ?"), ["0-2"]);
  });

  test("cover procedures and runs of comments", () => {
    assert.deepEqual(folds("// a", "// b", "proc f() {", "skip;", "}", "while (?) { skip; }"), [
      "0-1",
      "2-3",
    ]);
  });
});

suite("semantic tokens", () => {
  function tokens(text: string): string[] {
    const program = parse(text);
    return finish(tokensIn(program, wholeText(program))).map(
      ({ start, end, type }) => `${text.slice(start, end)}:${type}`,
    );
  }

  test("tell a variable from the keyword that it looks like", () => {
    assert.deepEqual(tokens("done := 1; % note"), ["done:variable", "1:number", "% note:comment"]);
    assert.deepEqual(tokens("while ? do skip done").at(-1), "done:keyword");
    assert.deepEqual(tokens("proc f(v) { g := v; }"), [
      "proc:keyword",
      "f:function",
      "v:parameter",
      "g:variable",
      "v:parameter",
    ]);
  });

  test("come once each in a long file", () => {
    assert.equal(tokens("counter := 12345; /* a\nnote */\n".repeat(500)).length, 2000);
  });
});
