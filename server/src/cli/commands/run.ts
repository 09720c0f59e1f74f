import { setImmediate as flushOutput } from "node:timers/promises";
import { Command, InvalidArgumentError } from "commander";
import { feedingReads } from "../../ide/runs";
import { stepsOf } from "../../report/build";
import { execute } from "../../semantics/interpreter";
import { seededChooser } from "../../semantics/random";
import {
  clamp,
  DEFAULT_STEP_LIMIT,
  type Chooser,
  type Run,
  type RunOptions,
} from "../../semantics/run";
import { finish } from "../../semantics/task";
import type { Program } from "../../syntax/tree";
import { sourceName } from "../../syntax/variables";
import { printable } from "../../syntax/printable";
import { ExitStatus, raiseExitStatus } from "../failure";
import { analysisFlags, formatFlag, wholeNumber, withAnalysisFlags } from "../flags";
import { programOf } from "../input";
import { runAsJson, runAsText, storeAsLines } from "../run-report";

interface Flags {
  readonly input?: ReadonlyMap<string, bigint>;
  readonly choices?: readonly bigint[];
  readonly seed?: number;
  readonly maxSteps: number;
  readonly format: "text" | "json";
}

export const runCommand = withAnalysisFlags(
  new Command("run")
    .description("run the program, and print its output and final store or where it failed")
    .argument("<file>", "a program, or - for standard input")
    .option("--input <x=3>", "the value of an input; one that is left out is 0", addInputs)
    .option(
      "--choices <1,-2>",
      "the choices in order; past these, each is nearest to 0",
      addChoices,
    )
    .option(
      "--seed <number>",
      "draw the inputs and choices that are left out at random",
      wholeNumber(-(2 ** 31), 2 ** 32 - 1),
    )
    .option("--max-steps <count>", "where to stop a long run", wholeNumber(1), DEFAULT_STEP_LIMIT)
    .addOption(formatFlag(["text", "json"])),
  ["initial"],
).action(run);

async function run(path: string, flags: Flags): Promise<void> {
  const { program, options } = programOf(path, analysisFlags(flags));
  const { input: inputs = new Map<string, bigint>(), choices = [], seed, format } = flags;
  const plain = (): RunOptions => ({
    witness: { inputs, choices },
    chooser: seed === undefined ? undefined : seededChooser(seed),
    initial: options.initial,
    stepLimit: flags.maxSteps,
  });
  const reads = inputsForReads(program, inputs, plain());
  const output: string[] = [];
  const result = await runPrinting(program, withReads(plain(), reads), (lines) => {
    if (format === "text") process.stdout.write(`${lines.join("\n")}\n`);
    else for (const line of lines) output.push(line);
  });
  const ending =
    format === "text" ? runAsText(path, program, result) : runAsJson(program, result, output);
  process.stdout.write(ending);
  for (const name of inputs.keys()) {
    if (result.witness.inputs.has(name) || reads.has(name)) continue;
    console.error(`warning: --input ${printable(name)} had no effect: the run read no such input.`);
  }
  raiseExitStatus(exitStatusOf(result));
}

function withReads(settings: RunOptions, reads: ReadonlyMap<string, bigint>): RunOptions {
  if (reads.size === 0) return settings;
  const nearestToZero: Chooser = { input: () => 0n, choose: (_site, range) => clamp(0n, range) };
  return { ...settings, chooser: feedingReads(reads, settings.chooser ?? nearestToZero) };
}

/**
 * The inputs that are meant for a `read x`, which is a choice. A trial run rules out those that
 * are inputs proper, so that a witness always replays as it is.
 */
function inputsForReads(
  program: Program,
  inputs: ReadonlyMap<string, bigint>,
  settings: RunOptions,
): Map<string, bigint> {
  const targets = stepsOf(program).flatMap((step) =>
    step.kind === "assign" && step.value.kind === "random" ? sourceName(step.target.variable) : [],
  );
  const candidates = [...inputs].filter(([name]) => targets.includes(name));
  if (candidates.length === 0) return new Map();
  const { witness } = finish(execute(program, settings));
  return new Map(candidates.filter(([name]) => !witness.inputs.has(name)));
}

/** Hands over the printed lines as the run goes, so that a long one shows them at once. */
async function runPrinting(
  program: Program,
  settings: RunOptions,
  write: (lines: readonly string[]) => void,
): Promise<Run> {
  const lines: string[] = [];
  const task = execute(program, {
    ...settings,
    print: (values, store) =>
      lines.push(values.length > 0 ? values.join(" ") : storeAsLines(store).join(", ")),
  });
  for (;;) {
    const step = task.next();
    if (lines.length > 0) {
      write(lines.splice(0));
      await flushOutput();
    }
    if (step.done) return step.value;
  }
}

function exitStatusOf({ ending }: Run): number {
  if (ending.kind === "normal" || ending.kind === "dropped") return ExitStatus.settled;
  const isWrongCall = ending.kind === "stopped" && ending.reason === "choice";
  return isWrongCall ? ExitStatus.error : ExitStatus.unsettled;
}

function addInputs(text: string, earlier?: ReadonlyMap<string, bigint>): Map<string, bigint> {
  const inputs = new Map(earlier);
  for (const entry of text.split(",")) {
    const [, name, value] = /^\s*([^\s=]+)\s*=(.*)$/.exec(entry) ?? [];
    if (!name) throw new InvalidArgumentError("Write a name and an integer, such as x=3.");
    if (inputs.has(name)) throw new InvalidArgumentError(`${name} already has a value.`);
    inputs.set(name, integerOf(value));
  }
  return inputs;
}

function addChoices(text: string, earlier: readonly bigint[] = []): bigint[] {
  return [...earlier, ...(text.trim() === "" ? [] : text.split(",").map(integerOf))];
}

function integerOf(text: string): bigint {
  const digits = text.trim().replace("−", "-");
  if (/^[+-]?\d+$/.test(digits)) return BigInt(digits);
  throw new InvalidArgumentError(`"${text}" is not an integer.`);
}
