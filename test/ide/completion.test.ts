import assert from "node:assert/strict";
import { completionsAt } from "../../server/src/ide/completion";
import { signatureAt } from "../../server/src/ide/signature";
import { finish } from "../../server/src/semantics/task";
import { parse } from "../../server/src/syntax/parser";
import { withoutCursor } from "../support/fixture";

function completions(marked: string, kind = "variable"): string[] {
  const { text, offset } = withoutCursor(marked);
  return finish(completionsAt(parse(text), offset)).flatMap((item) =>
    item.kind === kind ? item.label : [],
  );
}

function signature(marked: string): string | undefined {
  const { text, offset } = withoutCursor(marked);
  const call = signatureAt(parse(text), offset);
  return call && `${call.signature.label} ${call.activeParameter}`;
}

suite("completion", () => {
  test("offers the names in scope, and not the word being typed", () => {
    assert.deepEqual(completions("total := 0; if (?) { int gone = 1; } x := tot$0;"), [
      "total",
      "x",
    ]);
    assert.deepEqual(completions("proc f(v) { var t; $0 var later; } proc g(w) { g1 := w; }"), [
      "v",
      "t",
      "g1",
    ]);
    assert.deepEqual(completions("assert(forall k in 0..9: $0k > 0);"), ["k"]);
  });

  test("works in a half-typed line", () => {
    assert.deepEqual(completions("count := 0;\nwhile (cou$0"), ["count"]);
    assert.deepEqual(completions("proc f(v) {\n  var t;\n  t := $0\n}"), ["v", "t"]);
  });

  test("offers procedures and keywords, but nothing in a comment", () => {
    assert.deepEqual(completions("proc f() { } $0", "function").slice(0, 2), ["f", "assert"]);
    assert.ok(completions("wh$0", "keyword").includes("while"));
    assert.deepEqual(completions("x := 1; // $0", "keyword"), []);
    assert.deepEqual(completions("x := 1; /* a */$0"), ["x"]);
  });
});

suite("signature help", () => {
  test("follows the argument under the cursor in a half-typed call", () => {
    const header = "proc f(a, b) { }\n";
    assert.equal(signature(`${header}x := f($0`), "f(a, b) 0");
    assert.equal(signature(`${header}x := f(rand(1, 2), (3 + $0`), "f(a, b) 1");
    assert.equal(signature(`${header}x := f(1, rand($0`), "rand(low, high) 0");
    assert.equal(signature(`${header}x := f(1 /* , */$0`), "f(a, b) 0");
    assert.equal(signature(`${header}x := f(1, 2)$0`), undefined);
  });
});
