// Expected values are from runs of r3PG 0.1.7, or are worked out here from the published equations.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compare, fit, session } from "gyst-kernel";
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
} from "./support.js";

let empty;
beforeAll(() => void (empty = bundled("threepg")));

const enter = (cells) => empty.enter([cells]);
const to = (start, age) => start.grow({ to: { age } });
const pick = (row, keys) => Object.fromEntries(keys.split(" ").map((key) => [key, row[key]]));
const table = (name) => {
  const text = readFileSync(join(SHARED, "models/3pg", name), "utf8");
  return Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
};

const GUM = { species: "globulus", climate: "uruguay", trees: 1111 };
const SPRUCE = { species: "spruce", climate: "solling", age: 40, trees: 1200, qmd: 18, lai: 7 };
const RESULTS = "age trees qmd basalArea height volume lai stemMass foliageMass rootMass soilWater gpp";

const DE_BILT = {
  tmin: [-0.8, -0.8, 1.1, 3.4, 7.2, 10, 11.9, 11.7, 9.4, 6.5, 3, 0.5],
  tmax: [5, 5.7, 8.8, 12.6, 17, 20, 21.4, 21.5, 18.8, 14.5, 8.9, 5.8],
  rain: [72, 45, 62, 52, 62, 69, 77, 74, 63, 78, 82, 83],
  sun: [2.3, 4.7, 7.8, 12.7, 16.3, 17.8, 16.3, 14.4, 10.2, 6, 2.8, 1.8],
  frost: [14.5, 15.1, 11.2, 4.3, 0.5, 0, 0, 0, 0, 1, 6.9, 13.2],
};
const monthly = (weather) =>
  Object.fromEntries(Object.entries(weather).flatMap(([key, values]) => values.map((x, i) => [`${key}${i + 1}`, x])));
const OWN_CLIMATE = { climate: null, latitude: 52.1, ...monthly(DE_BILT) };

/** Every year of a run, with its thinning if it has one. */
function project({ endAge, thinAge, thinTo, thinMassRatio, ...cells }) {
  const start = enter(cells);
  return to(thinAge ? to(start, thinAge).set({ thinTo, thinMassRatio }) : start, endAge).rows;
}

/** r3PG takes volume before a month's deaths, and treats the first month of a start or a thinning differently. */
function expectLikeReference(row, inputs, { volume, height, ...others }) {
  const relative = inputs.thinAge ? 0.006 : inputs.age ? 0.0005 : 0.0002;
  expectNear(row, others, { relative });
  expectNear(row, { volume }, { relative: 0.006 });
  if (height === null) expect(row.height).toBeNull();
  else expectNear(row, { height }, { relative });
}

