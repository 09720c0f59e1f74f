/**
 * How shapes pass between a call and its procedure. The inputs are the parameters and the globals
 * that the procedure writes. The caller copies each into a variable of its own before the call,
 * and the body remembers each one's first value, so that a summary can relate results to inputs.
 */
import { type Constraint, substitute, variableForm } from "../../../domains/relational/linear";
import { project } from "../../../domains/relational/linear-domain";
import type { Shape, ShapeDomain } from "../../../domains/relational/shapes";
import type { Procedure } from "../../../syntax/tree";
import { isGlobal, lengthVariable, type Variable } from "../../../syntax/variables";
import { RESULT } from "../../analysis";
import { footprintOf } from "../../quick/footprint";
import type { Attempt } from "./attempt";

interface Input {
  readonly variable: Variable;
  /** The caller's copy. */
  readonly passed: Variable;
  /** Holds the first value in the body: `variable` itself, unless the body changes it. */
  readonly first: Variable;
}

/** Whether the prover made the variable up. No name in a program starts with `#`. */
export function isAuxiliary(variable: Variable): boolean {
  return variable.startsWith("#");
}

export class Boundary {
  readonly parameters: readonly Input[];
  /** All that a summary speaks of. */
  readonly outputs: ReadonlySet<Variable>;
  private readonly domain: ShapeDomain;
  private readonly globals: readonly Variable[];
  private readonly written: readonly Variable[];
  private readonly saved: readonly Input[];
  private readonly inputs: readonly Input[];

  constructor({ domain, effects, region }: Attempt, { parameters, body }: Procedure) {
    const effect = effects.of(body);
    const changed = footprintOf(body).written;
    const inputOf = (variable: Variable, index: number): Input => ({
      variable,
      passed: `#passed${index}`,
      first: isGlobal(variable) || changed.includes(variable) ? `#first${index}` : variable,
    });
    this.domain = domain;
    this.globals = [...effect.variables].filter(isGlobal);
    this.written = [...effect.written].filter(isGlobal);
    this.parameters = parameters
      .map(({ variable, isArray }) => (isArray ? lengthVariable(variable) : variable))
      .map(inputOf);
    this.saved = this.written
      .filter((name) => !region.ignored.has(name) && !effect.variables.has(lengthVariable(name)))
      .map((variable, index) => inputOf(variable, parameters.length + index));
    this.inputs = [...this.parameters, ...this.saved].filter(
      ({ variable }) => !region.ignored.has(variable),
    );
    this.outputs = new Set([RESULT, ...this.globals, ...this.inputs.map(({ first }) => first)]);
  }

  /** What the procedure can see of a caller that has passed its arguments. */
  context(caller: Shape): Shape {
    const visible = new Set([...this.globals, ...this.parameters.map(({ passed }) => passed)]);
    return project(this.domain, caller, (variable) => visible.has(variable));
  }

  enter(context: Shape): Shape {
    let shape = context;
    for (const { variable, passed, first } of this.inputs) {
      if (!isGlobal(variable)) shape = this.move(shape, passed, variable);
      if (first !== variable) shape = this.domain.assign(shape, first, variableForm(variable));
    }
    return this.domain.forget(
      shape,
      this.parameters.map(({ passed }) => passed),
    );
  }

  leave(returning: Shape): Shape {
    return project(this.domain, returning, (variable) => this.outputs.has(variable));
  }

  /** The caller after each case of a summary, with the returned value in `target`. */
  resume(caller: Shape, cases: readonly Shape[], target: Variable | undefined): Shape[] {
    const { domain } = this;
    const moved = this.saved.reduce(
      (shape, it) => this.move(shape, it.variable, it.passed),
      caller,
    );
    const waiting = domain.forget(moved, this.written);
    const copies = [RESULT, ...[...this.parameters, ...this.saved].map(({ passed }) => passed)];
    return cases
      .map((shape) => domain.constrain(waiting, this.renamed(shape, "passed")))
      .filter((shape) => !domain.isBottom(shape))
      .map((shape) => (target === undefined ? shape : this.move(shape, RESULT, target)))
      .map((shape) => domain.forget(shape, copies));
  }

  /** A case of a summary, over `RESULT` and the parameters. */
  described(summary: Shape): Shape {
    const kept = new Set([RESULT, ...this.parameters.map(({ first }) => first)]);
    const part = project(this.domain, summary, (variable) => kept.has(variable));
    return this.domain.constrain(this.domain.top, this.renamed(part, "variable"));
  }

  private renamed(summary: Shape, name: "passed" | "variable"): Constraint[] {
    const names = new Map(this.inputs.map((input) => [input.first, variableForm(input[name])]));
    return this.domain.constraints(summary).map((constraint) => ({
      ...constraint,
      form: substitute(constraint.form, (v) => names.get(v)),
    }));
  }

  private move(shape: Shape, from: Variable, to: Variable): Shape {
    return this.domain.forget(this.domain.assign(shape, to, variableForm(from)), [from]);
  }
}
