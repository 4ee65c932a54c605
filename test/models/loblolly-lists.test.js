import { describe, expect, test } from "vitest";
import { blockCaller, bundled, expectNear, last, sum } from "./support.js";

const loblolly = bundled("loblolly");
const at = (s, age) => s.grow({ to: { age } });
const planted = (region) => loblolly.enter([{ stand: "A", siteIndex: 65, age: 5, trees: 600, region }]);
const pick = (row, keys) => Object.fromEntries(keys.split(" ").map((key) => [key, row[key]]));
const squares = (rows) => rows.reduce((total, row) => total + row.trees * row.dbh ** 2, 0);
const spread = (rows) => {
  const mean = rows.reduce((total, row) => total + row.trees * row.dbh, 0) / sum(rows, "trees");
  return Math.sqrt(squares(rows) / sum(rows, "trees") - mean ** 2);
};

describe("a stand's diameters", () => {
  // Weibull parameters and ratios computed apart from this library.
  test.each([
    ["LCP", 10, 0.742, 4.561, 3.768, 1.0033, 1.346],
    ["LCP", 25, 2.246, 6.459, 4.129, 1.0012, 1.039],
    ["PUCP", 15, 0.602, 5.929, 6.372, 1.0022, 1.071],
    ["PUCP", 35, 3.571, 6.938, 5.293, 1.0008, 1.084],
  ])("in %s at %i follow the recovered Weibull", (region, age, a, b, c, basalAreaRatio, weightRatio) => {
    const grown = at(planted(region), age);
    const { trees, basalArea, greenWeight } = last(grown);
    const classes = grown.toDistribution().selected;
    const below = (d) => (d > a ? 1 - Math.exp(-(((d - a) / b) ** c)) : 0);
    for (const row of classes) {
      expectNear(row, { trees: trees * (below(row.dbh + 0.5) - below(row.dbh - 0.5)) }, { absolute: 0.15 });
    }
    expect(sum(classes, "trees")).toBeCloseTo(trees, 2);
    expect(sum(classes, "basalArea") / basalArea).toBeCloseTo(basalAreaRatio, 3);
    expect(sum(classes, "greenWeight") / greenWeight).toBeCloseTo(weightRatio, 2);
  });

  test("keep trees and basal area on the way to a tree list", () => {
    const grown = at(planted("LCP"), 20);
    expectNear(last(grown.toTree().toStand()), pick(last(grown), "trees basalArea height mai"), { relative: 1e-4 });
    const classes = grown.toDistribution();
    const back = classes.toTree().toDistribution().selected;
    expect(back.map((row) => row.dbh)).toEqual(classes.selected.map((row) => row.dbh));
    back.forEach((row, i) => expectNear(row, pick(classes.selected[i], "trees height"), { absolute: 0.002 }));
  });
});

describe("Kinane's worked stand table, grown from 22 to 35 in one step", () => {
  const rows = [40, 50, 65, 45, 35, 20, 15, 8].map((trees, i) => ({ dbh: 6 + i, trees }));
  rows[0] = { ...rows[0], age: 22, dominantHeight: 62.62, region: "PUCP", step: 13 };

  test("as a tree list", () => {
    const grown = loblolly.tree.enter(rows).grow({ for: 1 });
    const dbh = [7.830235, 8.995082, 10.143294, 11.277157, 12.398423, 13.508477, 14.608438, 15.699231];
    expectNear(
      grown.selected.map((row) => row.dbh),
      dbh,
      { absolute: 0.001 },
    );
    const stand = { age: 35, height: 85.34153, trees: 231.030954, basalArea: 154.580283 };
    expectNear(last(grown.toStand()), stand, { relative: 1e-4 });
  });

  test("as classes", () => {
    const classes = loblolly.distribution.enter(rows).grow({ for: 1 }).selected;
    expect(classes.map((row) => row.dbh)).toEqual([7, 8, 9, 10, 11, 12, 13, 14, 15, 16]);
    const trees = [4.763, 23.4853, 38.8394, 46.333, 35.961, 29.6088, 21.403, 14.7011, 10.6984, 5.238];
    const heights = [68.8493, 73.1692, 76.9021, 80.1276, 82.9149, 85.3234, 87.4045, 89.2029, 90.7569, 92.0997];
    expectNear(
      classes.map((row) => row.trees),
      trees,
      { absolute: 0.012 },
    );
    expectNear(
      classes.map((row) => row.height),
      heights,
      { absolute: 0.003 },
    );
  });
});

