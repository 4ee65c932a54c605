// Expected values are from runs of pyforestry's step function and sitree's volumes, or are worked out here.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compare } from "gyst-kernel";
import Papa from "papaparse";
import { beforeAll, describe, expect, test } from "vitest";
import {
  buildBundled,
  bundled,
  codeOf,
  directCaller,
  expectNear,
  hasShared,
  last,
  remarksReader,
  SHARED,
  sum,
} from "./support.js";

let empty;
beforeAll(() => void (empty = bundled("uneven")));

/** Rows from the trees in each class, smallest first. */
const classes = (bySpecies) =>
  Object.entries(bySpecies).flatMap(([species, counts]) =>
    counts.map((trees, j) => ({ species, dbh: 7.5 + 5 * j, trees })),
  );

// Both stands are invented.
const A = classes({ spruce: [400, 250, 160, 100, 60, 35, 15, 5] });
const B = classes({
  spruce: [200, 120, 80, 40, 20, 10],
  pine: [30, 40, 50, 50, 40, 20, 10, 5],
  birch: [150, 80, 30, 10],
  other: [40, 10],
});
const SITE = { siteIndex: 14, latitude: 61 };
const BDQ = { cutAbove: 40, thinToBasalArea: 15, q: 1.5 };

const enter = (rows, plot = SITE) => empty.enter(rows.map((row, i) => (i === 0 ? { ...plot, ...row } : row)));
const summary = (s) => last(s.toStand());
const treesOf = (s) => s.selected.map(({ species, dbh, trees }) => ({ species, dbh, trees }));
const basalArea = (dbh) => (Math.PI * dbh ** 2) / 40000;
const table = (name) => {
  const text = readFileSync(join(SHARED, "models/uneven", name), "utf8");
  return Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
};

const CASES = {
  1: { rows: A, site: { siteIndex: 17, latitude: 60 } },
  2: { rows: B, site: { siteIndex: 11, latitude: 63 } },
  3: { rows: A, site: { siteIndex: 17, latitude: 60 }, cut: { cutAbove: 30 }, cycle: 20 },
  4: { rows: B, site: SITE, cut: BDQ, cycle: 25 },
};

/** The stand of a case in a year, before that year's cut. */
function standIn(id, year) {
  const { rows, site, cut, cycle = 100 } = CASES[id];
  let s = enter(rows, site).initialize();
  for (let now = 0; now < year; now += cycle)
    s = (cut ? s.set(cut) : s).grow({ to: { year: Math.min(year, now + cycle) } });
  return s;
}

describe("against pyforestry", () => {
  test.each([
    [1, 0, 1025, 21.493, 157.323],
    [1, 5, 1072.926, 25.941, 195.325],
    [1, 50, 1121.201, 54.721, 473.012],
    [1, 100, 904.095, 52.992, 476.36],
    [2, 0, 1035, 20.614, 136.598],
    [2, 5, 1036.28, 22.889, 155.037],
    [2, 50, 941.721, 38.369, 292.431],
    [2, 100, 767.059, 43.094, 344.813],
    [3, 5, 1030.714, 20.656, 146.422],
    [3, 50, 1049.215, 32.159, 248.001],
    [3, 100, 1019.76, 36.338, 288.151],
    [4, 5, 657.82, 16.302, 112.942],
    [4, 50, 770.66, 27.042, 203.024],
    [4, 100, 809.817, 27.199, 204.419],
  ])("case %i in year %i", (id, year, trees, basalArea, volume) => {
    expectNear(summary(standIn(id, year)), { year, trees, basalArea, volume }, { relative: 1e-4 });
  });

  test("species that were absent grow in", () => {
    const smallest = standIn(1, 5).selected.filter(({ dbh }) => dbh === 7.5);
    const trees = Object.fromEntries(smallest.map((row) => [row.species, row.trees]));
    expectNear(trees, { spruce: 336.814, pine: 0.3992, birch: 9.18539, other: 8.00054 }, { relative: 1e-4 });
  });

  describe.skipIf(!hasShared("models/uneven"))("the reference files", () => {
    test("the trees in every class", () => {
      const reference = table("uneven-reference.csv");
      expect(reference).toHaveLength(48);
      for (const { case: id, year, species, ...expected } of reference) {
        const trees = Object.fromEntries(Object.keys(expected).map((dbh) => [dbh, 0]));
        for (const row of standIn(id, year).selected) if (row.species === species) trees[row.dbh] = row.trees;
        // The file has five decimals.
        expectNear(trees, expected, { relative: 1e-4, absolute: 1e-5 });
      }
    });

    test("the height and volume of every tree", () => {
      const reference = table("uneven-trees.csv");
      expect(reference).toHaveLength(60);
      const rows = enter(reference.map(({ species, dbh }) => ({ species, dbh, trees: 1 }))).initialize().selected;
      reference.forEach(({ height, volume }, i) => expectNear(rows[i], { height, volume }, { absolute: 0.00051 }));
    });
  });
});

