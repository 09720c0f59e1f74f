/**
 * Cuts a program into stretches for the deep provers. A cut depends only on the statements around
 * it, so an edit leaves the stretches elsewhere as they were.
 */
import type { Block, Procedure, Statement } from "../../syntax/tree";
import type { Variable } from "../../syntax/variables";
import { childrenOf } from "../../syntax/walk";
import type { Outline } from "../outline";
import type { CallGraph } from "../quick/call-graph";
import { footprintOf, type Footprint } from "../quick/footprint";
import { bodiesOf } from "../sites";
import { sliceOf } from "./slice";

// Sizes count statements.
/** Up to this size a program is analysed whole from the start. */
const SMALL_PROGRAM = 60;
const LONGEST_STRETCH = 60;
/** How much a check that its own stretch leaves open gets to see, procedures included. */
const WIDEST_VIEW = 200;
/** In a larger program, it sees this much of what comes before its stretch. */
const LEAD = 80;
const FURTHEST_WRITER = 1000;

/** Neighbouring statements of one block. */
export interface Stretch {
  readonly statements: readonly Statement[];
  /** Set for a whole body, where every variable is tracked. */
  readonly isWhole: boolean;
  /** Set when every call of the procedures that it reaches starts from it. */
  readonly ownsProcedures?: boolean;
}

/** Cuts each block only as far as it is asked. */
export class Plan {
  private readonly cutters = new Map<Block, Cutter>();
  private readonly wholes = new Map<Block, Stretch>();
  /** The program's size, counted no further than matters. */
  private readonly size: number;
  private owned?: ReadonlySet<Procedure>;

  constructor(
    private readonly graph: CallGraph,
    private readonly outline: Outline,
  ) {
    const { program } = graph;
    this.size = program.body.statements.length > WIDEST_VIEW ? Infinity : sizeOf(bodiesOf(program));
  }

  *stretches(): Iterable<Stretch> {
    const { program } = this.graph;
    if (this.size > SMALL_PROGRAM) {
      for (const body of bodiesOf(program)) yield* this.stretchesOf(body);
    } else {
      const wholes = [undefined, ...program.procedures.values()].map((own) => this.wholeOver(own));
      yield* [...new Set(wholes)].filter(({ statements }) => statements.length > 0);
    }
  }

  /** Undefined for a statement that is too large for any. */
  stretchOver(statement: Statement): Stretch | undefined {
    const { outline } = this;
    if (this.size <= SMALL_PROGRAM) {
      const whole = this.wholeOver(outline.positionOf(statement).procedure);
      return whole.statements.length > 0 ? whole : undefined;
    }
    const root = outline.ancestry(statement).findLast((outer) => {
      const { parent } = outline.positionOf(outer);
      return parent?.kind === "block" && fits(outer);
    });
    if (!root) return undefined;
    const { parent, index } = outline.positionOf(root);
    return this.cutterOf(parent as Block).stretchAt(index);
  }

  /** The statement's stretch, with as much as fits of what leads up to it, if that can matter. */
  widestOver(statement: Statement): Stretch | undefined {
    const stretch = this.stretchOver(statement);
    if (stretch && this.isSelfContained(stretch)) return stretch;
    if (this.size <= WIDEST_VIEW)
      return this.wholeOver(this.outline.positionOf(statement).procedure);
    return stretch && this.withLead(stretch);
  }

  /** Whether a run gets into a branch or a procedure may depend on more than what it reads. */
  private isSelfContained(stretch: Stretch): boolean {
    const { graph, outline } = this;
    if (outline.positionOf(stretch.statements[0]).parent !== graph.program.body) return false;
    return proceduresOf(stretch, graph)?.length === 0 && sliceOf(stretch, []).inputs.length === 0;
  }

  /** The lead is counted from the last statement that changes an input, however long that is. */
  private withLead(stretch: Stretch): Stretch {
    const { graph, outline } = this;
    const { parent, index } = outline.positionOf(stretch.statements[0]);
    const siblings = childrenOf(parent!);
    const { inputs } = sliceOf(stretch, proceduresOf(stretch, graph) ?? []);
    const writer = siblings
      .slice(startWithin(FURTHEST_WRITER, siblings, index), index)
      .findLast((sibling) => graph.writtenBy(sibling).some((own) => inputs.includes(own)));
    const first = startWithin(LEAD, siblings, writer ? outline.positionOf(writer).index : index);
    return { statements: siblings.slice(first, index + stretch.statements.length), isWhole: false };
  }

