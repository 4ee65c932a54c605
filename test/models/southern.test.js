import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { PLOTS } from "./southern-plots.js";
import { bundled, expectNear, expectPrinted, hasShared, last, SHARED, sum } from "./support.js";

const southern = bundled("southern");
const rowsOf = ({ records, site }, plot = "A") => records.map((row, i) => ({ plot, ...row, ...(i === 0 && site) }));
const plotOf = (plot, cells = {}) => southern.enter(rowsOf({ ...plot, site: { ...plot.site, ...cells } }));
const at = (s, age) => s.grow({ to: { age } });
const standOf = ([trees, basalArea, qmd, topHeight]) => ({ trees, basalArea, qmd, topHeight });
const sizes = (s) => s.selected.map(({ dbh, height, crownRatio, trees }) => [dbh, height, crownRatio, trees]);

describe("beside FVS", () => {
  test.each(Object.entries(PLOTS))("the %s plot stays within 0.1 percent", (_, plot) => {
    const { thinning, after } = plot;
    let s = plotOf(plot);
    if (thinning) s = at(s, thinning.year).set({ thinToBasalArea: thinning.to });
    for (const [year, figures] of Object.entries(after)) {
      expectNear(last(at(s, Number(year)).toStand()), standOf(figures), { relative: 0.001 });
    }
  });

  test("one tree and its plot, through one step", () => {
    const start = plotOf(PLOTS.plantation);
    expectPrinted(
      last(start.toStand()),
      ["basalArea", "qmd", "topHeight", "sdi", "ccf"],
      "124.583 7.1246 53.930 258 258.2",
    );
    const grown = start.grow({ for: 1 });
    expectPrinted(grown.selected[12], ["dbh", "height", "trees"], "7.8591 54.182 16.5454");
    expect(grown.selected[12].crownRatio).toBe(37);
    expectPrinted(last(grown.toStand()), ["trees", "basalArea", "ccf"], "415.592 150.019 305.2");
    expect(last(grown.toStand()).forestType).toBe("YLPN");
  });

  test("missing heights and crowns are filled in", () => {
    const [first, , third] = plotOf(PLOTS.unmeasured).initialize().selected;
    expect([first.height, first.crownRatio, third.height, third.crownRatio]).toEqual([36.557, 28, 50.226, 32]);
  });

  const volumes = (species, dbh, height, cells) => {
    const stand = last(southern.enter([{ species, dbh, height, trees: 1000, ...cells }]).toStand());
    return [stand.volume, stand.totalVolume, stand.sawlogVolume, stand.boardFeet].map((volume) => volume / 1000);
  };

  test("volumes are those of the Forest Service's volume library", () => {
    expectNear(volumes("LP", 3, 25), [0, 0.5547, 0, 0], { absolute: 0.001 });
    expectNear(volumes("LP", 7, 50), [4.4233, 5.6016, 0, 0], { absolute: 0.001 });
    expectNear(volumes("SP", 18, 90), [63.7857, 71.67, 62.9779, 380.541], { absolute: 0.002 });
  });

  test("Burkhart's equations give loblolly's whole stem on request", () => {
    const whole = (cells) => volumes("LP", 10, 60, cells)[1];
    expect(whole({ volumeEquation: "Burkhart OB", planted: 1 })).toBeCloseTo(0.34864 + 0.00232 * 6000, 3);
    expect(whole({ volumeEquation: "Burkhart IB" })).toBeCloseTo(0.00828 + 0.00205 * 6000, 3);
  });

  describe.skipIf(!hasShared("models/southern"))("on the full reference files", () => {
    function table(file) {
      const [header, ...lines] = readFileSync(join(SHARED, "models/southern", file), "utf8")
        .trim()
        .split(/\r?\n/);
      const cell = (text) => (text === "" ? null : isNaN(text) ? text : Number(text));
      return lines.map((line) =>
        Object.fromEntries(line.split(",").map((text, i) => [header.split(",")[i], cell(text)])),
      );
    }

    test.each(["", "edge_"])("every %sstand and tree, at every step", (prefix) => {
      const [inputs, refStands, refTrees] = ["input_trees", "ref_stands", "ref_trees"].map((name) =>
        table(`${prefix}${name}.csv`),
      );
      for (const stand of table(`${prefix}input_stands.csv`)) {
        const own = (row) => row.stand === stand.stand;
        const records = inputs
          .filter(own)
          .map(({ tree, species, dbh, ht, cr, tpa }) => ({ tree: `${tree}`, species, dbh, ht, cr, tpa }));
        const { site_species, site_index, ecounit, planted, slope_pct, aspect_deg, cycle_years } = stand;
        const site = { site_species, site_index, ecounit, planted, slope_pct, aspect_deg, cycle_years };
        let s = plotOf({ records, site }).initialize();
        expect(refStands.filter(own)).toHaveLength(stand.cycles + 1);
        for (const { year, tpa, ba, qmd, top_ht } of refStands.filter(own)) {
          expectNear(last(s.toStand()), standOf([tpa, ba, qmd, top_ht]), { relative: 0.0003 });
          const living = refTrees.filter((row) => own(row) && row.year === year && row.tpa > 0.0001);
          for (const tree of living) {
            const row = s.selected.find(({ treeId }) => treeId === `${tree.tree}`);
            expectNear(row, { dbh: tree.dbh, crownRatio: tree.cr }, { absolute: 0.001 });
            expectNear(row, { height: tree.ht, trees: tree.tpa }, { absolute: 0.01 });
          }
          if (year === stand.thin_year) s = s.set({ thinToBasalArea: stand.thin_below_to_ba });
          s = s.grow({ for: 1 });
        }
      }
    });

    test("every volume", () => {
      for (const { species, dbh, ht, v_cuft, whole_stem_cuft, sawlog_cuft, board_feet } of table("ref_volume.csv")) {
        const expected = [dbh < 5 ? 0 : v_cuft, whole_stem_cuft, sawlog_cuft, board_feet];
        expectNear(volumes(species, dbh, ht), expected, { absolute: 0.002 });
      }
    });
  });
});

