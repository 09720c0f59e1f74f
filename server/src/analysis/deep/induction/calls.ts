import type { Task } from "../../../semantics/task";
import { distinct } from "../../../syntax/identity";
import type { Call, Condition, Expression, Procedure } from "../../../syntax/tree";
import { isGlobal, type Scope, type Variable } from "../../../syntax/variables";
import { mentions } from "../../../syntax/walk";
import { RESULT } from "../../analysis";
import { footprintOf } from "../../quick/footprint";
import type { Executor, Place } from "./executor";
import type { Frame } from "./frame";
import { valueIn, withValue, type Reached, type SymbolicState } from "./state";
import { Vocabulary } from "./vocabulary";

export function* runCall(
  executor: Executor,
  call: Call,
  before: SymbolicState,
  place: Place,
): Task<Reached> {
  const { context } = executor;
  const { memory, region, followed } = context;
  const numbers = call.args.filter((argument): argument is Expression => argument.kind !== "array");
  const [state, values] = executor.evaluate(call, numbers, before, place);
  if (!state) return undefined;
  if (!followed.has(call)) {
    return context.assume(
      executor.skip(call, state, place),
      context.knownAt(call, "after"),
      place.frame,
    );
  }

  /** The facts that are in the names of `from`, in those of `scope`. */
  const carry = (
    at: SymbolicState,
    facts: readonly Condition[],
    from: Frame,
    to: Frame,
    scope: Scope,
  ): Condition[] => {
    if (facts.length === 0) return [];
    const vocabulary = new Vocabulary(context.setting(at, to), context.namesIn(scope));
    return facts.flatMap((fact) => vocabulary.translate(fact, from.resolve) ?? []);
  };
  const procedure = region.procedures.get(call.procedure)!;
  const frame = place.frame.enter(call, procedure);
  const locals = footprintOf(procedure.body).written.filter(
    (it) => !isGlobal(it) && frame.resolve(it) === it,
  );
  const entry = procedure.parameters
    .filter(({ isArray }) => !isArray)
    .reduce(
      (bound, { variable }, position) => withValue(bound, variable, values[position]),
      memory.forget(state, new Set(locals), frame),
    );
  const scope = scopeOf(procedure);
  const facts = carry(entry, state.facts, place.frame, frame, scope);
  const enclosing = carry(entry, place.enclosing, place.frame, frame, scope);
  const inside: Place = { ...place, frame, enclosing, jumps: { procedure: {} } };
  executor.leave(yield* executor.run(procedure.body, { ...entry, facts }, inside), inside);

  let after = inside.jumps.procedure.return;
  if (!after) return undefined;
  if (call.target)
    after = memory.assign(after, call.target.variable, valueIn(after, RESULT), frame);
  const written = memory.writtenBy(call, place.frame);
  const isWritten = (variable: Variable): boolean => written.has(place.frame.resolve(variable));
  const untouched = state.facts.filter((fact) => !mentions(fact, isWritten));
  const learnt = carry(after, after.facts, frame, place.frame, call.scope);
  return executor.remember({ ...after, facts: [] }, distinct([...untouched, ...learnt]));
}

function scopeOf({ parameters }: Procedure): Scope {
  return parameters.reduce<Scope>((outer, { variable }) => ({ variable, outer }), undefined);
}
