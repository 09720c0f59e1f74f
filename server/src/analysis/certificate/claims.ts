/** What an analysis reports, as predicates of the script. */
import { allOf, anyOf } from "../../syntax/build";
import { LineIndex } from "../../syntax/lines";
import type { Call, Condition, Procedure, Span, Statement, While } from "../../syntax/tree";
import { lengthVariable, type Variable } from "../../syntax/variables";
import { variablesOf, visitStatements } from "../../syntax/walk";
import type { Analysis, Check } from "../analysis";
import { CallGraph } from "../quick/call-graph";
import { footprintOf } from "../quick/footprint";
import { apply, type Script, type Sort, type Term } from "./script";
import { Evaluation } from "./terms";

/** Says of some values that they meet a claim. */
export type Predicate = (valueOf: (variable: Variable) => Term) => Term;

export class Claims {
  readonly graph: CallGraph;
  private readonly lines: LineIndex;
  private readonly checks = new Map<Statement, Check[]>();
  private readonly variables: ReadonlySet<Variable>;

  constructor(
    readonly analysis: Analysis,
    private readonly script: Script,
  ) {
    const { program } = analysis;
    this.graph = new CallGraph(program);
    this.lines = new LineIndex(program.text);
    for (const check of analysis.checks()) {
      this.checks.set(check.statement, [...this.checksOf(check.statement), check]);
    }
    const procedures = [...program.procedures.values()];
    const arrays = procedures.flatMap(({ parameters }) => parameters.filter((p) => p.isArray));
    this.variables = new Set([
      ...[program, ...procedures].flatMap(({ body }) => footprintOf(body).variables),
      ...arrays.map(({ variable }) => lengthVariable(variable)),
    ]);
  }

  sortOf(variable: Variable): Sort {
    return this.variables.has(lengthVariable(variable)) ? "(Array Int Int)" : "Int";
  }

  lineOf({ start }: Span): number {
    return this.lines.positionAt(start).line + 1;
  }

  checksOf(statement: Statement): readonly Check[] {
    return this.checks.get(statement) ?? [];
  }

  /** In a procedure, with what is reported for `call` alone. */
  invariant(loop: While, call: Call | undefined): Predicate {
    const { analysis } = this;
    const own = analysis.statesByCall(loop, "head").find((entry) => entry.call === call);
    const facts = [...analysis.stateAt(loop, "head").facts(), ...(own?.state.facts() ?? [])];
    return this.predicate("invariant", `The invariant of line ${this.lineOf(loop)}`, facts);
  }

  precondition(procedure: Procedure): Predicate {
    const facts = this.analysis.stateAt(procedure.body, "before").facts();
    return this.predicate("requires", `What holds when ${procedure.name} is called`, facts);
  }

  /** Over `RESULT`, the parameters' first values and the globals' last ones. */
  postcondition(procedure: Procedure): Predicate {
    const { analysis } = this;
    const globals = new Set(this.graph.componentOf(procedure).globals);
    const exits = [analysis.stateAt(procedure.body, "after")];
    visitStatements(procedure.body, (statement) => {
      if (statement.kind === "return") exits.push(analysis.stateAt(statement, "before"));
    });
    const effect = anyOf(exits.map((state) => allOf(onlyAbout(globals, state.facts(globals)))));
    const facts = [...analysis.summaryOf(procedure), effect];
    return this.predicate("ensures", `What holds when ${procedure.name} returns`, facts);
  }

  afterCall(call: Call): Predicate {
    const facts = this.analysis.stateAt(call, "after").facts();
    return this.predicate(
      "assumed",
      `What holds after the call on line ${this.lineOf(call)}`,
      facts,
    );
  }

  private predicate(hint: string, title: string, facts: readonly Condition[]): Predicate {
    const { script } = this;
    const condition = allOf(facts);
    const names = new Map([...variablesOf(condition)].map((name) => [name, script.symbol(name)]));
    const nameOf = (variable: Variable): Term => names.get(variable)!;
    const body = new Evaluation({ script, valueOf: nameOf }).condition(condition);
    const parameters = [...names].map(([variable, name]) => [name, this.sortOf(variable)] as const);
    const name = script.defineFunction(hint, parameters, "Bool", body, `${title}:`);
    return (valueOf) => apply(name, ...[...names.keys()].map(valueOf));
  }
}

/** Whether the analysis says that its invariants show the check to be safe. */
export function isCertifiable({ verdict, basis }: Check): boolean {
  return (verdict === "proved" || verdict === "unreachable") && basis !== "exploration";
}

function onlyAbout(variables: ReadonlySet<Variable>, facts: readonly Condition[]): Condition[] {
  return facts.filter((fact) => [...variablesOf(fact)].every((name) => variables.has(name)));
}
