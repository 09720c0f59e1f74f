import type { Procedure, Program, Statement } from "../syntax/tree";
import { childrenOf } from "../syntax/walk";

/** Where a statement stands: it is `childrenOf(parent)[index]`, or else a whole body. */
export interface Position {
  readonly parent?: Statement;
  readonly index: number;
  /** Undefined in the main program. */
  readonly procedure?: Procedure;
}

/** The way up from each statement of a program, which the tree itself doesn't hold. */
export class Outline {
  private readonly positions = new Map<Statement, Position>();

  constructor(program: Program) {
    this.add(program.body, { index: 0 });
    for (const procedure of program.procedures.values())
      this.add(procedure.body, { index: 0, procedure });
  }

  positionOf(statement: Statement): Position {
    const position = this.positions.get(statement);
    if (!position) throw new Error("The statement belongs to another version of the program.");
    return position;
  }

  /** The statement and all that hold it, from the inside out. */
  ancestry(statement: Statement): Statement[] {
    const found = [];
    for (let next: Statement | undefined = statement; next; next = this.positionOf(next).parent)
      found.push(next);
    return found;
  }

  /** What stands in `twin` where `statement` stands in `root`, which has the same content. */
  counterpart(statement: Statement, root: Statement, twin: Statement): Statement {
    if (statement === root) return twin;
    const { parent, index } = this.positionOf(statement);
    return childrenOf(this.counterpart(parent!, root, twin))[index];
  }

  private add(statement: Statement, position: Position): void {
    this.positions.set(statement, position);
    const { procedure } = position;
    childrenOf(statement).forEach((child, index) =>
      this.add(child, { parent: statement, index, procedure }),
    );
  }
}
