/** `npm run build [-- TARGET… --debug]` writes dist/. With no target it builds them all. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import * as esbuild from "esbuild";
import { noticesFor } from "./notices";
import { fromRoot, ROOT } from "./paths";

const NODE: esbuild.BuildOptions = { platform: "node", format: "cjs", target: "node20" };
const BROWSER: esbuild.BuildOptions = { platform: "browser", target: "es2022", minify: true };
const EXTENSION: esbuild.BuildOptions = { format: "cjs", external: ["vscode"], minify: true };

const TARGETS: Record<string, () => Promise<void>> = {
  cli: () => bundle("server/src/cli/main.ts", "cli.js", NODE),
  server: () => bundle("server/src/lsp/node.ts", "server.js", NODE),
  library: () => bundle("server/src/index.ts", "index.js", NODE),
  extension: () => bundle("client/src/node.ts", "extension.js", { ...NODE, ...EXTENSION }),
  "web-server": () => bundle("server/src/lsp/browser.ts", "web/server.js", BROWSER),
  "web-extension": () =>
    bundle("client/src/browser.ts", "web/extension.js", { ...BROWSER, ...EXTENSION }),
  panel: () => bundle("client/src/panel/webview/main.ts", "panel.js", BROWSER),
  types: declareLibrary,
};

const { values: flags, positionals } = parseArgs({
  options: { debug: { type: "boolean" } },
  allowPositionals: true,
});
const bundledFiles: string[] = [];

void main(positionals);

async function main(requested: string[]): Promise<void> {
  const names = Object.keys(TARGETS);
  const unknown = requested.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    fail(`There is no target "${unknown}". The targets are: ${names.join(", ")}.`);
    return;
  }
  generateGrammar();
  await Promise.all(
    (requested.length > 0 ? requested : names).map((name) =>
      TARGETS[name]().catch((error: Error) => fail(`${name}: ${error.message}`)),
    ),
  );
  if (requested.length === 0)
    writeAtomically(fromRoot("dist/NOTICES.txt"), noticesFor(bundledFiles));
}

function generateGrammar(): void {
  const grammar = "server/src/syntax/while.ohm";
  const modified = (file: string): number =>
    fs.statSync(fromRoot(file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (modified(`${grammar}-bundle.js`) > modified(grammar)) return;
  const command = [require.resolve("@ohm-js/cli"), "generateBundles", "--withTypes", "--esm"];
  execFileSync(process.execPath, [...command, grammar], { cwd: ROOT });
}

async function bundle(entry: string, output: string, options: esbuild.BuildOptions): Promise<void> {
  const { outputFiles, metafile } = await esbuild.build({
    ...options,
    ...(flags.debug && { sourcemap: true, minify: false }),
    absWorkingDir: ROOT,
    entryPoints: [entry],
    outfile: path.join("dist", output),
    bundle: true,
    write: false,
    metafile: true,
    logLevel: "silent",
  });
  bundledFiles.push(...Object.keys(metafile.inputs));
  for (const file of outputFiles) writeAtomically(file.path, file.text);
}

/** Declares index.ts, and just the modules that those declarations lead to. */
async function declareLibrary(): Promise<void> {
  const { default: ts } = await import("typescript");
  const options = {
    strict: true,
    declaration: true,
    emitDeclarationOnly: true,
    noCheck: true,
    types: [],
    module: ts.ModuleKind.Preserve,
    rootDir: fromRoot("server/src"),
    outDir: fromRoot("dist/types"),
  };
  const sources = new Set([fromRoot("server/src/index.ts")]);
  const program = ts.createProgram([...sources], options);
  for (const source of sources) {
    const { diagnostics } = program.emit(program.getSourceFile(source), (file, text) => {
      writeAtomically(file, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        const { resolvedModule } = ts.resolveModuleName(fileName, source, options, ts.sys);
        if (resolvedModule) sources.add(resolvedModule.resolvedFileName);
      }
    });
    if (diagnostics.length > 0) {
      throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
    }
  }
}

/** An editor or a test that is starting up sees the old file or the new one, never half of it. */
function writeAtomically(file: string, text: string): void {
  const draft = `${file}.${process.pid}.tmp`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(draft, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  fs.renameSync(draft, file);
}

function fail(message: string): void {
  console.error(message);
  process.exitCode = 1;
}