describe("a block", () => {
  test("is sorted into classes and merged, whatever its order and spelling", () => {
    const untidy = [
      { species: "Scots pine", dbh: 95, trees: 2 },
      { species: "SPRUCE", dbh: 14.9, trees: 100 },
      { species: "birch", dbh: 20, trees: 0 },
      { species: "Picea abies", dbh: 10, trees: 50, ...SITE },
      { species: "spruce", dbh: 5, trees: 300 },
    ];
    const tidy = enter(untidy, {}).initialize();
    expect(treesOf(tidy)).toEqual([...classes({ spruce: [300, 150] }), { species: "pine", dbh: 77.5, trees: 2 }]);
    for (const row of tidy.selected) expect(row).toMatchObject({ year: 0, ...SITE });
  });

  test("grows the same in one go, in several, and with initialize between", () => {
    const waiting = enter(B, { ...SITE, ...BDQ });
    const inPieces = waiting.initialize().initialize().grow({ for: 3 }).initialize().grow({ for: 7 });
    expect(inPieces.selected).toEqual(waiting.grow({ to: { year: 50 } }).selected);
  });

  test("follows a change of site or trees after growing", () => {
    const edited = enter(B).grow({ for: 4 }).set({ siteIndex: 20, trees: 8 });
    const afresh = enter(treesOf(edited), { ...SITE, siteIndex: 20, year: 20 });
    expect(edited.grow({ for: 2 }).selected).toEqual(afresh.grow({ for: 2 }).selected);
  });

  test("is summed by species, before any waiting cut", () => {
    const rows = [
      { species: "spruce", dbh: 22.5, trees: 100 },
      { species: "pine", dbh: 42.5, trees: 10 },
      { species: "birch", dbh: 12.5, trees: 100 },
      { species: "other", dbh: 7.5, trees: 100 },
    ];
    const volumes = { spruceVolume: 30.187, pineVolume: 11.349, birchVolume: 5.897, otherVolume: 1.611 };
    const qmd = Math.sqrt((100 * 22.5 ** 2 + 10 * 42.5 ** 2 + 100 * 12.5 ** 2 + 100 * 7.5 ** 2) / 310);
    expectNear(summary(enter(rows, { cutAbove: 30 })), { ...volumes, volume: 49.044, qmd }, { absolute: 0.001 });
  });

  test("grows to a total of the stand, not of one class", () => {
    expect(summary(standIn(1, 0).grow({ to: { basalArea: 25 } })).year).toBe(5);
  });
});

