import { describe, expect, test } from "vitest";
import { PLOTS } from "./southern-plots.js";
import { at, plotOf, rowsOf, southern, standOf, volumes } from "./southern-support.js";
import { WIDE_PLOTS } from "./southern-wide-plots.js";
import { expectNear, expectPrinted, last, sum } from "./support.js";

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

  test.each(Object.entries(WIDE_PLOTS))("the %s plot stays within 0.05 percent", (_, plot) => {
    const { change, after } = plot;
    let s = plotOf(plot);
    if (change) s = (change.year > 0 ? at(s, change.year) : s).set(change.cells);
    for (const [year, figures] of Object.entries(after)) {
      const expected = { ...standOf(figures), biomass: 2 * figures[4], carbon: figures[4], rootCarbon: figures[5] };
      expectNear(last(at(s, Number(year)).toStand()), expected, { relative: 0.0005 });
    }
  });

  test("a 12 in loblolly has the biomass of FVS's carbon report", () => {
    const stand = last(southern.enter([{ species: "LP", dbh: 12, trees: 100 }]).toStand());
    const tons = (kg) => 100 * 0.001102311 * kg;
    const expected = { biomass: tons(325.26), merchCarbon: tons(210.96) / 2, rootCarbon: tons(69.72) / 2 };
    expectNear(stand, expected, { absolute: 0.001 });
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

  const cut = (cells) => before.set(cells).initialize();
  const standAfter = (cells) => last(cut(cells).toStand());

  test("meets a target of trees, basal area or SDI, by either form, and clears every cell", () => {
    for (const [key, thinMeasure, column] of [
      ["thinTo", "tpa", "trees"],
      ["thinToBasalArea", "ba", "basalArea"],
      ["thinToSdi", "sdi", "sdi"],
    ]) {
      for (const thinOrder of ["below", "above", "even"]) {
        expectNear(standAfter({ [key]: 90, thinOrder }), { [column]: 90 }, { absolute: 0.01 });
        expect(cut({ thinTarget: 90, thinMeasure, thinOrder }).selected).toEqual(
          cut({ [key]: 90, thinOrder }).selected,
        );
      }
    }
    const cells = { thinTo: 9, thinOrder: "above", thinMinDbh: 5, thinMaxDbh: 9, thinSpecies: "SU", thinEfficiency: 1 };
    for (const key of Object.keys(cells)) expect(last(cut(cells))[key], key).toBeNull();
  });

  test("with two targets makes the heavier cut", () => {
    expect(standAfter({ thinTo: 300, thinToBasalArea: 60 })).toEqual(standAfter({ thinToBasalArea: 60 }));
    expect(standAfter({ thinTo: 50, thinToBasalArea: 140 })).toEqual(standAfter({ thinTo: 50 }));
  });

  test.each([
    ["SU RM", "LP SP WO YP"],
    ["red maple, 611; Quercus alba", "LP SP YP"],
    ["hardwoods", "LP SP"],
    ["Pinus", "WO SU YP RM"],
  ])("of %j to 0 leaves %s untouched", (thinSpecies, left) => {
    const kept = before.selected.filter((row) => left.includes(row.species));
    expect(sizes(cut({ thinSpecies, thinTo: 0 }))).toEqual(sizes({ selected: kept }));
  });

  test("reports the biomass and carbon that it takes", () => {
    const [whole, left] = [last(before.toStand()), standAfter({ thinTo: 100, thinOrder: "above" })];
    const expected = {
      removedBiomass: whole.biomass - left.biomass,
      removedCarbon: whole.carbon - left.carbon,
      removedMerchCarbon: whole.merchCarbon - left.merchCarbon,
    };
    expectNear(left, expected, { absolute: 0.002 });
  });

  test("of every tree reports the harvest, and leaves an empty plot that still ages", () => {
    const cleared = cut({ thinTarget: 1, thinMeasure: "fraction" });
    const { volume } = last(before.toStand());
    expect(last(cleared.toStand())).toMatchObject({ trees: 0, volume: 0, qmd: null, removedVolume: volume });
    expect(last(at(cleared, 20).toStand())).toMatchObject({
      age: 20,
      basalArea: 0,
      mai: expect.closeTo(volume / 20, 2),
    });
    expect(cleared.toDistribution().selected).toMatchObject([{ dbh: null, trees: 0 }]);
  });

  test("by initialize leads to the same plot as by grow, though it changes the forest type", () => {
    expect(last(marked.initialize().toStand()).forestType).not.toBe(last(before.toStand()).forestType);
    const { trees, basalArea, qmd } = last(at(marked, 30).toStand());
    expectNear(last(at(marked.initialize(), 30).toStand()), { trees, basalArea, qmd }, { relative: 2e-5 });
  });
});

