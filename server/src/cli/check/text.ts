/** Results for people: a line for each good piece of news, and the source for each bad one. */
import { isSettled, type Place, type ReportedCheck } from "../../report/report";
import { ERROR, Excerpts, type Label } from "../excerpt";
import { counted, type Paint } from "../terminal";
import type { CheckedFile, Request } from "./check-file";

const VERDICTS: Readonly<Record<ReportedCheck["verdict"], Label>> = {
  proved: { text: "proved", colour: "green" },
  unreachable: { text: "unreachable", colour: "dim" },
  unknown: { text: "unknown", colour: "yellow" },
  failsIfReached: { text: "failsIfReached", colour: "red" },
  refuted: { text: "refuted", colour: "red" },
};

const WARNING: Label = { text: "warning", colour: "yellow" };
/** In characters. Beyond them the command is better read from the JSON. */
const MAX_REPLAY_LENGTH = 400;
const MAX_FINAL_LENGTH = 400;

export function fileAsText(file: CheckedFile, request: Request, paint: Paint): string {
  const { path, text, report } = file;
  const excerpts = new Excerpts(path, text ?? "", paint);
  if (text === undefined) return excerpts.headline(undefined, ERROR, report.errors[0].message);
  const state = (place: Place | undefined, name: string, facts: string): string =>
    excerpts.headline(place, { text: name, colour: "cyan" }, facts);
  const checkAsText = (check: ReportedCheck): string =>
    isSettled(check)
      ? excerpts.headline(check, VERDICTS[check.verdict], check.message.replace(/^Proved: /, ""))
      : excerpts.withSource(check, VERDICTS[check.verdict], replayNote(path, check, request));
  const points = report.points ?? [];
  const entries = [
    ...written(report.errors, (error) => excerpts.withSource(error, ERROR)),
    ...written(points, (point) => state(point, "before", point.before)),
    ...written(report.loops, (loop) => state(loop, "invariant", loop.invariant)),
    ...written(report.checks.filter(isNews), checkAsText),
    ...written(points, (point) => state(point, "after", point.after)),
    ...written(report.warnings, (warning) => excerpts.withSource(warning, WARNING)),
  ];
  entries.sort(([a], [b]) => a.line - b.line || a.column - b.column);
  const final = request.states ? report.final : abridged(report.final);
  const ending = report.errors.length > 0 ? "" : state(undefined, "at the end", final);
  return entries.map(([, entry]) => entry).join("") + ending;
}

export function summaryAsText(files: readonly CheckedFile[], paint: Paint): string {
  const checks = files.flatMap(({ report }) => report.checks);
  const tallies = Object.entries(VERDICTS).flatMap(([verdict, { text, colour }]) => {
    const count = checks.filter((check) => check.verdict === verdict).length;
    return count > 0 ? paint(colour, `${count} ${text}`) : [];
  });
  const errors = files.flatMap(({ report }) => report.errors).length;
  const where = files.length > 1 ? ` in ${files.length} files` : "";
  const found = `${counted(checks.length, "check")}${where}${checks.length > 0 ? ": " : ""}`;
  const failed = errors > 0 ? `; ${paint("red", counted(errors, "error"))}` : "";
  return `\n${found}${tallies.join(", ")}${failed}\n`;
}

/** Safe divisions and indices are so many that they would bury the rest. The summary counts them. */
function isNews(check: ReportedCheck): boolean {
  return check.kind === "assertion" || !isSettled(check);
}

function written<T extends Place>(
  items: readonly T[],
  write: (item: T) => string,
): (readonly [Place, string])[] {
  return items.map((item) => [item, write(item)]);
}

function abridged(facts: string): string {
  const cut = facts.indexOf(", ", MAX_FINAL_LENGTH);
  return cut < 0 ? facts : `${facts.slice(0, cut)}, … (--format json has the rest)`;
}

function replayNote(path: string, { witness }: ReportedCheck, { flags }: Request): string[] {
  if (!witness) return [];
  const words = [
    path,
    ...(flags.initial === "zero" ? ["--initial", "zero"] : []),
    ...Object.entries(witness.inputs).flatMap(([name, value]) => ["--input", `${name}=${value}`]),
    ...(witness.choices.length > 0 ? ["--choices", witness.choices.join(",")] : []),
  ];
  const command = `while-analyzer run ${words.map(quoted).join(" ")}`;
  return [
    command.length > MAX_REPLAY_LENGTH ? "--format json has the witness" : `replay: ${command}`,
  ];
}

/** So that a shell takes the word as it is. */
function quoted(word: string): string {
  if (/^[\p{L}\d_=,./:+-]+$/u.test(word)) return word;
  return process.platform === "win32" ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}
