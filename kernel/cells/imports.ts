// `import` in a cell, which looks from the notebook's folder.
import modules, { createRequire } from "node:module";
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import * as gyst from "../../src/index.js";
import { didYouMean } from "../../src/shared/names.js";
import { CHANGED, FAILED, load, resolve } from "./import-hooks.js";
import { fingerprint, isOwnFile } from "./own-files.js";

type Exports = Record<string, unknown>;

let hooked = false;

/** Put off until needed: before Node 22 the hooks cost a thread. */
function hook(): void {
  if (hooked) return;
  hooked = true;
  const { registerHooks } = modules as { registerHooks?: (hooks: object) => void };
  if (registerHooks) registerHooks({ resolve, load });
  else modules.register("./import-hooks.js", import.meta.url);
}

/** CommonJS and JSON files are also kept here, by path, and the hooks do not see what they `require`. */
const { cache } = createRequire(import.meta.url);
const required = new Map<string, string>();

function noteRequired(): void {
  for (const path of Object.keys(cache))
    if (isOwnFile(path) && !required.has(path)) required.set(path, fingerprint(path));
}

function forgetRequired(path: string): void {
  if (!required.delete(path)) return;
  delete cache[path];
  import.meta.resolve(CHANGED + path);
  for (const other of required.keys()) if (cache[other]?.children.some(({ id }) => id === path)) forgetRequired(other);
}

/** The errors of imports that failed, so that a hint can be given for them. */
export const importErrors = new WeakSet<object>();

export async function importModule(specifier: string | URL, options?: ImportCallOptions): Promise<Exports> {
  const name = String(specifier);
  if (name === "gyst-kernel") return gyst;
  if (modules.isBuiltin(name)) return (await import(name, options)) as Exports;
  hook();
  for (const [path, before] of required) if (fingerprint(path) !== before) forgetRequired(path);
  const target = isAbsolute(name) ? pathToFileURL(name).href : name;
  try {
    return (await import(target, options)) as Exports;
  } catch (error) {
    import.meta.resolve(FAILED + target);
    importErrors.add(Object(error) as object);
    throw error;
  } finally {
    noteRequired();
  }
}

/** The values of an import statement. `*` stands for the whole module. */
export async function importNames(specifier: string, names: string[], options: ImportCallOptions): Promise<unknown[]> {
  const exports = await importModule(specifier, options);
  return names.map((name) => {
    if (name === "*") return exports;
    if (name in exports) return exports[name];
    // Node does not find every name that a CommonJS module exports.
    const commonJs = Object(exports.default) as Exports;
    if (name in commonJs) return commonJs[name];
    throw new SyntaxError(`"${specifier}" has no export "${name}".${didYouMean(name, Object.keys(exports))}`);
  });
}
