import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import typescript from "typescript-eslint";

const forbidImports = (regex, message) => ({
  "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
});

/** The folders of each part, in the order of the pipeline. Each imports only from those before it. */
const LAYERS = {
  src: [
    "runtime",
    "core",
    "analysis",
    "rewrite",
    "interpreter",
    "combinators",
    "lexer",
    "editor",
    "stream",
    "kafka",
  ],
  compiler: [
    "load",
    "bindings",
    "analysis",
    "optimise",
    "machine",
    "lower",
    "describe",
    "warnings",
    "print",
    "quote",
    "emit",
    "diagram",
    "summary",
    "play",
    "plugins",
    "cli",
  ],
  "compiler/quote": ["values", "functions", "escape", "link"],
};

const backwardImports = Object.entries(LAYERS).flatMap(([part, layers]) =>
  layers.slice(0, -1).map((layer, i) => ({
    target: `${part}/${layer}`,
    from: layers.slice(i + 1).map((later) => `${part}/${later}`),
  })),
);

export default defineConfig(
  { ignores: ["dist", "generated", ".scratch", "test/**/golden"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      "no-control-regex": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["src/**", "compiler/**", "grammars/**"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts"] } })],
    },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "import-x/no-duplicates": ["error", { "prefer-inline": true }],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { zones: backwardImports }],
      "max-lines": ["error", 400],
    },
  },
  {
    files: ["src/**"],
    rules: forbidImports("^[^.]|/compiler/", "src/ runs in a browser: it imports only from src/."),
  },
  {
    files: ["src/runtime/**"],
    rules: forbidImports(
      "^(?!\\./)",
      "Runtime helpers are copied into generated modules, so they stand alone.",
    ),
  },
);
