/**
 * Text to core tree, in three steps. `reading/` cuts the text into pieces, in which the grammar
 * finds items. `nesting/` puts the items inside each other. `meaning/` resolves their names and
 * makes the tree. Only the pieces that an edit touches are read and given their meaning again.
 */
import { beyondLimit, LIMITS } from "./limits";
import { Assembler } from "./meaning/assemble";
import { Contents } from "./meaning/contents";
import { Facts } from "./meaning/facts";
import { assembleProcedures } from "./meaning/procedures";
import { nestInOwnDialect } from "./nesting/dialect";
import { partsOfFile } from "./nesting/wrappers";
import { shifted } from "./offsets";
import { syntaxError, withPlainEquals } from "./problems";
import { SourceReader } from "./reading/source";
import type { Condition, Problem, Program, Statement } from "./tree";

/** Never throws: what can't be read is in `errors`, and is `Broken` or `Unreadable` in the tree. */
export function parse(text: string): Program {
  return new Parser().parse(text);
}

/** A condition on its own, such as a printed state. Whatever it indexes is taken to be an array. */
export function parseCondition(text: string): {
  condition?: Condition;
  errors: readonly Problem[];
} {
  const arrays = [...text.matchAll(/([\p{L}\p{Nd}_']+)\s*\[|\blen\s*\(\s*([\p{L}\p{Nd}_']+)/gu)];
  const prefix = `${arrays.map(([, indexed, measured]) => `array ${indexed ?? measured}[0];`).join("")}assume `;
  const program = parse(prefix + text);
  const [statement, extra] = program.body.statements.slice(arrays.length) as (
    Statement | undefined
  )[];
  if (program.errors.length === 0 && !extra && statement?.kind === "assume") {
    return {
      condition: shifted(statement.condition, statement.origin - prefix.length),
      errors: [],
    };
  }
  const error = program.errors.at(0);
  if (error && error.start >= prefix.length) return { errors: [shifted(error, -prefix.length)] };
  return { errors: [syntaxError({ start: 0, end: text.length }, "Expected one condition.")] };
}

/** Parses the versions of one document. Each result equals that of a fresh `parse`. */
export class Parser {
  /** What the last parse had to do anew, and how much it keeps. */
  work = { piecesRead: 0, itemsLowered: 0, contentsKept: 0 };
  private readonly reader = new SourceReader();
  private readonly contents = new Contents();
  private facts: Facts | undefined;

  parse(text: string): Program {
    const source = this.reader.read(text);
    const nesting = nestInOwnDialect(text, source.items);
    const parts = partsOfFile(nesting.root);
    const facts = new Facts(source.items, parts);
    // With the old object, each item sees at a glance that nothing changed.
    if (!this.facts?.equals(facts)) this.facts = facts;
    const assembler = new Assembler(this.facts, source.unreadNames, this.contents);
    const body = assembler.main(parts.main, nesting.root);
    const procedures = assembleProcedures(parts.routines, assembler);
    this.contents.finishParse();
    this.work = {
      piecesRead: source.piecesRead,
      itemsLowered: assembler.lowered,
      contentsKept: this.contents.size,
    };

    const isWhole = source.unreadFrom === undefined;
    const errors = inOwnSpelling(
      capped([...source.errors, ...(isWhole ? nesting.errors : []), ...assembler.errors]),
      text,
    );
    const warnings = inOrder([
      ...source.warnings,
      ...nesting.warnings,
      ...assembler.warnings,
    ]).slice(0, LIMITS.errors);
    const guessedFrom = nesting.guessedFrom ?? source.unreadFrom;
    return { text, body, procedures, comments: source.comments, errors, warnings, guessedFrom };
  }
}

function inOrder(problems: Problem[]): Problem[] {
  return problems.sort((a, b) => a.start - b.start);
}

/** One error for each place, and no more than the limit. */
function capped(all: Problem[]): Problem[] {
  const errors: Problem[] = [];
  for (const error of inOrder(all)) {
    const last = errors.at(-1);
    if (!last || (error.start !== last.start && error.start >= last.end)) errors.push(error);
  }
  const [next] = errors.splice(LIMITS.errors);
  return next ? [...errors, syntaxError(next, beyondLimit("errors"))] : errors;
}

function inOwnSpelling(errors: Problem[], text: string): Problem[] {
  const assignsWithEquals = errors.length > 0 && !text.includes(":=") && /\w ?= ?[\w-]/.test(text);
  return assignsWithEquals ? errors.map(withPlainEquals) : errors;
}
