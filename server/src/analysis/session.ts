/** The way into the analysis: one session for each document, fed with each version of its text. */
import { finish } from "../semantics/task";
import { Parser } from "../syntax/parser";
import type { Statement } from "../syntax/tree";
import type { Analysis, Configuration } from "./analysis";
import { DeepMemory, DeepTier } from "./deep/deep-tier";
import { resolveOptions } from "./options";
import type { Remembered } from "./quick/interpreter";
import { Memo } from "./quick/memo";
import { QuickTier } from "./quick/quick-tier";
import { Transfer } from "./quick/transfer";
import { Version } from "./version";

/** Analyses a text to the end. */
export function analyze(text: string, configuration: Configuration = {}): Analysis {
  const analysis = new Session().update(text, configuration);
  finish(analysis.deepen());
  return analysis;
}

/** What has been analysed, rather than reused, for the newest version so far. */
export interface Work {
  /** How many pieces of text the grammar had to read. */
  readonly piecesRead: number;
  readonly quick: readonly Statement[];
  readonly deep: readonly Statement[];
}

/** All that is kept between versions. It serves one set of options. */
interface Memory {
  readonly signature: string;
  readonly transfer: Transfer<unknown>;
  readonly quick: Memo<Remembered<unknown>>;
  readonly deep: DeepMemory;
  newest?: { readonly quick: QuickTier<unknown>; readonly deep: DeepTier };
}

export class Session {
  private readonly parser = new Parser();
  private memory?: Memory;

  /** Earlier analyses stay valid for their own text. */
  update(text: string, configuration: Configuration = {}): Analysis {
    const program = this.parser.parse(text);
    const { options, domain, problems } = resolveOptions(program, configuration);
    const signature = JSON.stringify(options);
    if (this.memory?.signature !== signature || this.memory.transfer.domain !== domain) {
      const transfer = new Transfer(domain, options);
      this.memory = { signature, transfer, quick: new Memo(), deep: new DeepMemory() };
    }
    const { memory } = this;
    memory.quick.nextVersion(program);
    const quick = new QuickTier(program, memory.transfer, memory.quick, memory.newest?.quick);
    const deep = new DeepTier(quick, memory.deep);
    memory.newest = { quick, deep };
    return new Version(quick, deep, problems);
  }

  get work(): Work {
    const { quick, deep } = this.memory?.newest ?? {};
    const { piecesRead } = this.parser.work;
    return { piecesRead, quick: [...(quick?.analysed ?? [])], deep: deep?.proofs?.analysed ?? [] };
  }
}
