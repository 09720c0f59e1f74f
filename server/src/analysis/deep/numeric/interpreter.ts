/** Runs statements on disjunctions of shapes, and logs what it sees. */
import { Evaluator } from "../../../domains/relational/evaluator";
import { atLeast, atMost, constantForm } from "../../../domains/relational/linear";
import { project } from "../../../domains/relational/linear-domain";
import {
  separate,
  type Shape,
  type ShapeDomain,
  sideBySide,
} from "../../../domains/relational/shapes";
import type { Task } from "../../../semantics/task";
import type {
  Block,
  Call,
  DeclareArray,
  Expression,
  If,
  Statement,
  While,
} from "../../../syntax/tree";
import { lengthVariable, type Variable } from "../../../syntax/variables";
import { RESULT } from "../../analysis";
import { withLength } from "../../quick/footprint";
import type { Attempt } from "./attempt";
import { Calls } from "./calls";
import { along, type Disjunct, type Disjuncts, limited, mapShapes } from "./disjuncts";
import type { Pass } from "./fixpoint";
import { Liveness } from "./liveness";
import type { Log } from "./log";
import { Loop } from "./loops";

/** Collects what leaves a loop's or a procedure's body other than by its end. */
class Frame {
  readonly log: Log = [];
  break: Disjuncts = [];
  continue: Disjuncts = [];
  return: Disjuncts = [];
}

const JUMPS = ["break", "continue", "return"] as const;
const STEPS_PER_STATEMENT = 20;

export class Interpreter {
  private readonly domain: ShapeDomain;
  private readonly calls: Calls;
  private readonly loops = new Map<While, Loop>();
  /** The first level gives the states that users see, so it keeps every variable. */
  private readonly liveness?: Liveness;

  constructor(private readonly attempt: Attempt) {
    const { domain, strategy, region, effects } = attempt;
    this.domain = domain;
    this.calls = new Calls(attempt, (body, entry) => this.procedureBody(body, entry));
    if (strategy.isThorough) this.liveness = new Liveness(region.statements, effects);
  }

  /** Undefined when the region is too much for the budget. */
  *run(): Task<Log | undefined> {
    const { domain, region } = this.attempt;
    const evaluator = this.evaluator();
    const entry = region.entry.reduce(
      (state: Disjuncts, fact) =>
        this.limit(this.each(state, (shape) => evaluator.split([shape], fact, true).whenTrue)),
      along("", [domain.top]),
    );
    const frame = new Frame();
    yield* this.sequence(region.statements, entry, frame);
    return this.attempt.isOverdrawn ? undefined : frame.log;
  }

  private *sequence(
    statements: readonly Statement[],
    state: Disjuncts,
    frame: Frame,
  ): Task<Disjuncts> {
    for (const statement of statements) {
      if (state.length === 0 || this.attempt.isOverdrawn) return [];
      if (this.attempt.shouldPause()) yield;
      this.attempt.steps += STEPS_PER_STATEMENT * state.length;
      frame.log.push({ kind: "state", statement, moment: "before", state });
      const result = this.execute(statement, state, frame);
      state = "next" in result ? yield* result : result;
      state = this.limit(this.keepLive(state, this.liveness?.after.get(statement)));
      frame.log.push({ kind: "state", statement, moment: "after", state });
    }
    return state;
  }

  private execute(
    statement: Statement,
    state: Disjuncts,
    frame: Frame,
  ): Disjuncts | Task<Disjuncts> {
    switch (statement.kind) {
      case "block":
        return this.block(statement, state, frame);
      case "if":
        return this.branch(statement, state, frame);
      case "while":
        return this.loop(statement, state, frame);
      case "call":
        return this.call(statement, state, frame);
      case "halt":
        return [];
      case "break":
      case "continue":
      case "return": {
        const leaving = this.each(state, (shape) => this.effect(statement, shape, frame.log));
        frame[statement.kind] = [...frame[statement.kind], ...leaving];
        return [];
      }
      case "broken": {
        const after = mapShapes(state, (shape) => this.calls.skip(statement, shape, frame.log));
        if (!statement.mayJump) return after;
        for (const jump of JUMPS) frame[jump] = [...frame[jump], ...after];
        return after;
      }
      default:
        return this.each(state, (shape) => this.effect(statement, shape, frame.log));
    }
  }

