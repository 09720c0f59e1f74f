/** The provers' findings, kept by content, so that they serve wherever the same stretch recurs. */
import type { Task } from "../../semantics/task";
import { Cache } from "../cache";
import type { CheckId } from "../../syntax/checks";
import type { Condition, Procedure, Statement } from "../../syntax/tree";
import type { Moment } from "../analysis";
import { footprintOf } from "../quick/footprint";
import type { QuickTier } from "../quick/quick-tier";
import { isFalse } from "../state";
import { proceduresOf, type Stretch } from "./plan";
import { firstPass, refine } from "./prover";
import type { Findings, Outcome, Region } from "./region";
import { sliceOf, type Slice } from "./slice";

/** Statements and blocks inside each other. The provers use far more stack than the quick tier. */
const MAX_DEPTH = 150;

/** The statements of `region` are those of the version that first held it. */
interface Study {
  readonly region: Region;
  first?: Findings;
  refined?: { readonly goals: string; readonly findings: Findings };
}

export class Studies {
  private readonly slices = new Cache<Slice>();
  private readonly studies = new Cache<Study>();

  /** Undefined for a stretch that no run reaches, that calls too much or nests too deeply. */
  open(stretch: Stretch, quick: QuickTier<unknown>): Case | undefined {
    const { statements, isWhole, ownsProcedures = false } = stretch;
    const { domain, graph } = quick;
    const procedures = proceduresOf(stretch, graph);
    if (!procedures || !quick.isReachable(statements[0], "before")) return undefined;
    if (statements.some((statement) => footprintOf(statement).depth > MAX_DEPTH)) return undefined;
    const contents = [...statements, ...procedures].map(({ content }) => content.id).join();
    const { inputs, ignored } = this.slices.get(`${isWhole}:${contents}`, () =>
      sliceOf(stretch, procedures),
    );
    const entry =
      inputs.length > 0 ? domain.focus(quick.storeAt(statements[0], "before"), inputs) : domain.top;
    const study = this.studies.get(
      `${isWhole}:${ownsProcedures}:${contents}:${domain.key(entry)}`,
      () => ({
        region: {
          statements: [...statements],
          entry: domain.facts(entry),
          ignored,
          procedures: new Map(procedures.map((procedure) => [procedure.name, procedure])),
          ownsProcedures,
          initial: quick.transfer.options.initial,
        },
      }),
    );
    return new Case(statements, ownsProcedures ? procedures : [], study, quick);
  }

  /** Lets go of what no version has used since the last call. */
  sweep(): void {
    this.slices.sweep();
    this.studies.sweep();
  }
}

/** A stretch of the current version, with the study that speaks of its twin. */
export class Case {
  /** All that the findings speak of lies within these. */
  readonly roots: readonly Statement[];
  private readonly twins: readonly Statement[];
  private findings?: Findings;

  constructor(
    statements: readonly Statement[],
    owned: readonly Procedure[],
    private readonly study: Study,
    private readonly quick: QuickTier<unknown>,
  ) {
    const { region } = study;
    this.roots = [...statements, ...owned.map(({ body }) => body)];
    this.twins = [
      ...region.statements,
      ...owned.map(({ name }) => region.procedures.get(name)!.body),
    ];
  }

  /** Takes the best findings that earlier versions have left, and proves nothing. */
  recall(): this {
    this.findings = this.study.refined?.findings ?? this.study.first;
    return this;
  }

  get isStudied(): boolean {
    return this.study.first !== undefined;
  }

  *firstPass(): Task<void> {
    this.findings = this.study.first ??= yield* firstPass(this.study.region);
  }

  /** Follows `firstPass`. */
  *refine(open: readonly CheckId[]): Task<void> {
    const { study } = this;
    const twins = open.map(({ statement, index }) => ({
      statement: this.twinOf(statement)!,
      index,
    }));
    const goals = twins
      .map(({ statement, index }) => `${statement.start}:${statement.content.id}:${index}`)
      .join();
    if (study.refined?.goals !== goals) {
      study.refined = { goals, findings: yield* refine(study.region, study.first!, twins) };
    }
    this.findings = study.refined.findings;
  }

  covers(statement: Statement): boolean {
    return this.twinOf(statement) !== undefined;
  }

  isSameAs(other: Case): boolean {
    return this.study === other.study && this.roots[0] === other.roots[0];
  }

  facts(statement: Statement, moment: Moment): readonly Condition[] {
    const twin = this.twinOf(statement);
    return (twin && this.findings?.facts(twin, moment)) ?? [];
  }

  isReachable(statement: Statement, moment: Moment): boolean {
    const twin = this.twinOf(statement);
    if (!twin || !this.findings) return true;
    return (
      this.findings.isReachable?.(twin, moment) ?? !this.findings.facts(twin, moment).some(isFalse)
    );
  }

  outcome({ statement, index }: CheckId): Outcome {
    const twin = this.twinOf(statement);
    return (twin && this.findings?.outcome(twin, index)) ?? "open";
  }

  private twinOf(statement: Statement): Statement | undefined {
    const { outline } = this.quick;
    const root = outline.ancestry(statement).find((outer) => this.roots.includes(outer));
    return root && outline.counterpart(statement, root, this.twins[this.roots.indexOf(root)]);
  }
}
