/**
 * Compiles statements to a graph of instructions, each when a run first comes to it. Control never
 * uses the JavaScript stack, so a run can pause after any step and recurse as deep as it likes.
 */
import type { Block, Call, Procedure, Program, Statement, While } from "../syntax/tree";
import { localsOf } from "../syntax/walk";
import { accelerate, isDue } from "./acceleration";
import { ArrayValue, NO_ARRAY } from "./arrays";
import { Formulas, type Evaluate } from "./formulas";
import type { Machine } from "./machine";
import { Slots } from "./memory";
import { DEPTH_LIMIT, type Moment } from "./run";
import { plain, type Value } from "./values";

export interface Instruction {
  readonly statement: Statement;
  /** The innermost loop that it is part of. */
  readonly loop: Loop | undefined;
  /** Takes one step and gives the next instruction, or none at the program's end. */
  run: Step;
}

export interface Loop {
  readonly number: number;
  readonly statement: While;
  readonly outer: Loop | undefined;
  readonly exit: Next;
  /** Where `continue` goes. */
  step: Next;
}

type Next = Instruction | undefined;
type Step = Evaluate<Next>;

export class Code {
  readonly slots = new Slots();
  readonly entry: Next;
  private readonly procedures = new Map<Procedure, { entry: Next; locals: number[] }>();
  private loopCount = 0;

  /** Code that is not `observed` has no instructions for observers, and runs faster. */
  constructor(
    private readonly program: Program,
    private readonly observed: boolean,
  ) {
    this.entry = this.link(program.body, undefined, undefined);
  }

  /** The way into `statement`, which goes on to `next`. */
  private link(statement: Statement, next: Next, loop: Loop | undefined): Next {
    const after = this.observer(statement, "after", next, loop);
    let entry: Next;
    if (statement.kind === "block") entry = this.sequence(statement, after, loop);
    else if (statement.start >= (this.program.guessedFrom ?? Infinity)) {
      entry = { statement, loop, run: (machine) => machine.stop(statement, "broken") };
    } else if (statement.kind === "while") entry = this.loop(statement, after, loop);
    else entry = lazy(statement, loop, () => this.step(statement, after, loop));
    return this.observer(statement, "before", entry, loop);
  }

  private sequence(block: Block, next: Next, loop: Loop | undefined): Next {
    return block.statements.reduceRight((rest, item) => this.link(item, rest, loop), next);
  }

  private observer(statement: Statement, moment: Moment, next: Next, loop: Loop | undefined): Next {
    if (!this.observed) return next;
    const run: Step = (machine) => {
      machine.steps--;
      machine.options.observe!(statement, moment, machine);
      return next;
    };
    return { statement, loop, run };
  }

  private loop(statement: While, exit: Next, outer: Loop | undefined): Next {
    const loop: Loop = { number: this.loopCount++, statement, outer, exit, step: undefined };
    const test = lazy(statement, loop, () => {
      loop.step = this.link(statement.step, head, loop);
      const body = this.link(statement.body, loop.step, loop);
      const condition = new Formulas(statement, this.slots).condition(statement.condition);
      return (machine): Next => {
        if (isDue(machine, loop)) return accelerate(machine, test, this.slots);
        return condition(machine) ? body : exit;
      };
    });
    const head = this.observer(statement, "head", test, loop);
    return head;
  }

