/** Carries each assertion backward to the loops before it. A loop of assertions becomes a `forall`. */
import { anyOf, cell, negate, quantified, read } from "../../../../syntax/build";
import type {
  Assert,
  Call,
  Condition,
  Expression,
  If,
  Statement,
  While,
} from "../../../../syntax/tree";
import { lengthVariable, type Variable } from "../../../../syntax/variables";
import { conjunctsOf, hasCell, isDeterminate, mentions, nodesOf } from "../../../../syntax/walk";
import { RESULT } from "../../../analysis";
import type { Context } from "../context";
import { byValues, plus, rewrite, rewriteExpression, tidy } from "../rewriting";
import { unusedBinder } from "../binders";
import { onStride } from "./ranges";
import type { Sketch } from "./sketch";

/** Some later assertion needs `claim` to hold here, if the `guards` do. */
export interface Goal {
  readonly origin: Assert;
  readonly guards: readonly Condition[];
  readonly claim: Condition;
  /** Set while the goal goes round a loop, only to suggest guesses to the loops inside. */
  readonly isDistant?: boolean;
}

type Targets = Partial<Record<"break" | "continue" | "return", readonly Goal[]>>;

const MAX_GOALS = 24;
const MAX_NODES = 120;

export function implication(guards: readonly Condition[], claim: Condition): Condition {
  return anyOf([
    ...guards.map(negate),
    ...(claim.kind === "truth" && guards.length > 0 ? [] : [claim]),
  ]);
}

export class Goals {
  private readonly byLoop = new Map<While, Goal[]>();

  constructor(
    private readonly context: Context,
    private readonly sketchOf: (loop: While) => Sketch,
  ) {
    this.beforeAll(context.region.statements, [], {});
  }

  atHeadOf(loop: While): readonly Goal[] {
    return this.byLoop.get(loop) ?? [];
  }

  private beforeAll(
    statements: readonly Statement[],
    after: readonly Goal[],
    targets: Targets,
  ): readonly Goal[] {
    return statements.reduceRight(
      (goals, statement) => this.before(statement, goals, targets).slice(0, MAX_GOALS),
      after,
    );
  }

  private before(statement: Statement, after: readonly Goal[], targets: Targets): readonly Goal[] {
    switch (statement.kind) {
      case "block":
        return this.beforeAll(statement.statements, after, targets);
      case "assert":
        return [...goalsOf(statement), ...after];
      case "assign":
        return replaced(after, byValues([[statement.target.variable, statement.value]]));
      case "if":
        return this.beforeBranches(statement, after, targets);
      case "while":
        return this.beforeLoop(statement, after, targets);
      case "call":
        return this.context.followed.has(statement) ? this.beforeCall(statement, after) : after;
      case "halt":
        return [];
      case "break":
      case "continue":
        return targets[statement.kind] ?? [];
      case "return": {
        const result = statement.value ? byValues([[RESULT, statement.value]]) : () => undefined;
        return replaced(targets.return ?? [], result);
      }
      default:
        return after;
    }
  }

  private beforeBranches(statement: If, after: readonly Goal[], targets: Targets): readonly Goal[] {
    const { condition, thenBranch, elseBranch } = statement;
    const goals = [
      ...under(condition, this.before(thenBranch, after, targets)),
      ...under(negate(condition), this.before(elseBranch, after, targets)),
    ];
    const jumps = [thenBranch, elseBranch].some(({ statements }) => isJump(statements.at(-1)));
    return jumps ? goals : [...goals.filter((goal) => isNew(goal, after)), ...after];
  }

  private beforeLoop(loop: While, after: readonly Goal[], outer: Targets): readonly Goal[] {
    const distant = after
      .filter(({ claim }) => hasCell(claim))
      .map((goal) => ({ ...goal, isDistant: true }));
    const targets = { return: outer.return, break: after, continue: distant };
    const inside = this.beforeAll([loop.body, loop.step], distant, targets);
    const own = inside.filter((goal) => isNew(goal, [...after, ...(outer.return ?? [])]));
    // What the end of an iteration asserts often holds at the head too.
    const verbatim = own
      .flatMap(({ origin }) => goalsOf(origin))
      .filter(({ claim }) => !hasCell(claim));
    const atHead = [
      ...verbatim,
      ...under(loop.condition, own),
      ...(loop.condition.kind === "truth" ? distant : under(negate(loop.condition), after)),
      ...inside.filter((goal) => !own.includes(goal) && !goal.isDistant),
    ];
    this.byLoop.set(loop, [...this.atHeadOf(loop), ...atHead].slice(0, 2 * MAX_GOALS));
    return [...own.map((goal) => this.overAllIterations(goal, loop)), ...after];
  }

