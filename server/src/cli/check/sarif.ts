/** SARIF 2.1.0, for code-scanning services. They show every result, so settled checks are left out. */
import { isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Location, Log, Result } from "sarif";
import { name, version } from "../../../../package.json";
import { isSettled, type Remark, type ReportedCheck } from "../../report/report";
import type { CheckedFile } from "./check-file";

const RULES: Readonly<Record<string, string>> = {
  assertion: "An assertion must hold on every run.",
  division: "A divisor must not be zero.",
  bounds: "An index must be within its array, and a length must not be negative.",
  syntax: "The text must be a While program.",
  option: "An option must have a value that the analysis knows.",
  file: "The file must be readable.",
  internal: "The analysis must finish.",
  "dead-assignment": "An assigned value should be read.",
  "endless-loop": "A loop should have a way out.",
  unreachable: "Some run should reach each statement.",
};

export function sarifLog(files: readonly CheckedFile[]): Log {
  const results = files.flatMap(({ path, report }) => [
    ...report.errors.map((error) => resultOf(path, error, error.code, "error")),
    ...report.checks.filter((check) => !isSettled(check)).map((check) => checkResult(path, check)),
    ...report.warnings.map((warning) => resultOf(path, warning, warning.code, "note")),
  ]);
  const rules = [...new Set(results.map(({ ruleId }) => ruleId!))].sort().map((id) => ({
    id,
    shortDescription: { text: RULES[id] ?? "The text should mean what it seems to say." },
  }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name, version, rules } }, columnKind: "utf16CodeUnits", results }],
  };
}

function checkResult(path: string, check: ReportedCheck): Result {
  const { kind, verdict, witness } = check;
  const result = resultOf(path, check, kind, verdict === "unknown" ? "warning" : "error");
  return { ...result, properties: { verdict, witness } };
}

function resultOf(path: string, remark: Remark, ruleId: string, level: Result.level): Result {
  // The ids keep the locations distinct, as the schema demands, when a path passes one twice.
  const relatedLocations = remark.related?.map((note, id) => ({
    id,
    ...locationOf(path, note),
    message: messageFor(note),
  }));
  const locations = [locationOf(path, remark)];
  return { ruleId, level, message: messageFor(remark), locations, relatedLocations };
}

/** In SARIF braces mark a placeholder, and `[text](target)` a link. */
function messageFor({ message }: Remark): { text: string } {
  return { text: message.replace(/[{}]/g, "$&$&").replaceAll("](", "] (") };
}

function locationOf(path: string, { line, column, endLine, endColumn }: Remark): Location {
  const uri = isAbsolute(path)
    ? pathToFileURL(path).href
    : path.replaceAll(sep, "/").replace(/^\.\//, "").split("/").map(encodeURIComponent).join("/");
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return { physicalLocation: { artifactLocation: { uri }, region } };
}
