/** The requests on one document. Each turns positions into offsets, and asks `ide/`. */
import * as lsp from "vscode-languageserver";
import { DOMAIN_DESCRIPTIONS, DOMAIN_NAMES } from "../domains/registry";
import { actionsIn, domainEdits, quickFixesIn } from "../ide/actions";
import { compareDomains, comparisonProse } from "../ide/compare";
import { completionsAt } from "../ide/completion";
import { fixpointView } from "../ide/fixpoint";
import { hoverAt } from "../ide/hover";
import { wholeText } from "../ide/locate";
import { mentionAt } from "../ide/mentions";
import { definitionAt, referencesAt, rename } from "../ide/navigation";
import { foldsOf, nameTokensIn, symbolsOf, TOKEN_MODIFIERS, TOKEN_TYPES } from "../ide/outline";
import { toMarkdown } from "../ide/prose";
import { signatureAt } from "../ide/signature";
import { format } from "../syntax/format";
import { codeLenses } from "./commands";
import * as ours from "./protocol";
import { DocumentRequest } from "./request";
import type { Workspace } from "./workspace";

export function capabilitiesFor({ textDocument }: lsp.ClientCapabilities): lsp.ServerCapabilities {
  const legend = { tokenTypes: [...TOKEN_TYPES], tokenModifiers: [...TOKEN_MODIFIERS] };
  const codeActionKinds = ["quickfix", "refactor", "source"];
  return {
    positionEncoding: lsp.PositionEncodingKind.UTF16,
    textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental },
    inlayHintProvider: true,
    hoverProvider: true,
    completionProvider: {},
    signatureHelpProvider: { triggerCharacters: ["(", ","] },
    definitionProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    documentSymbolProvider: true,
    foldingRangeProvider: true,
    semanticTokensProvider: { legend, full: true, range: true },
    documentFormattingProvider: true,
    codeActionProvider: textDocument?.codeAction?.codeActionLiteralSupport
      ? { codeActionKinds }
      : true,
    codeLensProvider: {},
    executeCommandProvider: { commands: Object.values(ours.COMMANDS) },
  };
}

export function domainChoices(): ours.DomainChoice[] {
  return DOMAIN_NAMES.map((name) => ({ name, description: DOMAIN_DESCRIPTIONS[name] }));
}

/** Null for a document that is not an open program. */
export function serveDocumentRequest(
  workspace: Workspace,
  method: string,
  params: unknown,
  token: lsp.CancellationToken,
): unknown {
  const { textDocument, uri = textDocument?.uri } = (params ?? {}) as Partial<Named>;
  if (typeof uri !== "string")
    throw new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, "The request names no document.");
  const open = workspace.programs.get(uri);
  return open && HANDLERS[method](new DocumentRequest(workspace, open, token), params as never);
}

interface Named {
  readonly textDocument: lsp.TextDocumentIdentifier;
  readonly uri: string;
}

type At = lsp.TextDocumentPositionParams;

const HANDLERS: Readonly<Record<string, (request: DocumentRequest, params: never) => unknown>> = {
  "textDocument/inlayHint": ({ open, to }, { range }: lsp.InlayHintParams) =>
    open.hints(to.span(range)).map((hint) => to.hint(hint)),

  "textDocument/hover": ({ open, to }, { position }: At) => {
    const hover = hoverAt(open.analysis, to.offset(position), open.dataflow);
    return hover && to.hover(hover);
  },

  "textDocument/completion": ({ program, to }, { position }: At) =>
    completionsAt(program, to.offset(position)).map((completion) => to.completion(completion)),

  "textDocument/signatureHelp": ({ program, to }, { position }: At) => {
    const call = signatureAt(program, to.offset(position));
    return call && to.signatureHelp(call.signature, call.activeParameter);
  },

  "textDocument/definition": ({ program, to }, { position }: At) => {
    const definition = definitionAt(program, to.offset(position));
    return definition && to.location(definition);
  },

  "textDocument/references": ({ program, to }, { position, context }: lsp.ReferenceParams) =>
    referencesAt(program, to.offset(position))
      .filter(({ role }) => context.includeDeclaration || role !== "declaration")
      .map((mention) => to.location(mention)),

  "textDocument/documentHighlight": ({ program, to }, { position }: At) =>
    referencesAt(program, to.offset(position)).map((mention) => ({
      range: to.range(mention),
      kind: lsp.DocumentHighlightKind[mention.role === "read" ? "Read" : "Write"],
    })),

  "textDocument/prepareRename": ({ program, to }, { position }: At) => {
    const mention = mentionAt(program, to.offset(position));
    return mention && to.range(mention);
  },

  "textDocument/rename": ({ program, to }, { position, newName }: lsp.RenameParams) => {
    const result = rename(program, to.offset(position), newName);
    if ("edits" in result) return to.workspaceEdit(result.edits);
    throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, result.refusal);
  },

  "textDocument/documentSymbol": ({ program, to }) => to.symbols(symbolsOf(program)),

  "textDocument/foldingRange": ({ program }) => foldsOf(program),

  "textDocument/semanticTokens/full": ({ program, to }) =>
    to.tokens(nameTokensIn(program, wholeText(program))),

  "textDocument/semanticTokens/range": (
    { program, to },
    { range }: lsp.SemanticTokensRangeParams,
  ) => to.tokens(nameTokensIn(program, to.span(range))),

  "textDocument/formatting": ({ program, to }, { options }: lsp.DocumentFormattingParams) => {
    const text = format(program.text, options.insertSpaces ? " ".repeat(options.tabSize) : "\t");
    if (text === undefined) return null;
    return text === program.text ? [] : [to.textEdit({ ...wholeText(program), text })];
  },

  "textDocument/codeAction": ({ open, to }, { range, context }: lsp.CodeActionParams) => {
    const within = to.span(range);
    return [
      ...quickFixesIn(open.analysis, within, open.dataflow),
      ...actionsIn(open.analysis, within),
    ]
      .filter(({ kind }) => context.only?.includes(kind) ?? true)
      .map((action) => to.action(action));
  },

  "textDocument/codeLens": codeLenses,

  [ours.FIXPOINT_REQUEST]: (request, { position, subject }: At & { subject?: never }) =>
    request.inSlices(fixpointView(request.open.analysis, request.to.offset(position), subject)),

  [ours.COMPARE_DOMAINS_REQUEST]: async (
    request,
    { position }: At,
  ): Promise<ours.DomainComparison> => {
    const { program, open, to } = request;
    const comparison = await request.inSlices(
      compareDomains(program, open.configuration, to.offset(position)),
    );
    return { ...comparison, markdown: toMarkdown(comparisonProse(comparison)) };
  },

  [ours.DOMAIN_EDITS_REQUEST]: ({ program, to }, { domain }: ours.SetDomainParams) =>
    domainEdits(program, domain).map((edit) => to.textEdit(edit)),
};

export const DOCUMENT_REQUESTS = Object.keys(HANDLERS);
