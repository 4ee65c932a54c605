// Check values from R 4.2 and scipy, and NIST's certified ones. The data are in ../shared, and are not in the project.
import { bands, defineModel, fit, session, validate } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { lacks, which } from "../../support/tools.js";
import { dataFile, expectDigits, hasData, rowsIn } from "./support.js";

const named = (keys, values) => Object.fromEntries(values.map((value, i) => [keys.split(" ")[i], value]));
const rowFor = ({ rows }, key) => rows.find(({ column }) => column === key);
const STATISTICS =
  "n plots meanObserved bias biasError rmse mae noChangeRmse skill efficiency growthEfficiency smallestTolerance equivalenceP slope slopeError biasLow biasHigh rmseLow rmseHigh";

describe.skipIf(!hasData)("validate", () => {
  test("the eucalyptus equations, unrounded and as bundled", () => {
    const exact = defineModel({
      dsc: "[stand]\nPlot, char\nAge^(months), float, 1, p\nHeight, float, 1\nBasal Area, float, 10, p\nVolume, float, 10, p\nStep, float, 1",
      stand_grow({ age, height, basalArea, step }) {
        const S = height * ((1 - Math.exp(-0.0159975 / age)) / (1 - Math.exp(-0.0159975 / 64))) ** 0.671982;
        const share = age / (age + step);
        const lnB = share * Math.log(basalArea) + (1.883471 + 0.05012873 * S) * (1 - share);
        return {
          age: age + step,
          basalArea: Math.exp(lnB),
          volume: Math.exp(1.398861 - 28.84038 / (age + step) + 0.0251075 * S + 1.241779 * lnB),
        };
      },
    });
    const result = validate(exact, dataFile("eucalyptus_brazil"));
    // prettier-ignore
    const expected = {
      basalArea: [104, 35, 15.59135, 0.212296, 0.155608, 1.122188, 0.826067, 3.071613, 0.866526, 0.949754, 0.236119, 3.049242, 2.05399e-10, 1.1262, 0.029647, -0.095427, 0.505444, 0.8277, 1.42422],
      volume: [104, 35, 150.6202, 3.600442, 2.016198, 15.70243, 12.14884, 47.24607, 0.889541, 0.95556, 0.307822, 4.653878, 1.10598e-6, 1.115372, 0.029319, -0.26537, 7.603743, 12.25118, 19.21844],
    };
    for (const [key, values] of Object.entries(expected))
      expectDigits(rowFor(result, key), named(STATISTICS, values), 4.7);
    expectDigits(
      rowFor(validate("eucalyptus", dataFile("eucalyptus_plots")), "basalArea"),
      { bias: 0.212296, rmse: 1.122188 },
      3.4,
    );
    const firstTwo = rowsIn("eucalyptus_brazil").filter(({ plot }, i, all) => all[i - 2]?.plot !== plot);
    expectDigits(rowFor(validate(exact, firstTwo), "basalArea"), { equivalenceP: 7.40559e-11 }, 5);
  });

  test.skipIf(lacks(which("gfortran"), "Install gfortran."))("lodgepole, with ingrowth left in", () => {
    const result = validate("lodgepole", dataFile("lodgepole_bc"), { ingrowth: false });
    // prettier-ignore
    const expected = {
      basalArea: [219, 172, 18.02164, 1.793185, 0.247973, 3.799287, 2.629279, 6.059845, 0.60692, 0.871394, -0.037162, 12.22578, 0.485579, 1.106989, 0.019016, 1.299342, 2.270837, 3.048813, 4.59537],
      trees: [219, 172, 2150.534, 409.3708, 52.3017, 806.7409, 515.3663, 735.2605, -0.203887, 0.699976, -0.388085, 23.0579, 0.999863, 1.132918, 0.040455, 309.9765, 514.3031, 653.9259, 972.3181],
    };
    for (const [key, values] of Object.entries(expected))
      expectDigits(rowFor(result, key), named(STATISTICS, values), 4.7);
    expect(result.skipped).toHaveLength(10);
  });

  test.each([
    ["hardwoods_virginia", 0, [320, 160, 182.7044, 26.94416], [320, 160, 151.0818, 7.981975]],
    ["fia_rhode_island", 7, [72, 56, 416.2978, 119.0518], [72, 56, 124.9091, 12.20991]],
  ])("the cohorts of %s", (name, cut, trees, basalArea) => {
    const result = validate("southern", [...rowsIn(`${name}_a`), ...rowsIn(`${name}_b`)]);
    for (const [key, values] of Object.entries({ trees, basalArea }))
      expectDigits(rowFor(result, key), named("n plots meanObserved noChangeRmse", values), 6);
    expect(result.skipped).toHaveLength(cut);
  });
});

