/** Calls are followed into their procedures. A frame stands for one chain of such calls. */
import type { Call, Condition, Procedure, Statement, While } from "../../../syntax/tree";
import { arrayOfLength, isGlobal, lengthVariable, type Variable } from "../../../syntax/variables";
import { visitStatements } from "../../../syntax/walk";
import { footprintOf } from "../../quick/footprint";
import type { Effects } from "../effects";
import type { Region } from "../region";

/** In statements, once every call within is followed too. */
const LARGEST_FOLLOWED = 300;
const MAX_CALL_DEPTH = 8;

export class Frame {
  /** The guesses on each loop that no round has refuted yet. */
  readonly survivors = new Map<While, readonly Condition[]>();
  private readonly callees = new Map<Call, Frame>();

  constructor(private readonly passed: ReadonlyMap<Variable, Variable> = new Map()) {}

  /** Maps an array parameter, or its length, to the array that was passed. */
  readonly resolve = (variable: Variable): Variable => this.passed.get(variable) ?? variable;

  enter(call: Call, { parameters }: Procedure): Frame {
    let callee = this.callees.get(call);
    if (!callee) {
      const passed = new Map(this.passed);
      call.args.forEach((argument, position) => {
        if (argument.kind !== "array") return;
        const [parameter, array] = [parameters[position].variable, this.resolve(argument.variable)];
        passed.set(parameter, array).set(lengthVariable(parameter), lengthVariable(array));
      });
      this.callees.set(call, (callee = new Frame(passed)));
    }
    return callee;
  }
}

/** The calls to follow: none that is recursive, and only while the whole stays small. */
export function followedCalls({ statements, procedures }: Region, effects: Effects): Set<Call> {
  const followed = new Set<Call>();
  const sizes = new Map<Procedure, number>();
  const sizeOfCallee = (callee: Procedure, depth: number): number => {
    if (!sizes.has(callee)) {
      const isFit = depth < MAX_CALL_DEPTH && canFollow(callee, effects);
      sizes.set(callee, isFit ? sizeOf(callee.body, LARGEST_FOLLOWED, depth + 1) : Infinity);
    }
    return sizes.get(callee)!;
  };
  const sizeOf = (body: Statement, room: number, depth: number): number => {
    let { size } = footprintOf(body);
    visitStatements(body, (call) => {
      if (call.kind !== "call") return;
      const added = sizeOfCallee(procedures.get(call.procedure)!, depth);
      if (size + added > room) return;
      size += added;
      followed.add(call);
    });
    return size;
  };
  statements.reduce((room, statement) => room - sizeOf(statement, room, 0), LARGEST_FOLLOWED);
  return followed;
}

/** A new array under a name that a caller shares would part the two names, so it rules a call out. */
function canFollow(procedure: Procedure, effects: Effects): boolean {
  const { procedures, written } = effects.of(procedure.body);
  const declared = [...written].flatMap((variable) => arrayOfLength(variable) ?? []);
  const isShared = (array: Variable): boolean =>
    isGlobal(array) || procedure.parameters.some(({ variable }) => variable === array);
  return !procedures.has(procedure) && !declared.some(isShared);
}
