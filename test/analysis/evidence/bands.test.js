import { spawnSync } from "node:child_process";
import process from "node:process";
import { bands, fit, session, validate } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../support/tools.js";
import { expectDigits, linear, visits } from "./support.js";

/** The 95th percentile of the standard normal distribution. */
const Z = 1.644854;
const band = (row, key) => [row[`${key}Low`], row[key], row[`${key}High`]];
const halfWidth = (row, key) => (row[`${key}High`] - row[`${key}Low`]) / 2;

describe("inputs", () => {
  test("that the model warns of are warned of", () => {
    const warningsFor = (cells) => {
      const start = session("norway").enter([
        { species: "spruce", age: 40, siteIndex: 17, qmd: 15, trees: 1500, ...cells },
      ]);
      return bands(start, { grow: { for: 2 }, inputs: { siteIndex: { sd: 1 } }, draws: 100 }).warnings;
    };
    expect(warningsFor({ height: 17 })).toEqual([expect.stringMatching(/drawn values: .*imply another site index/)]);
    expect(warningsFor({})).toEqual([]);
  });

  test("give the closed form of the eucalyptus equations", () => {
    const start = session("eucalyptus").enter([{ siteIndex: 26, age: 24, basalArea: 9, step: 12 }]);
    const result = bands(start, {
      grow: { to: { age: 72 } },
      inputs: { siteIndex: { sd: 1.5 }, basalArea: { logSd: 0.1 } },
      draws: 10_000,
    });
    expect(result.rows.map(({ age }) => age)).toEqual([24, 36, 48, 60, 72]);
    expectDigits(band(result.rows[4], "basalArea"), [15.76723, 17.40841, 19.22042], 2);
    expectDigits(band(result.rows[4], "volume"), [151.5502, 181.0549, 216.3036], 2);
    expect(result.verdict).toMatch(
      /Site Index \(SD 1.5\) and Basal Area \(log SD 0.1\)\.\nThese are not prediction bands/,
    );
    expect(result.chart.svg).toContain("Site Index (SD 1.5)");
  });

  test("with no spread give what grow gives, for stands and for trees", () => {
    const grow = { to: { age: 30 }, every: 2, regimes: [{ age: 22, thinTo: 100 }] };
    const trees = [6, 9].map((dbh) => ({ plot: "A", species: "LP", age: 15, siteIndex: 80, dbh, trees: 150 }));
    const stand = session("loblolly").enter([{ siteIndex: 65, age: 15, trees: 600 }]);
    for (const [start, summed] of [
      [stand, (grown) => grown],
      [session("southern").enter(trees), (grown) => grown.toStand()],
    ]) {
      const { rows } = bands(start, { grow, inputs: { siteIndex: { sd: 0 } }, draws: 5 });
      const { basalArea } = summed(start.grow(grow)).selected[0];
      expect([rows[0].age, rows.at(-1).age, rows.at(-1).draws]).toEqual([15, 30, 5]);
      expect(band(rows.at(-1), "basalArea")).toEqual([basalArea, basalArea, basalArea]);
    }
  });

  test("are shared by regimes and scenarios, so that differences are exact", () => {
    const start = session(linear()).enter([{ age: 1, height: 20, trees: 900 }]);
    const options = { grow: { for: 4 }, inputs: { height: { min: 10, max: 30 }, trees: { sd: 50 } }, draws: 4000 };
    const regimes = { None: [], Thin: [{ age: 2, thinTo: 300 }] };
    const { rows } = bands(start, { ...options, grow: { for: 4, regimes } });
    expect(rows.at(-1)).toMatchObject({
      regime: "Thin",
      age: 5,
      trees: 300,
      heightDifferenceLow: 0,
      heightDifferenceHigh: 0,
    });
    expectDigits(band(rows.at(-1), "treesDifference"), [-600 - 50 * Z, -600, -600 + 50 * Z], 2);
    expectDigits(band(rows.at(-1), "height"), [15, 24, 33], 1.7);
    const fast = session(linear(), { parameters: { rate: 2 } }).enter(start.rows);
    const last = bands({ fast, slow: start }, { ...options, baseline: "slow", draws: 50 }).rows[4];
    expectDigits(band(last, "heightDifference"), [4, 4, 4], 9);
  });

  test("that the model refuses are counted, and not drawn again", () => {
    const result = bands(session(linear()).enter([{ age: 1, height: 90 }]), {
      grow: { for: 1 },
      inputs: { height: { sd: 2 } },
    });
    const { draws, heightHigh } = result.rows[1];
    expect(Math.abs(draws - 500)).toBeLessThan(50);
    expect(heightHigh).toBeLessThan(91);
    expect(result.warnings[0]).toMatch(new RegExp(`refused ${1000 - draws} of 1,000 draws.*Too tall`));
  });
});

