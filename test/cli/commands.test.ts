import assert from "node:assert/strict";
import { version } from "../../package.json";
import { assertIncludes } from "../support/fixture";
import { LspClient } from "../support/lsp-client";
import { COMMAND, lines, Project } from "./support";

suite("run", () => {
  test("prints the output and the final store", () => {
    const text = "array a[2]; a[1] := rand(); print(x, a[1]); y := x / 2 + rand(5, 9);";
    const { status, stdout, stderr } = new Project().run(
      "run - --input x=-7 --input z=1 --choices -4",
      text,
    );
    assertIncludes(stdout, "-7 -4\nFinal store", lines("  x = -7", "  y = 2", "  a = [?, -4]"));
    assert.match(stderr, /--input z had no effect/);
    assert.equal(status, 0);
  });

  test("replays a witness of check, and says where it fails", () => {
    const project = new Project({ "a.while": "x := rand(0, 9);\nassert(x + n != 12 || n != 5);" });
    const replay = /replay: while-analyzer (.*)/.exec(project.run("check a.while").stdout)![1];
    const { status, stdout } = project.run(replay);
    assertIncludes(stdout, "a.while:2:1: failed: The assertion is false.", "^^^", "x = 7");
    assert.equal(status, 1);
  });

  test("gives an input to its read, unless it is an input proper", () => {
    const text = "read x; y := z; z := rand();";
    const { store } = new Project().json("run - --input x=5,z=7", text);
    assert.deepEqual(store, { x: "5", y: "7", z: "0" });
  });

  test("draws the same run from the same seed", () => {
    const text = "x := rand(0, 1000000);";
    const [first, again, other] = [1, 1, 2].map((seed) =>
      new Project().json(`run - --seed ${seed}`, text),
    );
    assert.deepEqual(first, again);
    assert.notEqual(first.store.x, other.store.x);
  });

  test("stops at its step limit, and says how to raise it", () => {
    const { status, stdout } = new Project().run("run - --max-steps 5", "while (true) print(1);");
    assert.match(stdout, /stopped: .*--max-steps/);
    assert.equal(status, 1);
  });
});

suite("the other commands", () => {
  test("annotate adds comments, and replaces its own", () => {
    const text = lines(
      "i := 0;",
      "while (i < 3) { /* up",
      "*/ i := i + 1; }",
      "assert(i == 3); // sure",
    );
    const { status, stdout } = new Project().run("annotate -", text);
    const expected = lines(
      "i := 0;",
      "while (i < 3) {  //> invariant: 0 <= i && i <= 3",
      "/* up",
      "*/ i := i + 1; }",
      "assert(i == 3); // sure  //> proved",
      "//> at the end: i == 3",
    );
    assert.deepEqual([status, stdout], [0, expected]);
    const again = new Project().run("annotate -", stdout.replace("i < 3", "i < 4"));
    assertIncludes(
      again.stdout,
      "{  //> invariant: 0 <= i && i <= 4\n",
      "sure  //> refuted\n//> at the end: false\n",
    );
  });

  test("certify prints conditions for a solver", () => {
    const { status, stdout } = new Project().run("certify -", "x := 1; assert(x > 0);");
    assertIncludes(stdout, "(set-logic", "(check-sat)");
    assert.equal(status, 0);
  });

  test("lattice prints the order and the tables", () => {
    const { stdout } = new Project().run("lattice parity");
    assert.match(stdout, /^even +v % 2 == 0 +⊤$/m);
    assert.match(stdout, /^Sum[^]*?^odd +⊥ +odd +even +⊤$/m);
  });

  test("fmt rewrites only what it can read, and --check nothing", () => {
    const project = new Project({ "a.while": "x:=1+2; // sum\n", "b.while": "x := ;" });
    const checked = project.run("fmt --check a.while");
    assert.deepEqual([checked.status, checked.stdout], [1, "a.while is not formatted\n"]);
    assert.equal(project.read("a.while"), "x:=1+2; // sum\n");
    assert.equal(project.run("fmt .").status, 2);
    assert.match(project.read("a.while"), /^x := 1 \+ 2; +\/\/ sum\n$/);
    assert.equal(project.read("b.while"), "x := ;");
    assert.equal(project.run("fmt -", "x:=1;").stdout, "x := 1;\n");
  });

  test("lsp --stdio serves an editor", async () => {
    const client = await LspClient.start({ command: [COMMAND, "lsp", "--stdio"] });
    try {
      const hints = await client.open("i := 0; while (i < 9) { i := i + 1; }").hints();
      assert.match(JSON.stringify(hints), /0 ≤ i ≤ 9/);
    } finally {
      await client.stop();
    }
  });

  test("--version and --help", () => {
    assert.equal(new Project().run("--version").stdout, `${version}\n`);
    const { status, stdout } = new Project().run("--help");
    assertIncludes(stdout, "check", "annotate", "dataflow", "certify", "Exit status");
    assert.equal(status, 0);
  });
});

suite("a wrong call exits with 2 and names the cause", () => {
  for (const [line, message] of Object.entries({
    "": /Usage: while-analyzer/,
    "chek a.while": /unknown command 'chek'\s+\(Did you mean check\?\)/,
    "a.while": /Did you mean "while-analyzer check a.while"\?/,
    "check a.while --format xml": /text, json, sarif/,
    "check a.while --widening-delay -1": /"widening-delay" must be a whole number/,
    "check a.while --domain open.lattice": /line 2.*missing element `low_high: v == 0`/,
    "check open.lattice": /a lattice, not a program/,
    "annotate .": /it is a folder/,
    "run broken.while": /broken.while:1:\d+: error: [^]*\^/,
    "run a.while --input x=1.5": /"1.5" is not an integer/,
    "run a.while --choices 2": /outside the range/,
    "lattice interval": /"interval" has no tables/,
    "lattice open.lattice": /open.lattice:2:1: error: `low` and `high` overlap/,
  })) {
    test(`while-analyzer ${line}`, () => {
      const { status, stdout, stderr } = new Project({
        "a.while": "x := rand(0, 1);",
        "broken.while": "x := ;",
        "open.lattice": "low: v <= 0\nhigh: v >= 0",
      }).run(line);
      assert.match(stderr + stdout, message);
      assert.equal(status, 2);
    });
  }
});
