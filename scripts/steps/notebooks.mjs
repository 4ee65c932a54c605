// Runs the example notebooks with no browser, in the project's own .venv.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT, VENV } from "./project.mjs";

export const FOLDER = join(ROOT, "examples", "notebooks");

export const NOTEBOOKS = readdirSync(FOLDER)
  .filter((name) => /^\d\d-.*\.ipynb$/.test(name))
  .sort();

export const PYTHON = join(VENV, ...(process.platform === "win32" ? ["Scripts", "python.exe"] : ["bin", "python"]));

/**
 * Runs Python, and returns what it prints.
 * @param {string[]} args
 */
export function python(...args) {
  // The kernel that the set-up registered comes before any other of its name.
  const env = { ...process.env, JUPYTER_PATH: join(VENV, "share", "jupyter"), PYTHONUTF8: "1" };
  return execFileSync(PYTHON, args, { env, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 });
}

/**
 * A notebook's text as it is committed. The data of grids and charts takes one line each, where Jupyter would give a
 * line to every number.
 * @param {unknown} notebook
 */
function compact(notebook) {
  /** @type {string[]} */
  const packed = [];
  const pack = (/** @type {string} */ key, /** @type {unknown} */ value) =>
    key.endsWith("+json") ? `\0${packed.push(JSON.stringify(value)) - 1}` : value;
  return `${JSON.stringify(notebook, pack, 1).replace(/"\\u0000(\d+)"/g, (_, index) => packed[index])}\n`;
}

/**
 * The text of a notebook after a fresh run, with nothing in it of this machine or moment.
 * @param {string} name
 */
export function execute(name) {
  const options = ["--ExecutePreprocessor.record_timing=False", "--CoalesceStreamsPreprocessor.enabled=True"];
  const notebook = JSON.parse(
    python("-m", "nbconvert", "--to", "notebook", "--execute", "--stdout", ...options, join(FOLDER, name)),
  );
  const { kernelspec, language_info } = notebook.metadata;
  delete language_info.version;
  return compact({ ...notebook, metadata: { kernelspec, language_info } });
}
