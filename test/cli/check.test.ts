import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import schema from "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json";
import Ajv from "ajv";
import { assertIncludes } from "../support/fixture";
import { COMMAND, lines, Project } from "./support";

const COUNT = lines("i := 0;", "while (i < 10) { i := i + 2; }", "assert(i == 10);");
const WRONG = lines("assume(n >= 0);", "\tprint(10 / (n - 3));");

suite("check", () => {
  test("shows invariants and proofs on a line each, and a failure at its source", () => {
    const project = new Project({ "count.while": COUNT, "wrong.txt": WRONG });
    const { status, stdout } = project.run("check count.while wrong.txt");
    assertIncludes(
      stdout,
      "count.while:2:1: invariant: 0 ≤ i ≤ 10, i is even\ncount.while:3:1: proved: i == 10 holds",
      "count.while: at the end: i = 10\n",
      "wrong.txt:2:14: refuted: Division fails for n = 3",
      lines("    2 |     print(10 / (n - 3));", "      |                 ^^^^^"),
      "replay: while-analyzer run wrong.txt --input n=3\n",
      "2 checks in 2 files: 1 proved, 1 refuted\n",
    );
    assert.equal(status, 1);
  });

  test("gives verdicts, loops and states as JSON", () => {
    const { status, version, files } = new Project().json(
      "check - --states --domain interval+parity",
      COUNT,
    );
    const [{ path, errors, checks, loops, points, final }] = files;
    assert.deepEqual([status, version, path, errors, final], [0, 1, "-", [], "i == 10"]);
    assert.deepEqual(
      checks.map(({ kind, line, column, verdict }) => [kind, line, column, verdict]),
      [["assertion", 3, 1, "proved"]],
    );
    assert.deepEqual(loops, [{ line: 2, column: 1, invariant: "0 <= i && i <= 10 && i % 2 == 0" }]);
    assert.equal(points.length, 4);
    assert.deepEqual(points[0], { line: 1, column: 1, before: "true", after: "i == 0" });
  });

  test("reports every file in the order given, whatever is wrong with the others", () => {
    const project = new Project({
      "work/b.imp": Buffer.from(`\ufeff${WRONG}`, "utf16le"),
      "work/a/é.while": "x := 1; x := 2; print(x);",
      "work/broken.while": "x := ;",
      "work/option.while": "// while-analyzer: domain=sing",
      "work/.hidden/c.while": COUNT,
      "work/notes.txt": "not a program",
      "empty/notes.txt": "",
    });
    const { status, files } = project.json("check gone.while work/ empty");
    const codes = (issues) => issues.map(({ code }) => code).join();
    assert.deepEqual(
      files.map(({ path, errors, warnings }) => [path, codes(errors), codes(warnings)]),
      [
        ["gone.while", "file", ""],
        ["work/a/é.while", "", "dead-assignment"],
        ["work/b.imp", "", ""],
        ["work/broken.while", "syntax", ""],
        ["work/option.while", "option", ""],
        ["empty", "file", ""],
      ],
    );
    assert.match(files[0].errors[0].message, /no such file/);
    assert.deepEqual(files[2].checks[0].witness, { inputs: { n: "3" }, choices: [] });
    assert.equal(status, 2);
  });

  test("writes the same with several threads as with one", () => {
    const programs = Array.from({ length: 40 }, (_, n) => [
      `${n}.while`,
      COUNT.replace("10", `${n}`),
    ]);
    const project = new Project(Object.fromEntries(programs));
    const [alone, together] = [1, 2].map((jobs) => project.run(`check . --jobs ${jobs}`));
    assert.match(alone.stdout, /40 checks in 40 files: 2 proved, 38 refuted/);
    assert.deepEqual([together.status, together.stdout], [1, alone.stdout]);
  });

  test("finds a comment's lattice beside the program, and a flag's from here", () => {
    const project = new Project({
      "own.lattice": "big: v > 3",
      "work/own.lattice": "pos: v > 0",
      "work/a.while": "// while-analyzer: domain=own.lattice\nx := 5;",
    });
    assert.equal(project.json("check work").files[0].final, "x > 0");
    assert.equal(project.json("check work --domain own.lattice").files[0].final, "x > 3");
  });

  test("keeps a file's control characters from the terminal", () => {
    const { stdout } = new Project().run("check -", "assert(false); // \x1b[2J\u202e");
    assertIncludes(stdout, "// �[2J�");
  });

  test("writes SARIF that fits the 2.1.0 schema", () => {
    const project = new Project({
      "a b/é#.while": WRONG,
      "b.while": "x := 1; x := {;",
      "c.while": COUNT,
    });
    const log = JSON.parse(project.run("check . gone --format sarif").stdout);
    // The schema is written in draft 4, of which Ajv refuses only these two keys.
    const ajv = new Ajv({ strict: false, validateFormats: false, unicodeRegExp: false });
    assert.ok(
      ajv.validate({ ...schema, $schema: undefined, id: undefined }, log),
      ajv.errorsText(),
    );
    const [{ results, tool }] = log.runs;
    const { ruleId, level, locations } = results[0];
    assert.deepEqual([ruleId, level], ["division", "error"]);
    assert.deepEqual(locations[0].physicalLocation, {
      artifactLocation: { uri: "a%20b/%C3%A9%23.while" },
      region: { startLine: 2, startColumn: 14, endLine: 2, endColumn: 19 },
    });
    for (const result of results)
      assert.ok(tool.driver.rules.some(({ id }) => id === result.ruleId));
  });

  test("--watch follows edits, lattices, and files that come", async () => {
    const header = "// while-analyzer: domain=own.lattice\n";
    const project = new Project({ "a.while": `${header}x := 5;`, "own.lattice": "pos: v > 0" });
    const words = [COMMAND, "check", ".", "--watch", "--format", "json"];
    const watcher = spawn(process.execPath, words, { cwd: project.folder, timeout: 100_000 });
    const exited = once(watcher, "exit");
    const reports = createInterface(watcher.stdout)[Symbol.asyncIterator]();
    // A poll may come between the emptying of a file and its new text.
    const awaitFinals = async (expected: string) => {
      const finals = async () =>
        JSON.parse((await reports.next()).value).files.map(({ final }) => final);
      while ((await finals()).join() !== expected);
    };
    try {
      await awaitFinals("x > 0");
      project.write("own.lattice", "big: v > 3");
      await awaitFinals("x > 3");
      project.write("a.while", `${header}y := 5;`);
      await awaitFinals("y > 3");
      project.write("b.while", "z := 1;");
      await awaitFinals("y > 3,z == 1");
    } finally {
      watcher.kill();
      await exited;
    }
  });
});
