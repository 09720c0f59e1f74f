/** Gives one item its meaning. The result holds until the item's surroundings change. */
import { resemblesJump } from "../jumps";
import { quote } from "../problems";
import type { Item } from "../reading/items";
import {
  withoutGroups,
  type Action,
  type CallTerm,
  type Head,
  type Simple,
  type Term,
} from "../reading/phrases";
import type { ArrayArgument, Condition, Expression, Name, Span } from "../tree";
import type { Scope, Variable } from "../variables";
import type { Contents, Entry } from "./contents";
import { Formulas } from "./formulas";
import type { Facts } from "./facts";
import { Names, Refusal } from "./names";
import type { Meaning, Template } from "./templates";

export interface Surroundings {
  /** Who owns what is declared here. Missing where declarations are global. */
  readonly owner: string | undefined;
  readonly inLoop: boolean;
  readonly inProcedure: boolean;
  /** The `res` parameter, which a bare `return` gives back. */
  readonly result: Variable | undefined;
}

export interface Lowered {
  readonly around: Surroundings;
  readonly scope: Scope;
  readonly scopeAfter: Scope;
  facts: Facts;
  /** A simple phrase's own, or those that a `for` runs first. */
  readonly statements: readonly Template[];
  readonly step: readonly Template[];
  readonly test:
    { readonly condition: Condition; readonly content: Entry; readonly label?: number } | undefined;
  readonly refusal: Refusal | undefined;
}

/** Whether the item still has the meaning that it was last given. */
export function isCurrent(item: Item, scope: Scope, around: Surroundings, facts: Facts): boolean {
  const { lowered } = item;
  if (!lowered || lowered.scope !== scope) return false;
  const was = lowered.around;
  if (was.owner !== around.owner || was.inLoop !== around.inLoop) return false;
  if (was.inProcedure !== around.inProcedure || was.result !== around.result) return false;
  if (lowered.facts === facts) return true;
  // A refusal's suggestion may come from any name of the file.
  if (lowered.refusal || facts.mayDifferFrom(lowered.facts, item.text.normalize())) return false;
  lowered.facts = facts;
  return true;
}

export function lower(
  item: Item<Simple | Head>,
  scope: Scope,
  around: Surroundings,
  facts: Facts,
  contents: Contents,
): Lowered {
  const { phrase } = item;
  const names = new Names(item, scope, facts);
  const lowering = new Lowering(names, around, contents);
  const isSimple = phrase.kind === "simple";
  const statements = isSimple
    ? lowering.statements(phrase.actions, phrase.label)
    : lowering.statements(phrase.setup);
  const test = isSimple ? undefined : lowering.test(phrase);
  const step = isSimple ? NONE : lowering.statements(phrase.step);
  const { refusal } = lowering;
  return { around, scope, scopeAfter: names.scope, facts, statements, step, test, refusal };
}

const NONE: readonly never[] = [];

class Lowering {
  refusal: Refusal | undefined;
  private readonly formulas: Formulas;

  constructor(
    private readonly names: Names,
    private readonly around: Surroundings,
    private readonly contents: Contents,
  ) {
    this.formulas = new Formulas(names);
  }

  statements(actions: readonly Action[] | undefined, written?: Span): readonly Template[] {
    if (!actions) return NONE;
    const templates: Template[] = [];
    for (const action of actions) {
      const { scope } = this.names;
      const { start, end } = action;
      const meanings = this.attempt(() => this.meanings(action)) ?? [this.broken(action)];
      for (const meaning of meanings) {
        const content = this.content(`${action.kind} ${meaning.kind}`, action);
        const own = written ?? ("test" in action ? labelOf(action.test) : undefined);
        const label = templates.length === 0 ? this.label(own) : undefined;
        const implied = action.implied ?? (meaning === meanings[0] ? undefined : true);
        templates.push({ meaning, start, end, content, scope, label, implied });
      }
    }
    // A copy has no spare room, which matters with an array for each line.
    return templates.slice();
  }

  test(head: Head): Lowered["test"] {
    const { test } = head;
    const readable =
      test.kind === "unreadable" ? undefined : this.attempt(() => this.formulas.condition(test));
    const condition = readable ?? {
      kind: "unreadable",
      names: this.names.within(test),
      start: test.start,
      end: test.end,
    };
    return {
      condition,
      content: this.content(`test ${condition.kind}`, head),
      label: this.label(labelOf(test)),
    };
  }

