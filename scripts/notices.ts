import fs from "node:fs";
import { fromRoot } from "./paths";

/** The licences of the packages that `files` come from, which ask to travel with their code. */
export function noticesFor(files: readonly string[]): string {
  const folders = files.flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  return [...new Set(folders)].sort().map(noticeOf).join("\n\n");
}

function noticeOf(folder: string): string {
  const read = (file: string): string => fs.readFileSync(fromRoot(folder, file), "utf8").trim();
  const { name, version, license } = JSON.parse(read("package.json")) as Record<string, string>;
  const texts = fs.readdirSync(fromRoot(folder)).filter((file) => /^licen[cs]e/i.test(file));
  return [`==== ${name} ${version} (${license})`, ...texts.map(read)].join("\n\n") + "\n";
}
