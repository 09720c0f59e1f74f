/** What an analysis reports, as predicates of the script. */
import { allOf, anyOf, compare, FALSE, read } from "../../syntax/build";
import { distinct } from "../../syntax/identity";
import { LineIndex } from "../../syntax/lines";
import type {
  Call,
  Condition,
  Parameter,
  Procedure,
  Span,
  Statement,
  While,
} from "../../syntax/tree";
import { lengthVariable, localVariable, type Variable } from "../../syntax/variables";
import { childrenOf, isDeterminate, variablesOf, visitStatements } from "../../syntax/walk";
import { RESULT, type Analysis, type Check, type Moment } from "../analysis";
import { CallGraph } from "../quick/call-graph";
import { footprintOf } from "../quick/footprint";
import { and, apply, type Script, type Sort, type Term } from "./script";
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

  /** In a procedure, each claim also holds what is reported for the call `site` alone. */
  invariant(loop: While, site: Call | undefined): Predicate {
    const title = `The invariant of line ${this.lineOf(loop)}`;
    return this.predicate("invariant", title, this.factsAt(loop, "head", site));
  }

  precondition({ name, body }: Procedure, site: Call | undefined): Predicate {
    const title = `What holds when ${name} is called`;
    return this.predicate("requires", title, this.factsAt(body, "before", site));
  }

  /** The exits say all that the summary does, unless a parameter has lost its first value. */
  summary(procedure: Procedure): Predicate {
    const { written } = footprintOf(procedure.body);
    const isChanged = ({ variable, isArray }: Parameter): boolean =>
      !isArray && written.includes(variable);
    if (!procedure.parameters.some(isChanged)) return () => "true";
    const facts = this.analysis.summaryOf(procedure);
    return this.predicate("returns", `What ${procedure.name} returns`, facts);
  }

  /** The state at one of the procedure's exits, what is returned there, and what is unchanged. */
  exits(procedure: Procedure, site: Call | undefined): Predicate {
    const { name, body } = procedure;
    const integers = this.graph
      .componentOf(procedure)
      .written.filter((it) => this.sortOf(it) === "Int");
    const exits = [this.factsAt(body, "after", site)];
    visitStatements(body, (statement) => {
      if (statement.kind !== "return") return;
      const { value } = statement;
      const written = new Set(
        precursors(statement, body).flatMap((it) => this.graph.writtenBy(it)),
      );
      const kept = integers.filter((variable) => !written.has(variable));
      exits.push([
        ...this.factsAt(statement, "before", site),
        ...(value && isDeterminate(value) ? [compare("==", read(RESULT), value)] : []),
        ...kept.map((variable) => compare("==", read(variable), read(atEntry(variable)))),
      ]);
    });
    return this.predicate("leaves", `What holds when ${name} returns`, [anyOf(exits.map(allOf))]);
  }

  afterCall(call: Call, site: Call | undefined): Predicate {
    const title = `What holds after the call on line ${this.lineOf(call)}`;
    return this.predicate("assumed", title, this.factsAt(call, "after", site));
  }

  private factsAt(statement: Statement, moment: Moment, site: Call | undefined): Condition[] {
    const { analysis } = this;
    const joined = analysis.stateAt(statement, moment).facts();
    if (!site) return [...joined];
    const own = analysis.statesByCall(statement, moment).find(({ call }) => call === site);
    return distinct([...joined, ...(own?.state.facts() ?? [FALSE])]);
  }

  private predicate(hint: string, title: string, facts: readonly Condition[]): Predicate {
    const { script } = this;
    const condition = allOf(facts);
    const names = new Map([...variablesOf(condition)].map((name) => [name, script.symbol(name)]));
    const nameOf = (variable: Variable): Term => names.get(variable)!;
    const evaluation = new Evaluation({ script, valueOf: nameOf });
    const body = and(evaluation.condition(condition), evaluation.survives);
    const parameters = [...names].map(([variable, name]) => [name, this.sortOf(variable)] as const);
    const name = script.defineFunction(hint, parameters, "Bool", body, `${title}:`);
    return (valueOf) => apply(name, ...[...names.keys()].map(valueOf));
  }
}

/** Whether the analysis says that its invariants show the check to be safe. */
export function isCertifiable({ verdict, basis }: Check): boolean {
  return (verdict === "proved" || verdict === "unreachable") && basis !== "exploration";
}

/** Stands for a global's value when the procedure was called. */
export function atEntry(global: Variable): Variable {
  return localVariable(global, "called");
}

/** Covers the statements of `outer` that can run before `inner`, one of its own. */
function precursors(inner: Statement, outer: Statement): readonly Statement[] {
  if (outer === inner) return [];
  if (outer.kind === "while") return [outer];
  const children = childrenOf(outer);
  const position = children.findIndex((child) => holds(child, inner));
  const earlier = outer.kind === "block" ? children.slice(0, position) : [];
  return [...earlier, ...precursors(inner, children[position])];
}

function holds(outer: Statement, inner: Statement): boolean {
  return outer === inner || childrenOf(outer).some((child) => holds(child, inner));
}