  private attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.refusal ??= error;
      return undefined;
    }
  }

  private content(kind: string, span: Span): Entry {
    const { item, findings } = this.names;
    return this.contents.leaf(`${kind}\0${item.textOf(span)}\0${findings.join()}`);
  }

  private label(span: Span | undefined): number | undefined {
    if (!span) return undefined;
    const digits = this.names.item.textOf(span).normalize("NFKD").replace(/\D/g, "");
    return digits.length < 16 ? Number(digits) : undefined;
  }

  private broken(action: Action): Meaning {
    const { names } = this;
    if ("name" in action)
      this.attempt(() => names.declare(action.name, this.around.owner, action.kind === "array"));
    const mayJump = resemblesJump(names.item.textOf(action));
    return { kind: "broken", names: names.within(action), mayJump };
  }

  private meanings(action: Action): Meaning[] {
    const { names, formulas, around } = this;
    switch (action.kind) {
      case "assign":
        return [this.assignment(action.target, action.value)];
      case "declare":
        return [this.declaration(action.name, action.value)];
      case "array": {
        const length = formulas.expression(action.length);
        return [
          { kind: "declareArray", target: names.declare(action.name, around.owner, true), length },
        ];
      }
      case "assume":
      case "assert":
        return [{ kind: action.kind, condition: formulas.condition(action.test) }];
      case "print":
        if (names.procedure(action.word))
          return [this.call({ ...action, kind: "call", name: action.word, args: action.values })];
        return [
          { kind: "print", values: action.values.map((value) => formulas.expression(value)) },
        ];
      case "call":
        return [this.call(action.call)];
      case "return":
        return this.leave(action, action.value);
      case "break":
      case "continue":
        if (!around.inLoop) throw new Refusal(action, `\`${action.kind}\` is outside any loop.`);
        return [{ kind: action.kind }];
      case "broken":
        return [this.broken(action)];
      default:
        return [{ kind: action.kind }];
    }
  }

  private assignment(place: Term, value: Term): Meaning {
    const { names, formulas } = this;
    if (place.kind === "cell") {
      const target = formulas.cell(place);
      // `a[i] += e` reads and writes one cell, which has one check.
      const isUpdate = value.kind === "infix" && value.left === place;
      if (isUpdate) formulas.refuseChoice(target.index, "in the index of an update");
      const updated = formulas.expression(value);
      return {
        kind: "assignCell",
        target,
        value: isUpdate ? ({ ...updated, left: target } as Expression) : updated,
      };
    }
    const call = this.asCall(value);
    if (call) return this.call(call, () => names.integer(place));
    return { kind: "assign", target: names.integer(place), value: formulas.expression(value) };
  }

  private declaration(name: Span, initial: Term | undefined): Meaning {
    const declare = (): Name => this.names.declare(name, this.around.owner, false);
    if (!initial) return { kind: "declare", target: declare() };
    const call = this.asCall(initial);
    if (call) return this.call(call, declare);
    const value = this.formulas.expression(initial);
    return { kind: "assign", target: declare(), value, declares: true };
  }

  /** In the main program, `return` ends the run, and prints a value that is not just a status. */
  private leave(where: Span, term: Term | undefined): Meaning[] {
    const { inProcedure, result } = this.around;
    const value = term && this.formulas.expression(term);
    if (!inProcedure) {
      return value && value.kind !== "literal"
        ? [{ kind: "print", values: [value] }, { kind: "halt" }]
        : [{ kind: "halt" }];
    }
    this.names.findings.push(result ?? "");
    if (value || result === undefined) return [{ kind: "return", ...(value && { value }) }];
    return [
      {
        kind: "return",
        value: { kind: "variable", variable: result, start: where.end, end: where.end },
      },
    ];
  }

  private asCall(term: Term): CallTerm | undefined {
    const call = withoutGroups(term);
    return call.kind === "call" && this.names.procedure(call.name) ? call : undefined;
  }

  /** The target is named last, since its declaration must not hide anything from the arguments. */
  private call(call: CallTerm, nameTarget?: () => Name): Meaning {
    const { names } = this;
    const procedure = names.item.nameAt(call.name);
    const signature = names.procedure(call.name);
    if (!signature) throw names.unknownProcedure(call.name);
    if (!signature.parameters)
      throw Object.assign(new Refusal(call, "This procedure can't be read."), {
        missing: procedure,
      });
    const formals = signature.parameters.filter(({ isResult }) => !(isResult && nameTarget));
    if (formals.length !== call.args.length) {
      const count = `${formals.length} argument${formals.length === 1 ? "" : "s"}`;
      const header = `${procedure}(${formals.map(({ name }) => name).join(", ")})`;
      throw new Refusal(
        call,
        `${quote(header)} takes ${count}, and this call gives ${call.args.length}.`,
      );
    }
    const args: (Expression | ArrayArgument)[] = [];
    let target: Name | undefined;
    formals.forEach(({ name, isArray, isResult }, index) => {
      const argument = withoutGroups(call.args[index]);
      if (!isArray && !isResult) args.push(this.formulas.expression(argument));
      else if (argument.kind !== "name") {
        throw new Refusal(
          argument,
          `${quote(procedure)} needs the name of ${isArray ? "an array" : "a variable"} for ${quote(name)}.`,
        );
      } else if (isArray) args.push({ kind: "array", ...names.array(argument) });
      else target = names.integer(argument);
    });
    target ??= nameTarget?.();
    const procedureSpan = { start: call.name.start, end: call.name.end };
    return { kind: "call", ...(target && { target }), procedure, procedureSpan, args };
  }
}

function labelOf(term: Term): Span | undefined {
  return term.kind === "group" ? (term.label ?? labelOf(term.inner)) : undefined;
}
