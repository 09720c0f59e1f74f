import * as vscode from "vscode";
import { SETTINGS_SECTION } from "../../server/src/lsp/protocol";

export async function toggleHints(): Promise<void> {
  const enabled = !vscode.workspace.getConfiguration(SETTINGS_SECTION).get("hints.enabled");
  await changeSetting("hints.enabled", enabled);
  vscode.window.setStatusBarMessage(`While hints are ${enabled ? "on" : "off"}`, 3000);
}

/** Writes where the value in force comes from, since a workspace's setting hides the user's. */
export async function changeSetting(key: string, value: unknown): Promise<void> {
  const settings = vscode.workspace.getConfiguration(SETTINGS_SECTION);
  const isGlobal = settings.inspect(key)?.workspaceValue === undefined;
  await settings.update(key, value, isGlobal);
}