describe("against r3PG", () => {
  const established = (age, trees, qmd, lai) => ({ age, trees, qmd, lai });
  const thinned = (thinAge, thinTo, thinMassRatio) => ({ thinAge, thinTo, thinMassRatio });
  const HARSH = { warming: 2, rainPercent: 70, co2: 550, soil: 1, soilCapacity: 100 };
  // The last age, and then trees, basal area, height, volume and stem mass at that age.
  // prettier-ignore
  test.each([
    ["globulus", "uruguay", { trees: 1111 }, [15, 1111, 45.10624, null, 358.1102, 190.3518]],
    ["globulus", "uruguay", { trees: 1111, ...HARSH }, [15, 1111, 44.03447, null, 347.9237, 184.9372]],
    ["grandis", "piracicaba", { trees: 1667, fertility: 0.8 }, [7, 1667, 24.09588, 20.98637, 254.0536, 128.2124]],
    ["acacia", "piracicaba", { trees: 1333, mortality: 2 }, [7, 1158.719, 21.62292, null, 203.8664, 124.3307]],
    ["radiata", "lugo", { trees: 1200, fertility: 0.7, ...thinned(12, 500, 0.8) }, [30, 500, 39.18108, null, 271.1304, 145.6259]],
    ["lodgepole", "solling", { trees: 2000 }, [60, 1366.97, 43.27617, 21.94782, 352.7843, 188.1669]],
    ["chinesefir", "shitai", { trees: 2500, soil: 3 }, [25, 1790.437, 51.98461, 12.13567, 303.0121, 149.4688]],
    ["spruce", "solling", established(40, 1200, 18, 7), [90, 1180.643, 69.93229, 25.88281, 836.7336, 325.2772]],
    ["scots", "debilt", established(40, 1100, 17, 3), [90, 692.4708, 61.35925, 24.33073, 699.7852, 252.4532]],
    ["fir", "solling", established(40, 1200, 18, 6), [80, 991.7391, 65.1588, 25.05366, 908.5463, 318.7187]],
    ["douglas", "debilt", established(25, 900, 20, 5), [65, 301.3561, 56.14311, 36.06014, 804.5044, 447.3176]],
    ["beech", "debilt", { ...established(50, 1200, 16, 5), ...thinned(60, 600, 0.7) }, [100, 600, 42.55511, 27.95758, 594.6978, 373.832]],
  ])("%s in %s from %o", (species, climate, cells, [endAge, trees, basalArea, height, volume, stemMass]) => {
    const row = project({ species, climate, endAge, ...cells }).at(-1);
    expectLikeReference(row, cells, { trees, basalArea, height, volume, stemMass });
  });

  test("a year's production and water", () => {
    const expected = { gpp: 40.84774, npp: 19.19844, evapotranspiration: 927.5733, soilWater: 110.7976 };
    expectNear(last(to(enter(GUM), 2)), { ...expected, foliageMass: 4.130184, rootMass: 10.04308 }, { relative: 2e-4 });
  });

  describe.skipIf(!hasShared("models/3pg"))("the reference files", () => {
    test("every value of every run", () => {
      const runs = new Map(table("3pg-cases.csv").map(({ case: id, ...inputs }) => [id, [inputs, project(inputs)]]));
      const reference = table("3pg-reference.csv");
      expect(reference.length).toBeGreaterThan(100);
      for (const { case: id, age, ...expected } of reference) {
        const [inputs, rows] = runs.get(id);
        const row = rows.find((candidate) => candidate.age === age);
        expectLikeReference(row, inputs, expected);
      }
    });

    test("each built-in climate grows a stand as its 60 values do", () => {
      const months = table("3pg-climates.csv");
      const names = new Set(months.map(({ climate }) => climate));
      expect(names.size).toBe(7);
      for (const climate of names) {
        const own = months.filter((month) => month.climate === climate);
        const weather = Object.fromEntries(Object.keys(DE_BILT).map((key) => [key, own.map((month) => month[key])]));
        const grown = (cells) => pick(last(to(enter({ species: "lodgepole", trees: 1500, ...cells }), 20)), RESULTS);
        expect(grown({ climate })).toEqual(grown({ latitude: own[0].latitude, ...monthly(weather) }));
      }
    });
  });
});