  /** The main program stands for the procedures that only it calls. */
  private wholeOver(procedure: Procedure | undefined): Stretch {
    const { graph } = this;
    this.owned ??= ownedByMain(graph);
    const { body } = procedure && !this.owned.has(procedure) ? procedure : graph.program;
    const ownsProcedures = body === graph.program.body && this.owned.size > 0;
    if (!this.wholes.has(body))
      this.wholes.set(body, { statements: body.statements, isWhole: true, ownsProcedures });
    return this.wholes.get(body)!;
  }

  private *stretchesOf(statement: Statement): Iterable<Stretch> {
    for (const [index, child] of childrenOf(statement).entries()) {
      const stretch =
        statement.kind === "block" ? this.cutterOf(statement).stretchAt(index) : undefined;
      if (!stretch) yield* this.stretchesOf(child);
      else if (stretch.statements[0] === child) yield stretch;
    }
  }

  private cutterOf(block: Block): Cutter {
    if (!this.cutters.has(block)) this.cutters.set(block, new Cutter(block.statements));
    return this.cutters.get(block)!;
  }
}

/** What the stretch can call; undefined when that is too much to follow. */
export function proceduresOf({ statements }: Stretch, graph: CallGraph): Procedure[] | undefined {
  const found = new Set(statements.flatMap((own) => graph.calleesOf(own)));
  let room = WIDEST_VIEW;
  for (const { body } of found) {
    room -= Math.max(1, footprintOf(body).size);
    if (room < 0) return undefined;
    for (const callee of graph.calleesOf(body)) found.add(callee);
  }
  return [...found];
}

/** The procedures that the main program calls, provided that nothing else calls any of them. */
function ownedByMain(graph: CallGraph): Set<Procedure> {
  const called = graph.reachableFrom(graph.calleesOf(graph.program.body));
  const calledElsewhere = graph.reachableFrom(graph.openProcedures());
  return [...calledElsewhere].some((procedure) => called.has(procedure)) ? new Set() : called;
}

/** A stretch is some setting up, a loop or an assertion, and what goes on to use its results. */
class Cutter {
  /** By statement, as far as they have been cut. */
  private readonly stretches: (Stretch | undefined)[] = [];

  constructor(private readonly statements: readonly Statement[]) {}

  stretchAt(index: number): Stretch | undefined {
    const { stretches, statements } = this;
    while (stretches.length <= index) {
      const start = stretches.length;
      const end = this.endOfStretch(start);
      const stretch =
        end > start ? { statements: statements.slice(start, end), isWhole: false } : undefined;
      do stretches.push(stretch);
      while (stretches.length < end);
    }
    return stretches[index];
  }

  private endOfStretch(start: number): number {
    const taken: Footprint[] = [];
    const isWritten = (variable: Variable): boolean =>
      taken.some(({ written }) => written.includes(variable));
    let room = LONGEST_STRETCH;
    let isUnderWay = false;
    for (let next = start; next < this.statements.length; next++) {
      const footprint = footprintOf(this.statements[next]);
      const { size, overwritten, variables, loopDepth } = footprint;
      if (size > room) break;
      if (
        isUnderWay &&
        overwritten !== undefined &&
        !variables.some((own) => own !== overwritten && isWritten(own))
      )
        break;
      taken.push(footprint);
      room -= size;
      isUnderWay ||= loopDepth > 0 || this.statements[next].kind === "assert";
    }
    return start + taken.length;
  }
}

/** The first index from which the statements before `end` have at most this size. */
function startWithin(size: number, statements: readonly Statement[], end: number): number {
  let start = end;
  while (start > 0 && (size -= footprintOf(statements[start - 1]).size) >= 0) start--;
  return start;
}

function fits(statement: Statement): boolean {
  return footprintOf(statement).size <= LONGEST_STRETCH;
}

function sizeOf(statements: readonly Statement[]): number {
  return statements.reduce((size, statement) => size + footprintOf(statement).size, 0);
}
