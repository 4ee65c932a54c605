// What holds for every bundled model.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { session } from "gyst-kernel";
import { beforeAll, describe, expect, test } from "vitest";
import { checkModel } from "../../dist/src/authoring/check/index.js";
import { readSample } from "../../dist/src/authoring/check/sample.js";
import { buildModel } from "../../dist/src/authoring/compile.js";
import { fixedText } from "../../dist/src/engine/decimal.js";
import { loadModel } from "../../dist/src/engine/model/load.js";
import { findColumn } from "../../dist/src/engine/names.js";
import { ENTRIES } from "../../dist/src/engine/types.js";
import { ROOT, scratch } from "../support/tools.js";
import { buildBundled, directCaller, lacksFortran } from "./support.js";

const LOBLOLLY_LIST = "stand age dbh trees height basalArea greenWeight";
/** The columns at the left of each view. Users' files and code rely on them. */
const KEYS = {
  loblolly: {
    stand:
      "stand siteIndex age trees height basalArea qmd relativeSpacing volume greenWeight pulpwood chipNSaw sawtimber " +
      "mai region thinTo thinRows nitrogen phosphorus",
    distribution: LOBLOLLY_LIST,
    tree: LOBLOLLY_LIST,
  },
  southern: {
    tree: "plot species dbh height crownRatio trees age siteSpecies siteIndex ecounit planted slope aspect step thinToBasalArea",
    stand: "plot age trees basalArea qmd topHeight sdi volume",
  },
  fertilize: { stand: "stand nitrogen phosphorus years heightResponse basalAreaResponse" },
  lodgepole: { stand: "stand siteIndex age trees height basalArea qmd volume merchVolume mai" },
  eucalyptus: { stand: "plot siteIndex age basalArea volume mai" },
};
const FORTRAN = ["fertilize", "lodgepole"];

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

test("the catalogue lists them all, with loblolly as the default", () => {
  expect(
    readFileSync(join(ROOT, "models", "models.toc"), "utf8")
      .trim()
      .split("\n"),
  ).toEqual(Object.keys(KEYS));
  buildBundled("loblolly");
  expect(session().columns).toEqual(session("loblolly").columns);
});

describe.each(Object.keys(KEYS))("%s", (name) => {
  describe.skipIf(FORTRAN.includes(name) && lacksFortran())("as built", () => {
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

    test("is fully described", () => {
      expect(model).toMatchObject({ independentRows: true, citation: expect.any(String), version: expect.any(String) });
      expect(existsSync(join(ROOT, "docs", "models", `${name}.md`))).toBe(true);
      for (const [view, keys] of Object.entries(KEYS[name])) {
        expect(model.views[view].map(({ key }) => key).slice(0, keys.split(" ").length)).toEqual(keys.split(" "));
      }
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
