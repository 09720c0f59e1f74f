import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

// A folder may import only from the folders before it. See docs/architecture.md.
const layers = ["syntax", "semantics", "domains", "solver", "analysis", "dataflow", "ide"];
const shells = ["lsp", "cli"];

const layerRules = layers.map((layer, index) => ({
  files: [`server/src/${layer}/**/*.ts`],
  rules: {
    "no-restricted-globals": ["error", "process", "Buffer", "require", "Date", "performance"],
    "no-restricted-imports": [
      "error",
      {
        paths: builtinModules,
        patterns: [
          {
            regex: `^(\\.\\./)+(${[...layers.slice(index + 1), ...shells].join("|")})/`,
            message: "Imports go one way: see docs/architecture.md.",
          },
          { regex: "^(node:|vscode)", message: "Only the shells know Node and the protocol." },
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ["**/dist/", "**/*.ohm-bundle.*"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["server/src/**/*.ts", "client/src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  layerRules,
);
