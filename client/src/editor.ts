import * as vscode from "vscode";
import { LANGUAGE_ID } from "../../server/src/lsp/protocol";

/** The program that a command is about. The focus may be elsewhere, as in the walkthrough. */
export function programEditor(): vscode.TextEditor | undefined {
  return [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
    (editor) => editor?.document.languageId === LANGUAGE_ID,
  );
}

/** Like `programEditor`, but tells the user when there is none. */
export function requireProgramEditor(): vscode.TextEditor | undefined {
  const editor = programEditor();
  if (!editor) void vscode.window.showInformationMessage("Open a While program first.");
  return editor;
}

/** Keeps `$(name)` in a user's text from being drawn as an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "\\$(");
}
