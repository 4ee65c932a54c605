// Expected values are from runs of DFSIM 1.4, or are worked out here from its equations.
import { join } from "node:path";
import fc from "fast-check";
import { compare, economics, open } from "gyst-kernel";
import { beforeAll, describe, expect, test } from "vitest";
import { scratch } from "../support/tools.js";
import { referenceRows, runCase, warningsReader } from "./stand-cases.js";
import { bundled, codeOf, expectNear, hasShared, last } from "./support.js";

const K = 0.005454154;
const PLANTED = { siteIndex: 125, trees: 400 };
const CRUISED = { origin: "natural", siteIndex: 120, age: 45, trees: 330, basalArea: 210 };
const to = (age) => ({ to: { age } });

let douglas, warningsOf, at30;
const enter = (cells) => douglas.enter([cells]);
const start = (cells) => enter(cells).initialize();
beforeAll(() => {
  douglas = bundled("douglas");
  warningsOf = warningsReader("douglas");
  at30 = start(PLANTED).grow(to(30));
});

function expectLikeDfsim(row, { merchVolume, scribner, ...stand }) {
  expectNear(row, stand, { relative: 0.0001 });
  for (const [key, value] of Object.entries({ merchVolume, scribner })) {
    if (value === undefined) expect(row[key], key).toBeNull();
    else expectNear(row, { [key]: value }, { relative: 0.015 });
  }
}

describe("agrees with DFSIM", () => {
  // prettier-ignore
  test.each([
    ["a natural stand, into old age", { siteIndex: 125, origin: "natural" }, [],
      [100, 173.5578, 154.1983, 18.8037, 297.3675, 17646.45, 16940.59, 103644]],
    ["a young plantation", PLANTED, [],
      [20, 42.32013, 399.1726, 5.279095, 60.67461, 986.5145]],
    ["a plantation", PLANTED, [],
      [50, 113.4862, 253.1047, 12.86731, 228.5614, 9381.991, 8892.026, 43308.46]],
    ["spacing", { siteIndex: 105, origin: "natural", age: 14, trees: 2000 }, [{ age: 15, thinTo: 400 }],
      [80, 128.2494, 199.203, 16.13319, 282.7898, 12585.71, 12082.29, 65622.07]],
    ["three thinnings", { siteIndex: 125, trees: 450 },
      [{ age: 32, thinTo: 250, thinRatio: 0.9 }, { age: 45, thinTo: 150, thinRatio: 0.85 }, { age: 60, thinTo: 100, thinRatio: 0.85 }],
      [90, 164.7279, 90.44248, 22.69115, 253.9878, 14293.26, 13721.53, 86601.44]],
    ["thinning from above", { siteIndex: 110, origin: "natural", age: 35, trees: 620, qmd: 7.2 },
      [{ age: 38, thinToBasalArea: 130, thinRatio: 1.1 }],
      [50, 96.71204, 351.5398, 9.754359, 182.4313, 6470.742, 5857.619, 23433.26]],
    ["two doses of nitrogen", { siteIndex: 95, trees: 500 }, [{ age: 35, nitrogen: 200 }, { age: 40, nitrogen: 200 }],
      [70, 110.0187, 260.6457, 13.36525, 253.9406, 9869.9, 9383.706, 45552.53]],
    ["the default thinning ratio", CRUISED, [{ age: 50, thinToBasalArea: 160 }],
      [80, 148.2331, 142.2893, 18.25593, 258.6472, 13561.73, 13019.26, 76442.89]],
  ])("%s", (_, stand, treatments, [age, height, trees, qmd, basalArea, volume, merchVolume, scribner]) => {
    const row = runCase(enter(stand), treatments, age)(age);
    expectLikeDfsim(row, { height, trees, qmd, basalArea, volume, merchVolume, scribner });
  });

  test.runIf(hasShared("models/douglas"))("in every row of the reference runs", () => {
    const [cases, reference] = ["cases", "reference"].map((name) =>
      referenceRows(`models/douglas/douglas-${name}.csv`),
    );
    const runs = new Map();
    for (const { case: id, endAge, ...stand } of cases.filter((line) => line.endAge)) {
      const treatments = cases
        .filter((line) => line.case === id && line.treatAt)
        .map(({ treatAt, thinTo = null, thinToBasalArea = null, thinRatio = null, nitrogen = null }) => {
          return { age: treatAt, thinTo, thinToBasalArea, thinRatio, nitrogen };
        });
      runs.set(id, runCase(enter(stand), treatments, endAge));
    }
    expect(reference.length).toBeGreaterThan(70);
    for (const { case: id, ...expected } of reference) expectLikeDfsim(runs.get(id)(expected.age), expected);
  });
});

