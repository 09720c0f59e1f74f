import { Command } from "commander";
import { optimizeOnlyHotCode } from "../../lsp/tuning-node";
import { exitStatusOf, type CheckedFile, type Request } from "../check/check-file";
import { sarifLog } from "../check/sarif";
import { fileAsText, summaryAsText } from "../check/text";
import { checkFiles } from "../check/threads";
import { watch } from "../check/watch";
import { raiseExitStatus, Refusal } from "../failure";
import { findPrograms, STANDARD_INPUT } from "../files";
import { analysisFlags, formatFlag, wholeNumber, withAnalysisFlags } from "../flags";
import { validateFlags } from "../input";
import { paintFor } from "../terminal";

interface Flags {
  readonly format: "text" | "json" | "sarif";
  readonly states?: true;
  readonly watch?: true;
  readonly jobs?: number;
}

/** What is written as each file's results arrive, and what is written once all have. */
interface Writer {
  file(file: CheckedFile): void;
  end(files: readonly CheckedFile[]): void;
}

export const checkCommand = withAnalysisFlags(
  new Command("check")
    .description("print the verdicts and the loop invariants")
    .argument("<path...>", "files, folders (their *.while and *.imp), or - for standard input")
    .addOption(formatFlag(["text", "json", "sarif"]))
    .option("--states", "also give the states before and after each statement")
    .option("--watch", "check again whenever a file changes")
    .option(
      "--jobs <count>",
      "the number of threads (default: as many as pay)",
      wholeNumber(1, 64),
    ),
).action(check);

async function check(paths: readonly string[], given: Flags): Promise<void> {
  const { format, jobs, states = false } = given;
  const request = { flags: analysisFlags(given), states, isReadable: format === "text" };
  validateFlags(request.flags);
  optimizeOnlyHotCode();
  const writer = writerFor(given, request);
  if (given.watch) {
    if (paths.includes(STANDARD_INPUT))
      throw new Refusal("--watch needs files, not standard input.");
    await watch(paths, request, jobs, (files) => {
      console.clear();
      for (const file of files) writer.file(file);
      writer.end(files);
      console.error("Watching for changes. Press Ctrl+C to stop.");
    });
  }
  const files: CheckedFile[] = [];
  await checkFiles(findPrograms(paths), request, jobs, (file) => {
    raiseExitStatus(exitStatusOf(file));
    writer.file(file);
    files.push(file);
  });
  writer.end(files);
}

function writerFor({ format, watch }: Flags, request: Request): Writer {
  if (format === "text") {
    const paint = paintFor(process.stdout);
    return {
      file: (file) => process.stdout.write(fileAsText(file, request, paint)),
      end: (files) => process.stdout.write(summaryAsText(files, paint)),
    };
  }
  return {
    file: () => {},
    end(files) {
      const reports = files.map(({ path, report }) => ({ path, ...report }));
      const document = format === "sarif" ? sarifLog(files) : { version: 1, files: reports };
      // A watcher's reader gets one document to a line.
      process.stdout.write(`${JSON.stringify(document, undefined, watch ? 0 : 2)}\n`);
    },
  };
}