describe("starting", () => {
  test("seedlings are half foliage, a quarter stem and a quarter root", () => {
    const row = last(enter({ ...GUM, trees: 1000, seedlingMass: 20 }).initialize());
    expect(row).toMatchObject({ age: 0, foliageMass: 0.01, stemMass: 0.005, rootMass: 0.005, mai: null, gpp: null });
    expect(row).toMatchObject({ warming: 0, rainPercent: 100, co2: 350, fertility: 0.5, soil: 2, soilCapacity: 200 });
  });

  test("an established stand gets the same masses from QMD, basal area or stem mass", () => {
    const stemMass = (1200 * 0.133 * 18 ** 2.305) / 1000;
    const basalArea = (Math.PI * 18 ** 2 * 1200) / 40000;
    for (const cells of [{}, { qmd: null, basalArea }, { qmd: null, stemMass }, { basalArea: 30.5 }]) {
      const row = last(enter({ ...SPRUCE, ...cells }).initialize());
      expectNear(row, { qmd: 18, basalArea, stemMass, rootMass: stemMass / 4, lai: 7 }, { relative: 1e-5 });
    }
    expect(last(enter({ ...SPRUCE, lai: null }).initialize()).lai).toBe(4);
  });

  test.each([GUM, SPRUCE, { ...SPRUCE, thinTo: 700 }])("initializing %o, even twice, changes no growth", (cells) => {
    const once = enter(cells).initialize();
    expect(pick(last(once.initialize()), RESULTS)).toEqual(pick(last(once), RESULTS));
    const direct = pick(last(enter(cells).grow({ for: 9 })), RESULTS);
    expect(pick(last(once.initialize().grow({ for: 4 }).initialize().grow({ for: 5 })), RESULTS)).toEqual(direct);
  });

  test.each([
    [GUM, { trees: 2500 }],
    [GUM, { seedlingMass: 100 }],
    [GUM, { species: "radiata" }],
    [GUM, { climate: "lugo" }],
    [GUM, { soilCapacity: 400 }],
    [GUM, { age: 5, qmd: 12 }],
    [SPRUCE, { trees: 600 }],
    [SPRUCE, { qmd: 22 }],
    [SPRUCE, { lai: 3 }],
    [SPRUCE, { age: 20 }],
    [SPRUCE, { species: "beech" }],
    [{ ...SPRUCE, qmd: null, basalArea: 30 }, { trees: 800 }],
  ])("changing %o to %o after initialize is as good as entering it", (cells, change) => {
    const entered = last(enter({ ...cells, ...change }).grow({ for: 5 }));
    expect(last(enter(cells).initialize().set(change).grow({ for: 5 }))).toMatchObject(entered);
  });

  test("a basal area typed over the computed one replaces the QMD that was entered", () => {
    const row = last(enter(SPRUCE).initialize().set({ basalArea: 31 }).initialize());
    expectNear(row, { basalArea: 31, qmd: Math.sqrt((40000 * 31) / (Math.PI * 1200)) }, { absolute: 1e-4 });
  });

  test("seedlings do not become an old stand by a change of age", () => {
    expect(codeOf(() => enter(GUM).initialize().set({ age: 20 }).initialize())).toBe(21);
  });
});

describe("editing a grown row", () => {
  let grown, before;
  beforeAll(() => {
    grown = to(enter(SPRUCE), 50);
    before = last(grown);
  });
  const edited = (cells) => last(grown.set(cells).initialize());

  test.each([{ qmd: 25 }, { basalArea: 30 }, { lai: 3 }, { stemMass: 100 }, { foliageMass: 5 }])(
    "%o is kept, and growth goes on from it",
    (cells) => {
      const row = edited(cells);
      expectNear(row, { ...cells, stemMass: (row.trees * 0.133 * row.qmd ** 2.305) / 1000 }, { relative: 1e-5 });
      const next = last(grown.set(cells).grow({ for: 1 }));
      const afresh = { ...SPRUCE, qmd: null, lai: null, ...pick(row, "age stemMass foliageMass rootMass soilWater") };
      expect(pick(next, RESULTS)).toEqual(pick(last(enter(afresh).grow({ for: 1 })), RESULTS));
      expect(next.stemMass).not.toBe(last(grown.grow({ for: 1 })).stemMass);
    },
  );

  test("half the trees are half the stand, of the same diameter", () => {
    const half = { basalArea: before.basalArea / 2, lai: before.lai / 2, rootMass: before.rootMass / 2 };
    expectNear(edited({ trees: 600 }), { qmd: before.qmd, ...half }, { absolute: 1e-4 });
  });

  test("a new measurement of trees and basal area keeps both", () => {
    expect(edited({ trees: 900, basalArea: 35 })).toMatchObject({ trees: 900, basalArea: 35 });
  });

  test.each([{ species: "beech" }, { age: 20 }, { qmd: null, stemMass: null }])("%o keeps QMD and LAI", (cells) => {
    expect(edited(cells)).toMatchObject(pick(before, "trees qmd lai"));
  });

  test("a dry soil slows the next year where rain does not refill it", () => {
    const gum = to(enter({ ...GUM, rainPercent: 50 }), 5);
    const volumeFrom = (soilWater) => last(gum.set({ soilWater }).grow({ for: 1 })).volume;
    expect(volumeFrom(0)).toBeLessThan(volumeFrom(200));
  });

  test("age 0 does not replant it", () => expect(codeOf(() => edited({ age: 0 }))).toBe(35));

  test("a smaller soil holds less water", () => expect(edited({ soilCapacity: 80 }).soilWater).toBe(80));
});

