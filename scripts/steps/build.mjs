// The steps from a fresh clone to built code. Each is skipped when its inputs are as they were.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { built, ifChanged, npmInstall, ROOT, run, SetupError, tool, VENV } from "./project.mjs";

export const ZIG = "ziglang>=0.14,<0.16";

function checkNode() {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major > 20 || (major === 20 && minor >= 19)) return;
  throw new SetupError(`This is Node ${process.versions.node}. Install Node 20.19 or later from https://nodejs.org.`);
}

function installPackages() {
  ifChanged("node_modules/.gyst-stamp", ["package-lock.json"], () =>
    run("Installing npm packages", npmInstall(ROOT, "--no-save")),
  );
}

export function buildCode() {
  checkNode();
  installPackages();
  compileCode();
}

export function compileCode() {
  ifChanged("dist/.stamp", ["src", "kernel", "tsconfig.json", "package-lock.json"], () =>
    run("Compiling the engine and the kernel", tool("typescript/bin/tsc", "-p", "tsconfig.json")),
  );
}

/**
 * The environment for JupyterLab's builder, which loads an ES module with `require`. Node 22 has that behind a flag
 * before 22.12, and Node 21 not at all.
 * @param {Pick<NodeJS.Process, "features" | "allowedNodeEnvironmentFlags" | "versions" | "env">} node
 */
export function builderEnvironment({ features, allowedNodeEnvironmentFlags, versions, env } = process) {
  if ("require_module" in features && features.require_module) return env;
  const flag = "--experimental-require-module";
  if (allowedNodeEnvironmentFlags.has(flag)) return { ...env, NODE_OPTIONS: `${env.NODE_OPTIONS ?? ""} ${flag}` };
  throw new SetupError(
    `Node ${versions.node} cannot build the grids. Install Node 22 or later from https://nodejs.org.`,
  );
}

export function buildExtension() {
  ifChanged("labextension/dist/.stamp", ["labextension", "src", "package-lock.json"], () =>
    run("Building the JupyterLab extension", [process.execPath, join(ROOT, "labextension", "build.mjs")], {
      env: builderEnvironment(),
    }),
  );
}

/**
 * Installs Python packages in .venv, and returns its Python.
 * @param {readonly string[]} requirements
 */
export async function pythonWith(requirements) {
  /** @type {typeof import("../../src/cli/jupyter/python.js")} */
  const { ensureEnvironment } = await built("cli/jupyter/python.js");
  return ensureEnvironment(VENV, requirements);
}

/** zig's C compiler, which also builds for other systems. */
export async function zig() {
  return [await pythonWith([ZIG]), "-m", "ziglang", "cc"];
}

/** A bundled model is a folder of models/ that holds a .dsc file of its own name. */
export function bundledModels() {
  const models = join(ROOT, "models");
  return readdirSync(models)
    .filter((name) => existsSync(join(models, name, `${name}.dsc`)))
    .sort();
}

/**
 * Builds a bundled model. With no C compiler it installs zig; with no Fortran compiler it says how to get one.
 * @param {string} name
 * @param {import("../../src/authoring/compile.js").BuildOptions} options
 */
export async function buildBundled(name, options, { mayInstall = true } = {}) {
  /** @type {typeof import("../../src/authoring/compile.js")} */
  const { buildModel, MissingCompilerError } = await built("authoring/compile.js");
  try {
    const { compiled, warnings } = buildModel(join(ROOT, "models", name), options);
    if (compiled) console.error(`Built the model ${name}${options.target ? ` for ${options.target}` : ""}`);
    process.stderr.write(warnings);
  } catch (error) {
    if (!(error instanceof MissingCompilerError)) throw error;
    if (error.language === "C" && mayInstall) return buildBundled(name, { ...options, cc: await zig() });
    console.warn(`The model ${name} is left out. ${error.message}`);
  }
}
