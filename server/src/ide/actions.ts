/** Edits that the user may ask for. */
import type { Analysis } from "../analysis/analysis";
import { commentOptions } from "../analysis/options";
import { DOMAIN_NAMES } from "../domains/registry";
import { printFacts } from "../syntax/print";
import type { Edit, Fix, Program, Span, While } from "../syntax/tree";
import { loopInvariant } from "./invariant";
import { lineAround, pointAt, stepsTouching, touches } from "./locate";
import type { Diagnostic } from "./results";

export interface Action extends Fix {
  readonly kind: "quickfix" | "refactor" | "source";
  readonly mends?: Diagnostic;
}

export function quickFixesIn(diagnostics: readonly Diagnostic[], within: Span): Action[] {
  return diagnostics
    .filter((diagnostic) => touches(diagnostic, within))
    .flatMap((mends) => (mends.fixes ?? []).map((fix) => ({ ...fix, kind: "quickfix", mends })));
}

export function actionsIn(analysis: Analysis, within: Span): Action[] {
  const { program, options } = analysis;
  const loops = stepsTouching(program, within).filter((step) => step.kind === "while");
  const loop = loops.find(({ header }) => touches(lineAround(program.text, header.start), within));
  const isInDoubt = analysis.checks(within).some(({ verdict }) => verdict === "unknown");
  const switches = DOMAIN_NAMES.filter((domain) => domain !== options.domain).map(
    (domain): Action => ({
      title: `Analyse this file in the ${domain} domain`,
      kind: isInDoubt && domain === "auto" ? "quickfix" : "source",
      edits: domainEdits(program, domain),
    }),
  );
  return [...(loop ? assertInvariant(analysis, loop) : []), ...switches];
}

/** Makes the file's own option comment name `domain`. */
export function domainEdits(program: Program, domain: string): Edit[] {
  const { text } = program;
  const entry = `domain=${domain}`;
  const written = commentOptions(program);
  const named = written.filter(({ name }) => name === "domain");
  if (named.length > 0) return named.map(({ start, end }) => ({ start, end, text: entry }));
  if (written.length > 0) return [{ ...pointAt(written[0].start), text: `${entry} ` }];
  const start = text.startsWith("\uFEFF") ? 1 : 0;
  return [{ ...pointAt(start), text: `// while-analyzer: ${entry}${newlineOf(text)}` }];
}

/** The assertion opens the body, where the invariant holds on every iteration. */
function assertInvariant(analysis: Analysis, loop: While): Action[] {
  const { text, comments } = analysis.program;
  const written = loop.body.statements.filter((statement) => !statement.implied);
  const percentIsComment = comments.some(({ start }) => text[start] === "%");
  const facts = loopInvariant(analysis, loop).filter(
    (fact) => !percentIsComment || !printFacts([fact]).includes("%"),
  );
  if (written.length === 0 || facts.length === 0 || !analysis.stateAt(loop, "head").isReachable)
    return [];

  const start = statementStart(text, loop, written[0].start);
  const end = written.at(-1)!.end;
  const indent = text.slice(lineAround(text, start).start, start);
  const gap = indent.trim() === "" ? newlineOf(text) + indent : " ";
  const assertion = `assert(${printFacts(facts)});${gap}`;
  // A closer follows the body, unless it is the test of a `do … while`.
  const isClosed = /^[\s;]*(?!while\b)[^\s;]/i.test(text.slice(end, loop.end));
  const edits = isClosed
    ? [{ start, end: start, text: assertion }]
    : [
        { start, end: start, text: `{ ${assertion}` },
        { start: end, end, text: " }" },
      ];
  return [{ title: "Insert the invariant as an assertion", kind: "refactor", edits }];
}

/** A declaration's keyword may stand before the span of the statement that it starts. */
function statementStart(text: string, loop: While, start: number): number {
  const keyword = /\b(int|var)\s+$/i.exec(text.slice(loop.header.end, start));
  return start - (keyword?.[0].length ?? 0);
}

function newlineOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}
