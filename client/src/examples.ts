import * as vscode from "vscode";
import { LANGUAGE_ID } from "../../server/src/lsp/protocol";
import { EXAMPLES } from "./example-names";

/** Opens an untitled copy of an example, so that edits never touch the installed one. */
export async function openExample(extension: vscode.Uri): Promise<void> {
  const examples = await Promise.all(EXAMPLES.map((name) => readExample(extension, name)));
  const chosen = await vscode.window.showQuickPick(examples, { title: "Open an Example" });
  if (!chosen) return;
  const { content } = chosen;
  const document = await vscode.workspace.openTextDocument({ language: LANGUAGE_ID, content });
  // With no text editor active the walkthrough may be, and it should stay in view.
  const { Active, Beside } = vscode.ViewColumn;
  await vscode.window.showTextDocument(document, vscode.window.activeTextEditor ? Active : Beside);
}

async function readExample(
  extension: vscode.Uri,
  name: string,
): Promise<vscode.QuickPickItem & { content: string }> {
  const file = vscode.Uri.joinPath(extension, "examples", `${name}.while`);
  const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
  return { label: name, description: /^\/\/ (.*)/.exec(content)?.[1], content };
}