  private step(statement: Exclude<Statement, Block | While>, next: Next, loop?: Loop): Step {
    const formulas = new Formulas(statement, this.slots);
    switch (statement.kind) {
      case "assign": {
        const value = formulas.expression(statement.value);
        const slot = this.slots.of(statement.target.variable);
        return (machine) => {
          machine.values[slot] = value(machine);
          return next;
        };
      }
      case "assignCell": {
        const index = formulas.expression(statement.target.index);
        const value = formulas.expression(statement.value);
        const locate = formulas.locator(statement.target);
        const slot = this.slots.of(statement.target.array.variable);
        return (machine) => {
          const array = machine.arrayValues[slot] ?? NO_ARRAY;
          const position = index(machine);
          const content = value(machine);
          const key = locate(machine, array, position);
          if (array.get(key) === undefined) machine.allocate(statement);
          array.set(key, content);
          return next;
        };
      }
      case "declare": {
        const slot = this.slots.of(statement.target.variable);
        return (machine) => {
          machine.values[slot] = undefined;
          return next;
        };
      }
      case "declareArray": {
        const size = formulas.expression(statement.length);
        const checkpoint = formulas.checkpoint();
        const slot = this.slots.of(statement.target.variable);
        return (machine) => {
          const length = size(machine);
          machine.check(checkpoint, machine.compare(">=", length, 0n, checkpoint));
          machine.arrayValues[slot] = new ArrayValue(length);
          return next;
        };
      }
      case "assume": {
        const condition = formulas.condition(statement.condition);
        return (machine) =>
          condition(machine) ? next : machine.end({ kind: "dropped", statement });
      }
      case "assert": {
        const condition = formulas.condition(statement.condition);
        const checkpoint = formulas.checkpoint();
        return (machine) => {
          machine.check(checkpoint, condition(machine));
          return next;
        };
      }
      case "print": {
        const values = statement.values.map((value) => formulas.expression(value));
        return (machine) => {
          const printed = values.map((value) => plain(value(machine)));
          machine.options.print?.(printed, machine);
          return next;
        };
      }
      case "if": {
        const condition = formulas.condition(statement.condition);
        const thenBranch = this.link(statement.thenBranch, next, loop);
        const elseBranch = this.link(statement.elseBranch, next, loop);
        return (machine) => (condition(machine) ? thenBranch : elseBranch);
      }
      case "call":
        return this.call(statement, formulas, next);
      case "return": {
        const value = statement.value && formulas.expression(statement.value);
        return (machine) => machine.leave(value?.(machine));
      }
      case "skip":
        return () => next;
      case "break":
        return () => loop!.exit;
      case "continue":
        return () => loop!.step;
      case "halt":
        return () => undefined;
      case "broken":
        return (machine) => machine.stop(statement, "broken");
    }
  }

  private call(call: Call, formulas: Formulas, next: Next): Step {
    const procedure = this.program.procedures.get(call.procedure)!;
    const { entry, locals } = this.procedure(procedure);
    const parameters = procedure.parameters.map(({ variable }) => this.slots.of(variable));
    const target = call.target && this.slots.of(call.target.variable);
    const site = { statement: call, node: call };
    const args = call.args.map((argument): Evaluate<Value | ArrayValue> => {
      if (argument.kind !== "array") return formulas.expression(argument);
      const slot = this.slots.of(argument.variable);
      return (machine) => machine.arrayValues[slot] ?? NO_ARRAY;
    });
    return (machine) => {
      const passed = args.map((argument) => argument(machine));
      if (machine.frames.length >= DEPTH_LIMIT) machine.stop(call, "depth");
      machine.enter(call, locals, (result) => {
        if (target !== undefined) machine.values[target] = result ?? machine.choose(site);
        return next;
      });
      passed.forEach((item, position) => {
        const slot = parameters[position];
        if (item instanceof ArrayValue) machine.arrayValues[slot] = item;
        else machine.values[slot] = item;
      });
      return entry;
    };
  }

  private procedure(procedure: Procedure): { entry: Next; locals: number[] } {
    let compiled = this.procedures.get(procedure);
    if (!compiled) {
      const { body, parameters } = procedure;
      const run = (machine: Machine): Next => machine.leave(undefined);
      const variables = [...parameters.map(({ variable }) => variable), ...localsOf(body)];
      compiled = {
        entry: this.link(body, { statement: body, loop: undefined, run }, undefined),
        locals: [...new Set(variables)].map((variable) => this.slots.of(variable)),
      };
      this.procedures.set(procedure, compiled);
    }
    return compiled;
  }
}

function lazy(statement: Statement, loop: Loop | undefined, compile: () => Step): Instruction {
  const instruction: Instruction = {
    statement,
    loop,
    run: (machine) => (instruction.run = compile())(machine),
  };
  return instruction;
}
