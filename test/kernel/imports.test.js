// A cell that is run again sees the files and packages as they are now.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { beforeAll, expect, test } from "vitest";
import { startKernel } from "../support/kernel.js";
import { scratch } from "../support/tools.js";

const folder = scratch("gyst impörts-");
let kernel;
beforeAll(async () => {
  kernel = await startKernel({ cwd: folder });
});

function write(files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** What the cell shows: its value, or its error. */
async function shown(code) {
  const { text, error } = await kernel.execute(code);
  return error ? stripVTControlCharacters(error.traceback.join("\n")) : text;
}

const install = (name, source) =>
  write({
    [`node_modules/${name}/package.json`]: '{ "type": "module", "exports": "./main.js" }',
    [`node_modules/${name}/main.js`]: source,
  });

test.each([
  ["syntax.ts", "export const a = 1\nexport const rate: number = = 5", "in syntax.ts, line 2", "export const rate = 5"],
  ["throws.ts", "export const rate: number = missing", "throws.ts, line 1", "export const rate: number = 5"],
  ["unnamed.ts", "export const rat = 5", 'no export "rate"', "export const rate = 5"],
  ["throws.mjs", "export const rate = missing", "missing is not defined", "export const rate = 5"],
  ["throws.cjs", "exports.rate = missing", "missing is not defined", "exports.rate = 5"],
  ["broken.json", '{ "rate": 5, }', "broken.json", '{ "rate": 5 }'],
])("%s works once it is corrected", async (name, wrong, fault, right) => {
  const cell = `import { rate } from "./${name}"; rate`;
  write({ [name]: wrong });
  expect(await shown(cell)).toContain(fault);
  write({ [name]: right });
  expect(await shown(cell)).toBe("5");
});

test.each([
  ["ts", (price) => `export const pulp: number = ${price}`, 'export { pulp } from "./price.ts"', "mjs"],
  ["json", (price) => `{ "pulp": ${price} }`, 'import p from "./price.json"; export const pulp = p.pulp', "ts"],
  ["cjs", (price) => `exports.pulp = ${price}`, 'exports.pulp = require("./price.cjs").pulp', "cjs"],
])("a changed .%s file gives its new value, also through another file", async (kind, text, through, outerKind) => {
  const outer = `through-${kind}.${outerKind}`;
  for (const price of [10, 12, 10]) {
    write({ [`price.${kind}`]: text(price), [outer]: through });
    expect(await shown(`import { pulp } from "./${outer}"; pulp`)).toBe(String(price));
    expect(await shown(`import { pulp } from "./price.${kind}"; pulp`)).toBe(String(price));
  }
});

test("a file that has not changed is run once, though those around it change", async () => {
  write({ "counter.ts": "let n = 0; export const next = () => ++n" });
  for (const n of [1, 2, 3]) {
    write({ "user.ts": `export { next } from "./counter.ts"; import "./user.ts" // ${n}` });
    expect(await shown('import { next } from "./user.ts"; next()')).toBe(String(n));
  }
});

test("a file that failed for want of another is tried again", async () => {
  write({
    "outer.ts": 'export { text } from "./inner.ts"',
    "inner.ts": 'import fs from "node:fs"; export const text = fs.readFileSync("late.txt", "utf8")',
  });
  const cell = 'import { text } from "./outer.ts"; text';
  expect(await shown(cell)).toContain("ENOENT");
  write({ "late.txt": "here" });
  expect(await shown(cell)).toContain("here");
});

test.each([
  ["a cell", "taper", "taper"],
  ["a file", "./uses.ts", "bark"],
])("a package that %s lacked works once it is installed", async (_, specifier, name) => {
  write({ "uses.ts": 'export { factor } from "bark"' });
  const cell = `import { factor } from "${specifier}"; factor`;
  expect(await shown(cell)).toContain(`run "npm install ${name}"`);
  install(name, "export const factor = 7");
  expect(await shown(cell)).toBe("7");
});

test("a package that fails says that a restart is needed", async () => {
  install("faulty", 'throw new Error("No licence file")');
  expect(await shown('import "faulty"')).toMatch(/No licence file[^]*Restart Kernel/);
});
