import { Command, CommanderError } from "commander";
import { description, version } from "../../../package.json";
import { annotateCommand } from "./commands/annotate";
import { certifyCommand } from "./commands/certify";
import { cfgCommand } from "./commands/cfg";
import { checkCommand } from "./commands/check";
import { dataflowCommand } from "./commands/dataflow";
import { fmtCommand } from "./commands/fmt";
import { latticeCommand } from "./commands/lattice";
import { lspCommand } from "./commands/lsp";
import { runCommand } from "./commands/run";
import { traceCommand } from "./commands/trace";
import { complain, ExitStatus, Refusal } from "./failure";

const COMMANDS = [
  checkCommand,
  annotateCommand,
  runCommand,
  dataflowCommand,
  traceCommand,
  cfgCommand,
  certifyCommand,
  latticeCommand,
  fmtCommand,
  lspCommand,
];

const EXIT_STATUS = `
Exit status:
  0  every check is proved or unreachable
  1  some check is not
  2  a syntax error, an unreadable file or a wrong call`;

export async function runProgram(argv: readonly string[]): Promise<void> {
  let isFinished = false;
  process.stdout.on("error", (error: NodeJS.ErrnoException) => stopWriting(error, isFinished));
  const program = new Command("while-analyzer")
    .description(`${description}.`)
    .version(version, "-v, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print a command's help")
    .addHelpText("after", EXIT_STATUS)
    .exitOverride();
  for (const command of COMMANDS) {
    command.copyInheritedSettings(program);
    command.showHelpAfterError(`See while-analyzer ${command.name()} --help.`);
    program.addCommand(command);
  }
  try {
    refuseBarePath(argv[2]);
    await program.showHelpAfterError("See while-analyzer --help.").parseAsync(argv);
  } catch (error) {
    if (!(error instanceof CommanderError)) complain(error);
    else if (error.exitCode !== 0) process.exitCode = ExitStatus.error;
  }
  isFinished = true;
}

function refuseBarePath(word: string | undefined): void {
  if (word === undefined || !/^[^-].*\.(while|imp)$/i.test(word)) return;
  throw new Refusal(`A command must come first. Did you mean "while-analyzer check ${word}"?`);
}

/** Quiet for a reader that has seen enough, such as `head`. Unfinished work never exits with 0. */
function stopWriting(error: NodeJS.ErrnoException, isFinished: boolean): void {
  if (error.code === "EPIPE") process.exit(isFinished ? process.exitCode : ExitStatus.brokenPipe);
  console.error(`error: The output can't be written: ${error.message}.`);
  process.exit(ExitStatus.error);
}
