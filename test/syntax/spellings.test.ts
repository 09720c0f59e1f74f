import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { parse, parseCondition } from "../../server/src/syntax/parser";
import { formulasOf, visitStatements } from "../../server/src/syntax/walk";
import { read, sketch } from "./support";

function meanings(title: string, cases: [text: string, tree: string][]): void {
  suite(title, () => {
    for (const [text, tree] of cases)
      test(JSON.stringify(text), () => assert.equal(read(text), tree));
  });
}

meanings("assignments and declarations", [
  ["", ""],
  ["x = 1; x ← 2; x ::= 3;; x <- 4", "x := 1; x := 2; x := 3; x := 4"],
  ["x += 2; x -= y; x *= y + 1", "x := (x + 2); x := (x - y); x := (x * (y + 1))"],
  ["x++; --y", "x := (x + 1); y := (y - 1)"],
  ["array a[2]; a[i] += 1", "array a[2]; a[i] := (a[i] + 1)"],
  [
    "int x, y = 2, a[3]; var u: int, v: int; p, q: integer",
    "int x; y := 2; array a[3]; int u; int v; int p; int q",
  ],
  ["x := 1; { int x = x + 1; print x } print x", "x := 1; {x#1 := (x + 1); print(x#1)}; print(x)"],
  ["var int p, q; DECLARE\n  r\nprint_state", "int p; int q; int r; print()"],
  ["x' := X + α₁ + _n", "x' := ((X + α₁) + _n)"],
]);

meanings("expressions and conditions", [
  ["x := 1 - 2 - 3 * -y", "x := ((1 - 2) - (3 * -(y)))"],
  ["x := a div 2 mod 3 × 4 − 5", "x := ((((a / 2) % 3) * 4) - 5)"],
  ["x := a--b", "x := (a - -(b))"],
  ["x := 010 + 99999999999999999999", "x := (10 + 99999999999999999999)"],
  ["assert 0 <= i < n", "assert ((0 <= i) && (i < n))"],
  ["assert not x = 1 and y <> 2 or ff", "assert ((!(x == 1) && (y != 2)) || false)"],
  ["assert x<-1 nand True", "assert !((x < -1) && true)"],
  ["assert x =\u0338 1 /\\ tt", "assert ((x != 1) && true)"],
  [
    "assert forall k in 0..n: k > 0 || k < 9",
    "assert (forall k#-1 in 0..n: ((k#-1 > 0) || (k#-1 < 9)))",
  ],
  ["while (1) if (0) fail", "while true {if false {assert false}}"],
]);

meanings("unknown values and output", [
  [
    "a := ?; b := random; c := input; d := read",
    "a := rand(); b := rand(); c := rand(); d := rand()",
  ],
  ["read x; havoc y, z", "x := rand(); y := rand(); z := rand()"],
  ["x := [1, 2] + [-3; n] + [-oo, +oo]", "x := ((rand(1, 2) + rand(-3, n)) + rand())"],
  [
    "while (*) if ? then assume brandom",
    "while (rand() != 0) {if (rand() != 0) {assume (rand() != 0)}}",
  ],
  [
    "print (x + 1) * 2; println_int(x); write x, y; print_all",
    "print(((x + 1) * 2)); print(x); print(x, y); print()",
  ],
]);

meanings("loops and branches", [
  ["while x > 0 do x--; y := 1", "while (x > 0) {x := (x - 1)}; y := 1"],
  ["while x > 0 do x--; y := 1 od", "while (x > 0) {x := (x - 1); y := 1}"],
  ["while x > 0 { x-- } y := 1", "while (x > 0) {x := (x - 1)}; y := 1"],
  ["while x > 0 do\n  if y > 0 then skip; halt\nend", "while (x > 0) {if (y > 0) {skip}; halt}"],
  ["while x > 0 do\n  if y > 0 then skip; halt\n  end", "while (x > 0) {if (y > 0) {skip; halt}}"],
  ["if a > 0 then if b > 0 then skip else halt", "if (a > 0) {if (b > 0) {skip} else {halt}}"],
  ["if a > 0 then skip; else halt; x := 1", "if (a > 0) {skip} else {halt}; x := 1"],
  ["if a > 0 then skip elif a < 0 then halt else fi", "if (a > 0) {skip} else {if (a < 0) {halt}}"],
  [
    "while x > 0 do { x-- } endwh; while y > 0 y-- wend",
    "while (x > 0) {x := (x - 1)}; while (y > 0) {y := (y - 1)}",
  ],
  ["if (a > 0) ++x", "if (a > 0) {x := (x + 1)}"],
  ["repeat skip; continue until x > 0", "while true {skip; continue} step {if (x > 0) {break}}"],
  ["do { skip; } while (x > 0);", "while true {skip} step {if (x > 0) {} else {break}}"],
  ["for i := n downto 1 do skip", "{i := n; while (i >= 1) {skip} step {i := (i - 1)}}"],
  [
    "for (int i = 0; i < n; i++) skip",
    "{i#1 := 0; while (i#1 < n) {skip} step {i#1 := (i#1 + 1)}}",
  ],
  ["for (;;) break;", "while true {break}"],
]);

