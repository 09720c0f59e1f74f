import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { certify } from "../../server/src/analysis/certificate/certify";
import type { RawOptions } from "../../server/src/analysis/options";
import { analyze } from "../../server/src/analysis/session";
import { propertySettings } from "../support/property";
import { randomPrograms } from "../support/random-programs";
import { Z3 } from "../support/z3";

const EXAMPLES = join(__dirname, "../../examples");
const COUNTING = "i := 0; j := 0; while (i < 10) { i := i + 1; j := j + 2; } assert(j == 20);";

function certificateOf(text: string, flags: RawOptions = {}): string {
  return certify(analyze(text, { flags }));
}

/** Puts `body` in the place of the first predicate whose name starts with `name`. */
function falsified(certificate: string, name: string, body: string): string {
  const definition = new RegExp(`^(\\(define-fun ${name}@\\d+ .*\\) Bool ).*$`, "m");
  assert.match(certificate, definition);
  return certificate.replace(definition, `$1${body})`);
}

suite("certificates", () => {
  let z3: Z3;
  suiteSetup(async () => (z3 = await Z3.start()));
  suiteTeardown(() => z3.stop());

  async function assertConfirmed(certificate: string): Promise<void> {
    const expected = certificate.match(/^\(check-sat\)$/gm)?.map(() => "unsat");
    assert.deepEqual(await z3.answers(certificate), expected, certificate);
  }

  async function assertWhollyConfirmed(text: string, flags?: RawOptions): Promise<void> {
    const certificate = certificateOf(text, flags);
    assert.doesNotMatch(certificate, /Not certified/);
    await assertConfirmed(certificate);
  }

  for (const name of readdirSync(EXAMPLES).filter((name) => name.endsWith(".while"))) {
    test(`Z3 confirms that of ${name}`, () =>
      assertConfirmed(certificateOf(readFileSync(join(EXAMPLES, name), "utf8"))));
  }

  test("Z3 rejects an invariant that is false, not inductive or too weak", async () => {
    const certificate = certificateOf(COUNTING);
    const [i, j] = ["i", "j"].map(
      (name) => new RegExp(`\\((${name}@\\d+) Int`).exec(certificate)![1],
    );
    const answers = async (body: string) =>
      (await z3.answers(falsified(certificate, "invariant", body))).join(" ");
    assert.equal(await answers(`(and (<= ${i} 10) (= ${j} (* 2 ${i})))`), "unsat unsat unsat");
    assert.equal(await answers("false"), "sat unsat unsat");
    assert.equal(await answers(`(and (<= ${i} 9) (= ${j} (* 2 ${i})))`), "unsat sat unsat");
    assert.equal(await answers(`(<= ${i} 10)`), "unsat unsat sat");
  });

  test("division and remainder truncate", () =>
    assertWhollyConfirmed(`
      assert(-7 / 2 == -3 && 7 / -2 == -3 && -7 / -2 == 3);
      assert(-7 % 2 == -1 && 7 % -2 == 1 && -7 % -2 == -1);`));

  test("a divisor is checked only where it is evaluated", () =>
    assertWhollyConfirmed("if (x > 0 && 10 / x > 1) { y := 1 % x; }"));

  test("jumps leave a loop with what they know", () =>
    assertWhollyConfirmed(`
      for (i := 0; i < 9; i++) {
        if (rand() == 0) { continue; }
        if (i == 5) { break; }
        if (rand() == 0) { halt; }
      }
      assert(i == 5 || i == 9);`));

  test("a loop keeps what is known of the variables that it doesn't write", () =>
    assertWhollyConfirmed("assume(n > 0); { int n = 3; while (n > 0) { n--; } } assert(n > 0);"));

  test("initial=zero and named domains are certified too", () =>
    assertWhollyConfirmed("while (rand() != 0) { x := x + 1; } { int y; assert(x + y >= 0); }", {
      domain: "sign",
      initial: "zero",
    }));

  test("a claim on a cell says that the cell exists", () =>
    assertWhollyConfirmed(`
      assume(n > 0); array a[n]; hit := 0;
      for (i := 0; i < n; i++) { if (a[i] == 7) { hit := 1; at := i; } }
      if (hit == 1) { assert(a[at] == 7); }`));

  test("aliased arguments are one array", () =>
    assertWhollyConfirmed(`
      proc f(s, t) { s[0] := 1; t[0] := 2; return s[0]; }
      array a[1]; array b[1];
      x := f(a, a); y := f(a, b);
      assert(x == 2 && y == 1);`));

  test("a procedure that is never called is certified for any aliasing", () =>
    assertWhollyConfirmed(`proc copy(s, t) {
      for (int i = 0; i < len(s) && i < len(t); i++) { t[i] := s[i]; assert(t[i] == s[i]); }
    }`));

  test("a recursive procedure is held to its contract", async () => {
    const text = `
      proc f(n) { if (n > 100) { return n - 10; } int t; t := f(n + 11); t := f(t); return t; }
      r := f(x); assert(r >= 91);`;
    await assertWhollyConfirmed(text);
    const answers = await z3.answers(falsified(certificateOf(text), "leaves", "false"));
    assert.ok(answers.includes("sat"));
  });

  test("a contract keeps the exits of a procedure apart", () =>
    assertWhollyConfirmed(`
      proc f(n) { if (n > 100) { return n - 10; } t := f(n + 11); u := f(t); return u; }
      assume(x <= 100); r := f(x); assert(r == 91);`));

  test("what the reported invariants can't carry out of a call is assumed, and named", async () => {
    const certificate = certificateOf(`
      proc double(v) { int s = 0; while (v > 0) { s := s + 2; v := v - 1; } return s; }
      assume(x >= 0); y := double(x); assert(y == 2 * x);`);
    assert.match(certificate, /Not certified: the state after the call on line 3 is assumed/);
    await assertConfirmed(certificate);
  });

  test("any name stays a plain symbol", () =>
    assertWhollyConfirmed("é' := 1; è' := 2; select := é' + è'; assert(select == 3);"));

  test("what is left out is named", () => {
    const certificate = certificateOf(`x := 27;
      while (x != 1) { if (x % 2 == 0) { x := x / 2; } else { x := 3 * x + 1; } assert(x < 9999); }
      assert(n > 0);`);
    assert.match(
      certificate,
      /Not certified: the assertion check on line 2 is proved by exploring/,
    );
    assert.match(certificate, /Not certified: the assertion check on line 3 is refuted/);
    assert.match(certificateOf("x := * 2;"), /^; Not certified: the text has syntax errors.\n$/);
  });

  test("Z3 rejects no certificate of a random program", async () => {
    const programs = fc.oneof(randomPrograms(), randomPrograms({ arrays: true }));
    const domains = fc.constantFrom("interval+parity", "octagon");
    const property = fc.asyncProperty(programs, domains, async (text, domain) => {
      for (const answer of await z3.answers(certificateOf(text, { domain }), 300)) {
        assert.match(answer, /^(unsat|unknown)$/);
      }
    });
    await fc.assert(property, propertySettings(3));
  });
});
