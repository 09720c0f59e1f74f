/** The requests on one document. Each turns positions into offsets, and asks `ide/`. */
import * as lsp from "vscode-languageserver";
import { DOMAIN_DESCRIPTIONS, DOMAIN_NAMES } from "../domains/registry";
import { actionsIn, domainEdits, quickFixesIn, type Action } from "../ide/actions";
import { compareDomains, comparisonProse } from "../ide/compare";
import { completionsAt } from "../ide/completion";
import { latticeDiagnostics, readingDiagnostics } from "../ide/diagnostics";
import { fixpointView } from "../ide/fixpoint";
import { hoverAt } from "../ide/hover";
import { wholeText } from "../ide/locate";
import { mentionAt } from "../ide/mentions";
import { definitionAt, referencesAt, rename, renameObstacle } from "../ide/navigation";
import { foldsOf, symbolsOf } from "../ide/outline";
import { toMarkdown } from "../ide/prose";
import { signatureAt } from "../ide/signature";
import { TOKEN_MODIFIERS, TOKEN_TYPES, tokensIn } from "../ide/tokens";
import type { Task } from "../semantics/task";
import { format } from "../syntax/format";
import type { Span } from "../syntax/tree";
import { codeLenses, executeCommand } from "./commands";
import type { Converter } from "./convert";
import { asError, invalidParams, requestFailed } from "./errors";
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

/**
 * The protocol leaves it to the client to cancel a request that an edit overtakes. Only one with
 * much work left is dropped, or those on a long file would pile up as the user types.
 */
const STEPS_PAST_EDIT = 32;

/** A request on a document that is not an open program is answered with null. */
export async function serveRequest(
  workspace: Workspace,
  method: string,
  params: unknown,
  token: lsp.CancellationToken,
): Promise<unknown> {
  if (method === ours.DOMAINS_REQUEST) return domainChoices();
  if (method === lsp.ExecuteCommandRequest.method)
    return executeCommand(workspace, params ?? {}, token);
  if (!Object.hasOwn(HANDLERS, method) && !Object.hasOwn(SLICED_HANDLERS, method)) {
    throw new lsp.ResponseError(lsp.ErrorCodes.MethodNotFound, `There is no request ${method}.`);
  }
  const { textDocument, uri = textDocument?.uri } = (params ?? {}) as Partial<Named>;
  if (typeof uri !== "string") throw invalidParams("The request names no document.");
  const lattice = workspace.lattices.documentAt(uri);
  if (lattice && method === lsp.CodeActionRequest.method) {
    const fixes = (within: Span): Action[] =>
      quickFixesIn(latticeDiagnostics(lattice.getText()), within);
    return codeActions(
      workspace.client.converterFor(lattice),
      params as lsp.CodeActionParams,
      fixes,
    );
  }
  const open = workspace.programs.get(uri);
  if (!open) return null;
  const request = new DocumentRequest(workspace, open, token);
  try {
    if (method in HANDLERS) return await HANDLERS[method](request, params as never);
    const task = SLICED_HANDLERS[method](request, params as never);
    return await request.inSlices(task, method.startsWith("textDocument/") ? STEPS_PAST_EDIT : 0);
  } catch (error) {
    if (error instanceof lsp.ResponseError) throw error;
    // An editor would show a failed request as a pop-up, once for each keystroke.
    open.reportFailure(asError(error));
    return null;
  }
}

function domainChoices(): ours.DomainChoice[] {
  return DOMAIN_NAMES.map((name) => ({ name, description: DOMAIN_DESCRIPTIONS[name] }));
}

interface Named {
  readonly textDocument: lsp.TextDocumentIdentifier;
  readonly uri: string;
}

type At = lsp.TextDocumentPositionParams;

type Handlers<Answer> = Readonly<
  Record<string, (request: DocumentRequest, params: never) => Answer>
>;

