/** The headers of procedures: their names and parameters. */
import { resultByName } from "../mistakes/doubts";
import type { Routine } from "../nesting/skeleton";
import { nameOfRoutine } from "../nesting/wrappers";
import { quote, syntaxError } from "../problems";
import type { Item } from "../reading/items";
import type { Parameter, Procedure } from "../tree";
import type { Scope } from "../variables";
import type { Assembler } from "./assemble";
import type { Entry } from "./contents";
import { declaredVariable } from "./names";

/** A call to a procedure of such a name would be read as the statement. */
const STATEMENT_WORDS = /^(?:read|readln|input|havoc|halt|fail|print_all|print_state)$/i;

/** Kept from parse to parse, so that the items of a procedure find their scope unchanged. */
const parameterScopes = new WeakMap<Item, { readonly key: string; readonly scope: Scope }>();

export function assembleProcedures(
  routines: readonly Routine[],
  assembler: Assembler,
): Map<string, Procedure> {
  const procedures = new Map<string, Procedure>();
  for (const routine of routines) {
    const name = nameOfRoutine(routine);
    const nameSpan = routine.head.place(routine.head.phrase.name);
    const first = procedures.get(name)?.nameSpan;
    if (first) {
      const related = [{ ...first, message: "It is first defined here." }];
      assembler.errors.push({
        ...syntaxError(nameSpan, `There is already a procedure ${quote(name)}.`),
        related,
      });
      continue;
    }
    const procedure = { name, nameSpan, ...assemble(routine, name, assembler) };
    const error = STATEMENT_WORDS.test(name)
      ? syntaxError(nameSpan, `${quote(name)} is a statement, so it can't name a procedure.`)
      : resultByName(procedure);
    if (error) assembler.errors.push(error);
    procedures.set(name, procedure);
  }
  return procedures;
}

function assemble(
  routine: Routine,
  name: string,
  assembler: Assembler,
): Omit<Procedure, "name" | "nameSpan"> {
  const { head, start, end } = routine;
  const { facts, contents, errors } = assembler;
  const parameters: Parameter[] = [];
  let result: Parameter | undefined;
  const names = new Set<string>();
  facts.procedures.get(name)?.parameters?.forEach((slot, index) => {
    const { isArray } = slot;
    const span = head.place(head.phrase.parameters![index]);
    const parameter = { variable: declaredVariable(slot.name, name, isArray), isArray, ...span };
    if (names.has(slot.name)) errors.push(syntaxError(span, "Two parameters have this name."));
    names.add(slot.name);
    if (!slot.isResult) parameters.push(parameter);
    else if (!result && !isArray) result = parameter;
    else
      errors.push(
        syntaxError(
          span,
          "This result parameter is not read: a procedure gives back one integer. Use a global variable for the rest.",
        ),
      );
  });
  const variables = [...parameters, ...(result ? [result] : [])].map(({ variable }) => variable);
  const key = `${name}(${variables.join()})${parameters.length}`;
  let known = parameterScopes.get(head);
  if (known?.key !== key) {
    const scope = variables.reduce<Scope>((outer, variable) => ({ variable, outer }), undefined);
    parameterScopes.set(head, (known = { key, scope }));
  }
  const body = assembler.procedureBody(routine.body, name, known.scope, result);
  const content = contents.compound([contents.leaf(key), body.content as Entry]);
  return { header: { start, end: head.end }, parameters, body, content, start, end };
}
