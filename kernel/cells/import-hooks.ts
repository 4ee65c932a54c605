// Node's module hooks for what cells import. They work both in the synchronous and the threaded form of that API.
import { readFileSync } from "node:fs";
import type { LoadHook, ResolveFnOutput, ResolveHook } from "node:module";
import { basename, join } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { messageOf } from "../../src/shared/text.js";
import { isOwnFile, OwnFiles } from "./own-files.js";
import { requirePackage } from "./packages.js";
import { stripTypes } from "./parse.js";

const IMPORTER = new URL("imports.js", import.meta.url).href;
const PACKAGE = new URL("../../src/index.js", import.meta.url).href;

/** The hooks may be on another thread, so they are told things by resolving a specifier that starts with one of these. */
export const FAILED = "gyst-failed:";
export const CHANGED = "gyst-changed:";

const files = new OwnFiles();

/** The file that each specifier in a cell last led to. */
const targets = new Map<string, string>();

const pathOf = (url?: string): string | undefined => (url?.startsWith("file:") ? fileURLToPath(url) : undefined);

function adapted(found: ResolveFnOutput, specifier: string, parentURL?: string): ResolveFnOutput {
  const path = pathOf(found.url);
  if (path === undefined) return found;
  const url = new URL(found.url);
  if (isOwnFile(path)) {
    if (parentURL === IMPORTER) targets.set(specifier, path);
    const version = files.use(path, pathOf(parentURL));
    if (version > 0) url.searchParams.set("gyst-version", String(version));
  }
  return { ...found, url: url.href, ...(path.endsWith(".json") && { importAttributes: { type: "json" } }) };
}

function hear(news: string): void {
  if (news.startsWith(CHANGED)) files.forget(news.slice(CHANGED.length));
  else files.forgetFailed(targets.get(news.slice(FAILED.length)) ?? "");
}

export const resolve: ResolveHook = (specifier, context, next) => {
  // A second copy of the package would not know this one's sessions.
  if (specifier === "gyst-kernel") return { url: PACKAGE, shortCircuit: true };
  if (specifier.startsWith(FAILED) || specifier.startsWith(CHANGED)) {
    hear(specifier);
    return { url: PACKAGE, shortCircuit: true };
  }
  // The synchronous hooks also see `require`, which goes by paths.
  if (![...context.conditions].includes("import")) return next(specifier, context);
  const { parentURL } = context;
  if (parentURL === IMPORTER) files.forgetChanged();
  const from = parentURL === IMPORTER ? pathToFileURL(join(process.cwd(), "cell")).href : parentURL;
  const importer = pathOf(from);
  if (importer) requirePackage(specifier, importer);
  const found = next(specifier, { ...context, parentURL: from });
  const adapt = (result: ResolveFnOutput): ResolveFnOutput => adapted(result, specifier, parentURL);
  return found instanceof Promise ? found.then(adapt) : adapt(found);
};

export const load: LoadHook = (url, context, next) => {
  const path = pathOf(url);
  if (!path || !/\.m?ts$/.test(path)) return next(url, context);
  const source = readFileSync(path, "utf8");
  try {
    return { format: "module", source: stripTypes(source), shortCircuit: true };
  } catch (error) {
    throw new SyntaxError(
      messageOf(error).replace(
        /(?: \((\d+):\d+\))?$/,
        (_, line) => ` in ${basename(path)}${line ? `, line ${line}` : ""}`,
      ),
    );
  }
};
