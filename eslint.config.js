import js from "@eslint/js";
import globals from "globals";
import ts from "typescript-eslint";

/** Modules with no Node in them, which the browser may share with the kernel. */
const PURE = [
  "engine/types",
  "engine/names",
  "engine/decimal",
  "display/payload",
  "display/comm",
  "display/pure/[\\w-]+",
  "io/pure/[\\w-]+",
];

const layer = (files, regex, message) => ({
  files: [files],
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});
const JUPYTER = "^(zeromq|@jupyter|@lumino)";
const above = (...folders) => `${JUPYTER}|^(\\.\\./)+(${[...folders, "kernel", "labextension"].join("|")})/`;

export default ts.config(
  { ignores: ["**/dist/", "**/lib/", ".venv/", ".cache/"] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["labextension/**", "test/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["**/*.ts"],
    ignores: ["test/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layer("src/engine/**", above("io", "analysis", "authoring", "display", "api", "cli"), "The engine stands alone."),
  layer("src/io/**", above("analysis", "authoring", "display", "api", "cli"), "io may import the engine."),
  layer("src/analysis/**", above("authoring", "display", "api", "cli"), "analysis may import the engine and io."),
  layer("src/authoring/**", above("analysis", "display", "api", "cli"), "authoring may import the engine and io."),
  layer("src/display/**", above("api", "cli"), "display may import the engine, io and analysis."),
  layer("src/api/**", above("cli"), "The public API knows nothing of the command or of Jupyter."),
  layer("src/cli/**", above(), "The command does not import the kernel or the extension."),
  layer("kernel/**", "^(@jupyter|@lumino)|^(\\.\\./)+labextension/", "The kernel may import src."),
  layer(
    "labextension/src/**",
    `^node:|^(\\.\\./){2,}kernel/|^(\\.\\./)+src/(?!(${PURE.join("|")})\\.js$)`,
    "The extension may import payload types and pure helpers only.",
  ),
);
