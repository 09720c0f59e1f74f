import * as vscode from "vscode";

/** The panel's page. It holds nothing of the user's: the script fills that in, as text. */
export function pageHtml(webview: vscode.Webview, assets: vscode.Uri): string {
  const asset = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <link rel="stylesheet" href="${asset("panel.css")}" />
    <title>Fixpoint</title>
  </head>
  <body>
    <p id="notice" role="status">Working it out…</p>
    <main hidden>
      <div id="controls" role="toolbar" aria-label="Rounds">
        ${button("first", "First round (Home)", "M3 3h1.5v10H3zM13 3v10L5.5 8z")}
        ${button("previous", "Previous round (Left)", "M10.5 2.5l1 1L7 8l4.5 4.5-1 1L5 8z")}
        ${button("play", "Play (Space)", "M4 2.5v11L13.5 8z")}
        ${button("next", "Next round (Right)", "M5.5 2.5l-1 1L9 8l-4.5 4.5 1 1L11 8z")}
        ${button("last", "Last round (End)", "M11.5 3H13v10h-1.5zM3 3v10l7.5-5z")}
        <input id="scrubber" type="range" min="0" aria-label="Round" />
        <select id="subject" aria-label="What to iterate"></select>
      </div>
      <p id="status" role="status"></p>
      <div id="pictures">
        <section id="graph" aria-label="Control-flow graph"></section>
        <aside id="hasse" aria-label="The domain's order"></aside>
      </div>
      <div id="caption">
        <h1 id="title"></h1>
        <button id="markdown" class="copy">Copy Markdown</button>
        <button id="latex" class="copy">Copy LaTeX</button>
      </div>
      <section id="table" aria-labelledby="title"></section>
      <p id="notes"></p>
      <p id="spoken" aria-live="polite"></p>
    </main>
    <script src="${asset("panel.js")}"></script>
  </body>
</html>`;
}

function button(id: string, title: string, path: string): string {
  const icon = `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}" /></svg>`;
  return `<button id="${id}" title="${title}" aria-label="${title}">${icon}</button>`;
}
