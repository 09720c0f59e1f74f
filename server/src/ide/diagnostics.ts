/** All that is wrong or doubtful in a program, in source order. */
import type { Analysis, Check, Verdict } from "../analysis/analysis";
import { parseLattice } from "../domains/finite/lattice-file";
import { finish, type Task } from "../semantics/task";
import { covers, stretchesOf, wholeText } from "./locate";
import { reachabilityDiagnostics } from "./reachability";
import type { Diagnostic } from "./results";
import { checkMessage, checkRelated } from "./verdicts";

export function diagnosticsOf(analysis: Analysis): Diagnostic[] {
  return finish(diagnose(analysis, analysis.checks()));
}

/** The same as `analysis.checks()`, a stretch at a time. */
export function* allChecks(analysis: Analysis): Task<Check[]> {
  const checks: Check[] = [];
  for (const stretch of stretchesOf(wholeText(analysis.program))) {
    checks.push(...analysis.checks(stretch).filter(({ span }) => covers(stretch, span.start)));
    yield;
  }
  return checks;
}

export function* diagnose(analysis: Analysis, checks: readonly Check[]): Task<Diagnostic[]> {
  // One missing brace would otherwise bring a warning to each check and loop after it.
  const { guessedFrom = Infinity } = analysis.program;
  const reachability = (yield* reachabilityDiagnostics(analysis)).filter(
    ({ end }) => end <= guessedFrom,
  );
  const faded = reachability.filter((diagnostic) => diagnostic.faded);
  const diagnostics = [...readingDiagnostics(analysis), ...reachability];
  for (const check of checks) {
    if (check.verdict === "proved" || check.span.end > guessedFrom) continue;
    const isFaded = (span: Diagnostic): boolean => covers(span, check.span.start);
    if (check.verdict === "unreachable" && faded.some(isFaded)) continue;
    diagnostics.push(checkDiagnostic(analysis, check));
    yield;
  }
  return diagnostics.sort((a, b) => a.start - b.start);
}

/** Those found in reading the text and its options. */
export function readingDiagnostics({ program, optionProblems }: Analysis): Diagnostic[] {
  const warnings = [...program.warnings, ...optionProblems];
  return [
    ...program.errors.map((error): Diagnostic => ({ ...error, code: "syntax", severity: "error" })),
    ...warnings.map((warning): Diagnostic => ({ ...warning, severity: "warning" })),
  ];
}

export function latticeDiagnostics(text: string): Diagnostic[] {
  return parseLattice(text).problems.map((problem) => ({ ...problem, severity: "error" }));
}

const SEVERITIES: Readonly<Record<Verdict, Diagnostic["severity"]>> = {
  refuted: "error",
  failsIfReached: "error",
  unknown: "warning",
  unreachable: "hint",
  proved: "hint",
};

function checkDiagnostic(analysis: Analysis, check: Check): Diagnostic {
  return {
    start: check.span.start,
    end: check.span.end,
    code: check.verdict,
    severity: SEVERITIES[check.verdict],
    message: checkMessage(analysis, check),
    related: checkRelated(analysis, check),
    ...(check.verdict === "unreachable" && { faded: true }),
  };
}
