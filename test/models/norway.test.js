// Expected values are from runs of sprucesim (spruce) and forester (pine), or are worked out here from the equations.
import fc from "fast-check";
import { economics } from "gyst-kernel";
import { beforeAll, describe, expect, test } from "vitest";
import { referenceRows, runCase, warningsReader } from "./stand-cases.js";
import { bundled, codeOf, expectNear, hasShared, last } from "./support.js";

const SPRUCE = { species: "spruce", siteIndex: 17, age: 30, height: 12, trees: 2200, basalArea: 25 };
const PINE = { species: "pine", siteIndex: 14, age: 35, trees: 2200, basalArea: 22 };
const MEASURED_PINE = { species: "pine", height: 12, age: 40, trees: 2000, basalArea: 24 };
// prettier-ignore
const CASES = {
  1: [SPRUCE, []],
  2: [SPRUCE, [{ age: 35, thinToBasalArea: 24 }, { age: 50, thinToBasalArea: 32 }]],
  3: [PINE, []],
  4: [MEASURED_PINE, [{ age: 45, thinToBasalArea: 19 }, { age: 65, thinTo: 600 }]],
};
const to = (age) => ({ to: { age } });
const qmdOf = (basalArea, trees) => 200 * Math.sqrt(basalArea / (Math.PI * trees));

let norway, warningsOf, at50;
const enter = (cells) => norway.enter([cells]);
const start = (cells) => enter(cells).initialize();
beforeAll(() => {
  norway = bundled("norway");
  warningsOf = warningsReader("norway");
  at50 = start(SPRUCE).grow(to(50));
});

function expectLikeReference({ case: id, removedVolume, ...expected }) {
  const row = runCase(enter(CASES[id][0]), CASES[id][1], 100)(expected.age);
  expectNear(row, expected, { relative: 0.0001 });
  if (removedVolume) expectNear(row, { removedVolume }, { relative: 0.0001 });
  else expect(row.removedVolume).toBeNull();
}

describe("agrees with the outside programs", () => {
  test.each([
    [1, 90, 33.47695, 756.9864, 62.65081, 1042.072, 0],
    [2, 55, 23.00401, 708.9747, 36.10166, 384.4204, 100.2403],
    [2, 90, 33.47695, 508.9486, 53.36275, 866.4251, 0],
    [3, 100, 29.0052, 780.6825, 48.08154, 595.8743, 0],
    [4, 70, 20.21634, 596.0331, 24.88985, 229.4618, 80.84443],
    [4, 100, 25.88109, 542.1577, 36.81684, 421.2087, 0],
  ])("in run %d at age %d", (id, age, height, trees, basalArea, volume, removedVolume) => {
    expectLikeReference({ case: id, age, height, trees, basalArea, volume, removedVolume });
  });

  test.runIf(hasShared("models/norway"))("in every row of the reference runs", () => {
    const reference = referenceRows("models/norway/norway-reference.csv");
    expect(reference.length).toBeGreaterThan(40);
    reference.forEach(expectLikeReference);
  });
});

describe("starting", () => {
  test("spruce of site index 17 is 7.49 m at age 20, which projects back to 18.3", () => {
    const young = { species: "spruce", age: 20, trees: 2500, basalArea: 12 };
    expect(last(start({ ...young, siteIndex: 17 })).height).toBeCloseTo(7.49, 2);
    expect(last(start({ ...young, height: 7.49 })).siteIndex).toBeCloseTo(18.3, 1);
  });

  test("any two of trees, QMD and basal area give the third, and all three may be rounded", () => {
    const { trees, basalArea, ...site } = SPRUCE;
    const qmd = qmdOf(basalArea, trees);
    for (const two of [
      { trees, qmd },
      { qmd, basalArea },
      { trees, basalArea, qmd: 12 },
    ])
      expectNear(last(start({ ...site, ...two })), { trees, qmd, basalArea }, { relative: 0.0001 });
  });

  test("a species may have its English, Latin or Norwegian name", () => {
    const names = ["Norway spruce", "Picea abies", "GRAN", "Scots pine", "pinus sylvestris", "furu"];
    const rows = norway.enter(names.map((species) => ({ ...SPRUCE, species }))).initialize().selected;
    expect(rows.map(({ species }) => species)).toEqual(["spruce", "spruce", "spruce", "pine", "pine", "pine"]);
  });

  test("a stand that was thinned before it was measured grows on as the thinned one does", () => {
    const history = { shareLeft: 24 / 32.00244, thinnedHeight: 14.42679, thinnedAge: 35 };
    const stand = { ...SPRUCE, age: 40, height: 16.75244, trees: 1226.571, basalArea: 30.47558, ...history };
    expectNear(last(start(stand).grow(to(50))), { trees: 1123.081, volume: 407.3552 }, { relative: 0.0001 });
  });
});

