/** Packs what dist/ holds now. .vscodeignore and .npmignore say what goes in. */
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import { name, version } from "../package.json";
import { runCommand } from "./commands";
import { ROOT } from "./paths";

export async function packExtension(folder: string): Promise<string> {
  const packagePath = path.join(folder, `${name}-${version}.vsix`);
  await createVSIX({
    cwd: ROOT,
    packagePath,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
  return packagePath;
}

export function packTarball(folder: string): string {
  runCommand("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], { cwd: ROOT });
  return path.join(folder, `${name}-${version}.tgz`);
}
