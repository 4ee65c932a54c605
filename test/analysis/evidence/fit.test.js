import { join } from "node:path";
import { defineModel, fit, open, session, validate } from "gyst-kernel";
import { describe, expect, test, vi } from "vitest";
import { lacks, scratch, which } from "../../support/tools.js";
import { expectDigits, linear, visits } from "./support.js";

const folder = scratch();
vi.stubEnv("XDG_CACHE_HOME", folder);

// The gains are 3 and 6 in A, 4 in B and 3 in C, over 2, 3, 5 and 2 years: a line through the origin, of slope 50/42.
const three = visits({
  A: [
    [10, 10],
    [12, 13],
    [15, 19],
  ],
  B: [
    [10, 8],
    [15, 12],
  ],
  C: [
    [20, 17],
    [22, 20],
  ],
});
const rate = 50 / 42;

describe("a fit of a straight line", () => {
  const result = fit(linear(), three, { parameters: ["rate"] });

  test("has the estimate, errors and cross-validation of ordinary regression", () => {
    const rss = 70 - 50 * rate;
    const scores = [24 - 13 * rate, 20 - 25 * rate, 6 - 4 * rate];
    const standardError = Math.sqrt(1.5 * scores.reduce((sum, score) => sum + score ** 2, 0)) / 42;
    const high = rate + 0.95 * Math.sqrt(2 / 0.0975) * standardError;
    expect(result.converged).toBe(true);
    expectDigits(result.rows[0], { estimate: rate, classicalError: Math.sqrt(rss / 3 / 42), standardError, high }, 7);
    const unseen = [3 - (2 * 26) / 29, 6 - (3 * 26) / 29, 4 - (5 * 30) / 17, 3 - (2 * 44) / 38];
    expectDigits(
      result.statistics[0],
      { rss, startRmse: Math.sqrt(3), crossValidatedRmse: Math.hypot(...unseen) / 2 },
      4,
    );
    expect(result.chart.svg).toContain("linear as fitted");
  });

  test("gives a model that grows, is validated and is saved with its fit", () => {
    const path = join(folder, "fitted.gst");
    session(result.model)
      .enter([{ age: 1, height: 0 }])
      .save(path);
    const opened = open(path, { model: linear() });
    expect(opened.grow({ for: 1 }).selected[0].height).toBeCloseTo(rate, 6);
    expect(opened.provenance.fit).toMatchObject({
      parameters: ["rate"],
      plots: 3,
      dataHash: expect.stringMatching(/^[\da-f]{64}$/),
    });
    expect(validate(result.model, three).warnings.join()).toMatch(/fitted to these same measurements/);
    expect(validate(result.model, three.slice(1)).warnings.join()).not.toMatch(/fitted to/);
    expect(session(result.model, { parameters: { rate: 2 } }).provenance.fit).toBeUndefined();
  });

  test("keeps to its bounds, and says so", () => {
    const bounded = fit(linear(), three, { parameters: ["rate"], bounds: { rate: [null, 1.1] } });
    expect([bounded.rows[0].estimate, bounded.warnings[0]]).toEqual([1.1, expect.stringMatching(/on its bound, 1.1/)]);
  });

  test("is not spoiled by a column of one decimal", () => {
    const coarse = linear({
      dsc: "[stand]\nPlot, char\nAge, int, , p\nHeight, float, 1, p\nTrees, float, 1\nThin To, float, 1",
    });
    expectDigits(fit(coarse, three, { parameters: "rate" }).rows[0], { estimate: rate }, 7);
  });

  test("takes coarse steps in a model that rounds for itself", () => {
    const stand_grow = (row, work) => ({
      ...row,
      age: row.age + 1,
      height: +(row.height + work.parameters.rate).toFixed(3),
    });
    const rounded = fit(linear({ stand_grow }), three, { parameters: ["rate"] });
    expectDigits(rounded.rows[0], { estimate: rate }, 2);
    expect(rounded.warnings[0]).toMatch(/steps of 1%/);
  });
});

