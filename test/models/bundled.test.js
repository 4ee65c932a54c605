// What holds for every bundled model.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { session } from "gyst-kernel";
import { beforeAll, describe, expect, test } from "vitest";
import { checkModel } from "../../dist/src/authoring/check/index.js";
import { readSample } from "../../dist/src/authoring/check/sample.js";
import { buildModel } from "../../dist/src/authoring/compile.js";
import { fixedText } from "../../dist/src/shared/decimal.js";
import { listings } from "../../dist/src/engine/model/catalogue.js";
import { loadModel } from "../../dist/src/engine/model/load.js";
import { findColumn } from "../../dist/src/shared/names.js";
import { ENTRIES } from "../../dist/src/shared/types.js";
import { bundledModels as modelsToBuild } from "../../scripts/steps/build.mjs";
import { BUNDLED, isFortran } from "../support/bundled.js";
import { ROOT, scratch } from "../support/tools.js";
import { buildBundled, directCaller, lacksFortran } from "./support.js";

/** Each view's columns in order, a line each, with what users' files and code rely on. */
const columnLines = ({ views }) =>
  Object.entries(views).flatMap(([view, columns]) =>
    columns.map(({ key, type, unit, decimals }) => [view, key, type, decimals, unit].join(",")),
  );

const textOf = (table) => table.map((row) => `${row.join("\t").replace(/\t+$/, "")}\r\n`).join("");
const tableOf = (text) =>
  text
    .split("\r\n")
    .slice(0, -1)
    .map((line) => line.split("\t"));

/** Whether each cell is written just as GYST would write it. */
const isCanonical = (text, columns) =>
  text !== "" &&
  text === textOf(tableOf(text)) &&
  tableOf(text).every((row) =>
    row.every((cell, i) => cell === "" || columns[i].type === "char" || cell === fixedText(cell, columns[i].decimals)),
  );

const wildCell = fc.oneof(
  fc.constantFrom("", "0", "-1", "1e300", "-1e300", "1e-300", "1e999", "NaN", "Inf", "x", "1,5", ".", "9".repeat(400)),
  fc.integer({ min: 0, max: 60 }).map(String),
  fc.double({ min: -4, max: 5, noNaN: true }).map((power) => (10 ** power).toFixed(4)),
);

test("the catalogue lists the models that the scripts build, with loblolly first and as the default", () => {
  const listed = listings().flatMap(({ name, folder }) => (folder === join(ROOT, "models", name) ? name : []));
  expect(listed).toEqual(["loblolly", ...modelsToBuild().filter((name) => name !== "loblolly")]);
  expect(listed).toEqual(BUNDLED);
  for (const folder of ["include", "template"]) expect(listed).not.toContain(folder);
  buildBundled("loblolly");
  expect(session().columns).toEqual(session("loblolly").columns);
});

describe.each(BUNDLED)("%s", (name) => {
  test("has a page", () => {
    expect(existsSync(join(ROOT, "docs", "models", `${name}.md`))).toBe(true);
  });

  describe.skipIf(isFortran(name) && lacksFortran())("as built", () => {
    let library, model;
    beforeAll(() => {
      library = buildBundled(name);
      model = loadModel(library);
    });

    test("compiles with no warning", () => {
      const options = { output: join(scratch(), "library"), flags: ["-Wextra", "-O1"] };
      expect(buildModel(join(ROOT, "models", name), options).warnings).toBe("");
    });

    test("passes gyst check on every entry point", () => {
      const { entryPoints, findings } = checkModel(library, { seconds: 60 });
      expect(findings).toEqual([]);
      expect(entryPoints.filter(({ calls }) => calls > 0).map((entry) => entry.name)).toEqual(model.entryPoints);
    });

    // The first run writes a new model's record, and `vitest -u` adds new columns to it. Neither can change an old one.
    test("keeps its recorded columns in place, and records new ones (with vitest -u)", async () => {
      const record = join(ROOT, "models", name, `${name}.columns.csv`);
      const recorded = existsSync(record) ? readFileSync(record, "utf8").trim().split(/\r?\n/).slice(1) : [];
      const lines = columnLines(model);
      for (const view of new Set(recorded.map((line) => line.split(",")[0]))) {
        const [before, now] = [recorded, lines].map((all) => all.filter((line) => line.startsWith(`${view},`)));
        expect(now.slice(0, before.length), "New columns go at the right of the .dsc").toEqual(before);
      }
      await expect(["view,key,type,decimals,unit", ...lines, ""].join("\n")).toMatchFileSnapshot(record);
    });

    test("is fully described", () => {
      expect(model).toMatchObject({ independentRows: true, citation: expect.any(String), version: expect.any(String) });
      for (const columns of Object.values(model.views)) {
        columns.forEach(({ key, help, aliases = [], removal }, i) => {
          expect(help, key).toBeTruthy();
          for (const alias of aliases) expect(findColumn(columns, alias), alias).toBe(i);
          if (removal) expect(columns.map((column) => column.key)).toContain(removal);
        });
      }
    });

    test("answers any text with an explained code, or with rows as GYST writes them", () => {
      const call = directCaller(library);
      const [{ view, table }] = readSample(model, model.sample);
      const entries = ENTRIES.filter((entry) => model.entryPoints.includes(entry.name));
      const soundInput = (from) => {
        const conversion = entries.find((entry) => entry.from === view && entry.to === from);
        return tableOf(call(conversion.name, textOf(table)).output);
      };
      for (const entry of entries) {
        const [sound, width] = [soundInput(entry.from), model.views[entry.from].length];
        const edit = fc.tuple(fc.nat(width - 1), wildCell, fc.boolean());
        const property = fc.property(fc.array(edit, { maxLength: 3 }), fc.nat(4 * width), (edits, cut) => {
          const rows = sound.map((row) => Array.from({ length: width }, (_, i) => row[i] ?? ""));
          for (const [column, cell, all] of edits) for (const row of all ? rows : [rows[0]]) row[column] = cell;
          const { code, output } = call(entry.name, textOf(rows.map((row) => row.slice(0, cut))));
          return code === 0 ? isCanonical(output, model.views[entry.to]) : model.errors.has(code);
        });
        fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ ?? 1000) });
        expect(model.errors.has(call(entry.name, "").code)).toBe(true);
      }
    });
  });
});
