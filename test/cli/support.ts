/** Drives the bundled command, as a user's shell would. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fromRoot, temporaryFolder } from "../../scripts/paths";

export const COMMAND = fromRoot("dist/cli.js");

export class Project {
  private static root?: string;
  readonly folder = fs.mkdtempSync(path.join((Project.root ??= temporaryFolder()), "project "));

  constructor(files: Record<string, string | Buffer> = {}) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  write(name: string, content: string | Buffer): void {
    fs.mkdirSync(path.dirname(path.join(this.folder, name)), { recursive: true });
    fs.writeFileSync(path.join(this.folder, name), content);
  }

  read(name: string): string {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  /** The words of `line` are separated by single spaces. */
  run(line: string, input = "") {
    const words = line === "" ? [] : line.split(" ");
    const options = { cwd: this.folder, input, encoding: "utf8", timeout: 100_000 } as const;
    return spawnSync(process.execPath, [COMMAND, ...words], options);
  }

  json(line: string, input = "") {
    const { status, stdout } = this.run(`${line} --format json`, input);
    return { status, ...JSON.parse(stdout) };
  }
}

export function lines(...all: string[]): string {
  return all.map((line) => `${line}\n`).join("");
}
