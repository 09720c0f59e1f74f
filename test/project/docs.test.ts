import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { bin, scripts } from "../../package.json";
import { fromRoot, ROOT } from "../../scripts/paths";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...fs.readdirSync(fromRoot("docs")).map((file) => `docs/${file}`),
].filter((file) => file.endsWith(".md"));

const read = (page) => fs.readFileSync(fromRoot(page), "utf8");

suite("the README's commands", () => {
  // After a `$` prompt, the lines up to the next prompt or the block's end are the exact output.
  const COMMAND = /^(\$ )?npx while-analyzer ([^#\n]*).*\n((?:(?!\$ |npx |```).*\n)*)/gm;
  const commands = [...read("README.md").matchAll(COMMAND)];

  test("are found", () => assert.notEqual(commands.length, 0));

  for (const [, prompt, line, shown] of commands) {
    test(line, () => {
      const args = [bin["while-analyzer"], ...line.trim().split(" ")];
      const run = spawnSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" });
      assert.equal(run.stderr, "");
      if (prompt) assert.equal(run.stdout.replaceAll(path.sep, "/").trimEnd(), shown.trimEnd());
      else assert.match(run.stdout, /\S/);
      // 1 is for a program with a check that is not proved.
      assert.ok(run.status === 0 || run.status === 1, `exit status ${run.status}`);
    });
  }
});

suite("the docs", () => {
  for (const page of PAGES) {
    test(`${page} names only files and npm scripts that exist`, () => {
      const text = read(page);
      const named = (pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
      const links = named(/\]\((?!\w+:)([\w./-]+)(?:#[^)]*)?\)/g);
      const files = [
        ...links.map((link) => path.join(path.dirname(page), link)),
        ...named(/`((?:client|examples|scripts|server|syntaxes|test)\/[\w./-]*)`/g),
      ];
      const missing = [
        ...files.filter((file) => !fs.existsSync(fromRoot(file))),
        ...named(/npm run (?:-s )?([\w:]+)/g).filter((script) => !(script in scripts)),
      ];
      assert.deepEqual(missing, []);
    });
  }
});
