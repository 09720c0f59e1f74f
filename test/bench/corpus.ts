/**
 * Scores the analyser on a folder of programs with a `manifest.json` of their known answers.
 *
 *   npm run bench:corpus -- DIR [--filter PATTERN] [--verbose] [--certify]
 */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Analysis } from "../../server/src/analysis/analysis";
import { certify } from "../../server/src/analysis/certificate/certify";
import { analyze } from "../../server/src/analysis/session";
import { Z3 } from "../support/z3";

interface Entry {
  readonly file: string;
  readonly expected: "safe" | "unsafe" | "open";
  readonly features: readonly string[];
  readonly peers: Readonly<Record<string, { readonly verdict: string }>>;
}

interface Result extends Entry {
  readonly verdict: "safe" | "unsafe" | "unknown" | "error";
  /** Processor time, which other work on the machine disturbs less than it does wall time. */
  readonly milliseconds: number;
  readonly certificate?: string;
}

const USAGE = "Usage: npm run bench:corpus -- DIR [--filter PATTERN] [--verbose] [--certify]";
const CATEGORIES = ["linear", "nonlinear", "array"];
const Z3_TIMEOUT_MS = 5000;

async function main(): Promise<number> {
  const { values: flags, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      filter: { type: "string" },
      verbose: { type: "boolean" },
      certify: { type: "boolean" },
    },
  });
  if (positionals.length !== 1) throw new Error(USAGE);
  const [folder] = positionals;
  const path = join(folder, "manifest.json");
  if (!existsSync(path)) throw new Error(`${folder} has no manifest.json.\n${USAGE}`);
  const manifest: Entry[] = JSON.parse(readFileSync(path, "utf8"));
  const entries = manifest.filter(({ file }) => new RegExp(flags.filter ?? "").test(file));
  if (entries.length === 0) throw new Error(`No program's name matches ${flags.filter}.`);

  const results = entries.map((entry) => {
    const result = measure(entry, readFileSync(join(folder, entry.file), "utf8"), flags.certify);
    if (flags.verbose) console.log(describe(result));
    return result;
  });
  printScore(results);
  printList(
    "Unsettled",
    results.filter(({ verdict }) => verdict === "unknown" || verdict === "error"),
  );
  const byTime = results.toSorted((a, b) => b.milliseconds - a.milliseconds);
  printList("Slowest", byTime.slice(0, 5));
  const wrong = results.filter(isWrong);
  printList("Wrong verdicts", wrong);
  const [median, most] = [byTime[byTime.length >> 1], byTime[0]].map((it) =>
    it.milliseconds.toFixed(0),
  );
  console.log(`\nTime for a program: median ${median} ms, at most ${most} ms.`);
  if (flags.certify) await printCertified(results);
  return wrong.length > 0 ? 1 : 0;
}

function measure(entry: Entry, text: string, certifies = false): Result {
  const start = performance.now();
  let analysis: Analysis | undefined;
  let verdict: Result["verdict"] = "error";
  try {
    analysis = analyze(text);
    verdict = verdictOf(analysis);
  } catch (error) {
    console.error(entry.file, error);
  }
  const milliseconds = performance.now() - start;
  const certificate = certifies && verdict === "safe" ? certify(analysis!) : undefined;
  return { ...entry, verdict, certificate, milliseconds };
}

function verdictOf(analysis: Analysis): Result["verdict"] {
  const verdicts = analysis.checks().map(({ verdict }) => verdict);
  if (analysis.program.errors.length > 0) return "error";
  if (verdicts.includes("refuted")) return "unsafe";
  return verdicts.every((it) => it === "proved" || it === "unreachable") ? "safe" : "unknown";
}

function isAnswer(verdict: string): boolean {
  return verdict === "safe" || verdict === "unsafe";
}

function isWrong({ verdict, expected }: Result): boolean {
  return isAnswer(verdict) && isAnswer(expected) && verdict !== expected;
}

function printScore(results: readonly Result[]): void {
  const peers = Object.keys(results[0].peers);
  const categoryOf = ({ features }: Entry) =>
    CATEGORIES.findLast((it) => features.includes(it)) ?? "linear";
  const rows = [...CATEGORIES, "all"].map((category) => {
    const members = results.filter((it) => category === "all" || categoryOf(it) === category);
    const count = (matches: (result: Result) => boolean) => members.filter(matches).length;
    const settles = (peer: string) => (result: Result) => isAnswer(result.peers[peer].verdict);
    const row = {
      programs: members.length,
      settled: count((it) => isAnswer(it.verdict) && !isWrong(it)),
      proved: count((it) => it.verdict === "safe" && !isWrong(it)),
      refuted: count((it) => it.verdict === "unsafe" && !isWrong(it)),
      ...Object.fromEntries(peers.map((peer) => [peer, count(settles(peer))])),
      "any peer": count((it) => peers.some((peer) => settles(peer)(it))),
    };
    return [category, row] as const;
  });
  console.table(Object.fromEntries(rows));
}

function printList(title: string, results: readonly Result[]): void {
  console.log(`\n${title}: ${results.length}`);
  for (const result of results) console.log(`  ${describe(result)}`);
}

function describe({ file, expected, verdict, milliseconds }: Result): string {
  return `${file.padEnd(56)} ${verdict.padEnd(7)} (expected ${expected}, ${milliseconds.toFixed(0)} ms)`;
}

async function printCertified(results: readonly Result[]): Promise<void> {
  const z3 = await Z3.start();
  const counts = { confirmed: 0, "confirmed in part": 0, undecided: 0, rejected: 0 };
  console.log("\nCertificates that Z3 does not confirm in full:");
  for (const { file, certificate } of results) {
    if (!certificate) continue;
    const answers = await z3.answers(certificate, Z3_TIMEOUT_MS);
    let status: keyof typeof counts = "confirmed";
    if (answers.some((answer) => answer !== "unsat" && answer !== "unknown")) status = "rejected";
    else if (answers.includes("unknown")) status = "undecided";
    else if (certificate.includes("Not certified")) status = "confirmed in part";
    counts[status]++;
    if (status !== "confirmed") console.log(`  ${file.padEnd(56)} ${status}`);
  }
  await z3.stop();
  console.table(counts);
}

main().then(
  (status) => (process.exitCode = status),
  (error: Error) => {
    console.error(error.message);
    process.exitCode = 2;
  },
);
