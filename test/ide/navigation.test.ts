import assert from "node:assert/strict";
import fc from "fast-check";
import { Session } from "../../server/src/analysis/session";
import { allMentions } from "../../server/src/ide/mentions";
import { applyEdits, definitionAt, referencesAt, rename } from "../../server/src/ide/navigation";
import { finish } from "../../server/src/semantics/task";
import { parse } from "../../server/src/syntax/parser";
import { marking, withoutCursor } from "../support/fixture";
import { propertySettings } from "../support/property";
import { randomPrograms } from "../support/random-programs";

/** The expected places are marked with `«` and `»`. */
function checkReferences(marked: string) {
  const { text, offset } = withoutCursor(marked.replace(/[«»]/g, ""));
  assert.equal(marking(text, finish(referencesAt(parse(text), offset))), marked.replace("$0", ""));
}

function checkDefinition(marked: string) {
  const { text, offset } = withoutCursor(marked.replace(/[«»]/g, ""));
  assert.equal(
    marking(text, [finish(definitionAt(parse(text), offset))!]),
    marked.replace("$0", ""),
  );
}

function renamed(marked: string, newName: string): string {
  const { text, offset } = withoutCursor(marked);
  const result = finish(rename(parse(text), offset, newName));
  return "edits" in result ? applyEdits(text, result.edits) : result.refusal;
}

suite("references", () => {
  test("follow scopes", () => {
    checkReferences("«$0x» := 1; if (?) { int x = 2; print(x); } print(«x»);");
    checkReferences("if (?) { int «x» = 2; print(«$0x»); } if (?) { int x = 3; }");
    checkReferences("proc f(«v») { return «v$0»; } proc g(v) { return v; } v := 1;");
    checkReferences("assert(forall «k» in 0..n: «$0k» >= 0); assert(exists k in 0..n: k == 0);");
  });

  test("find arrays and procedures", () => {
    checkReferences("array «a»[3]; «$0a»[0] := len(«a»); proc f(b) { b[0] := 1; } call f(«a»);");
    checkReferences("proc «f»(v) { call «f»(v); } call «$0f»(1);");
  });

  test("give a place once, whatever its spelling implies", () => {
    checkReferences("«$0x» += «x»; «x»++; assume(0 <= «x» <= 9); read «x»");
    checkReferences("for «i» := 1 to 9 do print «$0i»");
  });

  test("cross the stretches of a long file", () => {
    const text = "counter := counter + 1;\n".repeat(1000);
    assert.equal(finish(referencesAt(parse(text), 0)).length, 2000);
  });
});

suite("definition", () => {
  test("is the declaration, else the first assignment, else the first use", () => {
    checkDefinition("proc f() { x := 1; } var «x»; print($0x);");
    checkDefinition("print(x); «x» := 1; x := 2; print($0x);");
    checkDefinition("print(«n»); print($0n);");
  });
});

suite("rename", () => {
  test("changes the name and nothing else", () => {
    assert.equal(renamed("$0x := 1; /* x */ xx := x;", "é'"), "é' := 1; /* x */ xx := é';");
    assert.equal(
      renamed("proc f($0v) { return v; } w := 1;", "w"),
      "proc f(w) { return w; } w := 1;",
    );
  });

  test("leaves alone a namesake in a neighbouring block or quantifier", () => {
    assert.equal(renamed("{ int $0t = 1; } { int t = 2; }", "u"), "{ int u = 1; } { int t = 2; }");
    const both = "assume(forall $0k in 0..1: k > n); assume(forall k in 0..1: k > m);";
    assert.equal(
      renamed(both, "j"),
      "assume(forall j in 0..1: j > n); assume(forall k in 0..1: k > m);",
    );
  });

  test("refuses what would change the program", () => {
    assert.match(renamed("$0x := 1;\ny := 2;", "y"), /clash with the name on line 2/);
    assert.match(renamed("proc f($0v) { return v + w; }", "w"), /clash/);
    assert.match(renamed("$0x := 1;", "while"), /word of the language/);
    assert.match(renamed("y := $0x;", "random"), /word of the language/);
    assert.match(renamed("$0x := 1; y := random;", "random"), /word of the language/);
    assert.match(renamed("$0x := 1;", "1x"), /not a name/);
    assert.match(renamed("$0x := 1;\ny := (", "z"), /syntax error on line 2/);
    assert.match(renamed("x := 1 $0+ 2;", "z"), /Only a variable/);
  });

  test("keeps the verdicts of random programs", () => {
    const verdicts = (text: string) =>
      new Session()
        .update(text)
        .checks()
        .map(({ verdict }) => verdict);
    const property = fc.property(
      randomPrograms({ arrays: true, procedures: true }),
      fc.nat(),
      (text, pick) => {
        const program = parse(text);
        const mentions = finish(allMentions(program));
        fc.pre(mentions.length > 0);
        const result = finish(rename(program, mentions[pick % mentions.length].start, "renamed"));
        assert.ok("edits" in result, JSON.stringify(result));
        assert.deepEqual(verdicts(applyEdits(text, result.edits)), verdicts(text));
      },
    );
    fc.assert(property, propertySettings(15));
  });
});
