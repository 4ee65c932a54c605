import { existsSync } from "node:fs";
import { join } from "node:path";
import { session } from "gyst-kernel";
import koffi from "koffi";
import { expect } from "vitest";
import { buildModel } from "../../dist/src/authoring/compile.js";
import { loadModel } from "../../dist/src/engine/model/load.js";
import { lacks, ROOT, which } from "../support/tools.js";

/** Reference files that are not part of the project. The fuller comparisons run only when they are there. */
export const SHARED = join(ROOT, "..", "shared");
export const hasShared = (path) => existsSync(join(SHARED, path));

export const lacksFortran = () => lacks(process.env.FC || which("gfortran"), "Install gfortran.");

export const buildBundled = (name) => buildModel(join(ROOT, "models", name), { ifChanged: true }).library;

/** An empty session on a bundled model, as its source is now. */
export const bundled = (name) => session(buildBundled(name));

export const last = (s) => s.selected.at(-1);
export const sum = (rows, key) => rows.reduce((total, row) => total + row[key], 0);

/** Each expected number must be within `absolute`, or within `relative` times itself. */
export function expectNear(row, expected, { relative = 0, absolute = 0 }) {
  for (const [key, value] of Object.entries(expected)) {
    const message = `${key} is ${row[key]}, expected ${value}`;
    expect(row[key], message).toBeTypeOf("number");
    expect(Math.abs(row[key] - value), message).toBeLessThanOrEqual(Math.max(absolute, relative * Math.abs(value)));
  }
}

/** Figures as a table prints them: each may be off by one in its last digit. */
export function expectPrinted(row, keys, line) {
  const figures = line.trim().split(/\s+/);
  expect(figures).toHaveLength(keys.length);
  figures.forEach((figure, i) => {
    const absolute = 1.001 * 10 ** -(figure.split(".")[1]?.length ?? 0);
    expectNear(row, { [keys[i]]: Number(figure) }, { absolute });
  });
}

export function codeOf(action) {
  try {
    action();
  } catch (error) {
    if (error.name === "ModelError") return error.code;
    throw error;
  }
  return 0;
}

/** Gives a function that reads the remarks of a library's last direct call, each as [code, row, value]. */
export function remarksReader(library) {
  const handle = koffi.load(library);
  const [text, count] = [handle.func("const char *gyst_remarks()"), handle.symbol("gyst_remark_count", "int")];
  return () => {
    const lines = text().split("\n");
    expect(lines.pop()).toBe("");
    expect(koffi.decode(count, "int")).toBe(lines.length);
    return lines.map((line) => line.split("\t")).map(([code, row, value]) => [Number(code), Number(row), value]);
  };
}

/** Calls a bundled model directly on rows of a view, given as objects or as a call's output. Adds the remarks. */
export function blockCaller(name, view) {
  const library = buildBundled(name);
  const [call, remarks, columns] = [directCaller(library), remarksReader(library), loadModel(library).views[view]];
  const lineOf = (row) => `${columns.map(({ key }) => row[key] ?? "").join("\t")}\r\n`;
  return (entry, rows) => ({
    ...call(entry, Array.isArray(rows) ? rows.map(lineOf).join("") : rows),
    remarks: remarks(),
  });
}

/** Calls a library with no engine between, for text that the engine would never send. */
export function directCaller(library) {
  const handle = koffi.load(library);
  const size = 16 * 2 ** 20;
  const data = Buffer.alloc(size + 64);
  const entries = new Map();
  const find = (name) => {
    const declare = (symbol) => handle.func(symbol, "int", ["void *", "void *", "size_t", "size_t"]);
    try {
      return declare(name);
    } catch {
      return declare(`${name}_`);
    }
  };
  return (name, input) => {
    if (!entries.has(name)) entries.set(name, find(name));
    data[data.write(input)] = 0;
    const code = entries.get(name)(data, Buffer.alloc(1024), size, 1024);
    if (data.subarray(size).some(Boolean)) throw new Error(`${name} wrote past the buffer`);
    return { code, output: code === 0 ? data.toString("utf8", 0, data.indexOf(0)) : undefined };
  };
}