describe("starting", () => {
  test("a plantation with no age, or a seedling's, starts at about 25 ft", () => {
    for (const age of [{}, { age: 0 }, { age: 9 }])
      expectNear(last(start({ ...PLANTED, ...age })), { age: 14, height: 23.51124, qmd: 2.78446 }, { relative: 1e-5 });
  });

  test("a young natural stand with no count starts at about 40 ft, with normal stocking", () => {
    const row = last(start({ siteIndex: 125, origin: "Natural", age: 10 }));
    expectNear(row, { age: 19, height: 39.2279, trees: 1179.589 }, { relative: 1e-5 });
  });

  test("a measured plantation keeps its age", () => {
    expect(last(start({ ...PLANTED, age: 12, qmd: 2 }))).toMatchObject({ age: 12, qmd: 2 });
  });

  test.each([
    [125, 40, 94.21389],
    [95, 30, 50.82131],
    [105, 50, 94.09435],
  ])("site index %d is found from age %d and height %d", (siteIndex, age, height) => {
    expect(last(start({ age, height, trees: 400, qmd: 8 }))).toMatchObject({ siteIndex, height });
  });

  test("any two of trees, QMD and basal area give the third, and all three may be rounded", () => {
    const { origin, siteIndex, age, trees, basalArea } = CRUISED;
    const qmd = Math.sqrt(basalArea / (K * trees));
    for (const two of [
      { trees, qmd },
      { qmd, basalArea },
      { trees, basalArea, qmd: 10.8 },
    ])
      expectNear(last(start({ origin, siteIndex, age, ...two })), { trees, qmd, basalArea }, { relative: 1e-6 });
  });
});

describe("changing a row", () => {
  test.each([
    [PLANTED, { siteIndex: 80 }],
    [PLANTED, { siteIndex: 160 }],
    [PLANTED, { trees: 900 }],
    [PLANTED, { origin: "natural" }],
    [PLANTED, { age: 22 }],
    [{ siteIndex: 80, origin: "natural" }, { siteIndex: 150 }],
    [CRUISED, { trees: 280 }],
    [CRUISED, { siteIndex: 100 }],
    [CRUISED, { basalArea: 170 }],
    [{ age: 40, height: 94, trees: 300, qmd: 10 }, { height: 80 }],
    [{ age: 40, height: 94, trees: 300, qmd: 10 }, { trees: 250 }],
    [{ siteIndex: 120, age: 45, qmd: 11, basalArea: 210 }, { qmd: 12 }],
    [{ siteIndex: 120, age: 45, qmd: 11, basalArea: 210 }, { basalArea: 180 }],
  ])("after initialize, %o with %o grows as if it had been entered so", (stand, change) => {
    const entered = enter({ ...stand, ...change });
    expect(last(start(stand).set(change).grow(to(60)))).toEqual(last(entered.grow(to(60))));
  });

  test("a typed QMD or basal area decides the other", () => {
    for (const s of [start(CRUISED), at30]) {
      const { trees } = last(s);
      expectNear(
        last(s.set({ qmd: 9 }).initialize()),
        { trees, qmd: 9, basalArea: K * 81 * trees },
        { relative: 1e-6 },
      );
      const qmd = Math.sqrt(120 / (K * trees));
      expectNear(last(s.set({ basalArea: 120 }).initialize()), { trees, qmd, basalArea: 120 }, { relative: 1e-6 });
    }
  });

  test("a grown row that is measured again has the volume of a stand entered so", () => {
    const measured = { height: 76, trees: 300, qmd: 9.5 };
    const { volume } = last(start({ siteIndex: 125, age: 30, ...measured }));
    expectNear(last(at30.set(measured).initialize()), { ...measured, volume }, { relative: 0.01 });
  });

  test("fewer trees in a grown row keep their size, and are no thinning", () => {
    const row = last(at30.set({ trees: 200 }).initialize());
    expectNear(row, { qmd: 8.195707, basalArea: K * 8.195707 ** 2 * 200 }, { relative: 1e-5 });
    expect(row.removedTrees).toBeNull();
  });

  test("a slight edit makes a slight difference, also just after a thinning", () => {
    for (const s of [start(PLANTED).grow(to(18)), at30, at30.set({ thinTo: 200 }).initialize()]) {
      const { volume, qmd } = last(s.grow(to(70)));
      for (const key of ["trees", "height", "qmd", "basalArea", "siteIndex"]) {
        const nudged = s.set({ [key]: last(s)[key] * 1.0001 });
        expectNear(last(nudged.grow(to(70))), { volume, qmd }, { relative: 0.001 });
      }
    }
  });

  test("a typed volume is replaced", () => {
    expect(last(at30.set({ volume: 1 }).grow(to(40)))).toEqual(last(at30.grow(to(40))));
  });

  test("initializing again, growing in several goes, and saving change nothing", () => {
    const treated = at30.set({ thinTo: 220, nitrogen: 200 });
    const expected = last(treated.grow(to(110)));
    const path = join(scratch(), "stand.gst");
    treated.grow(to(33)).initialize().grow(to(90)).initialize().save(path);
    expect(last(open(path).grow(to(110)))).toEqual(expected);
    const { trees, qmd, volume, mai } = expected;
    expectNear(last(treated.initialize().initialize().grow(to(110))), { trees, qmd, volume, mai }, { relative: 1e-5 });
    for (const stand of [PLANTED, CRUISED, { age: 40, height: 94, trees: 300, qmd: 10, basalArea: 164 }])
      expect(last(start(stand).initialize())).toEqual(last(start(stand)));
  });
});