  private effect(statement: Statement, shape: Shape, log: Log): readonly Shape[] {
    const evaluator = this.evaluator(statement, log);
    switch (statement.kind) {
      case "assign":
        return this.liveness?.after.get(statement)?.has(statement.target.variable) === false
          ? evaluator
              .discard(shape, statement.value)
              .map((rest) => this.domain.forget(rest, [statement.target.variable]))
          : evaluator.assign(shape, statement.target.variable, statement.value);
      case "assignCell":
        return evaluator.consume(shape, statement.target.index, ({ store, form }) =>
          evaluator
            .discard(store, statement.value)
            .flatMap((rest) => evaluator.inBounds(statement.target, { store: rest, form })),
        );
      case "declare": {
        const { variable } = statement.target;
        return this.attempt.region.initial === "zero" && !this.isIgnored(variable)
          ? [this.domain.assign(shape, variable, constantForm(0n))]
          : [this.domain.forget(shape, [variable])];
      }
      case "declareArray":
        return this.allocate(statement, shape, log);
      case "assume":
        return evaluator.split([shape], statement.condition, true).whenTrue;
      case "assert": {
        const { whenTrue, whenFalse } = evaluator.split([shape], statement.condition);
        const [mayPass, mayFail] = [whenTrue.length > 0, whenFalse.length > 0];
        log.push({ kind: "check", statement, node: undefined, mayPass, mayFail });
        return mayPass && !mayFail && whenTrue.length > this.attempt.strategy.width
          ? [shape]
          : whenTrue;
      }
      case "print":
        return statement.values.reduce(
          (shapes: readonly Shape[], value) =>
            this.limit(
              along(
                "",
                shapes.flatMap((rest) => evaluator.discard(rest, value)),
              ),
            ).map((it) => it.shape),
          [shape],
        );
      case "return":
        return statement.value ? evaluator.assign(shape, RESULT, statement.value) : [shape];
      default:
        return [shape];
    }
  }

  private allocate(statement: DeclareArray, shape: Shape, log: Log): Shape[] {
    const { domain } = this;
    const length = lengthVariable(statement.target.variable);
    return this.evaluator(statement, log).consume(shape, statement.length, ({ store, form }) => {
      const valid = domain.constrain(store, [atLeast(form)]);
      const mayFail = !domain.isBottom(domain.constrain(store, [atMost(form, -1n)]));
      log.push({
        kind: "check",
        statement,
        node: undefined,
        mayPass: !domain.isBottom(valid),
        mayFail,
      });
      return [this.isIgnored(length) ? valid : domain.assign(valid, length, form)];
    });
  }

  private *block(block: Block, state: Disjuncts, frame: Frame): Task<Disjuncts> {
    if (block.locals.length === 0) return yield* this.sequence(block.statements, state, frame);
    const inner = new Frame();
    const after = yield* this.sequence(block.statements, state, inner);
    const locals = block.locals.flatMap(withLength);
    const leave = (leaving: Disjuncts): Disjuncts =>
      mapShapes(leaving, (shape) => this.domain.forget(shape, locals));
    frame.log.push({ kind: "log", log: inner.log });
    for (const jump of JUMPS) frame[jump] = [...frame[jump], ...leave(inner[jump])];
    return leave(after);
  }

  private *branch(statement: If, state: Disjuncts, frame: Frame): Task<Disjuncts> {
    const evaluator = this.evaluator(statement, frame.log);
    const [whenTrue, whenFalse]: Disjunct[][] = [[], []];
    for (const { shape, trail } of state) {
      const branches = evaluator.split([shape], statement.condition);
      whenTrue.push(...along(`${trail}t`, branches.whenTrue));
      whenFalse.push(...along(`${trail}f`, branches.whenFalse));
    }
    return [
      ...(yield* this.sequence([statement.thenBranch], this.limit(whenTrue), frame)),
      ...(yield* this.sequence([statement.elseBranch], this.limit(whenFalse), frame)),
    ];
  }