describe("draws that lack a value", () => {
  const inputs = { height: { min: 10, max: 20 } };

  test("leave a column's band blank, and its differences too", () => {
    // Only a stand over 20 m has a volume, so a tenth more of the draws have one in each year.
    const model = linear({
      dsc: "[stand]\nAge, int, , p\nHeight, float, 6, p\nVolume, float, 3, p",
      stand_grow: ({ age, height }) => ({ age: age + 1, height: height + 1, volume: height > 19 ? height + 1 : null }),
    });
    const start = session(model).enter([{ age: 0, height: 15 }]);
    const { rows, warnings } = bands({ a: start, b: start }, { grow: { for: 10 }, inputs, draws: 4000 });
    expect(rows.slice(0, 10).flatMap((row) => band(row, "volume"))).toEqual(Array(30).fill(null));
    expect(rows[16]).toMatchObject({ age: 5, draws: 4000, volumeDifference: null, heightDifference: 0 });
    expectDigits(band(rows[10], "volume"), [20.5, 25, 29.5], 2);
    expect(warnings).toEqual([expect.stringMatching(/^At age 1 to 9, up to 3,\d+ of 4,000 draws have no Volume/)]);
    for (const columns of [undefined, ["volume"]]) {
      const early = bands(start, { grow: { for: 5 }, inputs, columns });
      expect([early.rows[5].volume, early.warnings.length]).toEqual([null, 1]);
    }
  });

  test("because they start at another age all reach the last one", () => {
    // A taller stand starts at 4, a middling one at 5 and a shorter one at 6.
    const started = (row) => ({ ...row, age: row.age ?? (row.height > 18 ? 4 : row.height > 12 ? 5 : 6) });
    const stepping = (step) =>
      linear({
        stand_ini: started,
        stand_grow: (row) => ({ ...row, age: started(row).age + step, height: row.height + step }),
      });
    const start = session(stepping(1)).enter([{ height: 15 }]);
    for (const grow of [{ for: 10 }, { to: { age: 15 } }]) {
      const { rows, warnings } = bands(start, { grow, inputs, draws: 4000 });
      expect(rows[0]).toMatchObject({ age: 5, height: null });
      expect(rows.at(-1)).toMatchObject({ age: 15, draws: 4000 });
      expectDigits(band(rows.at(-1), "height"), [10.5 + 9, 15 + 10, 19.5 + 11], 2);
      expect(warnings).toEqual([expect.stringMatching(/^At age 5, up to \d+ of 4,000 draws have no row/)]);
    }
    expect(() => bands(session(stepping(5)).enter([{ height: 15 }]), { grow: { for: 2 }, inputs })).toThrow(
      /draws are never at the last age/,
    );
  });
});

