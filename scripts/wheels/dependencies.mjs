// The npm packages that a wheel carries: those of the lock file, with one system's binaries.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ifChanged, npmInstall, ROOT, run, SetupError } from "../steps/project.mjs";
import { filesUnder, json } from "./files.mjs";

/** @typedef {import("./files.mjs").Files} Files */
/** @typedef {{ path: string, files: Files }} Package */
/** @typedef {{ dev?: boolean, os?: string[], cpu?: string[], libc?: string[] }} Locked */

export const LICENCE = /(^|\/)(licen[cs]e|copying|notice)[^/]*$/i;

/** Types, source maps, C++ sources, manuals and tests. */
const NEVER_RUN = /\.([cm]?ts|map|md|h|hh|cc|cpp|inc|S|asm|gypi?|py|tsbuildinfo)$|^(docs?|tests?|examples?)\//;

/** @type {Record<string, RegExp>} Large parts that Node never loads: bundles for browsers, and tools for building. */
const UNUSED = {
  vega: /^build\/(?!vega-node\.js$)|^build-es5\//,
  "vega-lite": /^build\/(?!vega-lite\.js$)/,
  "cmake-ts": /^build\/(?!loader\.js$)/,
};

/**
 * Keeps one of zeromq's many builds. Any of them suits any Node, but on Linux the others need a newer system.
 * @param {Files} files
 * @param {string} system
 */
function keepOneAddon(files, system) {
  const manifest = Object.entries(JSON.parse(String(files.get("build/manifest.json"))));
  const kept = manifest.find(([key]) => {
    const { os, arch, libc, abi } = JSON.parse(key);
    return `${os}-${arch}` === system && (os === "linux" ? libc === "glibc" && abi === 127 : abi === 115);
  });
  if (!kept) throw new SetupError(`zeromq no longer has the expected build for ${system}. Update keepOneAddon.`);
  const addon = `build/${kept[1].replaceAll("\\", "/")}`;
  for (const path of files.keys()) if (path.startsWith("build/") && path !== addon) files.delete(path);
  files.set("build/manifest.json", json(Object.fromEntries([kept])));
}

/**
 * @param {string} system
 * @returns {Package[]}
 */
export function dependenciesFor(system) {
  const [os, cpu] = system.split("-");
  const cache = join(".cache", "wheels", system, "packages");
  const folder = join(ROOT, cache);
  ifChanged(join(cache, "stamp"), ["package-lock.json"], () => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    for (const file of ["package.json", "package-lock.json"]) copyFileSync(join(ROOT, file), join(folder, file));
    const target = [`--os=${os}`, `--cpu=${cpu}`, "--libc=glibc", "--no-save", "--prefer-offline", "--loglevel=error"];
    const install = npmInstall(folder, ...target).map((word) => (word === "--include=dev" ? "--omit=dev" : word));
    run(`Installing the npm packages for ${system}`, install);
  });

  /** @type {Record<string, Locked>} */
  const locked = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8")).packages;
  const suits = (/** @type {Locked} */ entry) =>
    [entry.os?.includes(os), entry.cpu?.includes(cpu), entry.libc?.includes("glibc")].every((fits) => fits !== false);
  const paths = Object.keys(locked).filter((path) => path !== "" && !locked[path].dev && suits(locked[path]));
  return paths.map((path) => {
    // npm skips an optional package that it cannot fetch, and the binaries are optional packages.
    if (!existsSync(join(folder, path))) {
      rmSync(join(folder, "stamp"));
      throw new SetupError(`npm did not install ${path} for ${system}. Check the network, and try again.`);
    }
    const name = path.replace(/^.*node_modules\//, "");
    const isUnused = (/** @type {string} */ file) =>
      NEVER_RUN.test(file) || UNUSED[name]?.test(file) || file.startsWith("musl_");
    const files = filesUnder(join(folder, path), (file) => LICENCE.test(file) || !isUnused(file));
    if (name === "zeromq") keepOneAddon(files, system);
    return { path, files };
  });
}
