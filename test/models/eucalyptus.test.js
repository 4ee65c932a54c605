import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundled, expectNear, expectPrinted, hasShared, last, SHARED } from "./support.js";

const eucalyptus = bundled("eucalyptus");
const plot = eucalyptus.enter([{ plot: "1", siteIndex: 23, age: 20, basalArea: 9.13 }]);

test("gives the volume in forestmangr's vignette", () => {
  expectPrinted(last(plot.initialize()), ["volume"], "26.6");
});

test.each(["25 10.77 43.5", "36 13.17 79.6", "64 16.10 144.9"])("monthly steps reach the closed form: %s", (line) => {
  const row = last(plot.grow({ to: { age: parseInt(line) } }));
  expectPrinted(row, ["age", "basalArea", "volume"], line);
  expectNear(row, { mai: (12 * row.volume) / row.age }, { absolute: 0.003 });
  const { basalArea, volume } = last(plot.set({ step: row.age - 20 }).grow({ for: 1 }));
  expectNear(row, { basalArea, volume }, { relative: 0.0002 });
});

test("site index comes from a height, as in the vignette", () => {
  const measured = eucalyptus.enter([{ age: 26.4, DH: 12.4, B: 5.7 }]);
  expect(last(measured.initialize())).toMatchObject({ siteIndex: 22.48, height: 12.4 });
});

test("refuses an age in years, and stops at 120 months", () => {
  expect(() => plot.set({ age: 3 }).initialize()).toThrow(/in months/);
  expect(plot.grow({ for: 150 }).warnings[0]).toMatch(/after 100 steps.*stops at 120/);
});

test.skipIf(!hasShared("data/eucalyptus_plots.csv"))("has the known error on forestmangr's 35 plots", () => {
  const lines = readFileSync(join(SHARED, "data/eucalyptus_plots.csv"), "utf8").trim().split(/\r?\n/).slice(1);
  const rows = lines
    .map((line) => line.split(",").map(Number))
    .map(([, plot, age, DH, , V, B]) => ({ plot, age, DH, V, B }));
  const intervals = rows
    .slice(1)
    .map((end, i) => [rows[i], end])
    .filter(([start, end]) => start.plot === end.plot);
  expect(intervals).toHaveLength(104);
  const starts = intervals.map(([{ age, DH, B }, end]) => ({ age, DH, B, step: end.age - age }));
  const grown = eucalyptus.enter(starts).grow({ for: 1 }).selected;
  const errorsOf = (key, column) => grown.map((row, i) => row[key] - intervals[i][1][column]);
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  const figures = (errors) => [Math.sqrt(mean(errors.map((error) => error ** 2))), mean(errors)];
  expectPrinted(figures(errorsOf("basalArea", "B")), [0, 1], "1.12 -0.21");
  expectPrinted(figures(errorsOf("volume", "V")), [0, 1], "15.7 -3.6");
});