describe("the mortality memory is in the rows", () => {
  const alone = at(plotOf(PLOTS.plantation), 50);

  test("a plot grows the same among others", () => {
    const rows = [...rowsOf(PLOTS.mixed, "before"), ...rowsOf(PLOTS.plantation), ...rowsOf(PLOTS.saplings, "after")];
    const together = at(southern.enter(rows, { by: "plot" }), 50);
    expect(together.selected.filter((row) => row.plot === "A")).toEqual(alone.selected);
  });

  test("a copy taken at year 20 grows the same, and one without the memory does not", () => {
    const copy = southern.enter(at(plotOf(PLOTS.plantation), 20).selected);
    expect(at(copy, 50).selected).toEqual(alone.selected);
    expect(sizes(at(copy.set({ survivors: null }), 50))).not.toEqual(sizes(alone));
  });

  test("initializing first, or in between, changes nothing", () => {
    expect(at(at(plotOf(PLOTS.plantation).initialize(), 20).initialize(), 50).selected).toEqual(alone.selected);
  });

  test.each([{ siteIndex: 100 }, { trees: 60 }, { trees: 5 }])("%j after initializing is as if entered", (change) => {
    const dense = plotOf(PLOTS.plantation).set({ trees: 70 });
    expect(at(dense.initialize().set(change), 30).selected).toEqual(at(dense.set(change), 30).selected);
  });
});

