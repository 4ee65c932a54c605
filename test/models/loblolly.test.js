// "Independent" values are outputs of other people's implementations of PMRC 1996; docs/models/loblolly.md names them.
// The other tables were computed apart from this library, from the same equations.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildModel } from "../../dist/src/authoring/compile.js";
import { ROOT, scratch } from "../support/tools.js";
import {
  buildBundled,
  bundled,
  codeOf,
  directCaller,
  expectNear,
  expectPrinted,
  last,
  remarksReader,
} from "./support.js";

const loblolly = bundled("loblolly");
const stand = (cells) => loblolly.enter([{ stand: "A", siteIndex: 65, age: 5, trees: 600, ...cells }]);
const at = (s, age) => s.grow({ to: { age } });

const curve = (A) => ((1 - Math.exp(-0.014452 * A)) / 0.30323) ** 0.8216;
const survivors = (N, S, A1, A2) =>
  100 + ((N - 100) ** -0.745339 + 0.0003425 ** 2 * S * (A2 ** 1.97472 - A1 ** 1.97472)) ** (-1 / 0.745339);
const B = {
  LCP: [0, -42.689283, 0.367244, 0.659985, 2.012724, 7.703502],
  PUCP: [-0.855557, -36.050347, 0.299071, 0.980246, 3.309212, 3.787258],
};
function basalArea(region, A, N, H) {
  const terms = [1, 1 / A, Math.log(N), Math.log(H), Math.log(N) / A, Math.log(H) / A];
  return Math.exp(terms.reduce((total, term, i) => total + term * B[region][i], 0));
}
const heightGain = (n, p, t) => (0.00106 * n + 0.2506 * p) * t * Math.exp(-0.1096 * t);
const basalAreaGain = (n, p, t) => (0.0121 * n + 1.3639 * p) * t * Math.exp(-0.2635 * t);

describe("an untreated stand", () => {
  const KEYS =
    "age height trees basalArea qmd volume volumeInsideBark greenWeight dryWeight pulpwood chipNSaw sawtimber";
  test.each([
    ["LCP", "10 33.34 565.3  77.47  5.01  831  632  23.32  7.94 18.82   0.00  0.00"],
    ["LCP", "15 45.20 516.6 116.65  6.43 2170 1715  61.40 23.71 50.53   7.60  0.00"],
    ["LCP", "25 65.00 408.7 152.34  8.27 4368 3615 124.83 55.40 50.05  70.17  2.73"],
    ["LCP", "35 81.10 317.7 163.37  9.71 5791 4934 166.54 79.60 33.84 102.05 29.49"],
    ["PUCP", "10 33.34 565.3  73.52  4.88  857  626  20.98  7.60 16.01   0.00  0.00"],
    ["PUCP", "20 55.65 462.2 133.37  7.27 3468 2808  92.61 38.04 56.53  33.07  0.12"],
    ["PUCP", "35 81.10 317.7 175.34 10.06 5828 4853 162.57 72.03 25.55  89.30 46.76"],
  ])("follows the %s yield table: %s", (region, line) => {
    expectPrinted(last(at(stand({ region }), parseInt(line))), KEYS.split(" "), line);
  });

  test.each([
    [15, 46.583577, 462.958757, 114.379307, 112.221694, 61.892367],
    [25, 68.204263, 329.800491, 144.985508, 142.804411, 124.542477],
    [35, 86.052771, 242.385427, 153.416279, 151.564216, 165.13916],
  ])(
    "gives the independent spreadsheet's basal area and weight at %i",
    (age, height, trees, predicted, given, tons) => {
      expectNear(last(stand({ age, height, trees }).initialize()), { basalArea: predicted }, { relative: 3e-5 });
      const measured = stand({ age, height, trees, basalArea: given }).initialize();
      expectNear(last(measured), { greenWeight: tons }, { absolute: 0.01 });
    },
  );

  test("the product equation gives the spreadsheet's values at other limits", () => {
    const folder = join(scratch(), "shares");
    mkdirSync(folder);
    const source = `#include "gyst.h"
      #include "pmrc.h"
      #define COLUMNS(TEXT, NUMBER) NUMBER(N, 0) NUMBER(B, 0) NUMBER(t, 0) NUMBER(d, 0) NUMBER(share, 9)
      GYST_VIEW(Row, COLUMNS)
      GYST_ENTRY(stand_ini) {
        Row r = Row_read(call);
        r.share = merchantable_share(&LOWER_COASTAL_PLAIN, r.N, sqrt(r.B / 0.005454 / r.N), r.t, r.d);
        Row_write(call, &r);
        return 0;
      }`;
    writeFileSync(join(folder, "shares.c"), source);
    const call = directCaller(buildModel(folder, { flags: ["-I", join(ROOT, "models", "loblolly")] }).library);
    const tons = (t, d) => 124.542477 * call("stand_ini", `329.800491\t142.804411\t${t}\t${d}`).output.split("\t")[4];
    expectNear([tons(3, 5), tons(6, 9), tons(6, 12)], [120.818302, 61.921933, 7.318202], { absolute: 1e-5 });
  });

  test.each(["LCP", "PUCP"])("25 annual steps in %s stay within 0.1 percent of one projection", (region) => {
    for (const [S, N1, A1] of [
      [40, 1500, 5],
      [65, 600, 10],
      [90, 150, 15],
    ]) {
      const start = { region, siteIndex: S, trees: N1, age: A1 };
      const [A2, H1] = [A1 + 25, Math.round(1.1 * S * curve(A1))];
      const trees = survivors(N1, S, A1, A2);
      const predicted = { trees, height: S * curve(A2), basalArea: basalArea(region, A2, trees, S * curve(A2)) };
      expectNear(last(stand(start).grow({ for: 25 })), predicted, { relative: 0.001 });

      const B1 = Math.ceil(basalArea(region, A1, N1, H1) * 0.9);
      const height = (H1 * curve(A2)) / curve(A1);
      const measured = {
        height,
        basalArea: (B1 * basalArea(region, A2, trees, height)) / basalArea(region, A1, N1, H1),
      };
      expectNear(last(stand({ ...start, height: H1, basalArea: B1 }).grow({ for: 25 })), measured, { relative: 0.001 });
    }
  });

  test("has no yields below age 10, and its MAI peaks at the same age from 5 as from 10", () => {
    expect(last(at(stand(), 9))).toMatchObject({ volume: null, greenWeight: null, pulpwood: null, mai: null });
    const all = at(stand(), 40).rows;
    const peak = all.find(({ mai }) => mai === Math.max(...all.map((row) => row.mai)));
    expect(peak.age).toBeGreaterThan(20);
    expect(peak.age).toBeLessThan(30);
    expect(last(stand().grow({ maximize: "mai" }))).toEqual(peak);
    expect(last(at(stand(), 10).grow({ maximize: "mai" }))).toEqual(peak);
    const spacing = Math.sqrt(43560 / peak.trees) / peak.height;
    expectNear(peak, { mai: peak.greenWeight / peak.age, relativeSpacing: spacing }, { absolute: 0.0005 });
  });
});

