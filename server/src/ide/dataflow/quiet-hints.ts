/** Remarks that need only the code nearby, so they can come with the keystroke. */
import type { Analysis } from "../../analysis/analysis";
import { Effects } from "../../dataflow/effects";
import { negate } from "../../syntax/build";
import type { Assign, If, Span, Statement, While } from "../../syntax/tree";
import { sourceName, type Variable } from "../../syntax/variables";
import { childrenOf, nodesIn, variablesOf, visitStatements } from "../../syntax/walk";
import {
  pointAt,
  procedureAt,
  quote,
  remarkOffset,
  stepsTouching,
  touches,
  type Step,
} from "../locate";
import { code, sentence } from "../prose";
import type { Hint } from "../results";
import { canHold } from "../values";

/** Marks loop-invariant assignments, and tests that always come out the same. */
export function quietHints(analysis: Analysis, within: Span): Hint[] {
  const { program } = analysis;
  if (program.guessedFrom !== undefined) return [];
  const steps = stepsTouching(program, { start: within.start - 1, end: within.end });
  const loops = steps.filter((step) => step.kind === "while");
  const writes = new LoopWrites(analysis);
  const remarkOn = (step: Step): Remark | undefined => {
    if (step.kind === "if" || step.kind === "while") return constantTest(analysis, step);
    if (step.kind !== "assign" || step.implied) return undefined;
    const loop = loops.findLast(({ body }) => body.start <= step.start && step.end <= body.end);
    return loop && invariantAssignment(analysis, step, loop, writes);
  };
  return steps.flatMap((step) => {
    const offset = remarkOffset(program.text, step);
    const remark = touches(pointAt(offset), within) ? remarkOn(step) : undefined;
    return remark ? { offset, ...remark } : [];
  });
}

type Remark = Omit<Hint, "offset">;

function constantTest(analysis: Analysis, test: If | While): Remark | undefined {
  if (test.condition.kind === "truth" || analysis.options.guards === "ignore") return undefined;
  const mayBeTrue = mayGo(analysis, test, true);
  if (mayBeTrue === mayGo(analysis, test, false)) return undefined;
  const text = code(quote(analysis.program, test, test.condition));
  return {
    label: `always ${mayBeTrue}`,
    tooltip: [sentence(text, ` is ${mayBeTrue} on every run that gets here.`)],
  };
}

function mayGo(analysis: Analysis, test: If | While, outcome: boolean): boolean {
  if (test.kind === "if") {
    return analysis.stateAt(outcome ? test.thenBranch : test.elseBranch, "before").isReachable;
  }
  if (outcome) return analysis.stateAt(test.body, "before").isReachable;
  if (!analysis.stateAt(test, "after").isReachable) return false;
  // The state after a loop also holds the runs that left by `break`.
  if (!childrenOf(test).some(mayBreak)) return true;
  return canHold(analysis.domain, analysis.stateAt(test, "head"), negate(test.condition));
}

function mayBreak(statement: Statement): boolean {
  if (statement.kind === "while") return false;
  return statement.kind === "break" || childrenOf(statement).some(mayBreak);
}

function invariantAssignment(
  analysis: Analysis,
  statement: Assign,
  loop: While,
  writes: LoopWrites,
): Remark | undefined {
  const nodes = nodesIn(statement);
  if (nodes.some(({ kind }) => kind === "random")) return undefined;
  // `found := 1` under a test sets a flag, and there is no work to save.
  if (nodes.length === 1 && !loop.body.statements.includes(statement)) return undefined;
  const counts = writes.of(loop);
  const operands = [...variablesOf(statement.value)];
  const { variable } = statement.target;
  if (counts.get(variable) !== 1 || operands.some((each) => counts.has(each))) return undefined;
  if (!analysis.stateAt(statement, "before").isReachable) return undefined;
  const reason = " gets the same value on every iteration, so it could be computed once.";
  return { label: "loop-invariant", tooltip: [sentence(code(sourceName(variable)), reason)] };
}

/** How many of a loop's statements may change each variable. */
class LoopWrites {
  private readonly effects: Effects;
  private readonly known = new Map<While, Map<Variable, number>>();

  constructor(private readonly analysis: Analysis) {
    this.effects = new Effects(analysis.program);
  }

  of(loop: While): ReadonlyMap<Variable, number> {
    if (!this.known.has(loop)) {
      const owner = procedureAt(this.analysis.program, loop.start);
      const counts = new Map<Variable, number>();
      visitStatements(loop, (statement) => {
        for (const variable of this.effects.writesOf(statement, owner)) {
          counts.set(variable, (counts.get(variable) ?? 0) + 1);
        }
      });
      this.known.set(loop, counts);
    }
    return this.known.get(loop)!;
  }
}