describe("thinning", () => {
  test("takes its share of each mass, is reported once, and is cleared", () => {
    const standing = to(enter(SPRUCE), 50);
    const before = last(standing);
    const waiting = standing.set({ thinTo: 600, thinMassRatio: 0.8 });
    const after = last(waiting.initialize());
    const left = Object.entries(pick(before, "stemMass foliageMass rootMass")).map(([key, mass]) => [key, 0.6 * mass]);
    const removed = { removedTrees: 600, removedStemMass: 0.4 * before.stemMass };
    expectNear(after, { ...Object.fromEntries(left), ...removed }, { absolute: 1e-4 });
    expectNear(after, { removedVolume: before.volume - after.volume, mai: before.mai }, { absolute: 2e-4 });

    const [first, second] = waiting.grow({ for: 2 }).rows.slice(-2);
    expect(first).toMatchObject({ removedVolume: after.removedVolume, thinTo: null, thinMassRatio: null });
    expect(second).toMatchObject({ trees: 600, removedTrees: null, removedVolume: null, removedStemMass: null });
    const { rows } = compare({ thinned: to(waiting, 60) }, { columns: ["removedVolume"] });
    expect(rows[0].removedVolume).toBeCloseTo(after.removedVolume, 3);
  });

  test("to more trees than there are cuts nothing", () => {
    const row = last(enter({ ...SPRUCE, thinTo: 1500 }).initialize());
    expect(row).toMatchObject({ trees: 1200, thinTo: null, removedTrees: null });
  });
});

describe("climate", () => {
  const grown = (cells) => pick(last(to(enter({ ...SPRUCE, climate: "debilt", ...cells }), 60)), RESULTS);

  test("one's own gives what the same built-in one does", () => expect(grown(OWN_CLIMATE)).toEqual(grown({})));

  test("warming and rain percent act as the same change in every month, and do not build up", () => {
    const warmer = (values) => values.map((x) => x + 2);
    const changed = { tmin: warmer(DE_BILT.tmin), tmax: warmer(DE_BILT.tmax), rain: DE_BILT.rain.map((x) => x / 2) };
    expect(grown({ ...OWN_CLIMATE, warming: 2, rainPercent: 50 })).toEqual(grown(monthly(changed)));
  });

  test("a monthly cell replaces that month of a named climate", () => {
    expect(grown({ rain7: 0 })).toEqual(grown({ ...OWN_CLIMATE, rain7: 0 }));
    expect(grown({ rain7: 0 }).volume).toBeLessThan(grown({}).volume);
  });

  test("the monthly columns and the latitude of a named climate stay blank", () => {
    const row = last(to(enter(SPRUCE), 42));
    for (const key of Object.keys(monthly(DE_BILT)).concat("latitude")) expect(row[key], key).toBeNull();
  });
});