describe("outside the usual range", () => {
  test.each([
    [90.4, 10, 600],
    [105, 10, 600],
    [70, 1, 620],
    [70, 0, 620],
  ])("site index %f from age %i follows the same equations", (siteIndex, age, planted) => {
    for (const end of [11, 25]) {
      const [trees, height] = [survivors(planted, siteIndex, age, end), siteIndex * curve(end)];
      const expected = { trees, height, basalArea: basalArea("LCP", end, trees, height) };
      expectNear(last(at(stand({ siteIndex, age, trees: planted }).initialize(), end)), expected, { relative: 0.0002 });
    }
  });

  test("a stand has no diameters until age 5", () => {
    const planted = stand({ age: 0 }).initialize();
    expect(last(planted)).toMatchObject({ trees: 600, height: null, basalArea: null, relativeSpacing: null });
    expect(last(at(planted, 4))).toMatchObject({
      height: expect.closeTo(65 * curve(4), 2),
      basalArea: null,
      qmd: null,
    });
    expect(() => at(planted, 4).toTree()).toThrow(/no diameters before age 5/);
    const { trees, height, basalArea } = last(at(planted, 5));
    expectNear(last(stand({ trees }).initialize()), { height, basalArea }, { absolute: 0.001 });
  });

  test("a seedling's measurements do not scale the whole rotation", () => {
    expect(last(at(stand({ age: 2, height: 4, basalArea: 3 }), 25))).toEqual(last(at(stand({ age: 2 }), 25)));
  });

  test.each([
    ["A\t65\t2\t600\t4", [22, 1, "4"]],
    ["A\t\t25\t400\t95", [23, 0, "95"]],
  ])("%j draws a warning once", (row, remark) => {
    const library = buildBundled("loblolly");
    const [call, remarks] = [directCaller(library), remarksReader(library)];
    const { output } = call("stand_ini", row);
    expect(remarks()).toEqual([remark]);
    expect([call("stand_grow", output).code, remarks()]).toEqual([0, []]);
  });
});