describe.skipIf(!hasData)("fit", () => {
  const expectRows = ({ rows }, expected, digits = 5) =>
    expected.forEach((values, i) =>
      expectDigits(rows[i], named("estimate classicalError standardError", values), digits),
    );
  const eucalyptus = (options) =>
    fit("eucalyptus", dataFile("eucalyptus_brazil"), { parameters: ["a0", "a1"], columns: ["basalArea"], ...options });

  test("eucalyptus basal area", () => {
    const result = eucalyptus();
    expectRows(result, [
      [2.003782, 0.2743672, 0.3010957],
      [0.04848577, 0.009168207, 0.009647654],
    ]);
    expectDigits(result.statistics[0], { rss: 123.1882, rmse: 1.088348, crossValidatedRmse: 1.120549 }, 5);
  });

  test("the same on the log scale, and its bands", () => {
    const result = eucalyptus({ scale: "log" });
    expectRows(result, [
      [1.883452, 0.2943881, 0.3810703],
      [0.05012967, 0.01014699, 0.01212698],
    ]);
    expectDigits(result.statistics[0], { rss: 0.7777662, rmse: 0.0864784, crossValidatedRmse: 0.0893423 }, 5);
    expect(result.warnings.join()).toMatch(/correlation of -0.9954/);
    const start = session(result.model).enter([{ siteIndex: 26, age: 24, basalArea: 9 }]);
    const at36 = (residual) => bands(start, { grow: { to: { age: 36 } }, residual, draws: 10_000 }).rows.at(-1);
    expectDigits(at36(false), named("basalAreaLow basalArea basalAreaHigh", [12.02155, 12.51704, 13.03295]), 2);
    expectDigits(at36(true), named("basalAreaLow basalArea basalAreaHigh", [10.78211, 12.51704, 14.53114]), 2);
  });

  test("eucalyptus basal area and volume together", () => {
    expectRows(eucalyptus({ parameters: ["a0", "a1", "b0", "b1", "b2", "b3"], columns: ["basalArea", "volume"] }), [
      [2.09822, 0.2701747, 0.2991441],
      [0.04499118, 0.009023692, 0.009535778],
      [0.7626857, 0.1950642, 0.2174546],
      [-21.44246, 4.767598, 7.141034],
      [0.01193887, 0.006356636, 0.009438506],
      [1.554249, 0.07349656, 0.1120117],
    ]);
  });

  test("lodgepole height, in a model written in a cell", () => {
    const curve = defineModel({
      dsc: "[stand]\nPlot, char\nAge, int, , p\nHeight, float, 2, p\nStep, int",
      parameters: { k: 0.03, c: 1.5 },
      stand_grow: ({ age, height, step }, { parameters: { k, c } }) => ({
        age: age + step,
        height: height === null ? null : height * ((1 - Math.exp(-k * (age + step))) / (1 - Math.exp(-k * age))) ** c,
      }),
    });
    const result = fit(curve, dataFile("lodgepole_bc"), { parameters: ["k", "c"] });
    expectRows(result, [
      [0.01991396, 0.00706126, 0.007386032],
      [1.31774, 0.1480847, 0.1679267],
    ]);
    expectDigits(result.statistics[0], { n: 221, rss: 196.3255, crossValidatedRmse: 0.9517263 }, 5);
  });

  const { exp } = Math;
  const NIST = {
    Misra1a: (x, { b1, b2 }) => b1 * (1 - exp(-b2 * x)),
    BoxBOD: (x, { b1, b2 }) => b1 * (1 - exp(-b2 * x)),
    Rat42: (x, { b1, b2, b3 }) => b1 / (1 + exp(b2 - b3 * x)),
    Rat43: (x, { b1, b2, b3, b4 }) => b1 / (1 + exp(b2 - b3 * x)) ** (1 / b4),
    DanWood: (x, { b1, b2 }) => b1 * x ** b2,
    MGH10: (x, { b1, b2, b3 }) => b1 * exp(b2 / (x + b3)),
  };

  test.each(
    Object.keys(NIST).flatMap((name) => [
      [name, 1],
      [name, 2],
    ]),
  )("NIST's %s from start %i", (name, start) => {
    const [certified, points] = ["nist_certified", "nist_data"].map((file) =>
      rowsIn(file).filter(({ problem }) => problem === name),
    );
    const model = defineModel({
      dsc: "[stand]\nPlot, char\nAge, int, , p\nX, float, 4\nY, float, 2, p",
      parameters: Object.fromEntries(certified.map((row) => [row.parameter, row[`start${start}`]])),
      stand_grow: ({ age, x }, { parameters }) => ({ age: age + 1, y: NIST[name](x, parameters) }),
    });
    const measured = points.flatMap(({ x, y }, plot) => [
      { plot, age: 0, x },
      { plot, age: 1, y },
    ]);
    const result = fit(model, measured, { parameters: certified.map(({ parameter }) => parameter) });
    // These two starts defeat most searches, which must then say so.
    if (start === 1 && ["BoxBOD", "MGH10"].includes(name) && !result.converged)
      expect(result.rows[0].estimate).toBeNull();
    else
      expectRows(
        result,
        certified.map((row) => [row.certified, row.standardError]),
        6,
      );
  });
});
