// Invented stands and plots, and the bare loops that project the same ones.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { built, SCRATCH } from "./measure.mjs";

const { session } = await built("index.js");
const { stateOf } = await built("api/session.js");
const { buildModel } = await built("authoring/compile.js");
const { findCompiler } = await built("authoring/compilers.js");
const { rowsAt } = await built("engine/session/rows.js");
const { selectedPositions } = await built("engine/session/state.js");
const { formatCell } = await built("shared/decimal.js");

/** @typedef {ReturnType<typeof session>} Session */

/** @param {string} path */
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/**
 * A session on the plain library. `rounded` gives it a .dsc that keeps a decimal less than the library prints.
 * @param {{ independentRows?: boolean, rounded?: boolean }} options
 * @returns {Session}
 */
export function plainSession({ independentRows = false, rounded = false } = {}) {
  const folder = join(SCRATCH, `${independentRows}-${rounded}`, "plain");
  mkdirSync(folder, { recursive: true });
  copyFileSync(here("plain/plain.c"), join(folder, "plain.c"));
  const dsc = readFileSync(here("plain/plain.dsc"), "utf8");
  writeFileSync(join(folder, "plain.dsc"), rounded ? dsc.replaceAll("float, 1", "float, 0") : dsc);
  writeFileSync(join(folder, "plain.json"), JSON.stringify({ independentRows }));
  buildModel(folder);
  return session(folder);
}

/**
 * @param {number} count
 * @param {object} [more] other cells for every row
 */
export function stands(count, more) {
  return Array.from({ length: count }, (_, i) => ({
    stand: `Stand ${i + 1}`,
    siteIndex: 50 + (i % 31),
    age: 10,
    trees: 400 + (i % 397),
    ...more,
  }));
}

/** @param {number} count */
export const plainStands = (count) => stands(count, { height: 30, basalArea: 70 });

/**
 * @param {number} count
 * @param {number} trees in each plot
 */
export function plots(count, trees) {
  return Array.from({ length: count * trees }, (_, i) => ({
    plot: `Plot ${Math.floor(i / trees) + 1}`,
    species: ["LP", "LP", "LP", "SU", "WO", "RM", "YP"][i % 7],
    dbh: 3 + ((i * 37) % 900) / 100,
    trees: 6,
    ...(i % trees === 0 && { siteSpecies: "LP", siteIndex: 70 + (i % 23), age: 20 }),
  }));
}

/**
 * Writes the strings that the model is given for the selection, and returns the library's path and that file's.
 * @param {Session} start
 * @param {number} lines in each call
 * @returns {[library: string, inputs: string]}
 */
export function inputsOf(start, lines) {
  /** @type {{ key: string }[]} */
  const columns = start.columns;
  const state = stateOf(start);
  // Not `start.selected`, which would keep its rows, and make every garbage collection in the timed work slower.
  /** @type {Record<string, unknown>[]} */
  const rows = rowsAt(state, state.active, selectedPositions(state));
  const text = rows.map((row, i) => {
    const fields = columns.map((column) => formatCell(row[column.key], column));
    return `${fields.join("\t").trimEnd()}\r\n${(i + 1) % lines === 0 ? "\0" : ""}`;
  });
  const { name, code } = state.model;
  const file = join(SCRATCH, `${name}.inputs`);
  writeFileSync(file, text.join(""));
  return [code.path, file];
}

/**
 * @param {[library: string, inputs: string]} inputs
 * @param {string} entryPoint
 * @param {number} steps
 * @returns {() => number} runs the C loop, and gives its milliseconds
 */
export function bareLoop([library, file], entryPoint, steps) {
  const program = join(SCRATCH, "loop");
  const [compiler, ...leading] = findCompiler("C");
  if (!existsSync(program)) execFileSync(compiler, [...leading, "-O2", "-Wall", here("loop.c"), "-o", program, "-ldl"]);
  return () => Number(execFileSync(program, [library, entryPoint, file, String(steps)]));
}

/**
 * @param {[library: string, inputs: string]} inputs
 * @param {number} steps
 * @param {"any" | "fixed"} style
 * @returns {() => number}
 */
export function ctypesLoop(inputs, steps, style) {
  const args = [here("ctypes_loop.py"), ...inputs, String(steps), style];
  return () => Number(execFileSync(here("../.venv/bin/python"), args));
}
