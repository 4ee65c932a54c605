// `import` in a cell, which looks from the notebook's folder.
import modules from "node:module";
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import * as gyst from "../../src/index.js";
import { didYouMean } from "../../src/shared/names.js";
import { load, resolve } from "./import-hooks.js";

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

export async function importModule(specifier: string | URL, options?: ImportCallOptions): Promise<Exports> {
  const name = String(specifier);
  if (name === "gyst-kernel") return gyst;
  if (!modules.isBuiltin(name)) hook();
  return (await import(isAbsolute(name) ? pathToFileURL(name).href : name, options)) as Exports;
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