describe("calibration", () => {
  const { calibRemeasured, calibSkewed } = WIDE_PLOTS;
  const at30 = (s) => {
    const { trees, basalArea, topHeight } = last(at(s, 30).toStand());
    return { trees, basalArea, topHeight };
  };

  test.each([calibRemeasured, calibSkewed])("gives FVS's factors (%#)", (plot) => {
    for (const { species, growthScale } of plotOf(plot).initialize().selected) {
      expect(growthScale).toEqual(species in plot.scales ? expect.closeTo(plot.scales[species], 4) : null);
    }
  });

  test("is the same with or without initializing, and with a thinning by either call", () => {
    for (const start of [plotOf(calibSkewed), plotOf(calibSkewed, { thinTo: 100 })]) {
      expectNear(at30(start.initialize().initialize()), at30(start), { relative: 2e-5 });
    }
  });

  test("follows a change after initializing, and goes when the measurements are cleared", () => {
    const start = plotOf(calibSkewed).set({ crownRatio: 40 });
    for (const change of [{ siteIndex: 90 }, { growthYears: 8 }, { dbhGrowth: null }]) {
      expectNear(at30(start.initialize().set(change)), at30(start.set(change)), { relative: 2e-5 });
    }
    expect(at30(start.set({ dbhGrowth: null })).basalArea).toBeLessThan(at30(start).basalArea - 1);
  });

  test("is not repeated on grown trees, and survives a copy of the rows", () => {
    const grown = at(plotOf(calibRemeasured), 10);
    expect(grown.selected.filter((row) => row.pastDbh !== null)).toEqual([]);
    expect(last(grown).yearsSinceCalibration).toBe(10);
    expect(at30(southern.enter(grown.selected))).toEqual(at30(plotOf(calibRemeasured)));
  });

  test("counts a past dbh of exactly 3 in", () => {
    const rows = [3, 4, 5, 6, 7].map((pastDbh) => ({ species: "LP", dbh: pastDbh + 1.1, pastDbh, trees: 50 }));
    expect(last(southern.enter(rows).initialize()).growthScale).toBeTypeOf("number");
  });
});

test("species go by code, FIA number or name, and columns by their FVS and FIA names", () => {
  const named = southern
    .enter(
      `
    Stand_ID | SPCD          | DIA | HT | CR | TPA_UNADJ
    1        | 131           | 8   | 55 | 40 | 6.018
    1        | Loblolly Pine | 8   | 55 | 35 | 6.018
    1        | yellow poplar | 9   |    |    | 6.018
    1        | su            | 7   |    |    | 6.018
  `,
    )
    .initialize().selected;
  expect(named.map((row) => row.species)).toEqual(["LP", "LP", "YP", "SU"]);
  expect(named[0]).toMatchObject({ crownRatio: 40, siteSpecies: "WO", siteIndex: 70, step: 5, age: null });
});

test("diameter classes add up to the stand", () => {
  const plot = plotOf(PLOTS.mixed);
  const [classes, stand] = [plot.toDistribution().selected, last(plot.toStand())];
  for (const key of ["trees", "basalArea", "volume", "biomass", "carbon", "rootCarbon"])
    expect(sum(classes, key) / stand[key]).toBeCloseTo(1, 3);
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
  [{ species: null }, /needs a species/],
  [{ dbh: 0 }, /needs a DBH/],
  [{ trees: null }, /needs Trees/],
  [{ crownRatio: 140 }, /crown ratio/],
  [{ ecounit: "M332" }, /Ecounit/],
  [{ step: 11 }, /1 to 10 years/],
  [{ thinToBasalArea: 0 }, /at least 1 sq ft/],
])("refuses %j", (cells, message) => {
  expect(() => plotOf(PLOTS.seedlings).set(cells).grow({ for: 1 })).toThrow(message);
});
