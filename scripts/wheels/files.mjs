// A wheel's contents are put together in memory.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

/** @typedef {Map<string, Buffer>} Files Contents by relative path, with forward slashes on every system. */

/**
 * The files at any depth, in order, except hidden ones, Python's caches and nested packages.
 * @param {string} folder
 * @param {(path: string) => boolean} [isWanted]
 * @returns {Files}
 */
export function filesUnder(folder, isWanted = () => true) {
  /** @type {(under: string) => string[]} */
  const list = (under) =>
    readdirSync(join(folder, under), { withFileTypes: true })
      .filter(({ name }) => !/^(\.|__pycache__$|node_modules$)/.test(name))
      .flatMap((entry) => (entry.isDirectory() ? list(`${under}${entry.name}/`) : under + entry.name));
  const paths = list("").filter(isWanted).sort();
  return new Map(paths.map((path) => [path, readFileSync(join(folder, path))]));
}

/**
 * @param {string} folder
 * @param {Files} files
 * @returns {[string, Buffer][]}
 */
export const within = (folder, files) =>
  [...files].map(([path, bytes]) => [posix.join(folder.replaceAll("\\", "/"), path), bytes]);

/** @param {unknown} value */
export const json = (value) => Buffer.from(`${JSON.stringify(value, null, 2)}\n`);
