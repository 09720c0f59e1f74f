import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

// A folder of server/src may import only from the folders before it. See docs/architecture.md.
const CORE = ["syntax", "semantics", "domains", "solver", "analysis", "dataflow", "ide", "report"];
const SHELLS = ["lsp", "cli"];
const LAYERS = [...CORE, ...SHELLS];

const NO_NODE = {
  regex: `^(node:|(${builtinModules.join("|")})$|vscode-[a-z]+/node$)`,
  message: "This code also runs in a browser worker.",
};
const NO_PROTOCOL = { regex: "^vscode", message: "Only lsp/ knows the protocol." };
const NO_SERVER_CODE = {
  regex: "/server/src/(?!(lsp/protocol|ide/fixpoint/(layout|flow-chart))$)",
  allowTypeImports: true,
  message: "The client takes only types, lsp/protocol and the graph layout from the server.",
};

function nothingAbove(layer) {
  const above = LAYERS.slice(LAYERS.indexOf(layer) + 1);
  return {
    regex: `^(\\.\\./)+(${above.join("|")})(/|$)`,
    message: "Imports go one way: see docs/architecture.md.",
  };
}

function restrictImports(files, ...patterns) {
  return { files: [files], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

const layering = [
  CORE.map((layer) =>
    restrictImports(`server/src/${layer}/**/*.ts`, nothingAbove(layer), NO_NODE, NO_PROTOCOL),
  ),
  restrictImports("server/src/lsp/**/*.ts", nothingAbove("lsp"), NO_NODE),
  restrictImports("server/src/lsp/*node.ts", nothingAbove("lsp")),
  restrictImports("server/src/cli/**/*.ts", NO_PROTOCOL),
  restrictImports("client/src/**/*.ts", NO_SERVER_CODE, NO_NODE),
  restrictImports("client/src/node.ts", NO_SERVER_CODE),
];

// The same text gives the same result, on any machine and at any time.
const determinism = {
  files: CORE.map((layer) => `server/src/${layer}/**/*.ts`),
  rules: {
    "no-restricted-globals": ["error", "process", "Buffer", "require", "Date", "performance"],
    "no-restricted-properties": [
      "error",
      { object: "Math", property: "random", message: "Use a seeded generator." },
      { property: "localeCompare", message: "Its order depends on the machine." },
    ],
  },
};

export default defineConfig(
  { ignores: ["**/dist/", "**/*.ohm-bundle.*"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { eqeqeq: "error", "max-lines": ["error", 400] } },
  {
    files: ["{client/src,scripts,server/src}/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  layering,
  determinism,
);
