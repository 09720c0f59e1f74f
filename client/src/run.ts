/** The editor's side of running a program. The server runs it. */
import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient";
import { type CommandArgument, COMMANDS, type RunResult } from "../../server/src/lsp/protocol";
import { requireProgramEditor } from "./editor";
import { parseInputs } from "./inputs";

/**
 * A code lens gives the server's commands their argument, but the palette and the menus don't:
 * this supplies it, and shows what the program printed.
 */
export function runMiddleware(output: vscode.OutputChannel): Middleware["executeCommand"] {
  return async (command, [given]: unknown[], next) => {
    const argument = isCommandArgument(given) ? given : argumentFromEditor();
    if (!argument) return undefined;
    const result = (await next(command, [argument])) as RunResult | null;
    if (result) {
      output.replace([...result.output, result.summary, ""].join("\n"));
      if (result.output.length > 0) output.show(true);
    }
    return result;
  };
}

let lastInputs = "";

export async function runWithInputs(): Promise<void> {
  const argument = argumentFromEditor();
  if (!argument) return;
  const text = await vscode.window.showInputBox({
    title: "Run with Inputs",
    prompt: "An input that you leave out gets a small random value.",
    placeHolder: "n = 3, x = -1",
    value: lastInputs,
    validateInput: (typed) => parseInputs(typed).problem,
  });
  if (text === undefined) return;
  lastInputs = text;
  const { inputs } = parseInputs(text);
  await vscode.commands.executeCommand(COMMANDS.run, { ...argument, inputs });
}

function isCommandArgument(value: unknown): value is CommandArgument {
  return typeof value === "object" && value !== null && "uri" in value;
}

function argumentFromEditor(): CommandArgument | undefined {
  const editor = requireProgramEditor();
  if (!editor) return undefined;
  const { line, character } = editor.selection.active;
  return { uri: editor.document.uri.toString(), position: { line, character } };
}
