import type { Procedure, Program, Statement } from "../syntax/tree";
import { childrenOf, firstWhere } from "../syntax/walk";

/** Where a statement stands: it is `childrenOf(parent)[index]`, or else a whole body. */
export interface Position {
  readonly parent?: Statement;
  readonly index: number;
  /** Undefined in the main program. */
  readonly procedure?: Procedure;
}

/** Among more children than this, the one that holds a statement is found by its offset. */
const MAX_TRIED = 8;

/** The way up from each statement, which the tree itself doesn't hold. It is found on demand. */
export class Outline {
  private readonly positions = new Map<Statement, Position>();
  private readonly procedures: readonly Procedure[];

  constructor(private readonly program: Program) {
    this.procedures = [...program.procedures.values()];
    this.positions.set(program.body, { index: 0 });
    for (const procedure of this.procedures)
      this.positions.set(procedure.body, { index: 0, procedure });
  }

  positionOf(statement: Statement): Position {
    const position = this.positions.get(statement) ?? this.find(statement);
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

  /** An implied statement may stand out of order, so offsets are only a short cut. */
  private find(target: Statement): Position | undefined {
    const { program, procedures } = this;
    const around = procedures.at(firstWhere(procedures, ({ end }) => end >= target.start));
    if (
      !(around && this.descend(around.body, target, around)) &&
      !this.descend(program.body, target)
    ) {
      this.addAll(program.body);
      for (const procedure of procedures) this.addAll(procedure.body, procedure);
    }
    return this.positions.get(target);
  }

  private descend(parent: Statement, target: Statement, procedure?: Procedure): boolean {
    if (parent === target) return true;
    if (parent.kind !== "block" && (target.start < parent.start || target.end > parent.end))
      return false;
    const children = childrenOf(parent);
    const end =
      children.length > MAX_TRIED
        ? firstWhere(children, ({ start }) => start > target.start)
        : children.length;
    for (let index = end - 1; index >= Math.max(0, end - MAX_TRIED); index--) {
      if (!this.descend(children[index], target, procedure)) continue;
      if (!this.positions.has(children[index]))
        this.positions.set(children[index], { parent, index, procedure });
      return true;
    }
    return false;
  }

  private addAll(parent: Statement, procedure?: Procedure): void {
    childrenOf(parent).forEach((child, index) => {
      this.positions.set(child, { parent, index, procedure });
      this.addAll(child, procedure);
    });
  }
}
