import { LSPErrorCodes, ResponseError, type CancellationToken } from "vscode-languageserver";
import type { Task } from "../semantics/task";
import type { Program } from "../syntax/tree";
import type { Converter } from "./convert";
import type { OpenProgram } from "./open-program";
import { cancellation } from "./scheduler";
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

  async inSlices<T>(task: Task<T>): Promise<T> {
    const hasChanged = this.open.watchForChange();
    const isCancelled = (): boolean => this.token.isCancellationRequested || hasChanged();
    try {
      return await this.workspace.scheduler.run(task, isCancelled);
    } catch (error) {
      throw hasChanged() ? contentModified() : error;
    }
  }

  /** Waits until the analysis is final, through any change of settings. */
  async untilDone(): Promise<void> {
    const cancelled = new Promise((resolve) => this.token.onCancellationRequested(resolve));
    for (let hasChanged = (): boolean => true; hasChanged();) {
      hasChanged = this.open.watchForChange();
      await Promise.race([this.open.settled, cancelled]);
      if (this.token.isCancellationRequested) throw cancellation();
      const isOpen = this.workspace.programs.get(this.open.uri) === this.open;
      if (!isOpen || this.open.document.version !== this.version) throw contentModified();
    }
  }
}

function contentModified(): ResponseError {
  return new ResponseError(LSPErrorCodes.ContentModified, "The document has changed.");
}
