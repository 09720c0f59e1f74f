/** One open program: its analysis, and the background work that follows each change to it. */
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Analysis, Check, Configuration, Verdict } from "../analysis/analysis";
import { Session } from "../analysis/session";
import { dataflowOf, type DataflowView } from "../ide/dataflow";
import { allChecks, diagnose } from "../ide/diagnostics";
import { pointAt, touches } from "../ide/locate";
import type { Diagnostic, Hint } from "../ide/results";
import { refutedAgain, witnessesOf } from "../ide/witnesses";
import { finish, type Task } from "../semantics/task";
import type { Witness } from "../semantics/witness";
import type { Span } from "../syntax/tree";
import type { Client, ProgressBar } from "./client";
import { asError } from "./errors";
import { chosenHints, ProvisionalHints } from "./hints";
import type { LatticeFiles, LatticeReader } from "./lattice-files";
import type { Scheduler } from "./scheduler";
import type { Settings } from "./settings";

export interface Surroundings {
  readonly client: Client;
  readonly scheduler: Scheduler;
  readonly lattices: LatticeFiles;
  readonly settings: Settings;
}

/** Work that ends sooner shows only its final diagnostics, so that warnings don't flash by. */
const PATIENCE_MILLISECONDS = 250;
/** Up to this size the dataflow results are there at once, so that their hints never blink. */
const SMALL_FILE_CHARACTERS = 5000;

/** All that belongs to one version of the text under one configuration. */
interface Round {
  analysis?: Analysis;
  dataflow?: DataflowView;
  progressBar?: ProgressBar;
  readonly provisional: ProvisionalHints;
  isDone: boolean;
  /** Those last sent, apart from `failure`. */
  diagnostics: readonly Diagnostic[];
  checks?: readonly Check[];
  failure?: Diagnostic;
}

export class OpenProgram implements LatticeReader {
  /** Settles when the newest round is done, or has been dropped. */
  settled = Promise.resolve();
  private session = new Session();
  private round: Round | undefined;
  /** That of the last analysis, which the status shows until the next is made. */
  private domain: string | undefined;
  /** Those of the last finished analysis. */
  private witnesses: readonly Witness[] = [];
  private runHints: readonly Hint[] | undefined;
  /** A client may have asked for hints before the server was up, or the settings in force. */
  private owesRefresh = true;

  constructor(
    readonly document: TextDocument,
    private readonly surroundings: Surroundings,
  ) {
    this.startRound();
  }

  get uri(): string {
    return this.document.uri;
  }

  get configuration(): Configuration {
    const { settings, lattices } = this.surroundings;
    return { settings: settings.options, readLattice: (path) => lattices.read(this, path) };
  }

  /** Made on first use, so that a burst of edits costs one analysis. */
  get analysis(): Analysis {
    return (this.round!.analysis ??= this.session.update(
      this.document.getText(),
      this.configuration,
    ));
  }

  get dataflow(): DataflowView | undefined {
    const isSmall = this.document.getText().length <= SMALL_FILE_CHARACTERS;
    return (this.round!.dataflow ??= isSmall ? finish(this.findDataflow()) : undefined);
  }

  /** As they were when the diagnostics were last sent. */
  get checks(): readonly Check[] {
    return this.round!.checks ?? [];
  }

  get showsRun(): boolean {
    return this.runHints !== undefined;
  }

  /** Gives a test of whether the text or the configuration has changed since this call. */
  watchForChange(): () => boolean {
    const { round } = this;
    return () => this.round !== round;
  }

  edited(): void {
    this.runHints = undefined;
    this.startRound();
  }

  /** For a change that the client can't see in the text. */
  restart(): void {
    this.owesRefresh = true;
    this.runHints = undefined;
    this.startRound();
  }

  close(): void {
    this.round?.progressBar?.close();
    this.round = undefined;
    this.surroundings.lattices.release(this);
  }

  *hints(within: Span): Task<Hint[]> {
    const { provisional, isDone } = this.round!;
    const hints = yield* this.currentHints(within);
    if (!isDone) provisional.remember(within, hints);
    return hints;
  }

  /** Shows a run's values in place of the usual hints, or with `undefined` hides them. */
  showRun(hints: readonly Hint[] | undefined): void {
    this.runHints = hints;
    this.surroundings.client.refreshHints();
    this.surroundings.client.refreshLenses();
  }

