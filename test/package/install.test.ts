import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { runCommand } from "../../scripts/commands";
import { packTarball } from "../../scripts/pack";
import { fromRoot, ROOT, temporaryFolder } from "../../scripts/paths";

const PROGRAM = "i := 0; while (i < 10) { i := i + 1; } assert(i == 10);";

const SOURCES = {
  "the tarball": () => packTarball(temporaryFolder()),
  // npm clones the last commit and builds it, so uncommitted work is not seen here.
  "a git URL": () => `git+${pathToFileURL(ROOT)}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  suite(`installed from ${name}`, function () {
    this.timeout(900_000);
    let project: string;
    const run = (command, ...args) => runCommand(command, args, { cwd: project });
    const analyzer = (...args) => run("npx", "--no", "--", "while-analyzer", ...args);
    const write = (file, text) => fs.writeFileSync(path.join(project, file), text);

    suiteSetup(() => {
      project = temporaryFolder();
      write("package.json", '{ "private": true }');
      write("count.while", PROGRAM);
      run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source());
    });

    test("the command checks a program", () => {
      const { files } = JSON.parse(analyzer("check", "count.while", "--format", "json"));
      assert.deepEqual(
        files[0].checks.map((check) => check.verdict),
        ["proved"],
      );
    });

    test("the command draws a graph, with no other package installed", () => {
      assert.match(analyzer("cfg", "count.while", "--format", "svg"), /<svg/);
    });

    test("the library loads by import and by require", () => {
      const use = `console.log(analyze(${JSON.stringify(PROGRAM)}).checks[0].verdict);`;
      write("use.mjs", `import { analyze } from "while-analyzer"; ${use}`);
      write("use.cjs", `const { analyze } = require("while-analyzer"); ${use}`);
      assert.equal(run(process.execPath, "use.mjs").trim(), "proved");
      assert.equal(run(process.execPath, "use.cjs").trim(), "proved");
    });

    test("the library's types stand alone, and reject a misuse", () => {
      const text = `import { analyze } from "while-analyzer";
        export const verdict: string = analyze("skip").checks[0].verdict;
        // @ts-expect-error
        analyze(42);`;
      write("typed.mts", text);
      write("typed.cts", text);
      const tsc = [fromRoot("node_modules/typescript/bin/tsc"), "--strict", "--noEmit"];
      assert.equal(
        run(process.execPath, ...tsc, "--module", "node16", "typed.mts", "typed.cts"),
        "",
      );
    });
  });
}
