/** What a procedure returns for any arguments at all, such as `2·v`. */
import type { Task } from "../../semantics/task";
import { compare, literal, name, read } from "../../syntax/build";
import { Cache } from "../cache";
import type { Call, Condition, Procedure } from "../../syntax/tree";
import { lengthVariable, localVariable } from "../../syntax/variables";
import { RESULT } from "../analysis";
import { footprintOf } from "../quick/footprint";
import type { QuickTier } from "../quick/quick-tier";
import { proceduresOf } from "./plan";
import { numericFindings } from "./numeric/prove";
import type { Region } from "./region";

export class Summaries {
  private readonly cache = new Cache<{ facts?: readonly Condition[] }>();

  /** Empty until `work` has been done on this procedure or its like. */
  recall(procedure: Procedure, quick: QuickTier<unknown>): readonly Condition[] {
    const region = arbitraryCall(procedure, quick);
    return (region && this.cache.get(keyOf(region), () => ({})).facts) ?? [];
  }

  *work(procedure: Procedure, quick: QuickTier<unknown>): Task<readonly Condition[]> {
    const region = arbitraryCall(procedure, quick);
    if (!region) return [];
    const known = this.cache.get(keyOf(region), () => ({}));
    return (known.facts ??= (yield* numericFindings(region, 0)).summary(procedure));
  }

  sweep(): void {
    this.cache.sweep();
  }
}

function keyOf({ procedures }: Region): string {
  return [...procedures.values()].map(({ content }) => content.id).join();
}

/** Undefined for a procedure that returns no value, or calls too much. */
function arbitraryCall(
  procedure: Procedure,
  { graph, transfer }: QuickTier<unknown>,
): Region | undefined {
  if (!footprintOf(procedure.body).written.includes(RESULT)) return undefined;
  const nowhere = { start: 0, end: 0 };
  const passed = procedure.parameters.map(({ isArray }, index) => ({
    variable: localVariable("passed", `${index}`),
    isArray,
  }));
  const call: Call = {
    kind: "call",
    ...nowhere,
    origin: 0,
    content: { id: -1 },
    scope: undefined,
    target: name(localVariable("passed", "back")),
    procedure: procedure.name,
    procedureSpan: nowhere,
    args: passed.map(({ variable, isArray }) =>
      isArray ? { kind: "array", ...name(variable) } : read(variable),
    ),
  };
  const procedures = proceduresOf({ statements: [call], isWhole: true }, graph);
  return (
    procedures && {
      statements: [call],
      entry: passed.flatMap(({ variable, isArray }) =>
        isArray ? compare(">=", read(lengthVariable(variable)), literal(0n)) : [],
      ),
      ignored: new Set(),
      procedures: new Map(procedures.map((callee) => [callee.name, callee])),
      ownsProcedures: true,
      initial: transfer.options.initial,
    }
  );
}