describe("treatments", () => {
  test("a thinning takes r squared times its share of the trees in basal area, and reports before less after", () => {
    const before = last(at30);
    const after = last(at30.set({ thinTo: 200, thinRatio: 0.9 }).initialize());
    const removedBasalArea = 135.6134 * 0.81 * (1 - 200 / 370.1711);
    expectNear(after, { trees: 200, removedTrees: 170.1711, removedBasalArea }, { absolute: 0.006 });
    const fall = (key) => before[key] - after[key];
    const removals = {
      removedVolume: fall("volume"),
      removedMerchVolume: fall("merchVolume"),
      removedScribner: fall("scribner"),
    };
    expectNear(after, { ...removals, mai: before.mai }, { absolute: 0.11 });
    expect([after.thinTo, after.thinRatio]).toEqual([null, null]);
    expect(last(at30.set({ thinTo: 200 }).grow({ for: 2 })).removedVolume).toBeNull();
  });

  test("a very light cut yields no more than was felled", () => {
    const row = last(at30.set({ thinTo: 369 }).initialize());
    expect(row.removedMerchVolume).toBeGreaterThan(0);
    expect(row.removedMerchVolume).toBeLessThan(row.removedVolume);
    expect(row.removedScribner).toBeLessThan(7.05 * row.removedVolume);
  });

  test("of two targets, the heavier cut is made", () => {
    expect(last(at30.set({ thinTo: 200, thinToBasalArea: 130 }).initialize()).trees).toBe(200);
    expect(last(at30.set({ thinTo: 350, thinToBasalArea: 90 }).initialize()).basalArea).toBe(90);
  });

  test("a target above the stand cuts nothing", () => {
    expect(last(at30.set({ thinTo: 500 }).grow(to(40)))).toEqual(last(at30.grow(to(40))));
  });

  test("two cuts or two doses at one age count as one", () => {
    const half = at30.set({ thinTo: 340, thinRatio: 1, nitrogen: 100 }).initialize();
    const whole = last(at30.set({ thinTo: 320, thinRatio: 1, nitrogen: 250 }).grow(to(60)));
    const { volume, trees, height } = whole;
    const twice = last(half.set({ thinTo: 320, thinRatio: 1, nitrogen: 150 }).grow(to(60)));
    expectNear(twice, { volume, trees, height, thinnings: 1, fertilizings: 1 }, { relative: 1e-5 });
  });

  test("a second cut's ratio is to the stand that the first one left", () => {
    const once = at30.set({ thinTo: 300, thinRatio: 0.9 }).initialize();
    const left = (1 - 0.81 * (1 - 300 / 370.1711)) * (1 - 0.81 * (1 - 220 / 300));
    const twice = last(once.set({ thinTo: 220, thinRatio: 0.9 }).initialize());
    expectNear(twice, { basalArea: 135.6134 * left, shareCut: 1 - left, thinnings: 1 }, { relative: 1e-5 });
  });

  test("economics values the thinning at its age, and compare adds up the cut", () => {
    const treated = at30.set({ thinTo: 200, nitrogen: 200 });
    const [cut, thinned] = [last(treated.initialize()), treated.grow(to(50))];
    const terms = { prices: { scribner: 0.5 }, costs: { 0: 400, nitrogen: 1 }, rate: 0.04 };
    const npv = -400 + (0.5 * cut.removedScribner - 200) / 1.04 ** 30 + (0.5 * last(thinned).scribner) / 1.04 ** 50;
    expectNear(economics(thinned, terms).rows.at(-1), { age: 50, npv }, { absolute: 0.05 });
    const { rows } = compare({ unthinned: at30.grow(to(50)), thinned }, { columns: ["removedVolume"] });
    expect(rows[1].removedVolume).toBeCloseTo(cut.removedVolume, 1);
  });
});

