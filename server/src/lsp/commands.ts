/** Code lenses, and the commands behind them. */
import type {
  CancellationToken,
  CodeLens,
  ExecuteCommandParams,
  WorkspaceEdit,
} from "vscode-languageserver";
import { pointAt, touches } from "../ide/locate";
import { shortened } from "../ide/prose";
import { feedingReads, showRun } from "../ide/runs";
import { witnessInWords } from "../ide/verdicts";
import { seededChooser } from "../semantics/random";
import type { RunOptions } from "../semantics/run";
import type { Span } from "../syntax/tree";
import { invalidParams } from "./errors";
import { COMMANDS, type CommandArgument, type RunResult } from "./protocol";
import { DocumentRequest } from "./request";
import type { Workspace } from "./workspace";

export async function codeLenses(request: DocumentRequest): Promise<CodeLens[]> {
  const { workspace, open, to } = request;
  // A lens takes up a line, so one that came and went with the tiers would shake the text.
  await request.untilDone();
  if (!workspace.settings.display.codeLens) return [];
  const lens = (span: Span, title: string, command: string): CodeLens => {
    const range = to.range(pointAt(span.start));
    return {
      range,
      command: { title, command, arguments: [{ uri: open.uri, position: range.start }] },
    };
  };
  const replays = open.checks.flatMap(({ span, counterexample }) => {
    if (!counterexample) return [];
    const given = shortened(witnessInWords(counterexample.witness), 50);
    return lens(span, `Replay the counterexample${given && ` with ${given}`}`, COMMANDS.replay);
  });
  const hide = open.showsRun
    ? [lens(pointAt(0), "Hide the run's values", COMMANDS.hideValues)]
    : [];
  return [lens(pointAt(0), "Run", COMMANDS.run), ...hide, ...replays];
}

export async function executeCommand(
  workspace: Workspace,
  { command, arguments: given }: Partial<ExecuteCommandParams>,
  token: CancellationToken,
): Promise<RunResult | void> {
  const { uri = "", position, inputs, edit } = (given?.[0] ?? {}) as Partial<CommandArgument>;
  const open = workspace.programs.get(uri);
  if (!open) throw invalidParams(`${command} needs the uri of an open While program.`);
  const request = new DocumentRequest(workspace, open, token);
  switch (command) {
    case COMMANDS.run: {
      const integers = integersOf(inputs ?? {});
      const chooser = feedingReads(integers, seededChooser(Math.random() * 2 ** 31));
      return run(request, { witness: { inputs: integers, choices: [] }, chooser });
    }
    case COMMANDS.replay:
      return replay(request, position && pointAt(request.to.offset(position)));
    case COMMANDS.hideValues:
      return open.showRun(undefined);
    case COMMANDS.applyEdit:
      return workspace.client.applyEdit(edit as WorkspaceEdit);
    default:
      throw invalidParams(`There is no command ${command}.`);
  }
}

async function replay(request: DocumentRequest, at: Span | undefined): Promise<RunResult | void> {
  await request.untilDone();
  const refuted = request.open.analysis.checks(at).filter((check) => check.counterexample);
  const check =
    refuted.find(({ span }) => span.start === at?.start) ??
    refuted.find(({ span }) => !at || touches(span, at));
  if (check) return run(request, { witness: check.counterexample?.witness });
  return request.workspace.client.show("There is no counterexample to replay here.");
}

async function run(request: DocumentRequest, given: RunOptions): Promise<RunResult> {
  const { open, workspace } = request;
  const { summary, output, hints } = await request.inSlices(showRun(open.analysis, given));
  open.showRun(hints);
  if (output.length > 0) workspace.client.log(output.join("\n"));
  workspace.client.show(summary);
  return { summary, output };
}

function integersOf(inputs: Readonly<Record<string, string>>): Map<string, bigint> {
  const integers = Object.entries(inputs).map(([name, text]): [string, bigint] => {
    if (!/^[-+]?\d+$/.test(text))
      throw invalidParams(`The input ${name} must be an integer, not "${text}".`);
    return [name, BigInt(text)];
  });
  return new Map(integers);
}
