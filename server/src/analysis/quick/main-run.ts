import type { StoreDomain } from "../../domains/domain";
import type { Block, Content } from "../../syntax/tree";
import type { Interpreter } from "./interpreter";
import { joinJumps, NO_JUMPS, NONE, type Jumps, type Result } from "./result";

/**
 * The main program, run only as far as a question needs. With what precedes an edit taken over
 * from the previous version, the hints around the edit cost the same in a file of any length.
 */
export class MainRun<S> {
  readonly start: S;
  private readonly parts: Result<S>[] = [];
  /** The previous version's results, up to the first statement that has changed. */
  private earlier: readonly Result<S>[] = NONE;
  private result?: Result<S>;

  constructor(
    private readonly body: Block,
    private readonly domain: StoreDomain<S>,
    private readonly interpreter: Interpreter<S>,
    start: S,
    previous?: MainRun<S>,
  ) {
    const startsAlike = previous !== undefined && domain.key(previous.start) === domain.key(start);
    this.start = startsAlike ? previous.start : start;
    if (!startsAlike) return;
    const known =
      previous.parts.length > previous.earlier.length ? previous.parts : previous.earlier;
    this.earlier = known.slice(0, commonPrefix(previous.body.statements, body.statements));
  }

  /** Undefined when no run gets that far. */
  resultOf(index: number): Result<S> | undefined {
    const { parts, body } = this;
    while (parts.length <= index && !this.domain.isBottom(this.store)) {
      const next = parts.length;
      parts.push(
        this.interpreter.runAtTop(body.statements[next], this.store, this.earlier.at(next)),
      );
    }
    return parts[index];
  }

  whole(): Result<S> {
    if (this.result) return this.result;
    this.resultOf(this.body.statements.length - 1);
    this.earlier = NONE;
    const { parts, domain } = this;
    const jumps = parts.reduce<Jumps<S>>(
      (all, part) => joinJumps(domain, all, part.jumps),
      NO_JUMPS,
    );
    return (this.result = { before: this.start, after: this.store, jumps, outcomes: NONE, parts });
  }

  private get store(): S {
    return this.parts.at(-1)?.after ?? this.start;
  }
}

/** How many items at the start of both lists have the same content. */
export function commonPrefix(
  a: readonly { content: Content }[],
  b: readonly { content: Content }[],
): number {
  let length = 0;
  while (length < a.length && a[length].content === b[length]?.content) length++;
  return length;
}
