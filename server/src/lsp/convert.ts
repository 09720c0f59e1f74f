/** From offsets and plain data to the protocol's shapes, as far as the client understands them. */
import * as lsp from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Action } from "../ide/actions";
import type { Completion } from "../ide/completion";
import type { OutlineSymbol } from "../ide/outline";
import { toMarkdown, toPlainText } from "../ide/prose";
import type { Diagnostic, Hint, Hover, Prose } from "../ide/results";
import type { Signature } from "../ide/signature";
import { TOKEN_MODIFIERS, TOKEN_TYPES, type Token } from "../ide/tokens";
import type { Edit, Span } from "../syntax/tree";
import { invalidParams } from "./errors";
import { COMMANDS } from "./protocol";

const SEVERITIES = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  information: lsp.DiagnosticSeverity.Information,
  hint: lsp.DiagnosticSeverity.Hint,
};

// Only kinds from the protocol's first version, which every client knows.
const SYMBOL_KINDS = {
  integer: lsp.SymbolKind.Variable,
  array: lsp.SymbolKind.Array,
  procedure: lsp.SymbolKind.Function,
  loop: lsp.SymbolKind.Namespace,
};

const COMPLETION_KINDS = {
  variable: lsp.CompletionItemKind.Variable,
  function: lsp.CompletionItemKind.Function,
  keyword: lsp.CompletionItemKind.Keyword,
};

export class Converter {
  constructor(
    private document: TextDocument,
    private readonly client: lsp.ClientCapabilities,
  ) {}

  /** From now on, converts for the text as it is now, whatever edits follow. */
  freeze(): void {
    const { uri, languageId, version } = this.document;
    this.document = TextDocument.create(uri, languageId, version, this.document.getText());
  }

  offset(position: lsp.Position): number {
    if (!Number.isInteger(position?.line) || !Number.isInteger(position.character)) {
      throw invalidParams("A position needs a line and a character.");
    }
    return this.document.offsetAt(position);
  }

  span(range: lsp.Range): Span {
    const [from, to] = [this.offset(range?.start), this.offset(range.end)];
    return { start: Math.min(from, to), end: Math.max(from, to) };
  }

  range({ start, end }: Span): lsp.Range {
    return { start: this.document.positionAt(start), end: this.document.positionAt(end) };
  }

  location(span: Span): lsp.Location {
    return { uri: this.document.uri, range: this.range(span) };
  }

  textEdit(edit: Edit): lsp.TextEdit {
    return { range: this.range(edit), newText: edit.text };
  }

  workspaceEdit(changes: readonly Edit[]): lsp.WorkspaceEdit {
    return { changes: { [this.document.uri]: changes.map((edit) => this.textEdit(edit)) } };
  }

  diagnostic(diagnostic: Diagnostic): lsp.Diagnostic {
    const { code, severity, message, related = [], faded } = diagnostic;
    const supported = this.client.textDocument?.publishDiagnostics;
    const result: lsp.Diagnostic = {
      range: this.range(diagnostic),
      severity: SEVERITIES[severity],
      code,
      source: "while-analyzer",
      message,
    };
    if (faded) result.tags = [lsp.DiagnosticTag.Unnecessary];
    if (related.length > 0 && supported?.relatedInformation) {
      result.relatedInformation = related.map((note) => ({
        location: this.location(note),
        message: note.message,
      }));
    } else if (related.length > 0) {
      const notes = related.map(
        (note) => `line ${this.range(note).start.line + 1}: ${note.message}`,
      );
      result.message = [message, ...notes].join("\n  ");
    }
    return result;
  }

  hint({ offset, label, tooltip }: Hint): lsp.InlayHint {
    const position = this.document.positionAt(offset);
    return { position, label, paddingLeft: true, tooltip: tooltip && this.markup(tooltip) };
  }

  hover(hover: Hover): lsp.Hover {
    return { contents: this.markup(hover.prose), range: this.range(hover) };
  }

  action({ title, kind, edits, mends }: Action): lsp.CodeAction | lsp.Command {
    const edit = this.workspaceEdit(edits);
    const { uri } = this.document;
    if (!this.client.textDocument?.codeAction?.codeActionLiteralSupport) {
      const command = { title, command: COMMANDS.applyEdit, arguments: [{ uri, edit }] };
      // A client that takes no edits from us can still find this one beside the command.
      return this.client.workspace?.applyEdit ? command : { ...command, kind, edit };
    }
    return { title, kind, edit, diagnostics: mends && [this.diagnostic(mends)] };
  }

  completion({ label, kind, detail }: Completion): lsp.CompletionItem {
    return { label, kind: COMPLETION_KINDS[kind], detail };
  }

  signatureHelp(signature: Signature, activeParameter: number): lsp.SignatureHelp {
    const { label, documentation } = signature;
    const information = this.client.textDocument?.signatureHelp?.signatureInformation;
    let end = label.indexOf("(");
    const parameters = signature.parameters.map((name): lsp.ParameterInformation => {
      const start = label.indexOf(name, end);
      end = start + name.length;
      return { label: information?.parameterInformation?.labelOffsetSupport ? [start, end] : name };
    });
    return {
      signatures: [{ label, documentation, parameters }],
      activeSignature: 0,
      activeParameter,
    };
  }

  symbols(symbols: readonly OutlineSymbol[]): lsp.DocumentSymbol[] | lsp.SymbolInformation[] {
    const nests = this.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
    return nests ? this.nestedSymbols(symbols) : this.flatSymbols(symbols);
  }

  tokens(tokens: readonly Token[]): lsp.SemanticTokens {
    const builder = new lsp.SemanticTokensBuilder();
    for (const { start, end, type, modifier } of tokens) {
      const { line, character } = this.document.positionAt(start);
      const modifiers = modifier ? 1 << TOKEN_MODIFIERS.indexOf(modifier) : 0;
      builder.push(line, character, end - start, TOKEN_TYPES.indexOf(type), modifiers);
    }
    return { data: builder.build().data };
  }

  private markup(prose: Prose): lsp.MarkupContent {
    const formats = this.client.textDocument?.hover?.contentFormat;
    return formats?.find((format) => format === "markdown" || format === "plaintext") === "markdown"
      ? { kind: "markdown", value: toMarkdown(prose) }
      : { kind: "plaintext", value: toPlainText(prose) };
  }

  private nestedSymbols(symbols: readonly OutlineSymbol[]): lsp.DocumentSymbol[] {
    return symbols.map((symbol) => ({
      name: symbol.name,
      detail: symbol.detail,
      kind: SYMBOL_KINDS[symbol.kind],
      range: this.range(symbol),
      selectionRange: this.range(symbol.nameSpan),
      children: this.nestedSymbols(symbol.children),
    }));
  }

  private flatSymbols(
    symbols: readonly OutlineSymbol[],
    containerName?: string,
  ): lsp.SymbolInformation[] {
    return symbols.flatMap((symbol) => [
      {
        name: symbol.name,
        kind: SYMBOL_KINDS[symbol.kind],
        location: this.location(symbol),
        containerName,
      },
      ...this.flatSymbols(symbol.children, symbol.name),
    ]);
  }
}
