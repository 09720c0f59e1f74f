/** What a statement reads and writes, with what its callees do and what its arrays may alias. */
import { ownReads, ownWrites } from "../analysis/quick/footprint";
import type { Procedure, Program, Statement } from "../syntax/tree";
import { arrayOfLength, isGlobal, sourceName, type Variable } from "../syntax/variables";
import { visitStatements } from "../syntax/walk";

/** An array counts as one variable. For an `if` or a loop, the effect is that of its test. */
export interface Effect {
  readonly reads: readonly Variable[];
  /** Whatever may change, including the `lengthVariable` of an array that is made anew. */
  readonly writes: readonly Variable[];
  /** The variable whose old value is surely gone, which is never so for one cell's array. */
  readonly overwrites?: Variable;
  /** The procedures that may run, however indirectly. */
  readonly callees?: ReadonlySet<Procedure>;
  /** Set where `print_all` may run, which reads more than `reads` lists. */
  readonly printsAll?: boolean;
  /** Set where a callee may end the program. */
  readonly mayHalt?: boolean;
}

/** What some statements do themselves, leaving out their callees. */
interface Summary {
  /** Of `reads`, `writes` and `passes`, only the globals. */
  readonly reads: Set<Variable>;
  readonly writes: Set<Variable>;
  /** Arrays given to a callee. */
  readonly passes: Set<Variable>;
  readonly callees: Set<Procedure>;
  writesCells: boolean;
  printsAll: boolean;
  mayHalt: boolean;
}

/** Works on demand, so it costs nothing to make one. */
export class Effects {
  private readonly ownSummaries = new Map<Procedure, Summary>();
  private readonly fullSummaries = new Map<Procedure, Summary>();
  private globalArrays: Set<Variable> | undefined;

  constructor(private readonly program: Program) {}

  /** `owner` is the procedure that holds the statement. */
  of(statement: Statement, owner: Procedure | undefined): Effect {
    const called = this.calledBy(statement);
    let effect = ownEffect(statement);
    if (called.length > 0) effect = this.withCalls(effect, statement, called);
    if (!owner?.parameters.some((parameter) => parameter.isArray)) return effect;
    const reads = this.withAliases(effect.reads, owner);
    return { ...effect, reads, writes: this.withAliases(effect.writes, owner) };
  }

  /** Like `of(statement, owner).writes`, but quick enough to ask of a huge loop on each keystroke. */
  writesOf(statement: Statement, owner: Procedure | undefined): readonly Variable[] {
    if (statement.kind === "assign") return [statement.target.variable];
    return "condition" in statement ? [] : this.of(statement, owner).writes;
  }

  private calledBy(statement: Statement): Procedure[] {
    // Any name in broken text may be that of a procedure that it calls.
    const names = statement.kind === "call" ? [statement.procedure] : brokenNames(statement);
    return names.flatMap((name) => this.program.procedures.get(sourceName(name)) ?? []);
  }

  private withCalls(own: Effect, statement: Statement, called: readonly Procedure[]): Effect {
    const summary = merge(called.map((procedure) => this.fullSummary(procedure)));
    const changedArrays = summary.writesCells
      ? [...arraysPassedBy(statement), ...summary.passes]
      : [];
    return {
      reads: [...new Set([...own.reads, ...summary.reads])],
      writes: [...new Set([...own.writes, ...summary.writes, ...changedArrays])],
      overwrites: own.overwrites,
      callees: new Set([...called, ...summary.callees]),
      printsAll: summary.printsAll,
      mayHalt: summary.mayHalt,
    };
  }

  /** An array parameter may be any other one, or any global array. Two globals are never one. */
  private withAliases(variables: readonly Variable[], owner: Procedure): readonly Variable[] {
    const parameters = owner.parameters.filter((p) => p.isArray).map((p) => p.variable);
    const globals = (this.globalArrays ??= globalArraysOf(this.program));
    const aliases = variables.flatMap((variable) => {
      if (parameters.includes(variable)) return [...parameters, ...globals];
      return globals.has(variable) ? parameters : [];
    });
    return [...new Set([...variables, ...aliases])];
  }

  private fullSummary(procedure: Procedure): Summary {
    let summary = this.fullSummaries.get(procedure);
    if (!summary) {
      const reached = new Set([procedure]);
      for (const each of reached) this.ownSummary(each).callees.forEach((p) => reached.add(p));
      summary = merge([...reached].map((each) => this.ownSummary(each)));
      this.fullSummaries.set(procedure, summary);
    }
    return summary;
  }

  private ownSummary(procedure: Procedure): Summary {
    const known = this.ownSummaries.get(procedure);
    if (known) return known;
    const summary = merge([]);
    visitStatements(procedure.body, (statement) => {
      const { reads, writes, printsAll } = ownEffect(statement);
      addAll(summary.reads, reads.filter(isGlobal));
      addAll(summary.writes, writes.filter(isGlobal));
      addAll(summary.passes, arraysPassedBy(statement).filter(isGlobal));
      addAll(summary.callees, this.calledBy(statement));
      summary.writesCells ||= statement.kind === "assignCell" || statement.kind === "broken";
      summary.printsAll ||= printsAll === true;
      summary.mayHalt ||= statement.kind === "halt";
    });
    this.ownSummaries.set(procedure, summary);
    return summary;
  }
}

function ownEffect(statement: Statement): Effect {
  const read = [...ownReads(statement), ...brokenNames(statement)];
  const reads = [...new Set(read.map((variable) => arrayOfLength(variable) ?? variable))];
  if (statement.kind === "print")
    return { reads, writes: [], printsAll: statement.values.length === 0 };
  const target = "target" in statement ? statement.target : undefined;
  const overwrites = target && "variable" in target ? target.variable : undefined;
  if (statement.kind === "call" || statement.kind === "return") {
    return { reads, writes: overwrites === undefined ? [] : [overwrites], overwrites };
  }
  return { reads, writes: ownWrites(statement), overwrites };
}

function brokenNames(statement: Statement): Variable[] {
  return statement.kind === "broken" ? statement.names.map((name) => name.variable) : [];
}

function arraysPassedBy(statement: Statement): Variable[] {
  if (statement.kind !== "call") return [];
  return statement.args.flatMap((argument) => (argument.kind === "array" ? argument.variable : []));
}

function globalArraysOf(program: Program): Set<Variable> {
  const arrays = new Set<Variable>();
  visitStatements(program.body, (statement) => {
    const declared = statement.kind === "declareArray" ? statement.target.variable : undefined;
    if (declared !== undefined && isGlobal(declared)) arrays.add(declared);
  });
  return arrays;
}

function merge(summaries: readonly Summary[]): Summary {
  if (summaries.length === 1) return summaries[0];
  return {
    reads: new Set(summaries.flatMap((summary) => [...summary.reads])),
    writes: new Set(summaries.flatMap((summary) => [...summary.writes])),
    passes: new Set(summaries.flatMap((summary) => [...summary.passes])),
    callees: new Set(summaries.flatMap((summary) => [...summary.callees])),
    writesCells: summaries.some((summary) => summary.writesCells),
    printsAll: summaries.some((summary) => summary.printsAll),
    mayHalt: summaries.some((summary) => summary.mayHalt),
  };
}

function addAll<T>(set: Set<T>, items: readonly T[]): void {
  for (const item of items) set.add(item);
}