  /** The session's caches may be half updated, so the next version starts afresh. */
  reportFailure(error: Error): void {
    const { round } = this;
    this.session = new Session();
    if (!round || round.failure) return;
    this.surroundings.client.log(`Internal error in ${this.uri}: ${error.stack}`);
    round.failure = internalError(error);
    this.sendDiagnostics(round);
  }

  private *currentHints(within: Span): Task<Hint[]> {
    if (this.runHints)
      return this.runHints.filter(({ offset }) => touches(pointAt(offset), within));
    return yield* chosenHints(this, this.surroundings.settings.display, within);
  }

  private startRound(): void {
    const { client, scheduler } = this.surroundings;
    this.round?.progressBar?.close();
    const round: Round = (this.round = {
      provisional: new ProvisionalHints(),
      isDone: false,
      diagnostics: [],
    });
    const isDropped = this.watchForChange();
    client.status(this.document, { state: "analyzing", domain: this.domain });
    this.settled = scheduler.run(this.settle(round), isDropped, "background").catch((error) => {
      if (isDropped()) return;
      this.reportFailure(asError(error));
      this.endRound(round);
    });
  }

  private *settle(round: Round): Task<void> {
    const { analysis } = this;
    this.domain = analysis.options.domain;
    const { client, lattices } = this.surroundings;
    // The file's arrival starts another round.
    if (lattices.isFetchingFor(this)) return;
    yield;
    let nextReport = performance.now() + PATIENCE_MILLISECONDS;
    for (const work = analysis.deepen(); !work.next().done; yield) {
      if (performance.now() < nextReport) continue;
      yield* this.reportProgress(round);
      nextReport = performance.now() + PATIENCE_MILLISECONDS;
    }
    yield* this.publish(round);
    const isStale = yield* round.provisional.differFrom((within) => this.currentHints(within));
    if (isStale || this.owesRefresh) client.refreshHints();
    if (this.owesRefresh) client.refreshLenses();
    this.owesRefresh = false;
    this.endRound(round, analysis);
  }

  private *reportProgress(round: Round): Task<void> {
    const { client } = this.surroundings;
    const { progress, options } = this.analysis;
    // Before any progress the quick tier is still running, and asking for a verdict would block.
    if (progress > 0 && !round.checks) yield* this.publish(round);
    round.progressBar ??= client.openProgressBar("Analysing");
    round.progressBar.report(progress);
    client.status(this.document, { state: "analyzing", domain: options.domain, progress });
  }

  private *publish(round: Round): Task<void> {
    const { analysis } = this;
    const checks = yield* allChecks(analysis);
    if (analysis.isFinal) this.witnesses = witnessesOf(checks);
    round.checks = analysis.isFinal
      ? checks
      : yield* refutedAgain(analysis, checks, this.witnesses);
    const diagnostics = yield* diagnose(analysis, round.checks);
    round.dataflow = yield* this.findDataflow();
    round.diagnostics = [...diagnostics, ...round.dataflow.diagnostics];
    this.sendDiagnostics(round);
  }

  private sendDiagnostics({ failure, diagnostics }: Round): void {
    this.surroundings.client.publish(
      this.document,
      failure ? [failure, ...diagnostics] : diagnostics,
    );
  }

  private findDataflow(): Task<DataflowView> {
    return dataflowOf(this.analysis, this.surroundings.settings.display["hints.dataflow"]);
  }

  private endRound(round: Round, analysis?: Analysis): void {
    round.isDone = true;
    round.progressBar?.close();
    round.progressBar = undefined;
    this.surroundings.client.status(this.document, {
      state: "done",
      domain: analysis?.options.domain,
      verdicts: analysis && countVerdicts(this.checks),
      syntaxErrors: analysis?.program.errors.length,
    });
  }
}

function countVerdicts(checks: readonly Check[]): Record<Verdict, number> {
  const counts = { proved: 0, refuted: 0, failsIfReached: 0, unknown: 0, unreachable: 0 };
  for (const { verdict } of checks) counts[verdict]++;
  return counts;
}

function internalError({ message }: Error): Diagnostic {
  return {
    ...pointAt(0),
    code: "internal-error",
    severity: "error",
    message: `The analyser failed on this file, so results may be missing. This is a bug in while-analyzer: ${message}`,
  };
}