// prettier-ignore
test.each([
  [1, { species: null }], [1, { species: "oak" }], [2, { climate: "paris" }], [3, { climate: null }],
  [3, { ...OWN_CLIMATE, frost7: null }], [4, { ...OWN_CLIMATE, latitude: null }], [4, { latitude: 66 }],
  [5, { climate: "piracicaba" }], [5, { latitude: 60 }], [6, { ...OWN_CLIMATE, latitude: -52.1 }],
  [6, { climate: "piracicaba", latitude: 25 }], [7, { tmin7: 30 }], [8, { rain1: -1 }], [9, { sun6: 480 }],
  [10, { frost1: -1 }], [11, { warming: 11 }], [12, { rainPercent: 0.8 }], [13, { co2: 100 }], [14, { fertility: 2 }],
  [15, { soil: 5 }], [16, { soilCapacity: 10 }], [17, { soilWater: -1 }], [18, { age: 301 }], [19, { age: 300 }],
  [20, { trees: null }], [21, { qmd: null }], [22, { age: null }], [23, { qmd: 0 }], [24, { basalArea: 40 }],
  [25, { lai: 25 }], [26, { foliageMass: 3 }], [27, { rootMass: -1 }], [28, { seedlingMass: 0 }],
  [29, { mortality: 30 }], [30, { qmd: 35 }], [31, { thinTo: 0 }], [32, { thinTo: 600, thinMassRatio: 2 }],
  [32, { thinTo: 300, thinMassRatio: 1.5 }], [33, { totalRemoved: -1 }], [34, { trees: 10, mortality: 5 }],
].map(([code, cells]) => [code, Object.keys(cells).filter((key) => cells[key] !== OWN_CLIMATE[key]), cells]))("code %i refuses %j", (code, _, cells) => {
  expect(codeOf(() => enter({ ...SPRUCE, ...cells }).grow({ for: 1 }))).toBe(code);
});

describe("fit", () => {
  const KEYS = "stand species climate age trees fertility qmd lai volume soilWater";
  const plots = (parameters) =>
    [0.3, 0.5, 0.7, 0.9].flatMap((fertility, i) => {
      const planted = session(buildBundled("threepg"), { parameters }).enter([{ ...GUM, stand: `p${i}`, fertility }]);
      return to(planted, 8).rows.flatMap((row) => ([4, 8].includes(row.age) ? pick(row, KEYS) : []));
    });

  test.each([
    ["alphaCx", 0.05, 0.06],
    ["aWS", 0.11, 0.095],
  ])("finds the %s that made the plots, by fine derivatives", (name, truth, start) => {
    const options = { parameters: { [name]: start }, columns: ["volume"], folds: false };
    const { rows, warnings } = fit("threepg", plots({ [name]: truth }), options);
    expectNear(rows[0], { estimate: truth }, { relative: 0.001 });
    expect(warnings.join()).not.toMatch(/smoothly/);
  });

  test("asks for a starting value, and makes none up", () => {
    expect(() => fit("threepg", plots({}), { parameters: ["alphaCx"] })).toThrow(/\{ alphaCx: VALUE \}/);
  });
});

describe("remarks", () => {
  function remarksOn(cells) {
    const library = buildBundled("threepg");
    const line = empty.columns.map(({ key }) => cells[key] ?? "").join("\t");
    directCaller(library)("stand_grow", `${line}\r\n`);
    return remarksReader(library)();
  }

  test.each([
    ["a sound stand", {}, []],
    ["the month that is missing", { ...OWN_CLIMATE, sun4: null }, [[3, 0, "sun4"]]],
    ["a name with no effect", { ...OWN_CLIMATE, climate: "lugo" }, [[101, 0, "lugo"]]],
    ["sizes that differ a little", { basalArea: 31.5 }, [[102, 0, "31.5"]]],
    ["a stand over the self-thinning limit", { qmd: 29 }, [[103, 0, ""]]],
    ["a ratio with no thinning", { thinMassRatio: 0.8 }, [[104, 0, "0.8"]]],
    ["Swiss seedlings", { age: 0, qmd: null, lai: null }, [[105, 0, "spruce"]]],
    ["a runaway height", { species: "grandis", age: 10, trees: 300, qmd: 25 }, [[106, 0, "grandis"]]],
    ["mortality as a fraction", { mortality: 0.02 }, [[107, 0, "0.02"]]],
    ["a low mortality", { mortality: 0.5 }, []],
  ])("on %s", (_, cells, remarks) => expect(remarksOn({ ...SPRUCE, ...cells })).toEqual(remarks));
});
