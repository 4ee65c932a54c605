import js from "@eslint/js";
import globals from "globals";
import ts from "typescript-eslint";
import noCycle from "./scripts/lint/no-cycle.mjs";

const layer = (files, regex, message) => ({
  files: [files],
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});
const OVER_ENGINE = ["io", "analysis", "authoring", "display", "api", "cli"];
const JUPYTER = "^(zeromq|@jupyter|@lumino)";
const above = (...folders) => `${JUPYTER}|^(\\.\\./)+(${[...folders, "kernel", "labextension"].join("|")})/`;

/** The extension's folders, lowest first. Each may import those before it, and the loose files beside them. */
const EXTENSION = ["notebook", "model", "grid", "input", "dialogs", "view", "output"];
const OUTSIDE_EXTENSION = "^node:|^(\\.\\./){2,}kernel/|^(\\.\\./)+src/(?!shared/)";
const extensionLayer = (files, higher) =>
  layer(
    `labextension/src/${files}`,
    `${OUTSIDE_EXTENSION}|^\\.\\.?/((${higher.join("|")})/|(start|index)\\.js$)`,
    `The extension may import src/shared, and its own folders in this order only: ${EXTENSION.join(", ")}.`,
  );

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
  {
    files: ["src/**/*.ts", "kernel/**/*.ts", "labextension/src/**/*.ts"],
    plugins: { gyst: { rules: { "no-cycle": noCycle } } },
    rules: { "gyst/no-cycle": "error" },
  },
  layer("src/shared/**", "^node:|^\\.\\./", "The browser imports this folder, so it stands alone."),
  layer("src/engine/**", above(...OVER_ENGINE), "The engine stands alone."),
  layer(
    "src/engine/host/**",
    above(...OVER_ENGINE, "model", "session", "actions", "verbs"),
    "The host knows nothing of sessions.",
  ),
  layer("src/io/**", above("analysis", "authoring", "display", "api", "cli"), "io may import the engine."),
  layer("src/analysis/**", above("authoring", "display", "api", "cli"), "analysis may import the engine and io."),
  layer("src/authoring/**", above("analysis", "display", "api", "cli"), "authoring may import the engine and io."),
  layer("src/display/**", above("api", "cli"), "display may import the engine, io and analysis."),
  layer("src/api/**", above("cli"), "The public API knows nothing of the command or of Jupyter."),
  layer("src/cli/**", above(), "The command does not import the kernel or the extension."),
  layer("kernel/**", "^(@jupyter|@lumino)|^(\\.\\./)+labextension/", "The kernel may import src."),
  extensionLayer("*.ts", EXTENSION),
  layer("labextension/src/{index,start}.ts", OUTSIDE_EXTENSION, "The extension may import src/shared only."),
  ...EXTENSION.map((folder, i) => extensionLayer(`${folder}/**`, EXTENSION.slice(i + 1))),
);