describe("cuts", () => {
  test("a diameter limit spares the class whose midpoint is at it", () => {
    const cut = enter(A, { ...SITE, cutAbove: 32.5 }).initialize();
    expect(treesOf(cut)).toEqual(A.slice(0, 6));
    const removedVolume = 15 * 1.0104 + 5 * 1.3428;
    const removed = { removedTrees: 20, removedVolume, removedSpruceVolume: removedVolume, removedPineVolume: 0 };
    const removedBasalArea = 15 * basalArea(37.5) + 5 * basalArea(42.5);
    expectNear(summary(cut), { ...removed, removedBasalArea }, { absolute: 0.001 });
  });

  test("a BDq cut of a full stand leaves B and q, with the species in proportion", () => {
    const full = classes({ spruce: [600, 450, 300, 150, 90], birch: [200, 150, 100, 50, 30] });
    const cut = enter(full, { ...SITE, cutAbove: 25, thinToBasalArea: 10, q: 1.4 }).initialize();
    const trees = cut.selected.map((row) => row.trees);
    expect(trees).toHaveLength(8);
    expect(summary(cut).basalArea).toBe(10);
    for (const j of [0, 1, 2]) expect(trees[j] / trees[j + 1]).toBeCloseTo(1.4, 6);
    for (const j of [0, 1, 2, 3]) expect(trees[j] / trees[j + 4]).toBeCloseTo(3, 6);
  });

  test("a BDq cut leaves a class under its target alone", () => {
    const gap = classes({ spruce: [900, 5, 500] });
    const cut = enter(gap, { ...SITE, cutAbove: 20, thinToBasalArea: 10, q: 1.4 }).initialize();
    expect(cut.selected[1].trees).toBe(5);
    expect(summary(cut).basalArea).toBeLessThan(10);
  });

  test("a percentage takes only its own row's trees, even when rows merge", () => {
    const rows = [
      { species: "pine", dbh: 21, trees: 100 },
      { species: "pine", dbh: 24, trees: 40, cutPercent: 25 },
    ];
    expect(enter(rows).initialize().selected).toMatchObject([{ trees: 130, removedTrees: 10, cutPercent: null }]);
  });

  test("removals are the fall in each total, on the first row of the step that cut", () => {
    const standing = enter(B).grow({ for: 4 });
    const waiting = standing.set({ ...BDQ, cutPercent: 10 });
    const [before, after] = [summary(standing), summary(waiting.initialize())];
    const step = waiting.grow({ for: 1 });
    for (const key of ["trees", "basalArea", "volume", "spruceVolume", "pineVolume", "birchVolume", "otherVolume"]) {
      const removal = `removed${key[0].toUpperCase()}${key.slice(1)}`;
      expectNear(step.selected[0], { [removal]: before[key] - after[key] }, { absolute: 0.0016 });
      expect(sum(step.selected, removal)).toBe(summary(step)[removal]);
      expect(summary(step.grow({ for: 1 }))[removal]).toBeNull();
    }
    for (const row of step.selected) expect([row.cutAbove, row.thinToBasalArea, row.q]).toEqual([null, null, null]);
  });

  test("a cut that takes nothing reports nothing", () => {
    expect(summary(enter(A, { ...SITE, cutAbove: 60, cutPercent: 0 }).initialize()).removedTrees).toBeNull();
  });

  test("compare adds up a series of cuts", () => {
    const cuts = [5, 25, 45].map((year) => summary(standIn(3, year)));
    const { rows } = compare({ cut: standIn(3, 50) }, { columns: ["removedVolume"] });
    expect(rows[0].removedVolume).toBeCloseTo(sum(cuts, "removedVolume"), 2);
  });
});

// prettier-ignore
test.each([
  [1, { siteIndex: null }], [1, { siteIndex: 27 }], [2, { latitude: null }], [2, { latitude: 50 }],
  [3, { year: 2025 }], [4, { year: 1000 }], [8, { trees: 15000 }], [9, { cutAbove: 0 }],
  [10, { ...BDQ, thinToBasalArea: 0.5 }], [11, { ...BDQ, q: 1 }], [12, { ...BDQ, q: null }],
  [12, { ...BDQ, cutAbove: null }], [14, { cutAbove: 10, cutPercent: 90 }],
])("code %i refuses a first row with %o", (code, cells) => {
  expect(codeOf(() => enter(A.with(0, { ...A[0], ...cells })).grow({ for: 1 }))).toBe(code);
});

describe("remarks", () => {
  /** The code and the remarks for stand A with a change to its third row. */
  function answerTo(cells) {
    const library = buildBundled("uneven");
    const rows = A.map((row, i) => ({
      ...row,
      ...(i === 0 && { stand: "A", year: 0, ...SITE }),
      ...(i === 2 && cells),
    }));
    const lines = rows.map((row) => `${empty.columns.map(({ key }) => row[key] ?? "").join("\t")}\r\n`);
    return [directCaller(library)("dist_grow", lines.join("")).code, remarksReader(library)()];
  }

  // prettier-ignore
  test.each([
    [5, { species: "oak" }], [5, { species: "" }], [6, { dbh: 4 }], [6, { dbh: "" }], [7, { trees: -1 }],
    [7, { trees: "" }], [9, { cutAbove: 300 }], [13, { cutPercent: 150 }], [15, { stand: "B" }], [16, { year: 5 }],
  ])("code %i names the row and value of %o", (code, cells) => {
    expect(answerTo(cells)).toEqual([code, [[code, 3, String(Object.values(cells)[0])]]]);
  });

  test.each([
    [{}, []],
    [{ siteIndex: 20 }, [[101, 3, "20"]]],
    [{ dbh: 82, trees: 1 }, [[102, 3, "82"]]],
    [{ dbh: 15, trees: 600 }, [[103, 0, ""]]],
    [{ q: 1.5 }, [[104, 0, "1.5"]]],
    [{ cutPercent: 0.3 }, [[105, 3, "0.3"]]],
    [{ cutPercent: 1 }, [[105, 3, "1"]]],
    [{ cutPercent: 0 }, []],
    [{ cutPercent: 2 }, []],
  ])("%o grows with the warnings %j", (cells, remarks) => expect(answerTo(cells)).toEqual([0, remarks]));
});