describe("a fitted model", () => {
  // Twenty plots gain 2 ± 0.5 in 2 years, so the rate is 1 and s is 0.5 √(20/19).
  const measured = visits(
    Object.fromEntries(
      Array.from({ length: 20 }, (_, i) => [
        `P${i}`,
        [
          [10, 10],
          [12, i % 2 ? 12.5 : 11.5],
        ],
      ]),
    ),
  );
  const fitted = fit(linear(), measured, { parameters: ["rate"] });
  const start = session(fitted.model).enter([{ age: 10, height: 10 }]);
  const s = 0.5 * Math.sqrt(20 / 19);
  const widths = (options) =>
    bands(start, { grow: { for: 8 }, draws: 6000, ...options }).rows.map((row) => halfWidth(row, "height") / Z);

  test("has its parameters drawn", () => {
    expectDigits(widths({}), { 2: s / Math.sqrt(20), 8: (4 * s) / Math.sqrt(20) }, 1.4);
  });

  test("has one residual for each fitted interval, which later steps carry on", () => {
    expectDigits(
      widths({ parameters: false, residual: true }),
      { 1: s / Math.SQRT2, 2: s, 3: s * Math.sqrt(1.5), 8: 2 * s },
      1.4,
    );
    const result = bands(start, { grow: { for: 8 }, residual: fitted, draws: 20 });
    expect(result.verdict).toMatch(/height are prediction bands/);
    expect(result.warnings[0]).toMatch(/too narrow/);
  });

  test.each([[["volume"]], [["height", "volume"]]])("keeps each error of a derived column once, in %j", (columns) => {
    // The volume is ten times the height at every step, so its errors are ten times as large.
    const model = linear({
      dsc: "[stand]\nPlot, char\nAge, int, , p\nHeight, float, 6, p\nVolume, float, 6, p",
      stand_grow: ({ age, height }, { parameters: { rate } }) => ({
        age: age + 1,
        height: height + rate,
        volume: 10 * (height + rate),
      }),
    });
    const rows = measured.map((row) => ({ ...row, volume: 10 * row.height }));
    const own = session(fit(model, rows, { parameters: ["rate"], columns }).model).enter([rows[0]]);
    const result = bands(own, { grow: { for: 8 }, draws: 6000, parameters: false, residual: true });
    expectDigits(
      result.rows.map((row) => halfWidth(row, "volume") / Z / 10),
      { 2: s, 3: s * Math.sqrt(1.5), 8: 2 * s },
      1.3,
    );
  });

  test("has the error of a number of trees wiped out by a thinning to a target", () => {
    const rows = measured.map((row) => ({ ...row, trees: 900 + (row.age === 10 ? 0 : 40 * (row.height - 12)) }));
    const own = session(fit(linear(), rows, { parameters: ["rate"], columns: ["height", "trees"] }).model);
    const grow = { for: 6, regimes: [{ age: 12, thinTo: 300 }] };
    const last = bands(own.enter([rows[0]]), { grow, draws: 6000, parameters: false, residual: true }).rows.at(-1);
    // Two intervals follow the thinning, and each has an error of 20 trees.
    expectDigits([halfWidth(last, "trees") / Z], [20 * Math.SQRT2], 1.2);
  });

  test("is not needed for the errors of a validation", () => {
    const plain = session(linear()).enter([{ age: 10, height: 22 }]);
    const { rows } = bands(plain, { grow: { for: 2 }, residual: validate(linear(), measured) });
    expectDigits(rows[2], { heightLow: 23, heightHigh: 25 }, 9);
    expect(() =>
      bands(session(linear(), { parameters: { rate: 3 } }).enter(plain.rows), {
        grow: { for: 2 },
        residual: validate(linear(), measured),
      }),
    ).toThrow(/other parameter values/);
  });
});

test("a seed gives the same bands on any number of cores, and another seed does not", () => {
  const script = `import { bands, fit, session } from "gyst-kernel";
    const measured = [9, 11, 12, 14].flatMap((b, plot) => [{ plot, siteIndex: 26, age: 24, basalArea: 9 }, { plot, age: 36, basalArea: b }]);
    const start = session(fit("eucalyptus", measured, { parameters: ["a0"] }).model).enter([{ siteIndex: 26, age: 24, basalArea: 9 }]);
    const options = { grow: { to: { age: 96 } }, inputs: { siteIndex: { sd: 1 } }, residual: true, draws: 6000, seed: +process.argv[1] };
    console.log(JSON.stringify(bands(start, options).rows));`;
  const run = (workers, seed) =>
    spawnSync(process.execPath, ["--input-type=module", "-e", script, seed], {
      cwd: ROOT,
      encoding: "utf8",
      env: { ...process.env, GYST_WORKERS: workers },
    }).stdout;
  const alone = run("1", "7");
  expect(JSON.parse(alone)).toHaveLength(73);
  expect(run("3", "7")).toBe(alone);
  expect(run("1", "8")).not.toBe(alone);
});

test.each([
  [{ grow: undefined }, /needs to know how far to grow/],
  [{ inputs: {} }, /nothing to draw/],
  [{ inputs: { hight: { sd: 1 } } }, /Did you mean "height"/],
  [{ inputs: { height: 2 } }, /Give the input height one spread/],
  [{ inputs: { height: { sd: -1 } } }, /sd is -1/],
  [{ inputs: { trees: { sd: 1 } } }, /is blank in row 1, so there is nothing to draw around/],
  [{ inputs: { age: { sd: 1 } } }, /cannot be drawn/],
  [{ grow: { to: { height: 30 } } }, /would end at different ages/],
  [{ grow: { to: { age: 3 } } }, /already too old/],
  [{ residual: true }, /needs a fitted model/],
  [{ parameters: ["rate"] }, /Give true, false, or what fit gave/],
])("%j gets a plain error", (options, message) => {
  const start = session(linear()).enter([{ age: 5, height: 20 }]);
  expect(() => bands(start, { grow: { for: 2 }, inputs: { height: { sd: 1 } }, ...options })).toThrow(message);
});
