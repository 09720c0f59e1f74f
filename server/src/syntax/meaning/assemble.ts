/** Makes the core tree from the skeleton, out of what its items already know. */
import { LIMITS } from "../limits";
import { movingBound } from "../mistakes/doubts";
import type { Branch, Loop, Node, Sequence } from "../nesting/skeleton";
import { shifted } from "../offsets";
import { syntaxError } from "../problems";
import type { Item } from "../reading/items";
import type { Head, Simple } from "../reading/phrases";
import type { Block, Condition, If, Name, Problem, Skip, Span, Statement, While } from "../tree";
import type { Scope, Variable } from "../variables";
import { isCurrent, lower, type Lowered, type Surroundings } from "./actions";
import type { Contents, Entry } from "./contents";
import type { Facts } from "./facts";
import type { Refusal } from "./names";
import { placed, type Template } from "./templates";

const MAIN: Surroundings = {
  owner: undefined,
  inLoop: false,
  inProcedure: false,
  result: undefined,
};
const NONE: readonly never[] = [];

export class Assembler {
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];
  /** How many items had to be given their meaning anew. */
  lowered = 0;
  private scope: Scope;
  private around = MAIN;
  private procedureName = "";
  private depth = 0;
  private readonly reportedMissing = new Set<string>();
  private readonly tags: Readonly<Record<"if" | "while", Entry>>;

  constructor(
    readonly facts: Facts,
    /** Names in unreadable text, which may be what declares them. */
    private readonly doubtful: ReadonlySet<string>,
    readonly contents: Contents,
  ) {
    this.tags = {
      if: contents.leaf("if"),
      while: contents.leaf("while"),
    };
  }

  main(nodes: readonly Node[], whole: Span): Block {
    return this.blockOf(this.statements(nodes), whole.start, whole.end, undefined);
  }

  /** The statements of a procedure, in the scope of its parameters and of its `result`. */
  procedureBody(body: Sequence, name: string, scope: Scope, result: Name | undefined): Block {
    this.scope = scope;
    this.procedureName = name;
    this.around = { owner: name, inLoop: false, inProcedure: true, result: result?.variable };
    const { start, end } = body;
    const statements = this.statements(body.nodes);
    if (!result) return this.blockOf(statements, start, end, scope);
    const { variable } = result;
    const implied = (kind: string, at: number, scope: Scope): Omit<Skip, "kind"> => {
      const content = this.contents.leaf(`implied ${kind} ${variable}`);
      return { start: at, end: at, origin: at, scope, content, implied: true };
    };
    const target = { variable, start: 0, end: 0 };
    statements.unshift({ ...implied("declare", start, scope?.outer), kind: "declare", target });
    statements.push({
      ...implied("return", end, this.scope),
      kind: "return",
      value: { kind: "variable", ...target },
    });
    return this.blockOf(statements, start, end, scope?.outer);
  }

  private statements(nodes: readonly Node[]): Statement[] {
    const statements: Statement[] = [];
    for (const node of nodes) {
      if (node.kind === "simple") this.place(this.lower(node).statements, node, statements);
      else if (node.kind === "sequence") statements.push(this.block(node, this.around.inLoop));
      else if (node.kind === "branch") statements.push(this.branch(node, statements));
      else if (node.kind === "loop")
        statements.push(
          node.opener ? this.testedAfter(node, node.opener) : this.loop(node, node.head!),
        );
      else if (!node.head.isStandIn) {
        this.errors.push(
          syntaxError(
            node.head,
            "A procedure inside other code is not read: move it to the top level.",
          ),
        );
      }
    }
    return statements;
  }

  private block(sequence: Sequence, inLoop: boolean): Block {
    const { scope, around } = this;
    this.enter(inLoop);
    const block = this.blockOf(
      this.statements(sequence.nodes),
      sequence.start,
      sequence.end,
      scope,
    );
    this.leave(around);
    return block;
  }

  private enter(inLoop: boolean): void {
    const { inProcedure, result } = this.around;
    const owner = inProcedure ? `${this.procedureName}.${++this.depth}` : String(++this.depth);
    this.around = { owner, inLoop, inProcedure, result };
  }

  private leave(around: Surroundings): void {
    this.depth--;
    this.around = around;
  }

  /** Ends the declarations made since `scope`. */
  private blockOf(
    statements: readonly Statement[],
    start: number,
    end: number,
    scope: Scope,
  ): Block {
    let locals: readonly Variable[] = NONE;
    if (this.scope !== scope) {
      const declared = new Set<Variable>();
      for (let entry = this.scope; entry && entry !== scope; entry = entry.outer)
        declared.add(entry.variable);
      locals = [...declared].reverse();
      this.scope = scope;
    }
    const content = this.contents.sequence(statements);
    return { kind: "block", statements, locals, start, end, origin: start, content, scope };
  }

  private empty(at: number): Block {
    return this.blockOf(NONE, at, at, this.scope);
  }

  private branch(node: Branch, before: Statement[]): If {
    const { head, end } = node;
    const lowered = this.lower(head);
    this.place(lowered.statements, head, before);
    const thenBranch = this.block(node.thenBody, this.around.inLoop);
    const elseBranch = node.elseBody
      ? this.block(node.elseBody, this.around.inLoop)
      : this.empty(end);
    return this.ifOf(
      head,
      lowered.test!,
      { start: head.start, end: node.headerEnd },
      thenBranch,
      elseBranch,
      end,
    );
  }

  private ifOf(
    head: Item<Head>,
    test: NonNullable<Lowered["test"]>,
    header: Span,
    thenBranch: Block,
    elseBranch: Block,
    end: number,
  ): If {
    const { contents, scope } = this;
    const { condition, label } = test;
    const content = contents.compound([
      this.tags.if,
      contents.keep(test.content),
      thenBranch.content as Entry,
      elseBranch.content as Entry,
    ]);
    const keyword = head.place(head.phrase.keyword);
    return {
      kind: "if",
      keyword,
      header,
      condition,
      thenBranch,
      elseBranch,
      start: header.start,
      end,
      origin: head.piece.start,
      content,
      scope,
      label,
    };
  }

  /** A `for` becomes a block: what it runs first, and then the loop. */
  private loop(node: Loop, head: Item<Head>): While | Block {
    const { scope, around, contents } = this;
    const { start, end } = node;
    const hasSetup = head.phrase.setup !== undefined && head.phrase.setup.length > 0;
    if (hasSetup) this.enter(around.inLoop);
    const lowered = this.lower(head);
    const { condition, label, content: test } = lowered.test!;
    const body = this.block(node.body, true);
    const steps = this.place(lowered.step, head, []);
    const step =
      steps.length === 0
        ? this.empty(end)
        : this.blockOf(steps, steps[0].start, steps[steps.length - 1].end, this.scope);
    const content = contents.compound([
      this.tags.while,
      contents.keep(test),
      body.content as Entry,
      step.content as Entry,
    ]);
    const keyword = head.place(head.phrase.keyword);
    const header = { start, end: node.headerEnd };
    const loop: While = {
      kind: "while",
      keyword,
      header,
      condition,
      body,
      step,
      start,
      end,
      origin: head.piece.start,
      content,
      scope: this.scope,
      label,
    };
    if (!hasSetup) return loop;
    const warning = head.phrase.bound && movingBound(loop, head.place(head.phrase.bound));
    if (warning) this.warnings.push(warning);
    this.leave(around);
    return this.blockOf([...this.place(lowered.statements, head, []), loop], start, end, scope);
  }

  private testedAfter(node: Loop, opener: Item): While {
    const { scope, contents } = this;
    const { start, end, head } = node;
    const body = this.block(node.body, true);
    const step = head ? this.exit(head) : this.empty(end);
    const at = { start: 0, end: opener.end - start };
    const condition: Condition = head
      ? { kind: "truth", value: true, ...at }
      : { kind: "unreadable", names: [], ...at };
    const content = contents.compound([
      this.tags.while,
      contents.leaf(condition.kind),
      body.content as Entry,
      step.content as Entry,
    ]);
    const keyword = { start, end: opener.end };
    const header = { start, end: node.headerEnd };
    return {
      kind: "while",
      keyword,
      header,
      condition,
      body,
      step,
      start,
      end,
      origin: start,
      content,
      scope,
      label: undefined,
    };
  }

  /** `until b` is `if (b) break`, and a trailing `while b` is `if (b) {} else break`. */
  private exit(head: Item<Head>): Block {
    const { scope } = this;
    const { start, end } = head;
    const lowered = this.lower(head);
    const content = this.contents.leaf("implied break");
    const jump = this.blockOf(
      [{ kind: "break", start: end, end, origin: end, content, scope, implied: true }],
      end,
      end,
      scope,
    );
    const [thenBranch, elseBranch] =
      head.kind === "until" ? [jump, this.empty(end)] : [this.empty(end), jump];
    const test = this.ifOf(head, lowered.test!, { start, end }, thenBranch, elseBranch, end);
    return this.blockOf([...this.place(lowered.statements, head, []), test], start, end, scope);
  }

  private lower(item: Item<Simple | Head>): Lowered {
    const { scope, around, facts } = this;
    if (!isCurrent(item, scope, around, facts)) {
      item.lowered = lower(item, scope, around, facts, this.contents);
      this.lowered++;
    }
    const lowered = item.lowered!;
    this.scope = lowered.scopeAfter;
    if (lowered.refusal) this.report(lowered.refusal, item);
    return lowered;
  }

  private report({ problem, missing }: Refusal, item: Item): void {
    if (missing !== undefined) {
      if (this.doubtful.has(missing) || this.reportedMissing.has(missing)) return;
      this.reportedMissing.add(missing);
    }
    if (this.errors.length <= LIMITS.errors) this.errors.push(shifted(problem, item.piece.start));
  }

  private place(templates: readonly Template[], item: Item, into: Statement[]): Statement[] {
    for (const template of templates) {
      this.contents.keep(template.content);
      into.push(placed(template, item.piece.start));
    }
    return into;
  }
}
