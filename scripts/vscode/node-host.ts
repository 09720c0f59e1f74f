/** VS Code's own server on loopback, with the packaged extension installed on its Node host. */
import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { runCommand } from "../commands";
import { packExtension } from "../pack";
import { temporaryFolder } from "../paths";
import { type Host, installHost } from "./host";

export interface NodeHostOptions {
  readonly folder: string;
  /** A file in `folder` to open at the start. */
  readonly file?: string;
  /** Runs the workbench in Restricted Mode. */
  readonly untrusted?: boolean;
}

const VSCODE = "code-server/lib/vscode";

const USER_SETTINGS = {
  "workbench.startupEditor": "none",
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "editor.hover.above": false,
  "editor.minimap.enabled": false,
  "git.enabled": false,
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
};

export async function startNodeHost(options: NodeHostOptions): Promise<Host> {
  const main = path.join(installHost("node-host", VSCODE), VSCODE, "out/server-main.js");
  const home = temporaryFolder();
  const token = randomUUID();
  const tokenFile = path.join(home, "token");
  fs.writeFileSync(tokenFile, token);
  fs.mkdirSync(path.join(home, "user/User"), { recursive: true });
  fs.writeFileSync(path.join(home, "user/User/settings.json"), JSON.stringify(USER_SETTINGS));

  // An empty gallery turns the marketplace off.
  const env = { ...process.env, HOME: home, EXTENSIONS_GALLERY: "{}" };
  const common = [
    main,
    `--server-data-dir=${path.join(home, "data")}`,
    `--user-data-dir=${path.join(home, "user")}`,
    `--extensions-dir=${path.join(home, "extensions")}`,
    "--telemetry-level=off",
  ];
  const extension = packExtension(home);
  runCommand(process.execPath, [...common, `--install-extension=${extension}`], { env });

  const serving = [
    "--host=127.0.0.1",
    "--port=0",
    `--connection-token-file=${tokenFile}`,
    "--accept-server-license-terms",
    "--disable-update-check",
    ...(options.untrusted ? [] : ["--disable-workspace-trust"]),
  ];
  const server = spawn(process.execPath, [...common, ...serving], { env });
  process.prependListener("exit", () => server.kill());
  const authority = `127.0.0.1:${await portOf(server)}`;
  return { url: workbenchUrl(authority, token, options), stop: () => stop(server) };
}

function portOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let log = "";
    const listen = (chunk: Buffer): void => {
      log = (log + chunk.toString()).slice(-4000);
      const port = /listening on (\d+)\s/.exec(log)?.[1];
      if (port) resolve(port);
    };
    server.stdout?.on("data", listen);
    server.stderr?.on("data", listen);
    server.on("exit", () => reject(new Error(`VS Code did not start:\n${log}`)));
  });
}

function workbenchUrl(authority: string, token: string, { folder, file }: NodeHostOptions): string {
  const urlPath = (...segments: string[]): string => pathToFileURL(path.join(...segments)).pathname;
  const query = new URLSearchParams({ tkn: token, folder: decodeURIComponent(urlPath(folder)) });
  if (file) {
    const uri = `vscode-remote://${authority}${urlPath(folder, file)}`;
    query.set("payload", JSON.stringify([["openFile", uri]]));
  }
  return `http://${authority}/?${query.toString()}`;
}

async function stop(server: ChildProcess): Promise<void> {
  if (server.kill()) await once(server, "exit");
}
