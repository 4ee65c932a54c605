// A lint rule: no file imports itself through others. The usual plugins skip imports of types, and this counts them,
// because a part that names its owner's type is as tangled with it as one that calls it.
import { readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

/** @type {Map<string, { changed: number, files: string[] }>} */
const known = new Map();

/**
 * @param {string} file
 * @param {string} specifier
 */
const target = (file, specifier) => resolve(dirname(file), specifier.replace(/\.js$/, ".ts"));

/** @param {string} file */
function importsOf(file) {
  const changed = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined) return [];
  if (known.get(file)?.changed !== changed) {
    const names = ts.preProcessFile(readFileSync(file, "utf8")).importedFiles.map(({ fileName }) => fileName);
    known.set(file, { changed, files: names.filter((name) => name[0] === ".").map((name) => target(file, name)) });
  }
  return known.get(file)?.files ?? [];
}

/**
 * The shortest chain of imports from one file to another, if there is one.
 * @param {string} from
 * @param {string} to
 */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, way] of chains) {
    if (file === to) return way;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...way, next]);
  }
  return undefined;
}

/** @type {import("eslint").Rule.RuleModule} */
export default {
  create(context) {
    /** @param {import("estree").Node & { source?: import("estree").Literal | null }} node */
    const check = (node) => {
      const specifier = String(node.source?.value);
      const way = specifier[0] === "." && chain(target(context.filename, specifier), context.filename);
      if (!way) return;
      const files = way.map((file) => relative(context.cwd, file)).join(" > ");
      context.report({ node, message: `This file imports itself: ${files}.` });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
