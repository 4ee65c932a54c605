import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { inspect } from "node:util";
import { GystError, open, session } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { cruise, distinct, linear, planted, to } from "./stands.js";

const K = 0.005454154;
const near = (value) => expect.closeTo(value, 3);
const pick = ({ rows }, ...keys) => rows.map((row) => keys.map((key) => row[key]));
const sum = (rows, key) => rows.reduce((total, row) => total + row[key], 0);

// The third plot was measured, and had no trees.
const plots = () =>
  session("southern")
    .enter(
      `Plot | Species | DBH  | Trees | Age
       1    | LP      | 9    | 30    | 30
       1    | LP      | 10.9 | 60    |
       1    | WO      | 11   | 12    |
       2    | LP      | 10   | 30    | 30
       3    |         |      | 0     | 30`,
      { by: "plot" },
    )
    .initialize();

describe("a stand and stock table", () => {
  const table = plots().summarize({ by: ["species"], classes: { dbh: 2 }, area: 40 });

  test("is the mean over the plots, where one without the group counts as zero", () => {
    const pines = K * (81 * 30 + 10.9 ** 2 * 60 + 100 * 30);
    expect(pick(table, "species", "dbh", "trees", "basalArea", "qmd", "plots", "treesTotal")).toEqual([
      ["LP", 10, 40, near(pines / 3), near(Math.sqrt(pines / 120 / K)), 3, 1600],
      ["WO", 12, 4, near((K * 121 * 12) / 3), near(11), 3, 160],
    ]);
  });

  test("has the standard error of that mean", () => {
    // 90, 30 and 0 pines have a variance of 2100; 12, 0 and 0 oaks one of 48.
    expect(pick(table, "treesError").flat()).toEqual([near(Math.sqrt(2100 / 3)), near(4)]);
  });

  test("has products that add up to the model's own for the plots", () => {
    const stands = plots().toStand().selected;
    for (const key of ["volume", "carbon"]) expect(sum(table.rows, key)).toBeCloseTo(sum(stands, key) / 3, 1);
    expect(plots().summarize().rows).toMatchObject([{ volume: near(sum(stands, "volume") / 3) }]);
  });

  test("shows its totals and a chart by class", () => {
    expect(inspect(table)).toMatch(/^Per acre, as the mean of 3 plots[^]*All groups together[^]*44/m);
    expect([distinct(table.chart, "series"), distinct(table.chart, "x"), table.warnings]).toEqual([
      ["LP", "WO"],
      [10, 12],
      [],
    ]);
  });

  test("leaves out the products that a model gives for whole plots only", () => {
    const trees = planted().where({ stand: "Creek" }).grow(to(20)).toTree();
    const { rows, warnings } = trees.summarize({ classes: { dbh: 2 } });
    expect([rows[0].sawtimber, rows[0].plots, warnings]).toEqual([
      undefined,
      undefined,
      [expect.stringMatching(/Sawtimber.* whole plots only/)],
    ]);
    expect(sum(rows, "greenWeight")).toBeCloseTo(sum(trees.selected, "greenWeight"), 6);
  });

  test("warns when a filter has dropped whole plots", () => {
    expect(cruise().where({ species: "LP" }).summarize().warnings).toEqual([
      expect.stringMatching(/1 plot with none of them/),
    ]);
  });
});

describe("steps and regimes are never pooled as plots", () => {
  const two = linear()
    .enter([{ stand: "B", age: 0, volume: 100 }])
    .select({ from: 1 });

  test("a history gives a yield table, whether or not age is named", () => {
    const history = two.initialize().grow(to(2)).history();
    for (const options of [{ by: ["age"] }, undefined]) {
      expect(pick(history.summarize(options), "age", "volume", "plots", "volumeError")).toEqual([
        [0, 50, 2, near(50)],
        [1, 60, 2, near(50)],
        [2, 70, 2, near(50)],
      ]);
    }
  });

  test("each regime has its own rows, from the start that they share", () => {
    const grown = two.grow(to(2, { regimes: { Left: [], Cut: [{ age: 1, thin: 4 }] } }));
    expect(pick(grown.summarize(), "regime", "volume", "plots")).toEqual([
      ["Left", 70, 2],
      ["Cut", 66, 2],
    ]);
    expect(pick(grown.history().summarize({ by: "age" }), "volume").flat()).toEqual([50, 60, 70, 50, 60, 66]);
  });

  test("nor are branches that were made by typing", () => {
    const branched = two.grow(to(2)).where({ age: 1 }).set({ thin: 4 }).grow(to(2)).where({ age: 2 });
    expect(pick(branched.summarize(), "regime", "volume", "plots")).toEqual([
      ["Untreated", 70, 2],
      ["Thin 4 at 1", 66, 2],
    ]);
  });

  test("plots of unlike ages are taken at equal times from the cruise", () => {
    const history = cruise().grow({ for: 2 }).history();
    expect(pick(history.summarize(), "elapsed", "plots")).toEqual([
      [0, 2],
      [5, 2],
      [10, 2],
    ]);
    expect(
      history
        .toStand()
        .summarize()
        .rows.map(({ volume }) => volume),
    ).toEqual(history.summarize().rows.map(({ volume }) => volume));
  });
});

test.each([
  [{ by: ["speces"] }, /Did you mean "species"/],
  [{ classes: { dbh: 0 } }, /width above 0/],
  [{ classes: { species: 2 } }, /holds text/],
  [{ area: "40 acres" }, /area is "40 acres"/],
])("a slip says what to do (%#)", (options, message) => {
  expect(() => plots().summarize(options)).toThrow(GystError);
  expect(() => plots().summarize(options)).toThrow(message);
});

describe("a remeasured plot", () => {
  const tree = (plot, year, dbh) => ({
    PLT_CN: `${plot}${year}`,
    INVYR: year,
    PLOT: plot,
    STATUSCD: 1,
    SPCD: 131,
    DIA: dbh,
    TPA_UNADJ: 6,
  });
  const read = (trees) => session("southern").enter(trees).initialize();
  const twice = () => read([tree(41, 2009, 8), tree(42, 2009, 10), tree(41, 2014, 9), tree(42, 2014, 12)]);
  const byVisit = [
    ["2009", near(K * 3 * (64 + 100)), 2],
    ["2014", near(K * 3 * (81 + 144)), 2],
  ];

  test("is never in one mean twice", () => {
    expect(pick(twice().summarize(), "visit", "basalArea", "plots")).toEqual(byVisit);
  });

  test("is still known after save and open", () => {
    const path = join(mkdtempSync(join(tmpdir(), "gyst-")), "visits.gst");
    twice().save(path);
    expect(pick(open(path).summarize(), "visit", "basalArea", "plots")).toEqual(byVisit);
    rmSync(dirname(path), { recursive: true });
  });

  test("is not mistaken for plots that were measured in different years", () => {
    const table = read([tree(41, 2009, 8), tree(42, 2014, 12)]).summarize();
    expect(pick(table, "basalArea", "plots")).toEqual([[near(K * 3 * (64 + 144)), 2]]);
  });
});
