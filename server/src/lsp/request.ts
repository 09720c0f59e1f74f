import type { CancellationToken } from "vscode-languageserver";
import type { Task } from "../semantics/task";
import type { Program } from "../syntax/tree";
import type { Converter } from "./convert";
import { cancellation, contentModified } from "./errors";
import type { OpenProgram } from "./open-program";
import { advance } from "./scheduler";
import type { Workspace } from "./workspace";

/** A request on an open program. It is answered for the text as it was asked, or not at all. */
export class DocumentRequest {
  readonly to: Converter;
  private readonly version: number;

  constructor(
    readonly workspace: Workspace,
    readonly open: OpenProgram,
    private readonly token: CancellationToken,
  ) {
    this.to = workspace.client.converterFor(open.document);
    this.version = open.document.version;
  }

  get program(): Program {
    return this.open.analysis.program;
  }

  /** Short work ends at once. Longer work lets other messages through, edits among them. */
  async inSlices<T>(task: Task<T>, stepsPastEdit = 0): Promise<T> {
    const first = advance(task);
    if (first.done) return first.value;
    this.to.freeze();
    const isCancelled = (): boolean => this.token.isCancellationRequested;
    return this.workspace.scheduler.run(this.limited(task, stepsPastEdit), isCancelled, "request");
  }

  /** Waits until the analysis is final, through any change of settings. */
  async untilDone(): Promise<void> {
    const cancelled = new Promise((resolve) => this.token.onCancellationRequested(resolve));
    for (let hasChanged = (): boolean => true; hasChanged();) {
      hasChanged = this.open.watchForChange();
      await Promise.race([this.open.settled, cancelled]);
      if (this.token.isCancellationRequested) throw cancellation();
      if (this.isOutdated()) throw contentModified();
    }
  }

  private *limited<T>(task: Task<T>, stepsPastEdit: number): Task<T> {
    for (let stepsLeft = stepsPastEdit; ; yield) {
      if (this.isOutdated() && stepsLeft-- === 0) throw contentModified();
      const step = task.next();
      if (step.done) return step.value;
    }
  }

  private isOutdated(): boolean {
    const { open, workspace, version } = this;
    return workspace.programs.get(open.uri) !== open || open.document.version !== version;
  }
}