describe("changing a row", () => {
  const BY_QMD = { species: "spruce", siteIndex: 17, age: 30, trees: 2200, qmd: 12 };

  test.each([
    [PINE, { siteIndex: 11 }],
    [PINE, { age: 45 }],
    [PINE, { species: "spruce" }],
    [PINE, { trees: 1500 }],
    [PINE, { height: 13 }],
    [MEASURED_PINE, { height: 15 }],
    [MEASURED_PINE, { age: 50 }],
    [MEASURED_PINE, { basalArea: 30 }],
    [BY_QMD, { trees: 1500 }],
    [BY_QMD, { qmd: 14 }],
    [{ species: "pine", height: 12, age: 40, qmd: 12, basalArea: 24 }, { basalArea: 30 }],
    [{ species: "pine", height: 12, age: 40, qmd: 12, basalArea: 24 }, { qmd: 14 }],
  ])("after initialize, %o with %o grows as if it had been entered so", (stand, change) => {
    expect(last(start(stand).set(change).grow(to(80)))).toEqual(last(enter({ ...stand, ...change }).grow(to(80))));
  });

  test("a cleared height follows a new site index", () => {
    // At age 40, height is site index.
    expect(last(start(MEASURED_PINE).set({ siteIndex: 16, height: null }).initialize()).height).toBeCloseTo(16, 4);
  });

  test("in a grown row, a typed QMD or basal area decides the other, and fewer trees keep their size", () => {
    const { trees, basalArea } = last(at50);
    const edited = (cells) => last(at50.set(cells).initialize());
    expectNear(edited({ basalArea: 40 }), { trees, basalArea: 40, qmd: qmdOf(40, trees) }, { relative: 0.0001 });
    expectNear(edited({ qmd: 20 }), { trees, qmd: 20, basalArea: 0.01 * Math.PI * trees }, { relative: 0.0001 });
    expectNear(edited({ trees: trees / 2 }), { basalArea: basalArea / 2 }, { relative: 0.0001 });
    expectNear(edited({ trees: 1000, basalArea: 40 }), { qmd: qmdOf(40, 1000) }, { relative: 0.0001 });
  });

  test("initializing again and growing in several goes change nothing", () => {
    for (const stand of [SPRUCE, PINE, MEASURED_PINE, BY_QMD]) {
      expect(last(start(stand).initialize())).toEqual(last(start(stand)));
      expect(last(start(stand).grow(to(55)).initialize().grow(to(100)))).toEqual(last(enter(stand).grow(to(100))));
    }
    const treated = at50.set({ thinTo: 900 });
    const { volume, trees, mai } = last(treated.grow(to(100)));
    expectNear(last(treated.initialize().initialize().grow(to(100))), { volume, trees, mai }, { relative: 1e-5 });
  });
});