test("any stand in the usual range reaches 150, and its yields stay in order", () => {
  const stand = fc.record({
    siteIndex: fc.integer({ min: 60, max: 160 }),
    trees: fc.integer({ min: 150, max: 1200 }),
    origin: fc.constantFrom("planted", "natural"),
  });
  const [age, share, dose] = [fc.integer({ min: 55, max: 120 }), fc.integer({ min: 50, max: 95 }), fc.nat(400)];
  const property = fc.property(stand, age, share, dose, (cells, thinAt, percent, nitrogen) => {
    const grown = start(cells).grow(to(thinAt));
    const treatment = { thinTo: (last(grown).trees * percent) / 100, ...(last(grown).qmd > 5.55 && { nitrogen }) };
    const rows = grown.set(treatment).grow(to(150)).rows.slice(1);
    expect(rows.at(-1).age).toBe(150);
    const faults = rows.slice(1).filter((row, i) => {
      const shrank =
        (row.qmd <= rows[i].qmd && !row.removedTrees) || (rows[i].height > 38.8 && row.trees > rows[i].trees);
      return shrank || row.merchVolume > row.volume || row.scribner > 7 * row.merchVolume || row.relativeDensity > 100;
    });
    expect(faults).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ ?? 25) });
});

test.each([
  [1, { ...PLANTED, origin: "coppice" }],
  [2, { trees: 400 }],
  [2, { ...PLANTED, siteIndex: 35 }],
  [2, { age: 40, height: 28, trees: 400 }],
  [3, { origin: "natural", siteIndex: 125, age: 8, trees: 900 }],
  [3, { ...CRUISED, age: 151 }],
  [4, { ...PLANTED, qmd: 12 }],
  [5, { ...CRUISED, age: 150, trees: 110 }],
  [6, { siteIndex: 125 }],
  [6, { ...PLANTED, trees: 74 }],
  [7, { ...CRUISED, height: 31 }],
  [8, { ...PLANTED, age: 40 }],
  [9, { ...PLANTED, age: 30, qmd: 45 }],
  [10, { ...CRUISED, qmd: 12 }],
  [11, { ...CRUISED, basalArea: 600 }],
  [12, { ...PLANTED, thinTo: 74 }],
  [13, { ...PLANTED, thinToBasalArea: 12 }],
  [14, { ...CRUISED, thinTo: 200, thinRatio: 0.7 }],
  [14, { ...CRUISED, thinTo: 200, thinRatio: 1.05 }],
  [15, { ...CRUISED, thinToBasalArea: 30, thinRatio: 0.8 }],
  [16, { ...CRUISED, nitrogen: 401 }],
  [17, { ...PLANTED, nitrogen: 200 }],
  [18, { origin: "natural", siteIndex: 105, age: 10, trees: 2000 }],
  [19, { ...PLANTED, thinnings: -1 }],
])("code %d refuses %o", (code, cells) => {
  expect(codeOf(() => enter(cells).grow({ for: 1 }))).toBe(code);
});

test("it warns of what the model doubts, once", () => {
  const warnings = [
    [[], enter(PLANTED)],
    [[], enter(CRUISED)],
    [[], at30.set({ thinTo: 250, nitrogen: 200 })],
    [[101], enter({ ...PLANTED, age: 2 })],
    [[102], enter({ ...CRUISED, age: 110, trees: 110 })],
    [[102], at30.grow(to(100)), "stand_grow"],
    [[], at30.grow(to(101)), "stand_grow"],
    [[103], enter({ ...PLANTED, trees: 200 })],
    [[], start({ ...PLANTED, trees: 200 }), "stand_grow"],
    [[104], enter({ ...CRUISED, trees: 700 })],
    [[104], enter({ ...PLANTED, age: 14, qmd: 4 })],
    [[105], enter({ ...CRUISED, height: 80 })],
    [[106], at30.set({ siteIndex: 130 })],
    [[107], at30.set({ trees: 300 })],
    [[108], start({ origin: "natural", siteIndex: 105, age: 14, trees: 2000 }), "stand_grow"],
    [[109], at30.set({ thinTo: 500 })],
    [[109], at30.set({ thinRatio: 0.9 })],
    [[110], enter({ ...PLANTED, trees: 700, thinTo: 300, thinRatio: 0.9 })],
    [[111], at30.set({ thinToBasalArea: 60 })],
    [[112], enter({ ...PLANTED, thinTo: 395 })],
    [[114], enter({ origin: "natural", siteIndex: 110, age: 22, trees: 2000, qmd: 3.4, thinTo: 1990 })],
    [[114], enter({ origin: "natural", siteIndex: 110, thinTo: 1100 })],
    [[], enter({ origin: "natural", siteIndex: 110, thinTo: 400 })],
    [[113], [35, 40, 45].reduce((s, age) => s.grow(to(age)).set({ nitrogen: 100 }), at30.set({ nitrogen: 100 }))],
  ];
  expect(warnings.map(([, s, entry]) => warningsOf(s, entry))).toEqual(warnings.map(([codes]) => codes));
});
