/** `npm start` opens the examples in VS Code, with the extension as it was just built. */
import path from "node:path";
import which from "which";
import { runCommand } from "./commands";
import { fromRoot, ROOT } from "./paths";
import { startNodeHost } from "./vscode/node-host";

const FOLDER = fromRoot("examples");
const FILE = "counting.while";

main().catch((error: Error) => {
  console.error(error.message);
  process.exit(1);
});

async function main(): Promise<void> {
  const desktop = !process.argv.includes("--browser") && which.sync("code", { nothrow: true });
  if (desktop) openOnDesktop(desktop);
  else await openInBrowser();
}

function openOnDesktop(code: string): void {
  runCommand(code, [`--extensionDevelopmentPath=${ROOT}`, FOLDER, path.join(FOLDER, FILE)]);
  console.log("The examples are opening in a new VS Code window.");
}

async function openInBrowser(): Promise<void> {
  // Left to its default, a signal would end this process without its clean-up.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit());
  const { url } = await startNodeHost({ folder: FOLDER, file: FILE });
  console.log(`\nVS Code is ready, for this machine only. Ctrl+C stops it.\n\n  ${url}\n`);
  if (process.stdout.isTTY) {
    const { default: open } = await import("open");
    await open(url).catch(() => console.log("No browser was found: open the address yourself."));
  }
}
