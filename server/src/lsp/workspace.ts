/** The open documents, and the settings that they share. */
import {
  MessageType,
  type TextDocumentContentChangeEvent,
  type DidChangeTextDocumentParams,
  type InitializeParams,
  type TextDocumentItem,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { latticeDiagnostics } from "../ide/diagnostics";
import type { Client } from "./client";
import type { Host } from "./host";
import { LatticeFiles } from "./lattice-files";
import { OpenProgram, type Surroundings } from "./open-program";
import { LATTICE_LANGUAGE_ID } from "./protocol";
import { Scheduler } from "./scheduler";
import { flatten, settingsFrom, type FlatSettings } from "./settings";

export class Workspace implements Surroundings {
  readonly scheduler = new Scheduler();
  readonly lattices: LatticeFiles;
  readonly programs = new Map<string, OpenProgram>();
  settings = settingsFrom();
  private readonly documents = new Map<string, TextDocument>();
  private readonly sources: Record<"initial" | "pushed" | "pulled", FlatSettings>;

  constructor(
    readonly client: Client,
    host: Host,
    { workspaceFolders, rootUri, initializationOptions }: InitializeParams,
  ) {
    const folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    this.lattices = new LatticeFiles(host, folders);
    this.sources = { initial: flatten(initializationOptions), pushed: {}, pulled: {} };
    this.configure({});
  }

  open({ uri, languageId, version, text }: TextDocumentItem): void {
    if (typeof uri !== "string" || typeof text !== "string") {
      throw new Error("An opened document needs a uri and a text.");
    }
    this.programs.get(uri)?.close();
    this.programs.delete(uri);
    const document = TextDocument.create(uri, languageId, version, text);
    this.documents.set(uri, document);
    if (isLattice(document)) this.checkLattice(document);
    else this.programs.set(uri, new OpenProgram(document, this));
  }

  change({ textDocument: { uri, version }, contentChanges }: DidChangeTextDocumentParams): void {
    const document = this.documents.get(uri);
    if (!document) return;
    try {
      TextDocument.update(document, [], version);
      for (const change of contentChanges) {
        TextDocument.update(document, [this.clamped(change, document)], version);
      }
    } finally {
      // The changes before a malformed one have been made.
      if (isLattice(document)) this.checkLattice(document);
      else this.programs.get(uri)!.edited();
    }
  }

  close(uri: string): void {
    const document = this.documents.get(uri);
    if (!document) return;
    this.programs.get(uri)?.close();
    this.programs.delete(uri);
    this.documents.delete(uri);
    this.lattices.closed(uri);
    this.client.publish(document, []);
  }

  shutDown(): void {
    for (const program of this.programs.values()) program.close();
    this.programs.clear();
  }

  configure(changes: { pushed?: FlatSettings; pulled?: FlatSettings }): void {
    const { initial, pushed, pulled } = Object.assign(this.sources, changes);
    const settings = settingsFrom(initial, pulled, pushed);
    if (JSON.stringify(settings) === JSON.stringify(this.settings)) return;
    for (const complaint of settings.complaints) this.client.show(complaint, MessageType.Warning);
    this.settings = settings;
    for (const program of this.programs.values()) program.restart();
  }

  /** The library loses track of the lines when an edit's range lies past the end. */
  private clamped(
    change: TextDocumentContentChangeEvent,
    document: TextDocument,
  ): TextDocumentContentChangeEvent {
    if (typeof change.text !== "string") throw new Error("A change to a document has no text.");
    if (!("range" in change) || !change.range) return { text: change.text };
    const to = this.client.converterFor(document);
    return { text: change.text, range: to.range(to.span(change.range)) };
  }

  private checkLattice(document: TextDocument): void {
    this.lattices.edited(document);
    const diagnostics = latticeDiagnostics(document.getText());
    this.client.publish(document, diagnostics);
    this.client.status(document, { state: "done", syntaxErrors: diagnostics.length });
  }
}

function isLattice({ languageId, uri }: TextDocument): boolean {
  return languageId === LATTICE_LANGUAGE_ID || /\.lattice$/i.test(uri);
}