describe("changing a row that was initialized", () => {
  const changes = [
    { siteIndex: 80 },
    { trees: 400 },
    { age: 18 },
    { region: "PUCP" },
    { height: 41 },
    { basalArea: 90 },
  ];
  test.each(changes)("%j gives what entering it would have", (change) => {
    for (const start of [{ age: 12 }, { age: 12, height: 40 }, { age: 12, basalArea: 100 }]) {
      const changed = stand(start).initialize().set(change);
      expect(last(at(changed, 25))).toEqual(last(at(stand({ ...start, ...change }), 25)));
    }
  });

  test("a measurement is kept, and clearing it brings the prediction back", () => {
    const measured = stand({ age: 12, height: 41.5, basalArea: 88 }).initialize().initialize();
    expect(last(measured)).toMatchObject({ height: 41.5, basalArea: 88 });
    const cleared = measured.set({ height: null, basalArea: null }).initialize();
    expect(last(cleared)).toEqual(last(stand({ age: 12 }).initialize()));
  });

  test("a blank site index comes from the height (independent)", () => {
    expect(last(stand({ siteIndex: null, age: 22, height: 62.62 }).initialize()).siteIndex).toBe(68.4);
  });
});

describe("thinning", () => {
  const at15 = at(stand({ region: "PUCP" }), 15);
  const thinned = at15.set({ thinRows: 4, thinTo: 250 });

  test("takes the independent spreadsheet's basal area", () => {
    const cells = { age: 15, trees: 462.958757, basalArea: 112.221694, thinRows: 5, thinTo: 270.367006 };
    expectNear(last(stand(cells).initialize()), { basalArea: 112.221694 - 40.275936 }, { absolute: 0.003 });
  });

  test("closes in on the unthinned counterpart", () => {
    const keys = ["age", "trees", "basalArea", "qmd", "greenWeight"];
    expectPrinted(last(thinned.initialize()), keys, "15 250.0 58.69 6.56 31.14");
    expectPrinted(last(at(thinned, 20)), keys, "20 240.3 84.27 8.02 59.11");
    expectPrinted(last(at(thinned, 30)), keys, "30 217.9 125.41 10.27 110.59");
  });

  test("is reported by one step, cleared, and counted once in MAI", () => {
    const cut = last(thinned.initialize());
    expectNear(cut, { removedWeight: 57.86 - 31.14, removedTrees: 266.6 }, { relative: 0.001 });
    expect(cut).toMatchObject({ thinTo: null, thinRows: null, thinnings: 1 });
    expect(cut.removedPulpwood + cut.removedChipNSaw + cut.removedSawtimber).toBeLessThan(cut.removedWeight);
    expect(cut.removedPulpwood).toBeGreaterThan(0.7 * cut.removedWeight);
    for (const grown of [at(thinned, 25), at(thinned.initialize().initialize(), 25)]) {
      expect(grown.rows.filter((row) => row.removedWeight).map((row) => row.removedWeight)).toEqual([
        cut.removedWeight,
      ]);
      expectNear(last(grown), { mai: (86.26 + 57.86 - 31.14) / 25 }, { absolute: 0.001 });
    }
  });

  test("can be repeated, down to fewer than 100 trees", () => {
    const grown = at(at(thinned, 22).set({ thinTo: 80 }), 30);
    const removals = grown.rows.map((row) => row.removedWeight).filter(Boolean);
    expect(removals).toHaveLength(2);
    expect(last(grown)).toMatchObject({ trees: 80, thinnings: 2 });
    expectNear(last(grown), { totalRemoved: removals[0] + removals[1] }, { absolute: 0.011 });
  });

  test("to the basal area that the spreadsheet leaves takes the spreadsheet's trees", () => {
    const cells = { age: 15, trees: 462.958757, basalArea: 112.221694, thinRows: 5, thinToBasalArea: 71.945758 };
    const cut = last(stand(cells).initialize());
    expectNear(cut, { trees: 270.367006, basalArea: 71.95 }, { absolute: 0.03 });
    expect(cut).toMatchObject({ thinToBasalArea: null, thinnings: 1 });
  });

  test("to a basal area grows on as the same cut by trees does", () => {
    const grown = at(at15.set({ thinRows: 4, thinToBasalArea: 58.69 }), 30);
    expectNear(last(grown), { trees: 217.9, basalArea: 125.41, greenWeight: 110.59 }, { relative: 0.0005 });
  });

  test("to both trees and basal area makes the heavier cut", () => {
    const cut = (cells) => last(at15.set(cells).initialize());
    expect(cut({ thinTo: 250, thinToBasalArea: 100 })).toEqual(cut({ thinTo: 250 }));
    expect(cut({ thinTo: 450, thinToBasalArea: 60 })).toEqual(cut({ thinToBasalArea: 60 }));
    expect(cut({ thinRows: 2, thinToBasalArea: 60 })).toEqual(cut({ thinRows: 2 }));
    expect(cut({ thinToBasalArea: 200 })).toEqual(last(at15.initialize()));
    expect(() => cut({ thinToBasalArea: 5 })).toThrow(/at least 50 trees/);
  });

  test("to more trees than there are does nothing", () => {
    expect(last(at(at15.set({ thinTo: 900 }), 25))).toEqual(last(at(at15, 25)));
  });
});