describe("thinning", () => {
  test("leaves the trees that go with its basal area, and reports the cut", () => {
    const row = last(start({ ...SPRUCE, thinToBasalArea: 20 }));
    const trees = 2200 * Math.exp(-1.93269 + 1.92954 * 0.8);
    const mai = last(start(SPRUCE)).mai;
    expectNear(
      row,
      { basalArea: 20, trees, removedTrees: 2200 - trees, removedBasalArea: 5, mai },
      { absolute: 0.006 },
    );
    expect(row.thinToBasalArea).toBeNull();
  });

  test("of two targets, the heavier cut is made", () => {
    expect(last(start({ ...SPRUCE, thinTo: 1000, thinToBasalArea: 20 })).trees).toBe(1000);
    expect(last(start({ ...SPRUCE, thinTo: 2100, thinToBasalArea: 20 })).basalArea).toBe(20);
  });

  test("two cuts at one age give the response of both", () => {
    const once = start({ ...SPRUCE, thinToBasalArea: 20 });
    expect(last(once.set({ thinToBasalArea: 15 }).initialize()).shareLeft).toBe(0.6);
    expect(codeOf(() => once.set({ thinToBasalArea: 9 }).initialize())).toBe(11);
  });

  test.each([
    [SPRUCE, -1.93269, 1.92954],
    [PINE, -1.91239, 1.94414],
  ])("two cuts at one age leave the trees of one, in %o", (stand, intercept, slope) => {
    const once = start({ ...stand, thinToBasalArea: 0.8 * stand.basalArea });
    for (const q of [0.78, 0.6, 0.41]) {
      const [trees, basalArea] = [2200 * Math.exp(intercept + slope * q), q * stand.basalArea];
      for (const target of [{ thinToBasalArea: basalArea }, { thinTo: trees }])
        expectNear(last(once.set(target).initialize()), { trees, basalArea, shareLeft: q }, { relative: 0.0001 });
    }
    expect(codeOf(() => once.set({ thinToBasalArea: 0.9 * stand.basalArea }).initialize())).toBe(10);
  });

  test("the shares of trees that the messages give are allowed", () => {
    const shares = [0.32, 0.9].map((share) => ({ ...SPRUCE, thinTo: 2200 * share }));
    shares.push(...[0.33, 0.93].map((share) => ({ ...PINE, thinTo: 2200 * share })));
    for (const stand of shares) expectNear(last(start(stand)), { trees: stand.thinTo }, { absolute: 0.01 });
  });

  test("economics values a cut at its age, five years before the row that reports it", () => {
    const thinned = start(SPRUCE).grow(to(35)).set({ thinToBasalArea: 24 }).grow(to(50));
    const npv = (400 * 60.26333) / 1.03 ** 35 + (400 * 407.3552) / 1.03 ** 50;
    const { rows } = economics(thinned, { prices: { volume: 400 }, rate: 0.03 });
    expectNear(rows.at(-1), { age: 50, npv }, { relative: 0.0001 });
  });
});

test("any stand of the usual kind reaches 150, getting taller and losing trees", () => {
  const stand = fc.record({
    species: fc.constantFrom("spruce", "pine"),
    siteIndex: fc.integer({ min: 8, max: 20 }),
    age: fc.constantFrom(40, 50, 70),
    trees: fc.integer({ min: 400, max: 6000 }),
    basalArea: fc.integer({ min: 5, max: 60 }),
  });
  const property = fc.property(stand, (cells) => {
    const rows = start(cells).grow(to(150)).rows.slice(1);
    expect(rows.at(-1).age).toBe(150);
    expect(rows.slice(1).filter((row, i) => row.height <= rows[i].height || row.trees >= rows[i].trees)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ ?? 25) });
});

test.each([
  [1, { ...SPRUCE, species: null }],
  [1, { ...SPRUCE, species: "birch" }],
  [2, { ...PINE, siteIndex: null }],
  [2, { ...PINE, siteIndex: 23 }],
  [3, { ...SPRUCE, age: null }],
  [3, { ...SPRUCE, age: 121 }],
  [5, { ...SPRUCE, height: 45 }],
  [5, { ...PINE, siteIndex: 8, age: 15 }],
  [6, { ...SPRUCE, trees: 199 }],
  [7, { ...SPRUCE, basalArea: null }],
  [7, { ...PINE, basalArea: 110 }],
  [8, { ...SPRUCE, qmd: 15 }],
  [9, { ...SPRUCE, thinTo: 2100 }],
  [9, { ...SPRUCE, thinTo: 600 }],
  [10, { ...SPRUCE, thinToBasalArea: 9.9 }],
  [10, { ...SPRUCE, thinToBasalArea: 30 }],
  [11, { ...SPRUCE, trees: 250, thinTo: 90 }],
  [12, { ...SPRUCE, shareLeft: 0.7 }],
  [13, { ...SPRUCE, height: 39 }],
  [14, { ...MEASURED_PINE, shareLeft: 0.7, thinnedAge: 5, thinnedHeight: 10.5 }],
  [14, { ...MEASURED_PINE, shareLeft: 0.7, thinnedAge: 45, thinnedHeight: 10.5 }],
  [15, { ...MEASURED_PINE, shareLeft: 0.7, thinnedAge: 15, thinnedHeight: 10.5 }],
  [15, { ...SPRUCE, shareLeft: 0.7, thinnedAge: 25, thinnedHeight: 31 }],
  [15, { ...SPRUCE, shareLeft: 0.7, thinnedAge: 28, thinnedHeight: 13 }],
  [15, { ...SPRUCE, shareLeft: 0.7, thinnedAge: 25, thinnedHeight: 3 }],
])("code %d refuses %o", (code, cells) => {
  expect(codeOf(() => enter(cells).grow({ for: 1 }))).toBe(code);
});

