// When Node fails to find a package, it remembers that the package has no package.json, and goes on failing after an
// install. So it is never asked for a package that is plainly not there.
import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";

/** The package in a specifier such as `@scope/name/part`. Paths and URLs have none. */
export const packageIn = (specifier: string): string | undefined =>
  isBuiltin(specifier) ? undefined : /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(specifier)?.[0];

/** A package may import itself by its name. */
function packageAt(folder: string): unknown {
  try {
    return (JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as { name?: unknown }).name;
  } catch {
    return undefined;
  }
}

/** Throws what Node would, if the file `importer` asks for a package that is not installed. */
export function requirePackage(specifier: string, importer: string): void {
  const name = packageIn(specifier);
  if (name === undefined) return;
  for (let folder = importer; folder !== dirname(folder);) {
    folder = dirname(folder);
    if (existsSync(join(folder, "node_modules", name)) || packageAt(folder) === name) return;
  }
  throw Object.assign(new Error(`Cannot find package '${name}' imported from ${importer}`), {
    code: "ERR_MODULE_NOT_FOUND",
  });
}
