/** `npm run bench [-- NAME…]` prints the table of docs/performance.md. */
import os from "node:os";
import { checking, editing, heapAfter, hoversDuringDeepWork, startToFirstHints } from "./measures";
import { workload } from "./workload";

const MEGABYTE = 2 ** 20;

const BENCHMARKS: Record<string, () => Promise<void> | void> = {
  async edit() {
    const { hints } = await editing(workload(1000), 600);
    row("Edit to hints, 1,000 lines, p95", percentile(hints, 95), 16, "ms");
  },
  async large() {
    const { hints, opening } = await editing(workload(10_000), 300);
    const p95 = percentile(hints, 95);
    row("Edit to hints, 10,000 lines, p95", p95, 50, "ms");
    row(
      `The same, as a share of opening the file (${format(opening)} ms)`,
      (100 * p95) / opening,
      2.5,
      "%",
    );
  },
  async loop() {
    const { hints } = await editing(workload(10_000, { inOneLoop: true }), 200);
    row("Edit to hints, 10,000 lines inside one loop, p95", percentile(hints, 95), 150, "ms");
  },
  async deep() {
    const { settling } = await editing(workload(100), 600);
    row("Edit to final results, 100 lines, p95", percentile(settling, 95), 200, "ms");
  },
  async hover() {
    const times = await hoversDuringDeepWork(workload(10_000));
    row("Hover while deep work runs, 10,000 lines, p95", percentile(times, 95), 20, "ms");
  },
  async start() {
    const times = [];
    for (let run = 0; run < 9; run++) times.push(await startToFirstHints(workload(50)));
    row("Server start to first hints, 50 lines, median", percentile(times, 50), 400, "ms");
  },
  check() {
    const times = Array.from({ length: 5 }, () => checking(1000).milliseconds);
    row("`check`, whole process, 1,000 lines, median", percentile(times, 50), 1000, "ms");
  },
  huge() {
    const [tenth, whole] = [checking(13_200), checking(132_000)];
    row("`check`, 132,000 lines", whole.milliseconds / 1000, 30, "s");
    row("The same, peak resident memory", whole.peakBytes / MEGABYTE, 1024, "MB");
    row("The same, against 13,200 lines", whole.milliseconds / tenth.milliseconds, 12, "times");
  },
  async heap() {
    const [early, late] = await heapAfter(workload(1000), [500, 5000]);
    const measure = `Heap after 5,000 edits, against that after 500 (${format(early / MEGABYTE)} MB)`;
    row(measure, (100 * late) / early, 120, "%");
  },
};

function row(measure: string, value: number, target: number, unit: string): void {
  const note = value > target ? " (missed)" : "";
  if (note) process.exitCode = 1;
  console.log(`| ${measure} | ${format(value)} ${unit}${note} | ${format(target)} ${unit} |`);
}

function format(value: number): string {
  return value.toLocaleString("en-US", { maximumFractionDigits: value < 20 ? 1 : 0 });
}

function percentile(values: readonly number[], rank: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * rank) / 100) - 1];
}

async function main(wanted: readonly string[]): Promise<void> {
  const names = Object.keys(BENCHMARKS);
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown) {
    console.error(`There is no benchmark "${unknown}". They are ${names.join(", ")}.`);
    process.exitCode = 2;
    return;
  }
  console.log(
    `${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}\n`,
  );
  console.log("| Measure | Result | Target |\n| --- | --- | --- |");
  for (const name of wanted.length > 0 ? wanted : names) await BENCHMARKS[name]();
}

void main(process.argv.slice(2));
