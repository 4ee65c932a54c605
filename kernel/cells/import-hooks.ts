// Node's module hooks for what cells import. They work both in the synchronous and the threaded form of that API.
import { readFileSync } from "node:fs";
import type { LoadHook, ResolveHook } from "node:module";
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { stripTypes } from "./parse.js";

const IMPORTER = new URL("imports.js", import.meta.url).href;
const PACKAGE = new URL("../../src/index.js", import.meta.url).href;

export const resolve: ResolveHook = (specifier, context, next) => {
  // A second copy of the package would not know this one's sessions.
  if (specifier === "gyst-kernel") return { url: PACKAGE, shortCircuit: true };
  if (context.parentURL !== IMPORTER) return next(specifier, context);
  return next(specifier, { ...context, parentURL: pathToFileURL(join(process.cwd(), "cell")).href });
};

export const load: LoadHook = (url, context, next) => {
  if (!/^file:.*\.m?ts$/.test(url)) return next(url, context);
  return { format: "module", source: stripTypes(readFileSync(new URL(url), "utf8")), shortCircuit: true };
};
