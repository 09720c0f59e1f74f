import assert from "node:assert/strict";
import { parse } from "../../server/src/syntax/parser";
import { applied, complaints, read, sketchProgram } from "./support";

/** `«…»` marks the one error or warning. `mended` is what its first fix must give. */
function mistakes(
  title: string,
  cases: [marked: string, message: RegExp, mended?: string][],
): void {
  suite(title, () => {
    for (const [marked, message, mended] of cases) {
      test(JSON.stringify(marked), () => {
        const text = marked.replace(/[«»]/g, "");
        const program = parse(text);
        assert.equal(complaints(program).length, 1, complaints(program).join("\n"));
        const [problem] = [...program.errors, ...program.warnings];
        assert.match(problem.message, message);
        assert.deepEqual(
          [problem.start, problem.end],
          [marked.indexOf("«"), marked.indexOf("»") - 1],
        );
        if (mended === undefined) return;
        assert.equal(applied(text, problem.fixes![0]), mended);
        read(mended);
      });
    }
  });
}

mistakes("slips", [
  ["x «:=» ;", /^Expected an expression after `:=`/],
  ["x := 1 «+»\ny := 2", /^Expected an expression after `\+`/],
  ["x := 1 + «*» 2", /after `\+`, not `\*`/],
  ["x := 1 + «*»;", /Expected an operand/],
  ["while («)» { x++; }", /Expected a condition/],
  ["x = 1; «y»\nz = 2;", /expected `=` and a value/],
  ["x := a «b»", /operator between `a` and `b`/],
  ["«x + 1» := 2", /Only a variable or a cell/],
  ["«int»\nx := 1", /Expected a name/],
  ["«do» := 1", /keyword/],
  ["x := (1 + 2«;»", /Expected `\)`/, "x := (1 + 2);"],
  ["while x < 9«)» { x++; }", /no matching `\(`/, "while (x < 9) { x++; }"],
  ["x := 1 «y := 2»", /Expected `;`/, "x := 1; y := 2"],
  ["x «==» 1", /To assign/, "x := 1"],
  ["while (x «:=» 1) skip", /needs a comparison/, "while (x == 1) skip"],
  ["if «if» x > 0 then skip else halt", /written twice/, "if  x > 0 then skip else halt"],
  ["if x > 0 «do» skip", /Expected `then`/, "if x > 0 then skip"],
  ["«x > 0» do skip od", /Expected `while`/, "while x > 0 do skip od"],
  ["x := 1 «—» 2", /U\+2014/, "x := 1 - 2"],
  ["x := 1; «/*» a\ny := 2", /never closed/, "x := 1; /* a */\ny := 2"],
]);

mistakes("misspelt keywords", [
  ["«whlie» (x < 9) { break; }", /Did you mean `while`/, "while (x < 9) { break; }"],
  ["if x > 0 «thne» skip else halt", /`then`/, "if x > 0 then skip else halt"],
  ["if (x > 0) { skip; } «els» { halt; }", /`else`/, "if (x > 0) { skip; } else { halt; }"],
  ["WHILE x > 0 DO\n  skip\n«ENDWILE»", /`ENDWHILE`/, "WHILE x > 0 DO\n  skip\nENDWHILE"],
  ["«asert»(x > 0)", /`assert`/, "assert(x > 0)"],
]);

mistakes("blocks", [
  [
    "while (a > 0) {\n  if (b > 0) «{»\n    skip;\n  halt;\n}",
    /never closed/,
    "while (a > 0) {\n  if (b > 0) {\n    skip;\n  }\n  halt;\n}",
  ],
  [
    "«if (a > 0)»\n  skip;\n} else {\n  halt;\n}",
    /Expected `\{`/,
    "if (a > 0) {\n  skip;\n} else {\n  halt;\n}",
  ],
  ["if (a > 0) «{» skip; else { halt; }", /before `else`/, "if (a > 0) { skip; } else { halt; }"],
  ["if (a > 0) { skip; }«}»", /no matching `\{`/, "if (a > 0) { skip; }"],
  [
    "while a > 0 do skip done;\n«while» b > 0 do skip",
    /expected `done`/,
    "while a > 0 do skip done;\nwhile b > 0 do skip\ndone",
  ],
  ["«if» a > 0 then\n  skip\nelse if b > 0 then\n  halt\nfi", /`elif` needs none/],
  [
    "if a > 0 then\n  skip;\n  skip\n«else» halt",
    /several statements/,
    "if a > 0 then {\n  skip;\n  skip\n}\nelse halt",
  ],
  ["«repeat» skip", /expected `until`/],
  ["«break»;", /outside any loop/],
]);