describe.each([
  ["toDistribution", 0.005],
  ["toTree", 0.001],
])("after %s", (convert, relative) => {
  const at12 = at(planted("PUCP"), 12);
  const KEYS = "trees height basalArea greenWeight mai";

  test("annual steps stay with the stand", () => {
    const annual = at(at12[convert](), 32);
    expectNear(last(annual.toStand()), pick(last(at(at12, 32)), KEYS), { relative });
  });

  test("a round trip keeps thinning, fertilizer and region", () => {
    const treated = at(at12.set({ thinTo: 300, nitrogen: 200, phosphorus: 25 }), 14);
    const expected = pick(last(at(treated, 28)), KEYS);
    expectNear(last(at(treated[convert]().toStand(), 28)), expected, { relative });
    expectNear(last(at(treated[convert](), 28).toStand()), expected, { relative });
  });

  test("thinning takes rows evenly, then the smallest trees, and is reported once", () => {
    const list = at12[convert]();
    const thinned = list.set({ thinRows: 5, thinTo: 250 }).initialize();
    const [before, after] = [list.selected, thinned.selected];
    expect(sum(after, "trees")).toBeCloseTo(250, 2);
    expect(after[0].dbh).toBeGreaterThan(before[0].dbh);
    expect(after.at(-1).trees).toBeCloseTo(0.8 * before.at(-1).trees, 3);
    expect(sum(after, "removedTrees")).toBeCloseTo(sum(before, "trees") - 250, 1);
    const [whole, left] = [last(list.toStand()), last(thinned.toStand())];
    expectNear(left, { removedWeight: whole.greenWeight - left.greenWeight, mai: whole.mai }, { absolute: 0.02 });
    expect(sum(thinned.grow({ for: 1 }).selected, "removedTrees")).toBe(0);
  });

  test("a basal area target is passed through every view, and met", () => {
    const list = at12.set({ thinRows: 5, thinToBasalArea: 50 })[convert]();
    const other = list[convert === "toTree" ? "toDistribution" : "toTree"]();
    expect(last(other.toStand()).thinToBasalArea).toBe(50);
    const thinned = list.initialize();
    expect(sum(thinned.selected, "basalArea")).toBeCloseTo(50, 2);
    expect(last(thinned).thinToBasalArea).toBeNull();
    expect(sum(thinned.selected, "removedTrees")).toBeCloseTo(last(at12).trees - sum(thinned.selected, "trees"), 1);
  });

  test("a waiting treatment is passed on, not applied", () => {
    const list = at12.set({ thinTo: 250 })[convert]();
    expect(sum(list.selected, "trees")).toBeCloseTo(last(at12).trees, 1);
    expect(last(list.toStand())).toMatchObject({ thinTo: 250, thinnings: null });
    expect(sum(list.initialize().selected, "trees")).toBeCloseTo(250, 2);
  });

  test("predicted heights follow a new site index", () => {
    const list = at12[convert]();
    const better = list.set({ siteIndex: 78 }).initialize();
    expect(last(better).height / last(list).height).toBeCloseTo(78 / 65, 3);
  });
});

test("sorting into classes every year does not widen a stand table", () => {
  const classes = at(planted("PUCP"), 12).toDistribution();
  const neverSorted = at(classes.toTree(), 32);
  expect(spread(at(classes, 32).selected) / spread(neverSorted.selected)).toBeCloseTo(1, 1);
});

describe("a cruised tree list", () => {
  const cruise = loblolly.tree.enter(`
    Stand | Age | SI | DIA | TPA | HT
    A     | 15  | 60 | 4   | 100 |
    A     |     |    | 6   | 200 | 47
    A     |     |    | 8   | 150 | 50
  `);

  test("keeps measured heights, through a thinning too, and takes the dominant height from them", () => {
    const [small, ...measured] = cruise.initialize().selected;
    expect(measured.map((row) => row.height)).toEqual([47, 50]);
    expect(small.height).toBeGreaterThan(35);
    expect(small.height).toBeLessThan(47);
    expect(small.dominantHeight).toBeGreaterThan(46);
    const thinned = cruise.set({ thinTo: 300 }).initialize().selected;
    expect(thinned.map((row) => [row.trees, row.height])).toEqual([
      [150, 47],
      [150, 50],
    ]);
  });

  test("is thinned to a basal area from its smallest trees", () => {
    const left = (cells) =>
      cruise
        .set(cells)
        .initialize()
        .selected.map((row) => row.trees);
    const thinToBasalArea = 0.005454154 * (150 * 8 ** 2 + 80 * 6 ** 2);
    expectNear(left({ thinToBasalArea, thinTo: 400 }), [80, 150], { absolute: 0.03 });
    expect(left({ thinToBasalArea, thinTo: 200 })).toEqual([50, 150]);
    expect(() => left({ thinToBasalArea: 10 })).toThrow(/at least 50 trees/);
  });

  test("gives the deaths that a small record cannot supply to the others", () => {
    const rows = [
      { dbh: 0.5, trees: 20, age: 15, siteIndex: 70, step: 15 },
      { dbh: 7, trees: 800 },
    ];
    const grown = loblolly.tree.enter(rows).grow({ for: 1 }).selected;
    const whole = last(at(loblolly.enter([{ age: 15, siteIndex: 70, trees: 820 }]), 30));
    expect(grown[0].trees).toBe(0);
    expect(grown[1].trees).toBeCloseTo(whole.trees, 1);
  });

  test.each([
    [{ dbh: null }, /needs a DBH/],
    [{ trees: null }, /needs Trees/],
    [{ height: 900 }, /height must be/],
    [{ stand: "B" }, /more than one stand/],
    [{ step: 0 }, /Step must be/],
  ])("refuses %j", (cells, message) => {
    expect(() => cruise.edit({ 2: cells }).grow({ for: 1 })).toThrow(message);
  });
});

describe.each(["tree", "distribution"])("a refused block of the %s view", (view) => {
  const call = blockCaller("loblolly", view);
  const entry = view === "tree" ? "tree_grow" : "dist_grow";

  test.each([
    ["siteIndex", 120, 1],
    ["age", 41, 2],
    ["age", 3, 21],
    ["dominantHeight", 5, 5],
    ["region", "Ozarks", 7],
    ["thinTo", 20, 8],
    ["thinRows", 1, 9],
    ["nitrogen", 900, 10],
    ["phosphorus", -1, 11],
    ["totalRemoved", -4, 12],
    ["dbh", 72.5, 14],
    ["trees", -3, 15],
    ["height", 900, 16],
    ["step", 0, 17],
    ["stand", "B", 18],
    ["thinToBasalArea", 2, 19],
  ])("names the row whose %s is %s", (key, value, code) => {
    const rows = [5, 6, 7].map((dbh) => ({ stand: "A", dbh, trees: 150 }));
    Object.assign(rows[2], { age: 15, siteIndex: 60 });
    rows[1][key] = value;
    expect(call(entry, rows)).toMatchObject({ code, remarks: [[code, 2, `${value}`]] });
  });
});
