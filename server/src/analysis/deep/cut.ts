/**
 * Cuts a program into stretches for the deep provers. A cut depends only on the statements around
 * it, so an edit leaves the stretches elsewhere as they were.
 */
import type { Procedure, Statement } from "../../syntax/tree";
import type { Variable } from "../../syntax/variables";
import { childrenOf } from "../../syntax/walk";
import type { Outline } from "../outline";
import type { CallGraph } from "../quick/call-graph";
import { footprintOf } from "../quick/footprint";
import { bodiesOf } from "../sites";

// Sizes count statements.
/** Up to this size a program is analysed whole from the start. */
const SMALL_PROGRAM = 60;
const LONGEST_STRETCH = 60;
/** How much a check that its own stretch leaves open gets to see, procedures included. */
const WIDEST_VIEW = 200;

/** Neighbouring statements of one block. */
export interface Stretch {
  readonly statements: readonly Statement[];
  /** Set for a whole body, where every variable is tracked. */
  readonly isWhole: boolean;
}

export function cut(graph: CallGraph): Stretch[] {
  if (sizeOf(bodiesOf(graph.program)) <= SMALL_PROGRAM) {
    const own = ownedByMain(graph);
    const others = [...graph.program.procedures.values()].filter(
      (procedure) => !own.has(procedure),
    );
    return [graph.program, ...others].flatMap(({ body }) => whole(body));
  }
  const stretches: Stretch[] = [];
  for (const body of bodiesOf(graph.program)) cutBlock(childrenOf(body), stretches);
  return stretches;
}

/** The stretch with as much as fits of what leads up to it. */
export function widened(
  { statements, isWhole }: Stretch,
  graph: CallGraph,
  outline: Outline,
): Stretch {
  const { parent, index, procedure } = outline.positionOf(statements[0]);
  if (isWhole) return { statements, isWhole };
  if (sizeOf(bodiesOf(graph.program)) <= WIDEST_VIEW) {
    return whole(
      (procedure && !ownedByMain(graph).has(procedure) ? procedure : graph.program).body,
    )[0];
  }
  const siblings = childrenOf(parent!);
  let first = index;
  for (let room = WIDEST_VIEW / 2 - sizeOf(statements); first > 0; first--) {
    room -= footprintOf(siblings[first - 1]).size;
    if (room < 0) break;
  }
  return { statements: siblings.slice(first, index + statements.length), isWhole };
}

/** What the stretch can call; undefined when that is too much to follow. */
export function proceduresOf({ statements }: Stretch, graph: CallGraph): Procedure[] | undefined {
  const procedures = [...graph.reachableFrom(statements.flatMap((own) => graph.calleesOf(own)))];
  return sizeOf(procedures.map(({ body }) => body)) <= WIDEST_VIEW ? procedures : undefined;
}

/** The procedures that the main program calls, provided that nothing else calls any of them. */
export function ownedByMain(graph: CallGraph): Set<Procedure> {
  const called = graph.reachableFrom(graph.calleesOf(graph.program.body));
  const calledElsewhere = graph.reachableFrom(graph.openProcedures());
  return [...calledElsewhere].some((procedure) => called.has(procedure)) ? new Set() : called;
}

function whole(body: Statement): Stretch[] {
  const statements = childrenOf(body);
  return statements.length > 0 ? [{ statements, isWhole: true }] : [];
}

/** A paragraph is some setting up, a loop or an assertion, and what goes on to use its results. */
function cutBlock(siblings: readonly Statement[], stretches: Stretch[]): void {
  let paragraph = new Paragraph();
  const close = (): void => {
    if (paragraph.statements.length > 0)
      stretches.push({ statements: paragraph.statements, isWhole: false });
    paragraph = new Paragraph();
  };
  for (const statement of siblings) {
    if (!paragraph.takes(statement)) close();
    if (footprintOf(statement).size <= LONGEST_STRETCH) paragraph.add(statement);
    else if (statement.kind === "block") cutBlock(statement.statements, stretches);
    else for (const block of childrenOf(statement)) cutBlock(childrenOf(block), stretches);
  }
  close();
}

class Paragraph {
  readonly statements: Statement[] = [];
  private readonly written: Variable[] = [];
  private size = 0;
  private isUnderWay = false;

  takes(statement: Statement): boolean {
    const { size, overwritten, variables } = footprintOf(statement);
    if (this.size + size > LONGEST_STRETCH) return false;
    if (!this.isUnderWay || overwritten === undefined) return true;
    return variables.some(
      (variable) => variable !== overwritten && this.written.includes(variable),
    );
  }

  add(statement: Statement): void {
    const { size, written, loopDepth } = footprintOf(statement);
    this.statements.push(statement);
    this.written.push(...written);
    this.size += size;
    this.isUnderWay ||= loopDepth > 0 || statement.kind === "assert";
  }
}

function sizeOf(statements: readonly Statement[]): number {
  return statements.reduce((size, statement) => size + footprintOf(statement).size, 0);
}