mistakes("text that misleads", [
  [
    "while a > 0 do\n  a--;\n  «b++»; // c\nskip",
    /outside/,
    "while a > 0 do {\n  a--;\n  b++; // c\n}\nskip",
  ],
  [
    "if a > 0 then (skip)\nelse\n\tskip;\n\t«halt»",
    /`else` branch/,
    "if a > 0 then (skip)\nelse (\n\tskip;\n\thalt\n)",
  ],
  ["while (a > 0)«;» { a--; }", /whole body/, "while (a > 0) { a--; }"],
  [
    "if (a > 0)\n  if (b > 0) skip;\n«else» halt;",
    /nearest/,
    "if (a > 0) {\n  if (b > 0) skip;\n} else halt;",
  ],
  ["while a > 0 do if b > 0 then skip; halt «end»", /loops or the branches/],
  ["for i := 1 to «n» do n--", /evaluated before each round/],
  ["% note\nx := y «% 2;»", /Write `mod`/, "% note\nx := y mod 2;"],
  ["x = y «// 2;»", /to divide/, "x = y / 2;"],
  ["«#define N 9»\nx = N;", /is a comment/],
  ["x := 1; «{ x = 1 }»", /annotation/, "x := 1; assert(x = 1);"],
  ["if (a > 0) { skip; } «{» halt; }", /always runs/, "if (a > 0) { skip; } else { halt; }"],
  ["begin «{ x := 1; }» skip end.", /comment in braces/, "begin (* x := 1; *) skip end."],
  ["begin x := 1 «{ start here }» end.", /comment in braces/],
  ["«proc» p(n) is\n  x := n;\ncall p(1)", /expected `end`/],
  ["assert a < b «==» c < d", /may be a chain/],
  ["assert a < b «!=» 0", /may be a chain/],
  ["proc p(n«;» r) { r := n; }", /by reference/],
  ["«--» x;", /may be an operator/],
  ["x := y «--» half", /does not begin a comment/, "x := y // half"],
]);

mistakes("what is not read is named", [
  ["x := «2.5»", /real number/],
  ["x := «y++» + 1", /inside an expression/],
  ["while «++x» < 9 do skip", /inside an expression/],
  ["if x «#» 0 then skip", /not equal/, "if x != 0 then skip"],
  ["x := y «^» 2", /power/],
  ["while («x») skip", /integer used as a condition/, "while (x != 0) skip"],
  ["if («2») skip", /integer used as a condition/],
  ["b := «x < 1»", /condition used as a value/],
  ["x = «y = 0»;", /chain of assignments/],
  ["if (x «&» 1) skip", /Bitwise/],
  ["x := «2y»", /product/, "x := 2 * y"],
  ["x := «0x1F»", /decimal/, "x := 31"],
  ['print(«"x"», x)', /Strings/],
  ["«bool» b;", /Boolean/],
  ["x := a > b «?» a : b", /conditional expression/],
  ["x«,» y := 1, 2", /simultaneous/],
  ["int a[] = «{»1, 2};", /list of values/],
  ["(* a (* b *)\n«*)»", /don't nest/],
  ["«{-» a", /never closed/, "{- a -}"],
  ["«[» count the steps ]", /comment in `\[/],
  ["«1:» x := 0", /line number/],
  ["«loop» n do x++ end", /with a count/],
  ["while x > 0 «loop» x--", /does not open a body/],
  ["var t := 0 «in» skip", /declaration with `in`/],
  ["if x > 0 «->» x := 0 fi", /Guarded/],
  ["while x > 0 «inv» x >= 0 do x--", /annotation/],
  ["x := «!»x + 1", /name alone/],
  ["x := «~»1", /negative number/],
  ["x := «[0, +oo]»", /infinite end/],
  ["assert 0 < «rand()» < 9", /middle of a chain/],
]);

mistakes("arrays and procedures", [
  ["«a»[0] := 1; a[1] := 2", /not declared as an array/],
  ["array a[2«;» a[0] := 1", /Expected `\]`/, "array a[2]; a[0] := 1"],
  ["array a[2]; x := «a» + 1", /is an array/],
  ["proc f(p, q) { skip; } «f(1)»", /takes 2 arguments/],
  ["proc f(p) { p[0] := 1; } f(«1»)", /name of an array/],
  ["proc f(n) { return n * «f(n - 1)»; }", /call inside an expression/],
  ["proc f(p «{» return p; } x := f(1)", /Expected `\)`/, "proc f(p) { return p; } x := f(1)"],
  ["«twice(n)» { skip; }", /Expected `proc`/, "proc twice(n) { skip; }"],
  ["proc f() { skip; } proc «f»() { skip; }", /already/],
  ["function «f»(n: int): int; begin f := n end; x := f(1)", /write `return`/],
  ["if (x > 0) { «proc f()» { skip; } }", /top level/],
]);

suite("broken text keeps its tree", () => {
  const treeOf = (text: string) => sketchProgram(parse(text));

  test("a half-typed statement names its variables, and leaves the next line alone", () => {
    assert.equal(treeOf("x := y +\nz := 1"), "<x, y>; z := 1");
  });

  test("an unreadable test keeps its body", () => {
    assert.equal(treeOf("while (i < ) { i++; }"), "while <i> {i := (i + 1)}");
  });

  test("a block that was just opened ends where the indentation says, as a guess", () => {
    const text = "x := 0;\nif (x > 0) {\nif (y > 0) {\n  skip;\n}";
    assert.equal(treeOf(text), "x := 0; if (x > 0) {}; if (y > 0) {skip}");
    assert.equal(parse(text).guessedFrom, text.indexOf("if"));
  });

  test("a guess inside a loop covers the whole loop", () => {
    assert.equal(parse("skip;\nwhile (?) {\n  skip;\n  if (?) {\n}").guessedFrom, 6);
  });
});
