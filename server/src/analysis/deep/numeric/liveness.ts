/** Which variables can still affect a test or a check. States without the others are smaller. */
import type { Statement } from "../../../syntax/tree";
import type { Variable } from "../../../syntax/variables";
import { footprintOf, ownReads } from "../../quick/footprint";
import type { Effects } from "../effects";

type Live = ReadonlySet<Variable>;

interface Targets {
  readonly break: Live;
  readonly continue: Live;
}

const NOTHING: Live = new Set();

/** Only a heuristic: forgetting a variable is always sound. It covers no procedure's body. */
export class Liveness {
  /** For a loop, at its head. */
  readonly before = new Map<Statement, Live>();
  readonly after = new Map<Statement, Live>();

  constructor(
    statements: readonly Statement[],
    private readonly effects: Effects,
  ) {
    this.sequence(statements, NOTHING, { break: NOTHING, continue: NOTHING });
  }

  private sequence(statements: readonly Statement[], after: Live, targets: Targets): Live {
    return statements.reduceRight((live, statement) => this.visit(statement, live, targets), after);
  }

  private visit(statement: Statement, after: Live, targets: Targets): Live {
    const before = this.through(statement, after, targets);
    this.after.set(statement, after);
    this.before.set(statement, before);
    return before;
  }

  private through(statement: Statement, after: Live, targets: Targets): Live {
    switch (statement.kind) {
      case "block":
        return this.sequence(statement.statements, after, targets);
      case "if":
        return union(
          ownReads(statement),
          this.visit(statement.thenBranch, after, targets),
          this.visit(statement.elseBranch, after, targets),
        );
      case "while": {
        // Starting from the last answer keeps nested loops from multiplying the rounds.
        let head = union(ownReads(statement), after, this.before.get(statement) ?? NOTHING);
        for (let size = -1; size < head.size;) {
          size = head.size;
          const step = this.visit(statement.step, head, { break: after, continue: head });
          head = union(head, this.visit(statement.body, step, { break: after, continue: step }));
        }
        return head;
      }
      case "break":
      case "continue":
        return targets[statement.kind];
      case "halt":
        return NOTHING;
      case "assign": {
        const rest = new Set(after);
        const matters =
          rest.delete(statement.target.variable) || footprintOf(statement).checkCount > 0;
        return matters ? union(rest, ownReads(statement)) : after;
      }
      default:
        return union(after, this.effects.of(statement).variables);
    }
  }
}

function union(...sets: Live[]): Live {
  return new Set(sets.flatMap((set) => [...set]));
}
