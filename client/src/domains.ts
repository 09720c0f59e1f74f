/** Choosing a domain, from a plain list or from what each one knows at the cursor. */
import * as vscode from "vscode";
import type { BaseLanguageClient, TextEdit } from "vscode-languageclient";
import {
  COMPARE_DOMAINS_REQUEST,
  DOMAIN_EDITS_REQUEST,
  type DomainChoice,
  type DomainComparison,
  DOMAINS_REQUEST,
  type SetDomainParams,
} from "../../server/src/lsp/protocol";
import { programEditor, requireProgramEditor, withoutIcons } from "./editor";
import { changeSetting } from "./settings";

const OTHER = item("Other…", "a product of domains, or your own .lattice file");

const COPY_BUTTON: vscode.QuickInputButton = {
  iconPath: new vscode.ThemeIcon("copy"),
  tooltip: "Copy as a Markdown table",
};

export async function chooseDomain(client: BaseLanguageClient, current?: string): Promise<void> {
  const document = programEditor()?.document;
  const choices = await client.sendRequest<DomainChoice[]>(DOMAINS_REQUEST);
  const items = choices.map(({ name, description }) => item(name, description, current));
  const chosen = await vscode.window.showQuickPick([...items, OTHER], {
    title: "Choose the Abstract Domain",
    matchOnDescription: true,
  });
  const domain = chosen === OTHER ? await askForDomain(current) : chosen?.label;
  if (domain) await switchDomain(client, domain, document);
}

export async function compareDomains(client: BaseLanguageClient, current?: string): Promise<void> {
  const editor = requireProgramEditor();
  if (!editor) return;
  const { document, selection } = editor;
  const comparison = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: "Comparing domains" },
    () =>
      client.sendRequest<DomainComparison | null>(
        COMPARE_DOMAINS_REQUEST,
        client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active),
      ),
  );
  if (!comparison) {
    void vscode.window.showInformationMessage("Put the cursor on a statement to compare domains.");
    return;
  }
  const domain = await showComparison(comparison, current);
  if (domain) await switchDomain(client, domain, document);
}

function showComparison(
  { title, rows, markdown }: DomainComparison,
  current?: string,
): Promise<string | undefined> {
  const picker = vscode.window.createQuickPick();
  picker.title = title;
  picker.placeholder = "Pick a domain to switch to it";
  picker.buttons = [COPY_BUTTON];
  picker.items = rows.map(({ domain, knows }) => item(domain, knows, current));
  picker.onDidTriggerButton(async () => {
    await vscode.env.clipboard.writeText(markdown);
    vscode.window.setStatusBarMessage("Copied the comparison", 3000);
  });
  picker.show();
  return new Promise<string | undefined>((resolve) => {
    picker.onDidAccept(() => resolve(picker.selectedItems.at(0)?.label));
    picker.onDidHide(() => resolve(undefined));
  }).finally(() => void picker.dispose());
}

function item(domain: string, description: string, current?: string): vscode.QuickPickItem {
  const iconPath = new vscode.ThemeIcon(domain === current ? "check" : "blank");
  return { label: domain, description: withoutIcons(description), iconPath };
}

async function askForDomain(current?: string): Promise<string | undefined> {
  const typed = await vscode.window.showInputBox({
    title: "Choose the Abstract Domain",
    prompt: "A product such as interval+parity, or the path from the program to a .lattice file.",
    value: current,
  });
  return typed?.trim();
}

/** A file's own comment beats the setting, so where it names a domain it is what must change. */
async function switchDomain(
  client: BaseLanguageClient,
  domain: string,
  document?: vscode.TextDocument,
): Promise<void> {
  if (document) {
    const params: SetDomainParams = { uri: document.uri.toString(), domain };
    const edits = await client.protocol2CodeConverter.asTextEdits(
      await client.sendRequest<TextEdit[] | null>(DOMAIN_EDITS_REQUEST, params),
    );
    // A lattice's path leads from this program alone.
    if (edits && (domain.endsWith(".lattice") || edits.some(({ range }) => !range.isEmpty))) {
      const change = new vscode.WorkspaceEdit();
      change.set(document.uri, edits);
      await vscode.workspace.applyEdit(change);
      return;
    }
  }
  await changeSetting("domain", domain);
}