describe("thinning", () => {
  const before = at(plotOf(PLOTS.mixed), 10);
  const marked = before.set({ thinToBasalArea: 60 });

  test("takes the smallest trees, reports them once and counts them in MAI", () => {
    const thinned = marked.initialize();
    const [whole, left] = [last(before.toStand()), last(thinned.toStand())];
    const smallest = Math.min(...thinned.selected.map((row) => row.dbh));
    expect(thinned.selected.length).toBe(before.selected.filter((row) => row.dbh >= smallest).length);
    expectNear(
      left,
      { basalArea: 60, removedBasalArea: whole.basalArea - 60, removedTrees: whole.trees - left.trees },
      { absolute: 0.01 },
    );
    expectNear(left, { removedVolume: whole.volume - left.volume, mai: whole.mai }, { absolute: 0.15 });
    const grown = at(marked, 30);
    expect(sum(grown.rows, "removedVolume")).toBe(left.removedVolume);
    expect(last(grown).thinToBasalArea).toBeNull();
  });

  test("by initialize leads to the same plot as by grow, though it changes the forest type", () => {
    expect(last(marked.initialize().toStand()).forestType).not.toBe(last(before.toStand()).forestType);
    const { trees, basalArea, qmd } = last(at(marked, 30).toStand());
    expectNear(last(at(marked.initialize(), 30).toStand()), { trees, basalArea, qmd }, { relative: 2e-5 });
  });
});

test("species go by code, FIA number or name, and columns by their FVS and FIA names", () => {
  const named = southern
    .enter(
      `
    Stand_ID | SPCD          | DIA | HT | CR | TPA_UNADJ
    1        | 131           | 8   | 55 | 4  | 6.018
    1        | Loblolly Pine | 8   | 55 | 35 | 6.018
    1        | yellow poplar | 9   |    |    | 6.018
    1        | su            | 7   |    |    | 6.018
  `,
    )
    .initialize().selected;
  expect(named.map((row) => row.species)).toEqual(["LP", "LP", "YP", "SU"]);
  expect(named[0]).toMatchObject({ crownRatio: 35, siteSpecies: "WO", siteIndex: 70, step: 5, age: 0 });
});

test("diameter classes add up to the stand", () => {
  const plot = plotOf(PLOTS.mixed);
  const [classes, stand] = [plot.toDistribution().selected, last(plot.toStand())];
  for (const key of ["trees", "basalArea", "volume"]) expect(sum(classes, key) / stand[key]).toBeCloseTo(1, 3);
  const sevens = PLOTS.mixed.records.filter(({ dbh }) => dbh >= 6.5 && dbh < 7.5);
  expect(classes.find((row) => row.dbh === 7).trees).toBeCloseTo(sum(sevens, "trees"), 3);
});

test("a fixed forest type and the place are used", () => {
  const grown = (cells) => last(plotOf(PLOTS.unmeasured, cells).grow({ for: 1 }).toStand());
  expect(grown({ forestType: "YLPN", latitude: 32.37, longitude: -86.3, elevation: 700 })).toEqual(grown({}));
  expect(grown({ forestType: "LOHD" }).basalArea).toBeGreaterThan(grown({}).basalArea + 1);
  expect(grown({ latitude: 36 }).ccf).toBeLessThan(grown({}).ccf - 1);
});

test("100,000 records grow like the 25 that they were split from", () => {
  const { records, site } = PLOTS.plantation;
  const split = records.flatMap((row) => Array(4000).fill({ ...row, trees: row.trees / 4000 }));
  const grown = plotOf({ records: split, site }).grow({ for: 2, intermediate: false });
  expect(grown.selected).toHaveLength(100_000);
  expectNear(last(grown.toStand()), standOf(PLOTS.plantation.after[10]), { relative: 0.02 });
});

test.each([
  [{ species: "DF" }, /LP 131 loblolly/],
  [{ dbh: 0 }, /needs a DBH/],
  [{ trees: null }, /needs Trees/],
  [{ trees: 0 }, /no living trees/],
  [{ crownRatio: 140 }, /crown ratio/],
  [{ ecounit: "M332" }, /Ecounit/],
  [{ step: 11 }, /1 to 10 years/],
  [{ thinToBasalArea: 0 }, /at least 1 sq ft/],
])("refuses %j", (cells, message) => {
  expect(() => plotOf(PLOTS.seedlings).set(cells).grow({ for: 1 })).toThrow(message);
});