const HANDLERS: Handlers<unknown> = {
  "textDocument/hover": ({ open, to }, { position }: At) => {
    const hover = hoverAt(open.analysis, to.offset(position), open.dataflow);
    return hover && to.hover(hover);
  },

  "textDocument/signatureHelp": ({ program, to }, { position }: At) => {
    const call = signatureAt(program, to.offset(position));
    return call && to.signatureHelp(call.signature, call.activeParameter);
  },

  "textDocument/prepareRename": ({ program, to }, { position }: At) => {
    const mention = mentionAt(program, to.offset(position));
    const obstacle = mention && renameObstacle(program);
    if (obstacle) throw requestFailed(obstacle);
    return mention && to.range(mention);
  },

  "textDocument/foldingRange": ({ program }) => foldsOf(program),

  "textDocument/formatting": ({ program, to }, { options }: lsp.DocumentFormattingParams) => {
    const text = format(program.text, indentOf(options));
    return text === program.text ? [] : [to.textEdit({ ...wholeText(program), text })];
  },

  "textDocument/codeAction": (
    { open: { analysis, dataflow }, to },
    params: lsp.CodeActionParams,
  ) => {
    const diagnostics = [...readingDiagnostics(analysis), ...(dataflow?.diagnostics ?? [])];
    return codeActions(to, params, (within) => [
      ...quickFixesIn(diagnostics, within),
      ...actionsIn(analysis, within),
    ]);
  },

  "textDocument/codeLens": codeLenses,

  [ours.DOMAIN_EDITS_REQUEST]: ({ program, to }, { domain }: ours.SetDomainParams) => {
    if (typeof domain !== "string") throw invalidParams("The request names no domain.");
    return domainEdits(program, domain).map((edit) => to.textEdit(edit));
  },
};

/** These may read the whole file, so they let other requests through. */
const SLICED_HANDLERS: Handlers<Task<unknown>> = {
  *"textDocument/inlayHint"({ open, to }, { range }: lsp.InlayHintParams) {
    return (yield* open.hints(to.span(range))).map((hint) => to.hint(hint));
  },

  *"textDocument/completion"({ program, to }, { position }: At) {
    const completions = yield* completionsAt(program, to.offset(position));
    return completions.map((completion) => to.completion(completion));
  },

  *"textDocument/definition"({ program, to }, { position }: At) {
    const definition = yield* definitionAt(program, to.offset(position));
    return definition && to.location(definition);
  },

  *"textDocument/references"({ program, to }, { position, context }: lsp.ReferenceParams) {
    return (yield* referencesAt(program, to.offset(position)))
      .filter(({ role }) => role !== "declaration" || context?.includeDeclaration !== false)
      .map((mention) => to.location(mention));
  },

  *"textDocument/documentHighlight"({ program, to }, { position }: At) {
    return (yield* referencesAt(program, to.offset(position))).map((mention) => ({
      range: to.range(mention),
      kind: lsp.DocumentHighlightKind[mention.role === "read" ? "Read" : "Write"],
    }));
  },

  *"textDocument/rename"({ program, to }, { position, newName }: lsp.RenameParams) {
    if (typeof newName !== "string") throw invalidParams("The request gives no new name.");
    const result = yield* rename(program, to.offset(position), newName);
    if ("edits" in result) return to.workspaceEdit(result.edits);
    throw requestFailed(result.refusal);
  },

  *"textDocument/documentSymbol"({ program, to }) {
    return to.symbols(yield* symbolsOf(program));
  },

  *"textDocument/semanticTokens/full"({ program, to }) {
    return to.tokens(yield* tokensIn(program, wholeText(program)));
  },

  *"textDocument/semanticTokens/range"({ program, to }, { range }: lsp.SemanticTokensRangeParams) {
    return to.tokens(yield* tokensIn(program, to.span(range)));
  },

  [ours.FIXPOINT_REQUEST]: ({ open, to }, { position, subject }: At & { subject?: unknown }) =>
    fixpointView(open.analysis, to.offset(position), subject),

  *[ours.COMPARE_DOMAINS_REQUEST](
    { program, open, to },
    { position }: At,
  ): Task<ours.DomainComparison> {
    const comparison = yield* compareDomains(program, open.configuration, to.offset(position));
    return { ...comparison, markdown: toMarkdown(comparisonProse(comparison)) };
  },
};

function codeActions(
  to: Converter,
  { range, context }: lsp.CodeActionParams,
  find: (within: Span) => Action[],
): (lsp.CodeAction | lsp.Command)[] {
  // The empty kind stands above all others.
  const wanted = Array.isArray(context?.only) ? context.only : [""];
  return find(to.span(range))
    .filter(({ kind }) => wanted.includes(kind) || wanted.includes(""))
    .map((action) => to.action(action));
}

const MAX_TAB_SIZE = 16;

function indentOf(options: Partial<lsp.FormattingOptions> | undefined): string {
  const { insertSpaces = true, tabSize = 2 } = options ?? {};
  return insertSpaces ? " ".repeat(tabSize >= 1 && tabSize <= MAX_TAB_SIZE ? tabSize : 2) : "\t";
}