describe("fertilizer", () => {
  const at12 = at(stand(), 12);
  function expectGain(treated, control, height, basalArea) {
    const [a, b] = [last(treated), last(control)];
    const gain = { height: a.height - b.height, basalArea: a.basalArea - b.basalArea };
    expectNear(gain, { height, basalArea }, { absolute: 0.01 });
    expect(a.trees).toBe(b.trees);
  }

  test.each([{}, { height: 41, basalArea: 90 }, { thinTo: 250 }])("adds its response once to %j", (cells) => {
    const control = at12.set({ stand: "A", ...cells });
    const treated = control.set({ nitrogen: 200, phosphorus: 25 });
    expectGain(at(treated, 16), at(control, 16), 1.194, 5.275);
    expectGain(at(treated.initialize().initialize(), 27), at(control, 27), 1.341, 1.09);
    expectGain(at(control.set({ nitrogen: 200 }), 20), at(control, 20), 0.706, 2.352);
    expect(last(at(treated, 13))).toMatchObject({ nitrogen: null, phosphorus: null });
  });

  test("a second application adds to the first", () => {
    const twice = at(at(at12.set({ nitrogen: 200, phosphorus: 25 }), 17).set({ nitrogen: 150 }), 23);
    const height = heightGain(200, 1, 11) + heightGain(150, 0, 6);
    expectGain(twice, at(at12, 23), height, basalAreaGain(200, 1, 11) + basalAreaGain(150, 0, 6));
  });

  test("a later thinning takes its share of the response", () => {
    const thin = (s) => at(at(s, 15).set({ thinRows: 2 }), 20);
    expectGain(thin(at12.set({ nitrogen: 200 })), thin(at12), heightGain(200, 0, 8), basalAreaGain(200, 0, 8) / 2);
  });
});

test.each([
  [{ siteIndex: 106 }, /Site index must be 40 to 105/],
  [{ siteIndex: null }, /Site index/],
  [{ age: -1 }, /Age must be 0 to 40/],
  [{ age: 4, thinTo: 300 }, /before age 5/],
  [{ age: 0, nitrogen: 100 }, /before age 5/],
  [{ age: 3, siteIndex: null, height: 12 }, /Site index/],
  [{ thinToBasalArea: 0 }, /Thin To Basal Area/],
  [{ age: 40 }, /stops at age 40/],
  [{ trees: 90 }, /Trees must be 100 to 1500/],
  [{ age: 25, height: 15 }, /Enter it in feet/],
  [{ basalArea: 0 }, /Basal area/],
  [{ region: "Ozarks" }, /LCP/],
  [{ thinTo: 0 }, /Thin To/],
  [{ thinRows: 1 }, /Thin Rows/],
  [{ nitrogen: 900 }, /Nitrogen/],
  [{ phosphorus: -1 }, /Phosphorus/],
])("refuses %j", (cells, message) => {
  expect(() => stand(cells).grow({ for: 1 })).toThrow(message);
});

test("every corner of the usual range grows to 40 and converts at each age", () => {
  const corners = stand().vary({ siteIndex: [40, 90], trees: [100, 1500], region: ["LCP", "PUCP"] });
  const grown = corners.grow({ to: { age: 40 } });
  expect(grown.selected.map((row) => row.age)).toEqual(Array(8).fill(40));
  expect(codeOf(() => grown.history().toDistribution().toTree().toStand())).toBe(0);
});

test("the best site grows from planting to 40, and converts unless its trees are too large for the percentiles", () => {
  const best = (trees) => at(stand({ siteIndex: 105, age: 0 }).vary({ trees, region: ["LCP", "PUCP"] }), 40);
  expect(codeOf(() => best([300, 1500]).toDistribution().toTree().toStand())).toBe(0);
  expect(best([100]).selected.map((row) => row.age)).toEqual([40, 40]);
  expect(() => best([100]).toDistribution()).toThrow(/No diameter distribution fits/);
});
