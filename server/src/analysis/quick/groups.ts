/**
 * Splits a long block into groups of statements that can be reused as a whole. A loop goes over its
 * body several times, and this spares each pass a look at every statement.
 */
import type { Block, Content, Statement } from "../../syntax/tree";
import { Cache } from "../cache";
import { footprintOf } from "./footprint";

const SHORTEST = 16;
const LONGEST = 96;
/** About one statement in so many starts a group, once the last has its least length. */
const SPACING = 24;

export class Groups {
  private readonly contents = new Cache<Content>();
  private readonly known = new WeakMap<Block, readonly Block[]>();

  /** Undefined for a short block. */
  of(block: Block): readonly Block[] | undefined {
    if (block.statements.length <= LONGEST) return undefined;
    let groups = this.known.get(block);
    if (!groups)
      this.known.set(
        block,
        (groups = split(block.statements).map((run) => this.group(block, run))),
      );
    return groups;
  }

  sweep(): void {
    this.contents.sweep();
  }

  private group(block: Block, statements: readonly Statement[]): Block {
    const key = statements.map(({ content }) => content.id).join();
    return {
      ...block,
      statements,
      locals: [],
      content: this.contents.get(key, () => ({ id: -1 })),
    };
  }
}

function split(statements: readonly Statement[]): Statement[][] {
  const runs: Statement[][] = [[]];
  for (const statement of statements) {
    const run = runs[runs.length - 1];
    if (run.length >= LONGEST || (run.length >= SHORTEST && isLandmark(statement)))
      runs.push([statement]);
    else run.push(statement);
  }
  return runs;
}

/** Depends on the statement alone, so that the groups after an inserted line stay the same. */
function isLandmark(statement: Statement): boolean {
  let hash = statement.kind.length;
  for (const variable of footprintOf(statement).variables) {
    for (let at = 0; at < variable.length; at++)
      hash = (hash * 37 + variable.charCodeAt(at)) % 65_521;
  }
  return hash % SPACING === 0;
}
