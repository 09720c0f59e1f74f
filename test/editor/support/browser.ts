import { type Browser, chromium } from "playwright-core";
import which from "which";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome", "msedge"];

/** Only loopback resolves, so neither the browser nor VS Code can reach the network. */
const RESOLVER_RULES =
  "MAP localhost 127.0.0.1, MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";

export function launchBrowser(): Promise<Browser> {
  const executablePath =
    process.env.CHROMIUM ?? NAMES.map((name) => which.sync(name, { nothrow: true })).find(Boolean);
  if (!executablePath) {
    throw new Error("Chromium is needed: put it on the PATH, or its path in CHROMIUM.");
  }
  return chromium.launch({
    executablePath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      `--host-resolver-rules=${RESOLVER_RULES}`,
    ],
  });
}