  private *loop(statement: While, state: Disjuncts, frame: Frame): Task<Disjuncts> {
    const exits: Disjunct[] = [];
    const loop = this.loopOf(statement);

    for (const { shape, trail } of this.keepLive(state, this.liveness?.before.get(statement))) {
      const [visible, surroundings] = separate(shape, loop.variables);
      const resumed = (leaving: Disjuncts): Disjunct[] =>
        leaving.map((it) => ({ shape: sideBySide(it.shape, surroundings), trail }));
      for (const pass of yield* loop.passesFrom(visible)) {
        frame.log.push({ kind: "log", log: pass.log, surroundings });
        frame.return = [...frame.return, ...resumed(pass.returns)];
        exits.push(...resumed(pass.exits()));
      }
    }
    return exits;
  }

  private loopOf(statement: While): Loop {
    let loop = this.loops.get(statement);
    if (!loop) {
      const live = this.liveness?.before.get(statement);
      const isTracked = (variable: Variable): boolean =>
        !this.isIgnored(variable) && (live?.has(variable) ?? true);
      loop = new Loop(this.attempt, statement, (head) => this.iterate(statement, head), isTracked);
      this.loops.set(statement, loop);
    }
    return loop;
  }

  private *iterate(statement: While, head: Shape): Task<Pass> {
    const frame = new Frame();
    const state = along("", [head]);
    frame.log.push({ kind: "state", statement, moment: "head", state });
    const { condition } = statement;
    const inside = this.evaluator(statement, frame.log).split([head], condition, true).whenTrue;
    let outside: Disjuncts | undefined;
    this.attempt.loopDepth++;
    const ended = yield* this.sequence([statement.body], this.limit(along("", inside)), frame);
    const stepping = this.limit([...ended, ...frame.continue]);
    frame.continue = [];
    const stepped = yield* this.sequence([statement.step], stepping, frame);
    this.attempt.loopDepth--;
    return {
      log: frame.log,
      back: this.keepLive([...stepped, ...frame.continue], this.liveness?.before.get(statement)),
      exits: () => {
        outside ??= along("", this.evaluator().split([head], condition, false).whenFalse);
        return [...outside, ...frame.break];
      },
      returns: frame.return,
    };
  }

  private *call(statement: Call, state: Disjuncts, frame: Frame): Task<Disjuncts> {
    const evaluator = this.evaluator(statement, frame.log);
    const after: Disjunct[] = [];
    for (const { shape, trail } of state) {
      after.push(...along(trail, yield* this.calls.call(statement, shape, evaluator, frame.log)));
    }
    return after;
  }

  private *procedureBody(body: Block, entry: Shape): Task<{ log: Log; returns: Disjuncts }> {
    const frame = new Frame();
    const ended = yield* this.sequence([body], along("", [entry]), frame);
    return { log: frame.log, returns: [...frame.return, ...ended] };
  }

  /** Without a statement, checks go unlogged. */
  private evaluator(statement?: Statement, log?: Log): Evaluator<Shape> {
    return new Evaluator(this.domain, {
      splitsProducts: this.attempt.strategy.width > 1,
      isIgnored: (variable) => this.isIgnored(variable),
      onCheck: (node: Expression, mayPass, mayFail) => {
        if (statement) log?.push({ kind: "check", statement, node, mayPass, mayFail });
      },
    });
  }

  private each(state: Disjuncts, step: (shape: Shape) => readonly Shape[]): Disjuncts {
    return state.flatMap(({ shape, trail }) => along(trail, step(shape)));
  }

  private keepLive(state: Disjuncts, live: ReadonlySet<Variable> | undefined): Disjuncts {
    return live
      ? mapShapes(state, (shape) => project(this.domain, shape, (v) => live.has(v)))
      : state;
  }

  private limit(state: Disjuncts): Disjuncts {
    return limited(this.domain, state, this.attempt.isSpent ? 1 : this.attempt.strategy.width);
  }

  private isIgnored(variable: Variable): boolean {
    return this.attempt.region.ignored.has(variable);
  }
}
