/** VS Code for the browser is large, so it is installed apart from the project, on first use. */
import fs from "node:fs";
import path from "node:path";
import { runCommand } from "../commands";

export interface Host {
  /** Opens the workbench in a browser. */
  readonly url: string;
  stop(): Promise<void>;
}

const NPM_FLAGS = ["--ignore-scripts", "--omit=dev", "--no-audit", "--no-fund"];

/**
 * Installs the packages of the folder `host`, unless they are there, and gives its node_modules.
 * `nested` is a folder in there whose own packages are needed too.
 */
export function installHost(host: string, nested?: string): string {
  const folder = path.join(__dirname, host);
  const modules = path.join(folder, "node_modules");
  const lock = fs.readFileSync(path.join(folder, "package-lock.json"), "utf8");
  // Written last, so that an interrupted installation starts again.
  const stamp = path.join(modules, ".installed");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === lock) return modules;

  console.log(`Installing VS Code in ${folder}. This happens once, and takes about a minute.`);
  runCommand("npm", ["ci", ...NPM_FLAGS], { cwd: folder });
  if (nested) runCommand("npm", ["install", ...NPM_FLAGS], { cwd: path.join(modules, nested) });
  fs.writeFileSync(stamp, lock);
  return modules;
}
