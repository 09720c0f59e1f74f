/** Packs what dist/ holds now. .vscodeignore and .npmignore say what goes in. */
import path from "node:path";
import { name, version } from "../package.json";
import { runCommand } from "./commands";
import { ROOT } from "./paths";

const VSCE_FLAGS = [
  "--no-dependencies",
  "--allow-missing-repository",
  // The project's README is about a clone, and its links lead nowhere inside VS Code.
  "--readme-path=client/README.md",
];

export function packExtension(folder: string): string {
  const file = path.join(folder, `${name}-${version}.vsix`);
  const vsce = require.resolve("@vscode/vsce/vsce");
  runCommand(process.execPath, [vsce, "package", ...VSCE_FLAGS, `--out=${file}`], { cwd: ROOT });
  return file;
}

export function packTarball(folder: string): string {
  runCommand("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], { cwd: ROOT });
  return path.join(folder, `${name}-${version}.tgz`);
}
