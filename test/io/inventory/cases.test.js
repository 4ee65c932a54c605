// Invented files in the forms that real ones have. The expected values were worked out from the rules of FVS and FIA.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { hasShared, SHARED } from "../../models/support.js";
import { gystRun } from "../support.js";
import { fixture, loblolly, round, southern, totals } from "./support.js";

const read = (name, options) => southern.read(fixture(name), options);

describe("an inventory as it comes", () => {
  it.each([
    ["01a-fvs-treeinit-four-plots.csv", [["0899010001", 125.9, 80]], /FVS input.*mean of 4 sample plots/],
    ["01b-fvs-workbook-prism.xlsx", [["Heron", 168.7, 49.8]], /prism of 10 .* 0.01 ac under 5 in.*mean of 3/],
    [
      "02a-fia-three-visits.csv",
      [
        ["41 2009", 12, 4.8],
        ["41 2014", 12, 6.6],
        ["41 2019", 12, 8.6],
      ],
      /FIA.* 3 blocks/,
    ],
    [
      "02b-remeasured-ages.csv",
      [
        ["Tern at age 15", 450, 102.5],
        ["Tern at age 20", 420, 138.2],
      ],
      /2 blocks, by "Age"/,
    ],
    [
      "02c-plot-numbers-repeat.csv",
      [
        ["Alder 1", 100, 54.5],
        ["Birch 1", 80, 62.8],
      ],
      /by "Stand"/,
    ],
    ["04a-fia-dead.csv", [["700000004019999", 12, 5.6]], /2 rows were skipped as not living/],
    ["09a-fia-half-plot.csv", [["700000005019999", 36.1, 33.4]], /condition's share/],
    ["11a-one-other-species.csv", [["700000008019999", 24.1, 9.4]], /FIA/],
    ["12a-fia-blank-dead-row.csv", [["700000009019999", 12, 8]], /2 rows were skipped/],
    ["13a-prism-cruise.csv", [["Gannet", 34.5, 20]], /cruise tally.*mean of 2/],
    ["13b-wide-stand-table.csv", [[null, 138, 43.9]], /"Loblolly", "Sweetgum", "White oak" were taken for species/],
  ])("%s", (name, expected, note) => {
    const got = read(name);
    const stands = got.initialize().toStand().selected;
    expect(stands.map(({ plot, trees, basalArea }) => [plot, round(trees), round(basalArea - 1e-6)])).toEqual(expected);
    expect(got.warnings[0]).toMatch(note);
  });

  it("takes a stand's age and site from its own table, and not a tree's age for the stand's", () => {
    expect(read("01b-fvs-workbook-prism.xlsx").rows[5]).toMatchObject({
      age: 32,
      siteSpecies: "LP",
      siteIndex: 95,
      ecounit: "232Ba",
    });
    const ages = read("07b-tree-ages.csv");
    expect(ages.rows.map(({ age }) => age)).toEqual([null, null, null]);
    expect(ages.warnings.join()).toMatch(/disagree on "Age"/);
  });

  it("refuses a site index of another base age", () => {
    expect(() => loblolly.read(fixture("05a-base-50-into-loblolly.csv"))).toThrow(
      /base age 50, and the model's has base age 25/,
    );
    expect(() => read("05c-base-25-into-southern.csv")).toThrow(/base age 25, and the model's has base age 50/);
  });

  it("doubts metric numbers, and converts them when told", () => {
    expect(read("08a-metric-unlabelled.csv").warnings).toEqual([expect.stringContaining('{ units: "metric" }')]);
    const metric = read("08a-metric-unlabelled.csv", { units: "metric" });
    expect([totals(metric), metric.warnings]).toEqual([
      [["Sora", 303.5, 126.1]],
      [expect.stringContaining("converted")],
    ]);
  });

  it("reads FIA's crown ratios and fractions as percents", () => {
    const crowns = (name) =>
      read(name)
        .initialize()
        .selected.map(({ crownRatio }) => crownRatio);
    expect([crowns("10a-fia-small-crown.csv"), crowns("10b-crown-as-fraction.csv")]).toEqual([
      [5, 10],
      [55, 60],
    ]);
  });

  it("prefers dominant height to mean height, and doubts a site number", () => {
    expect(round(loblolly.read(fixture("14a-mean-and-dominant-height.csv")).initialize().selected[0].greenWeight)).toBe(
      90.4,
    );
    const site = fixture("14b-site-is-a-number.csv");
    expect(loblolly.read(site).warnings).toEqual([
      expect.stringMatching(/52 ft at age 14 contradicts a site index of 44.*"Site": null/),
    ]);
    const grown = loblolly
      .read(site, { columns: { Site: null } })
      .initialize()
      .grow({ to: { age: 25 } }).selected[0];
    expect([round(grown.siteIndex), round(grown.greenWeight)]).toEqual([78.7, 184.8]);
  });

  it("takes ElevFt before Elevation, any site species, and a name however its space is typed", () => {
    expect(read("16a-fvs-standinit-joined.csv").initialize().selected[0].elevation).toBe(400);
    expect(read("16b-fia-site-species.csv").initialize().selected[0].siteIndex).toBe(80);
    expect(
      read("19-no-break-space.csv")
        .toStand()
        .selected.map(({ trees }) => trees),
    ).toEqual([150]);
  });

  it("runs from the command line, with the options as flags", () => {
    const run = (model, name, ...flags) => gystRun([model, fixture(name), ...flags]);
    const cell = ({ stdout }, key) => {
      const [header, ...rows] = stdout
        .trim()
        .split(/\r?\n/)
        .map((line) => line.split(","));
      return rows.map((row) => round(Number(row[header.indexOf(key)])));
    };
    const stand = ["--initialize", "--convert", "stand"];
    const cruise = run("southern", "13a-prism-cruise.csv", "--cruise", "baf=20", "--cruise", "plots=4", ...stand);
    expect([cell(cruise, "basalArea"), cruise.stderr]).toEqual([[20], expect.stringContaining("mean of 4")]);
    const trees = run("loblolly", "01a-fvs-treeinit-four-plots.csv", "--convert", "stand");
    expect(trees.stderr).toMatch(/went into the Tree view[^]*tree_to_stand/);
    const kept = run("southern", "02a-fia-three-visits.csv", "--keep", "INVYR=2009", "--keep", "INVYR=2019", ...stand);
    expect(cell(kept, "basalArea")).toEqual([4.8, 8.6]);
    expect(cell(run("southern", "08a-metric-unlabelled.csv", "--units", "metric", ...stand), "trees")).toEqual([303.5]);
    expect(run("southern", "13a-prism-cruise.csv", "--cruise", "bfa=10")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"baf"'),
    });
  });
});

describe.runIf(hasShared("data"))("measured plots", () => {
  it.each(["hardwoods_virginia_a", "hardwoods_virginia_b", "fia_rhode_island_a", "fia_rhode_island_b"])(
    "%s is read and grown",
    (name) => {
      const path = join(SHARED, "data", `${name}.csv`);
      const [header, ...lines] = readFileSync(path, "utf8")
        .trim()
        .split(/\r?\n/)
        .map((line) => line.split(","));
      const expected = new Map();
      for (const cells of lines) {
        const { plot, year, status, dbh, trees } = Object.fromEntries(header.map((key, i) => [key, cells[i]]));
        const basalArea = status === "live" ? trees * 0.005454154 * dbh ** 2 : 0;
        expected.set(`${plot} ${year}`, (expected.get(`${plot} ${year}`) ?? 0) + basalArea);
      }
      const start = southern.read(path).initialize();
      const stands = start.toStand().selected;
      expect(stands.map(({ plot }) => plot)).toEqual([...expected.keys()]);
      for (const { plot, basalArea } of stands) expect(basalArea).toBeCloseTo(expected.get(plot), 2);
      const grown = start.grow({ for: 1 }).toStand().selected;
      expect(grown.filter(({ qmd }, i) => qmd > stands[i].qmd).length).toBeGreaterThan(stands.length * 0.9);
    },
  );
});
