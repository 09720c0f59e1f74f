import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { assertIncludes } from "../support/fixture";

const ROOT = path.join(__dirname, "../..");

suite("in Neovim", () => {
  test("the documented set-up shows a hover, a diagnostic and its mending", () => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "while-neovim-"));
    try {
      const docs = fs.readFileSync(path.join(ROOT, "docs/editors.md"), "utf8");
      const command = [process.execPath, path.join(ROOT, "dist/cli.js")].map((part) =>
        JSON.stringify(part),
      );
      const setUp = /```lua\n(.*?)```/s
        .exec(docs)![1]
        .replace('{ "while-analyzer",', `{ ${command.join(", ")},`);
      fs.writeFileSync(path.join(folder, "init.lua"), setUp);
      fs.writeFileSync(
        path.join(folder, "a.while"),
        "i := 0;\nwhile (i < 10) {\n  i := i + 1;\n}\nassert(i == 11);\n",
      );

      const script = path.join(__dirname, "neovim.lua");
      const args = ["--headless", "--clean", "-n", "-u", "init.lua", "a.while", "-S", script];
      const env = { ...process.env, XDG_CACHE_HOME: folder, XDG_STATE_HOME: folder };
      const seen = JSON.parse(
        execFileSync("nvim", args, { cwd: folder, env, encoding: "utf8", timeout: 60_000 }),
      );

      assert.deepEqual([seen.code, seen.line], ["refuted", 4]);
      assertIncludes(seen.message, "i = 10");
      assertIncludes(seen.hover, "i ∈ [0, 10]", "non-negative");
      assert.equal(seen.mended, true);
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
  });
});
