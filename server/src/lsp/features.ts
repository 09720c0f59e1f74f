/** The requests on one document. Each turns positions into offsets, and asks `ide/`. */
import * as lsp from "vscode-languageserver";
import { DOMAIN_DESCRIPTIONS, DOMAIN_NAMES } from "../domains/registry";
import { actionsIn, domainEdits, quickFixesIn } from "../ide/actions";
import { compareDomains, comparisonProse } from "../ide/compare";
import { completionsAt } from "../ide/completion";
import { fixpointView } from "../ide/fixpoint";
import { hoverAt } from "../ide/hover";
import { wholeText } from "../ide/locate";
import { allMentions, mentionAt, mentionsIn } from "../ide/mentions";
import { definitionAt, referencesAt, rename } from "../ide/navigation";
import { foldsOf, nameTokens, symbolsOf, TOKEN_MODIFIERS, TOKEN_TYPES } from "../ide/outline";
import { toMarkdown } from "../ide/prose";
import { signatureAt } from "../ide/signature";
import { format } from "../syntax/format";
import { codeLenses, executeCommand } from "./commands";
import * as ours from "./protocol";
import { invalidParams } from "./errors";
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

/** A request on a document that is not an open program is answered with null. */
export function serveRequest(
  workspace: Workspace,
  method: string,
  params: unknown,
  token: lsp.CancellationToken,
): unknown {
  if (method === ours.DOMAINS_REQUEST) return domainChoices();
  if (method === lsp.ExecuteCommandRequest.method)
    return executeCommand(workspace, params ?? {}, token);
  if (!Object.hasOwn(HANDLERS, method)) {
    throw new lsp.ResponseError(lsp.ErrorCodes.MethodNotFound, `There is no request ${method}.`);
  }
  const { textDocument, uri = textDocument?.uri } = (params ?? {}) as Partial<Named>;
  if (typeof uri !== "string") throw invalidParams("The request names no document.");
  const open = workspace.programs.get(uri);
  if (!open?.hasAnalysis()) return null;
  return HANDLERS[method](new DocumentRequest(workspace, open, token), params as never);
}

function domainChoices(): ours.DomainChoice[] {
  return DOMAIN_NAMES.map((name) => ({ name, description: DOMAIN_DESCRIPTIONS[name] }));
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

  "textDocument/completion": async ({ program, to, inSlices }, { position }: At) => {
    const completions = await inSlices(completionsAt(program, to.offset(position)));
    return completions.map((completion) => to.completion(completion));
  },

  "textDocument/signatureHelp": ({ program, to }, { position }: At) => {
    const call = signatureAt(program, to.offset(position));
    return call && to.signatureHelp(call.signature, call.activeParameter);
  },

  "textDocument/definition": async ({ program, to, inSlices }, { position }: At) => {
    const definition = await inSlices(definitionAt(program, to.offset(position)));
    return definition && to.location(definition);
  },

  "textDocument/references": async (
    { program, to, inSlices },
    { position, context }: lsp.ReferenceParams,
  ) => {
    const mentions = await inSlices(referencesAt(program, to.offset(position)));
    return mentions
      .filter(({ role }) => role !== "declaration" || context?.includeDeclaration !== false)
      .map((mention) => to.location(mention));
  },

  "textDocument/documentHighlight": async ({ program, to, inSlices }, { position }: At) => {
    const mentions = await inSlices(referencesAt(program, to.offset(position)));
    return mentions.map((mention) => ({
      range: to.range(mention),
      kind: lsp.DocumentHighlightKind[mention.role === "read" ? "Read" : "Write"],
    }));
  },

  "textDocument/prepareRename": ({ program, to }, { position }: At) => {
    const mention = mentionAt(program, to.offset(position));
    return mention && to.range(mention);
  },

  "textDocument/rename": async (
    { program, to, inSlices },
    { position, newName }: lsp.RenameParams,
  ) => {
    if (typeof newName !== "string") throw invalidParams("The request gives no new name.");
    const result = await inSlices(rename(program, to.offset(position), newName));
    if ("edits" in result) return to.workspaceEdit(result.edits);
    throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, result.refusal);
  },

  "textDocument/documentSymbol": async ({ program, to, inSlices }) =>
    to.symbols(await inSlices(symbolsOf(program))),

  "textDocument/foldingRange": ({ program }) => foldsOf(program),

  "textDocument/semanticTokens/full": async ({ program, to, inSlices }) =>
    to.tokens(nameTokens(program, await inSlices(allMentions(program)))),

  "textDocument/semanticTokens/range": (
    { program, to },
    { range }: lsp.SemanticTokensRangeParams,
  ) => to.tokens(nameTokens(program, mentionsIn(program, to.span(range)))),

  "textDocument/formatting": ({ program, to }, { options }: lsp.DocumentFormattingParams) => {
    const text = format(program.text, indentOf(options));
    if (text === undefined) return null;
    return text === program.text ? [] : [to.textEdit({ ...wholeText(program), text })];
  },

  "textDocument/codeAction": ({ open, to }, { range, context }: lsp.CodeActionParams) => {
    const within = to.span(range);
    return [
      ...quickFixesIn(open.analysis, within, open.dataflow),
      ...actionsIn(open.analysis, within),
    ]
      .filter(
        ({ kind }) => context?.only?.some((wanted) => wanted === kind || wanted === "") ?? true,
      )
      .map((action) => to.action(action));
  },

  "textDocument/codeLens": codeLenses,

  [ours.FIXPOINT_REQUEST]: (
    { open, to, inSlices },
    { position, subject }: At & { subject?: unknown },
  ) => inSlices(fixpointView(open.analysis, to.offset(position), subject)),

  [ours.COMPARE_DOMAINS_REQUEST]: async (
    { program, open, to, inSlices },
    { position }: At,
  ): Promise<ours.DomainComparison> => {
    const comparison = await inSlices(
      compareDomains(program, open.configuration, to.offset(position)),
    );
    return { ...comparison, markdown: toMarkdown(comparisonProse(comparison)) };
  },

  [ours.DOMAIN_EDITS_REQUEST]: ({ program, to }, { domain }: ours.SetDomainParams) => {
    if (typeof domain !== "string") throw invalidParams("The request names no domain.");
    return domainEdits(program, domain).map((edit) => to.textEdit(edit));
  },
};

const MAX_TAB_SIZE = 16;

function indentOf(options: Partial<lsp.FormattingOptions> | undefined): string {
  const { insertSpaces = true, tabSize = 2 } = options ?? {};
  return insertSpaces ? " ".repeat(tabSize >= 1 && tabSize <= MAX_TAB_SIZE ? tabSize : 2) : "\t";
}
