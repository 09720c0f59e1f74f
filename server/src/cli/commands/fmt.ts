import { writeFileSync } from "node:fs";
import { Command } from "commander";
import { format } from "../../syntax/format";
import { parse } from "../../syntax/parser";
import { printable } from "../../syntax/printable";
import { complain, ExitStatus, raiseExitStatus, Refusal } from "../failure";
import { causeOf, findPrograms, STANDARD_INPUT, type Found } from "../files";
import { wholeNumber } from "../flags";
import { refuseProblems, sourceOf } from "../input";

interface Flags {
  readonly check?: true;
  readonly indent: number;
  readonly tabs?: true;
}

export const fmtCommand = new Command("fmt")
  .description("format files in place, keeping their comments and their spelling")
  .argument("<path...>", "files, folders, or - to format standard input to standard output")
  .option("--check", "change nothing; list the files that would change, and exit with 1 if any")
  .option("--indent <spaces>", "the width of one level", wholeNumber(1, 16), 2)
  .option("--tabs", "indent with tabs")
  .action((paths: readonly string[], flags: Flags) => {
    for (const found of findPrograms(paths)) {
      try {
        formatFile(found, flags);
      } catch (error) {
        complain(error);
      }
    }
  });

function formatFile({ path, failure }: Found, { check, indent, tabs }: Flags): void {
  if (failure !== undefined) throw new Refusal(`${path}: ${failure}`);
  const text = sourceOf(path);
  refuseProblems(path, text, parse(text).errors);
  const formatted = format(text, tabs ? "\t" : " ".repeat(indent));
  if (path === STANDARD_INPUT && !check) {
    process.stdout.write(formatted);
  } else if (formatted !== text && check) {
    console.log(`${printable(path)} is not formatted`);
    raiseExitStatus(ExitStatus.unsettled);
  } else if (formatted !== text) {
    save(path, formatted);
  }
}

function save(path: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (cause) {
    throw new Refusal(`The file "${path}" can't be written: ${causeOf(cause)}.`, { cause });
  }
  console.error(`Formatted ${printable(path)}`);
}