test("growth stops at 150, and even the tallest stand is still a valid row", () => {
  const oldest = start({ ...SPRUCE, siteIndex: 26, age: 40, height: 26 }).grow(to(150));
  expect(last(oldest.initialize())).toEqual(last(oldest));
  expect(codeOf(() => at50.grow(to(150)).grow({ for: 1 }))).toBe(4);
});

test("growth and thinning are never taken for an edit or an impossible history", () => {
  const stand = fc.record({
    species: fc.constantFrom("spruce", "pine"),
    siteIndex: fc.integer({ min: 8, max: 20 }),
    age: fc.constantFrom(30, 45, 70),
    trees: fc.integer({ min: 800, max: 6000 }),
    basalArea: fc.integer({ min: 5, max: 60 }),
  });
  const thinned = (cells) => enter({ ...cells, thinTo: cells.trees / 2 }).grow(to(150));
  const doubts = (cells) => thinned(cells).warnings.filter((warning) => !/past age 120/.test(warning));
  const property = fc.property(stand, (cells) => {
    fc.pre(codeOf(() => start(cells)) === 0);
    expect(doubts(cells)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ ?? 25) });
  // The youngest spruce on the best site drifts furthest from its curve.
  expect(doubts({ species: "spruce", siteIndex: 26, age: 15, trees: 3000, basalArea: 15 })).toEqual([]);
});

test("it warns of extrapolation and of edits that do less than they seem to, once", () => {
  const warnings = [
    [[], enter(SPRUCE)],
    [[], start(PINE).set({ siteIndex: 12 })],
    [[101], at50.grow(to(120)), "stand_grow"],
    [[], at50.grow(to(125)), "stand_grow"],
    [[101], enter({ ...MEASURED_PINE, age: 115, height: 22 })],
    [[102], enter({ ...SPRUCE, siteIndex: 23 })],
    [[], start({ ...SPRUCE, siteIndex: 23 }), "stand_grow"],
    [[103], start(SPRUCE).set({ siteIndex: 20 })],
    [[103], at50.set({ siteIndex: 20 })],
    [[104], at50.set({ trees: 900 })],
    [[105], start(PINE).grow(to(80)).set({ thinTo: 800 })],
    [[105], enter({ ...PINE, age: 90, shareLeft: 0.7, thinnedAge: 85, thinnedHeight: 26 })],
    [[102], enter({ ...SPRUCE, siteIndex: 14 })],
    [[102], enter({ ...SPRUCE, siteIndex: 18.5 })],
    [[], enter({ ...SPRUCE, age: 20, height: 7.49 })],
    [[102], start(SPRUCE).set({ age: 40 })],
    [[], start(PINE).set({ age: 45, species: "spruce" })],
    [[106], at50.set({ age: 51 })],
    [[106, 102], at50.set({ age: 35 })],
    [[106], start(PINE).set({ thinTo: 1200 }).grow(to(100)).set({ age: 99 })],
    [[], at50.set({ age: 55, height: 23 })],
    [[107], at50.set({ species: "pine" })],
    [[106, 107], at50.set({ species: "pine", age: 55 })],
    [[], at50.set({ species: "gran" })],
    [[], at50.set({ volume: 300 })],
    [[], at50.set({ mai: 5 })],
  ];
  expect(warnings.map(([, s, entry]) => warningsOf(s, entry))).toEqual(warnings.map(([codes]) => codes));
});
