/** The control-flow graph: a node for each statement and test, and one for each way out. */
import type { Task } from "../semantics/task";
import type { Block, If, Procedure, Program, Statement, While } from "../syntax/tree";
import type { Scope, Variable } from "../syntax/variables";
import { isUntestedHead } from "../syntax/walk";

/** Each procedure is a part of its own: a call is one node, and no edge leads into the callee. */
export interface Graph {
  readonly program: Program;
  /** In source order. The last one is the program's end. */
  readonly nodes: readonly Node[];
  nodeOf(statement: Statement): Node | undefined;
}

export interface Node {
  /** The place in `Graph.nodes`. */
  readonly index: number;
  /** An `if` or a loop stands for its test. Undefined at the end of the program or a procedure. */
  readonly statement: Exclude<Statement, Block> | undefined;
  readonly offset: number;
  readonly procedure: Procedure | undefined;
  readonly label: number | undefined;
  /** Whether the program or a procedure starts here. */
  readonly isEntry: boolean;
  readonly incoming: readonly Edge[];
  readonly outgoing: readonly Edge[];
}

export interface Edge {
  readonly from: Node;
  readonly to: Node;
  /** Out of a test: the outcome that takes this edge. */
  readonly when: boolean | undefined;
}

export function* buildGraph(program: Program): Task<Graph> {
  const builder = new Builder(program);
  yield* builder.addBody(undefined);
  for (const procedure of program.procedures.values()) yield* builder.addBody(procedure);
  const nodes = builder.drafts.reverse().sort((a, b) => a.offset - b.offset);
  const byStatement = new Map<Statement | undefined, Node>();
  const labels = new Labels(nodes);
  for (const [index, node] of nodes.entries()) {
    node.index = index;
    node.label = labels.next(node.statement);
    byStatement.set(node.statement, node);
    if (index % NODES_PER_SLICE === 0) yield;
  }
  return { program, nodes, nodeOf: (statement) => byStatement.get(statement) };
}

/** Whether the edge leads from inside a loop to that loop's head. */
export function isBackEdge({ from, to }: Edge): boolean {
  return to.statement?.kind === "while" && from.index >= to.index;
}

/** At the end of a procedure, its parameters are still in scope. */
export function scopeAt({ statement, procedure }: Node): Scope {
  return (statement ?? procedure?.body)?.scope;
}

/** Hidden ones too. */
export function localsIn(scope: Scope): Variable[] {
  const locals: Variable[] = [];
  for (let entry = scope; entry; entry = entry.outer) locals.push(entry.variable);
  return locals;
}

/** About a millisecond's worth of nodes, for the tasks that go through a graph. */
export const NODES_PER_SLICE = 256;

type Draft = { -readonly [Key in keyof Node]: Node[Key] };

/** Where the jumps of the code at hand lead. */
interface Context {
  readonly procedure: Procedure | undefined;
  readonly exit: Draft;
  readonly loop?: { readonly break: Draft; readonly continue: Draft; readonly last: number };
}

/** Works from the end of a body to its start, so that a statement's successor is always known. */
class Builder {
  /** In reverse source order, but for the steps of loops. */
  readonly drafts: Draft[] = [];
  private readonly end: Draft;

  constructor(private readonly program: Program) {
    this.end = this.add(draft(undefined, program.text.length, undefined));
  }

  *addBody(procedure: Procedure | undefined): Task<void> {
    const exit = procedure ? this.add(draft(undefined, procedure.end - 1, procedure)) : this.end;
    const entry = yield* this.addBlock((procedure ?? this.program).body, exit, { procedure, exit });
    entry.isEntry = true;
  }

  /** Like the other `add` methods, gives the node at which the code is entered. */
  private *addBlock(block: Block, next: Draft, context: Context): Task<Draft> {
    for (const statement of block.statements.toReversed()) {
      if (statement.kind === "block") next = yield* this.addBlock(statement, next, context);
      else if (statement.kind === "if") next = yield* this.addIf(statement, next, context);
      else if (statement.kind === "while") next = yield* this.addLoop(statement, next, context);
      else if (statement.kind === "break" && statement.implied) next = context.loop!.break;
      else {
        // The step of `for … to` is not in the text, and comes after the body.
        const offset = (statement.implied && context.loop?.last) || statement.start;
        const node = this.add(draft(statement, offset, context.procedure));
        for (const successor of this.successors(statement, next, context)) link(node, successor);
        next = node;
      }
      if (this.drafts.length % NODES_PER_SLICE === 0) yield;
    }
    return next;
  }

  private *addIf(statement: If, next: Draft, context: Context): Task<Draft> {
    const elseEntry = yield* this.addBlock(statement.elseBranch, next, context);
    const thenEntry = yield* this.addBlock(statement.thenBranch, next, context);
    const test = draft(statement, statement.header.start, context.procedure);
    link(test, thenEntry, true);
    link(test, elseEntry, false);
    return this.add(test);
  }

  private *addLoop(statement: While, next: Draft, context: Context): Task<Draft> {
    const { condition, header, origin } = statement;
    // The first part of a `for` header stands before the test.
    const offset = Math.max(header.start, Math.min(origin + condition.start, header.end - 1));
    const test = draft(statement, offset, context.procedure);
    const within = (again: Draft): Context => ({
      ...context,
      loop: { break: next, continue: again, last: statement.end - 1 },
    });
    const step = yield* this.addBlock(statement.step, test, within(test));
    const body = yield* this.addBlock(statement.body, step, within(step));
    if (isUntestedHead(statement)) link(test, body);
    else {
      link(test, body, true);
      link(test, next, false);
    }
    return this.add(test);
  }

  private successors(statement: Statement, next: Draft, context: Context): Iterable<Draft> {
    const { procedure, exit, loop } = context;
    switch (statement.kind) {
      case "halt":
        return [this.end];
      case "return":
        return [exit];
      case "break":
      case "continue":
        return [loop?.[statement.kind] ?? next];
      case "broken":
        return new Set([
          next,
          loop?.break ?? next,
          loop?.continue ?? next,
          procedure ? exit : next,
        ]);
      default:
        return [next];
    }
  }

  private add(node: Draft): Draft {
    this.drafts.push(node);
    return node;
  }
}

/** Counts from 1, around the labels that the author wrote. */
class Labels {
  private readonly taken = new Set<number | undefined>();
  private last = 0;

  constructor(nodes: readonly Node[]) {
    for (const node of nodes) this.taken.add(node.statement?.label);
  }

  next(statement: Statement | undefined): number | undefined {
    if (statement?.label !== undefined) return statement.label;
    if (!statement || statement.kind === "declare" || isUntestedHead(statement)) return undefined;
    do this.last++;
    while (this.taken.has(this.last));
    return this.last;
  }
}

function draft(statement: Node["statement"], offset: number, procedure: Node["procedure"]): Draft {
  return {
    index: 0,
    statement,
    offset,
    procedure,
    label: undefined,
    isEntry: false,
    incoming: [],
    outgoing: [],
  };
}

// `concat` makes arrays of the exact size, where `push` would reserve room for 17 edges.
function link(from: Draft, to: Draft, when?: boolean): void {
  const edge: Edge = { from, to, when };
  from.outgoing = from.outgoing.concat(edge);
  if (to.incoming.length < 2) to.incoming = to.incoming.concat(edge);
  else (to.incoming as Edge[]).push(edge);
}