meanings("lines and comments", [
  ["x := 1\ny := x\n  + 2\n(z := 3)", "x := 1; y := (x + 2); {z := 3}"],
  ["x := /* a; */ 1 (* b *) # c\n// d\ry := 2", "x := 1; y := 2"],
  ["-- totals\ns := 0; -- s := 1;\n---\nt := s -- a first guess\n--", "s := 0; t := s"],
  ["while s > 0 do -- drain\n  s --\nod -- empty", "while (s > 0) {s := (s - 1)}"],
  ["if s > 0 then s -- else t -- fi", "if (s > 0) {s := (s - 1)} else {t := (t - 1)}"],
  ["done--\ndone --\n--t", "done := (done - 1); done := (done - 1); t := (t - 1)"],
  ["{- s := 1;\n-} {--s}", "s := (s - 1)"],
  ["x := y % 2", "x := (y % 2)"],
  ["% a note\nx := y % 2", "x := y"],
  ["% a note %\nx := 1;\n%\ny := 2;\n%\nz := 3", "x := 1; z := 3"],
  ["% a note\nx := 1;\n%\ny := 2", "x := 1; y := 2"],
  ["% one % x := 1; % two % y := 2", "x := 1; y := 2"],
]);

meanings("keywords as variables", [
  [
    "done := 0; while done < end do done := end\nend",
    "done := 0; while (done < end) {done := end}",
  ],
  ["x := input; input := 2", "x := input; input := 2"],
  ["for to := len to res do skip", "{to := len; while (to <= res) {skip} step {to := (to + 1)}}"],
  ["x := mod\ndiv := 2", "x := mod; div := 2"],
]);

meanings("wrappers and procedures", [
  ["program p; var x: int; begin x := 1 end.", "int x; x := 1"],
  ["program walk ::\nvar n: int;\n{ n := 1; }", "int n; n := 1"],
  ["program walk(input, output); begin n := 1 end .", "n := 1"],
  ["module Walk\n  module := 1\nend", "module := 1"],
  ["fun id(n) = { return n; } x := id(1)", "proc id(n#id) {return n#id} x := id(1)"],
  [
    "procedure reset; var t; n := t; call reset",
    "proc reset() {int t#reset; n := t#reset} reset()",
  ],
  ["procedure p(a: int; b, c: int); begin skip end", "proc p(a#p, b#p, c#p) {skip} "],
  ["proc down(n) is\n  call down(n - 1)", "proc down(n#down) {down((n#down - 1))} "],
  ["int g = 1; int main(void) { int x; return 0; }", "g := 1; int x; halt"],
  ["int x; int main() { int x; return x; }", "int x; {int x#1; print(x#1); halt}"],
  ["proc p(val x, res y) is y := x", "y := x"],
  [
    "int f(int n); x := f(1); int f(int n) { int t = n; return t + g; }",
    "proc f(n#f) {t#f := n#f; return (t#f + g)} x := f(1)",
  ],
  [
    "begin proc p(val x, res y) is y := x end; call p(1, z) end",
    "proc p(x#p) {int y#p; y#p := x#p; return y#p} z := p(1)",
  ],
  [
    "proc p(n: int) returns (r: int) var t: int; begin r = t; end begin z = p(1); end",
    "proc p(n#p) {int r#p; int t#p; r#p := t#p; return r#p} z := p(1)",
  ],
  [
    "proc f(a) { g(a); } proc g(b) { print len(b); }",
    "proc f(a#f[]) {g(a#f[])} proc g(b#g[]) {print(len(b#g[]))} ",
  ],
  ["proc f(a) { skip; } array v[1]; f(v)", "proc f(a#f[]) {skip} array v[1]; f(v)"],
  ["proc write(x) { skip; } write(1)", "proc write(x#write) {skip} write(1)"],
]);

test("the program in the language's manual can be read", () => {
  const manual = readFileSync(require.resolve("../../docs/language.md"), "utf8");
  assert.match(read(/```while([^]*?)```/.exec(manual)![1]), /^proc sum/);
});

suite("positions", () => {
  test("labels are kept, however they are raised", () => {
    const labels: unknown[] = [];
    const { body } = parse("[x := 1]^3; while [x > 0]¹² do [skip]5; assert [x < 1]^7");
    visitStatements(body, ({ label }) => labels.push(label));
    assert.deepEqual(labels, [3, 12, 5, 7]);
  });

  test("spans count UTF-16 units, from the statement's origin", () => {
    const text = "/* 😀 */ total  :=  1000 +   rate;\r\n\tassert(total > 0)";
    const slices = parse(text).body.statements.flatMap((statement) => {
      const { start, end } = formulasOf(statement)[0];
      return [
        text.slice(statement.start, statement.end),
        text.slice(statement.origin + start, statement.origin + end),
      ];
    });
    assert.deepEqual(slices, [
      "total  :=  1000 +   rate",
      "1000 +   rate",
      "assert(total > 0)",
      "total > 0",
    ]);
  });

  test("a condition on its own", () => {
    const { condition } = parseCondition(" a[i] < len(b)");
    assert.deepEqual([sketch(condition), condition?.start], ["(a[i] < len(b))", 1]);
    assert.equal(parseCondition("x <").errors[0].start, 2);
    assert.equal(parseCondition("x < 1; skip").errors[0].message, "Expected one condition.");
  });
});