describe("a fit that fails", () => {
  const growing = (gain) =>
    linear({
      stand_grow: (row, { parameters }) =>
        gain(parameters) === undefined ? 1 : { ...row, age: row.age + 1, height: row.height + gain(parameters) },
    });

  test.each([
    ["an idle parameter", linear(), ["rate", "spare"], /Changing spare has no effect on height/],
    [
      "two parameters with one effect",
      growing((p) => p.rate + p.spare),
      ["rate", "spare"],
      /rate and spare on height cannot be told apart/,
    ],
    ["refusals on the way", growing((p) => (p.rate > 1.01 ? undefined : p.rate)), ["rate"], /stalled/],
  ])("for %s says why, and has no estimates", (_, model, parameters, reason) => {
    const result = fit(model, three, { parameters });
    expect(result.converged).toBe(false);
    expect(result.verdict).toMatch(reason);
    expect(result.rows[0]).toMatchObject({ estimate: null, standardError: null, classicalError: null });
    expect(() => result.model).toThrow(reason);
  });

  test.each([
    [three.slice(0, 3), { parameters: ["rate"] }, /takes at least 2 plots, and there is only 1/],
    [three, {}, /Say what to fit/],
    [three, { parameters: ["rte"] }, /Did you mean "rate"/],
    [three, { parameters: ["rate"], bounds: { rate: [2, 1] } }, /leave it no room/],
    [three, { parameters: ["rate"], bounds: { spare: [0, 1] } }, /not being fitted/],
  ])("for bad input %# is a plain error", (measured, options, message) => {
    expect(() => fit(linear(), measured, options)).toThrow(message);
  });
});

test("a curve is found from far off, on the log scale, and in any units", () => {
  const curve = (scale) =>
    defineModel({
      dsc: "[stand]\nPlot, char\nAge, int, , p\nHeight, float, 2, p\nVolume, float, 2, p",
      parameters: { k: 0.1, c: 1 },
      stand_grow({ plot, age, height }, { parameters: { k, c } }) {
        const grown = height * ((1 - Math.exp(-k * (age + 1))) / (1 - Math.exp(-k * age))) ** c;
        return { plot, age: age + 1, height: grown, volume: scale * grown ** 2 };
      },
    });
  const measured = (noise, scale) =>
    [5, 9, 14, 22, 35].flatMap((first, plot) =>
      [first, first + 4].map((age, i) => {
        const height = 30 * (1 - Math.exp(-0.03 * age)) ** 1.4;
        return {
          plot,
          age,
          height: height * (1 + i * noise * Math.sin(plot + 1)),
          volume: scale * height ** 2 * (1 + noise * Math.cos(3 * plot)),
        };
      }),
    );
  const estimates = (noise, scale, options) =>
    fit(curve(scale), measured(noise, scale), { parameters: ["k", "c"], ...options }).rows.map(
      ({ estimate }) => estimate,
    );
  expectDigits(estimates(0, 1, { scale: "log", columns: "height" }), [0.03, 1.4], 6);
  expectDigits(estimates(0.02, 1000), estimates(0.02, 1), 5);
});

describe("a bundled model gives back the parameters that made its data", () => {
  const recovers = (name, starts, parameters, steps) => {
    const entered = session(name, { parameters }).enter(starts);
    const later = entered
      .grow({ for: steps })
      .selected.map(({ stand, age, trees, height, basalArea }) => ({ stand, age, trees, height, basalArea }));
    const { rows, warnings } = fit(name, [...starts, ...later], { parameters: Object.keys(parameters) });
    expectDigits(
      rows.map(({ estimate }) => estimate),
      Object.values(parameters),
      2,
    );
    expect(warnings.join()).not.toMatch(/smoothly/);
  };
  const parameters = { heightGrowth: 0.9, basalAreaGrowth: 1.2, mortality: 1.5 };
  const plots = (row) => [0, 1, 2, 3, 4].map((i) => ({ stand: `P${i}`, ...row(i) }));

  test("loblolly", () =>
    recovers(
      "loblolly",
      plots((i) => ({
        siteIndex: 55 + 5 * i,
        age: 10 + i,
        trees: 700 - 50 * i,
        height: 30 + 5 * i,
        basalArea: 80 + 12 * i,
      })),
      parameters,
      5,
    ));

  test.skipIf(lacks(which("gfortran"), "Install gfortran."))("lodgepole", () =>
    recovers(
      "lodgepole",
      plots((i) => ({ siteIndex: 14 + i, age: 30 + 3 * i, trees: 4000 - 400 * i, height: 9 + i, basalArea: 18 + i })),
      parameters,
      6,
    ),
  );

  test("threepg needs to be told where to start", () => {
    expect(() => fit("threepg", three, { parameters: ["alphaCx"] })).toThrow(/no default to start from/);
  });
});
