// A package that is installed only because another one needs it can vanish, or change version, at any update.
import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "./support/tools.js";

const read = (file) => readFileSync(join(ROOT, file), "utf8");
const { name: ownName, dependencies, devDependencies } = JSON.parse(read("package.json"));

const SHIPPED = ["src", "kernel"];
const TOOLING = ["labextension/src", "scripts", "bench", "test"];
const isCode = (file) => /\.[cm]?[jt]s$/.test(file);
const codeIn = (folder, recursive = true) =>
  readdirSync(join(ROOT, folder), { recursive })
    .filter(isCode)
    .map((file) => join(folder, file));

/** `import()`, `require()`, `require.resolve()`, and the same through `createRequire()`. */
const LOADER = /^(import|(require|createRequire\(.*\))(\.resolve)?)$/;

/** The packages that a source names, and whether it needs each one when it runs or only for its types. */
function packagesIn(file, text = read(file)) {
  const found = [];
  const add = (node, runs) => {
    if (!node || !ts.isStringLiteralLike(node) || /^[./]/.test(node.text) || isBuiltin(node.text)) return;
    const [name] = /^(@[^/]+\/)?[^/]+/.exec(node.text);
    if (name !== ownName && !name.startsWith("node:")) found.push({ file, name, runs });
  };
  const visit = (node) => {
    if (ts.isImportDeclaration(node)) add(node.moduleSpecifier, !node.importClause?.isTypeOnly);
    else if (ts.isExportDeclaration(node)) add(node.moduleSpecifier, !node.isTypeOnly);
    // `typeof import("x")` is the type of a package that is loaded on first use.
    else if (ts.isImportTypeNode(node)) add(node.argument.literal, node.isTypeOf);
    else if (ts.isCallExpression(node) && LOADER.test(node.expression.getText())) add(node.arguments[0], true);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return found;
}

const isDeclared = ({ name, runs }) =>
  name in dependencies || name in devDependencies || (!runs && `@types/${name}` in devDependencies);

test("every way to load a package is seen", () => {
  const source = `import a from "a/deep"; import type { B } from "@scope/b"; export * from "c"; import "./own.js";
    await import("d"); createRequire(import.meta.url)("e"); require.resolve("f/x.js"); import fs from "node:fs";
    type G = typeof import("g"); const text = 'import "h"';`;
  const seen = packagesIn("sample.ts", source).map(({ name, runs }) => (runs ? name : `type ${name}`));
  expect(seen).toEqual(["a", "type @scope/b", "c", "d", "e", "f", "g"]);
});

test("package.json declares every package that is imported, and installs those that users run", () => {
  const shipped = SHIPPED.flatMap((folder) => codeIn(folder)).flatMap((file) => packagesIn(file));
  const others = [
    ...TOOLING.flatMap((folder) => codeIn(folder)),
    ...codeIn(".", false),
    ...codeIn("labextension", false),
  ];
  const all = [...shipped, ...others.flatMap((file) => packagesIn(file))];
  expect(all.filter((use) => !isDeclared(use))).toEqual([]);
  expect(shipped.filter(({ name, runs }) => runs && !(name in dependencies))).toEqual([]);
});

test("the lock file agrees with package.json, and names no registry", () => {
  const { packages } = JSON.parse(read("package-lock.json"));
  expect(packages[""].dependencies).toEqual(dependencies);
  expect(packages[""].devDependencies).toEqual(devDependencies);
  expect(Object.keys(packages).filter((path) => "resolved" in packages[path])).toEqual([]);
});
