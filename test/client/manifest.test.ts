/** package.json repeats what the code says, since VS Code reads it without running anything. */
import assert from "node:assert/strict";
import fs from "node:fs";
import { contributes, icon } from "../../package.json";
import { fromRoot } from "../../scripts/paths";
import { DEFAULT_OPTIONS, OPTION_NAMES, readOption } from "../../server/src/analysis/options";
import { DISPLAY_DEFAULTS, SETTINGS_SECTION } from "../../server/src/lsp/protocol";

const [analysis, display] = contributes.configuration.map(({ properties }) =>
  Object.entries(properties).map(([key, setting]) => ({
    name: key.replace(`${SETTINGS_SECTION}.`, ""),
    ...setting,
  })),
);

suite("the extension's manifest", () => {
  test("has a setting for each option, with the same default", () => {
    assert.deepEqual(
      analysis.map(({ name }) => name),
      OPTION_NAMES,
    );
    const defaults = analysis.map((setting) => readOption(setting.name, setting.default));
    assert.deepEqual(Object.assign({}, ...defaults), DEFAULT_OPTIONS);
  });

  test("offers only values that the options take", () => {
    for (const { name, enum: values = [], minimum, maximum } of analysis) {
      for (const value of [...values, minimum, maximum].filter((value) => value !== undefined)) {
        assert.doesNotThrow(() => readOption(name, value));
      }
    }
  });

  test("has the server's display settings, with the same defaults", () => {
    const defaults = display.map((setting) => [setting.name, setting.default]);
    assert.deepEqual(Object.fromEntries(defaults), DISPLAY_DEFAULTS);
  });

  test("links only to commands that it declares", () => {
    const declared = contributes.commands.map(({ command }) => command);
    const used = JSON.stringify(contributes).matchAll(/command(?:":"|:)(whileAnalyzer\.\w+)/g);
    assert.deepEqual(new Set([...used].map(([, command]) => command)), new Set(declared));
  });

  test("names only files that exist", () => {
    const named = JSON.stringify(contributes).match(/[\w./-]+\.(json|md)(?=")/g)!;
    assert.deepEqual(
      [icon, ...named].filter((file) => !fs.existsSync(fromRoot(file))),
      [],
    );
  });
});