  private overAllIterations(goal: Goal, loop: While): Goal {
    const steady = this.sketchOf(loop).counters.filter(({ isSteady }) => isSteady);
    const lead = steady.find(({ limit }) => limit);
    const isMoving = (part: Condition): boolean =>
      mentions(part, (variable) => steady.some((counter) => counter.variable === variable));
    const body = implication(goal.guards.filter(isMoving), goal.claim);
    if (!lead?.limit || !isMoving(body)) return goal;
    const binder = unusedBinder(this.context.memory.variables, body);
    const [index, first] = [read(binder), read(lead.variable)];
    const travelled = plus(index, first, -1n);
    const later = steady
      .filter(({ step }) => step % lead.step === 0n)
      .map(
        ({ variable, step }) =>
          [variable, plus(read(variable), travelled, step / lead.step)] as const,
      );
    const [low, high] =
      lead.step > 0n ? [first, plus(lead.limit, -1n)] : [plus(lead.limit, 1n), first];
    const each = onStride(travelled, lead.step, rewrite(body, byValues(later)));
    const guards = goal.guards.filter((guard) => !isMoving(guard));
    return { ...goal, guards, claim: quantified("forall", binder, low, high, each) };
  }

  private beforeCall(call: Call, after: readonly Goal[]): readonly Goal[] {
    const { parameters, body } = this.context.region.procedures.get(call.procedure)!;
    const returned = call.target
      ? replaced(after, byValues([[call.target.variable, read(RESULT)]]))
      : after;
    const own = this.before(body, returned, { return: returned }).filter((goal) =>
      isNew(goal, after),
    );
    const passed = new Map(
      parameters.map(({ variable }, position) => [variable, call.args[position]]),
    );
    const arrayFor = (variable: Variable): Variable => {
      const argument = passed.get(variable);
      return argument?.kind === "array" ? argument.variable : variable;
    };
    const toCaller = (node: Expression): Expression | undefined => {
      if (node.kind === "length") return read(lengthVariable(arrayFor(node.array.variable)));
      if (node.kind === "cell")
        return cell(arrayFor(node.array.variable), rewriteExpression(node.index, toCaller));
      const argument = node.kind === "variable" ? passed.get(node.variable) : undefined;
      return argument?.kind === "array" ? undefined : argument;
    };
    return [...replaced(own, toCaller), ...after];
  }
}

function goalsOf(origin: Assert): Goal[] {
  const claims = conjunctsOf(rewrite(origin.condition, () => undefined));
  return claims.map((claim) => ({ origin, guards: [], claim }));
}

function replaced(goals: readonly Goal[], replace: Parameters<typeof rewrite>[1]): Goal[] {
  const apply = (part: Condition): Condition => rewrite(part, replace);
  const isUsable = (part: Condition): boolean =>
    nodesOf(part).length <= MAX_NODES && isDeterminate(part);
  return goals
    .map((goal) => ({
      ...goal,
      guards: goal.guards.map(apply).filter(isUsable),
      claim: apply(goal.claim),
    }))
    .filter(({ claim }) => isUsable(claim));
}

function under(test: Condition, goals: readonly Goal[]): Goal[] {
  const guards = conjunctsOf(rewrite(test, tidy)).filter(
    (it) => it.kind !== "truth" && isDeterminate(it),
  );
  return goals.map((goal) => ({ ...goal, guards: [...guards, ...goal.guards] }));
}

function isNew(goal: Goal, known: readonly Goal[]): boolean {
  return known.every(({ origin }) => origin !== goal.origin);
}

function isJump(statement: Statement | undefined): boolean {
  return ["break", "continue", "halt", "return"].includes(statement?.kind ?? "");
}
