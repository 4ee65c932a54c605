import { economics, session } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { distinct, planted, pointsOf, to } from "../../analysis/stands.js";

describe("a goal is measured from the row as it is now", () => {
  const at25 = planted().where({ stand: "Creek" }).grow(to(25));

  test.each([
    ["varied", at25.vary({ siteIndex: [45] }), { maximize: "mai" }],
    ["set", at25.set({ siteIndex: 45 }), { to: { volume: 4000 } }],
    ["waiting for a thinning", at25.set({ thinTo: 150 }), { to: { basalArea: 120 } }],
  ])("when it was %s", (_, changed, goal) => {
    const [direct, initialized] = [changed, changed.initialize()].map((start) => start.grow(goal).selected[0].age);
    expect([direct, direct > 25]).toEqual([initialized, true]);
  });
});

describe("a plot with no age", () => {
  const plot = session("southern").enter([{ species: "LP", dbh: 9, trees: 300 }]);
  const terms = { prices: { volume: 1 }, rate: 0.05 };

  test("is followed by its year", () => {
    const grown = plot.grow({ to: { year: 10 }, regimes: [{ year: 5, thinToBasalArea: 80 }] });
    expect(pointsOf(grown.plot("basalArea")).map(([year]) => year)).toEqual([0, 5, 5, 10]);
    expect(distinct(grown.summarize().chart, "y")).toHaveLength(1);
    expect(economics(grown, { ...terms, age: "year" }).best).toMatchObject([
      { year: 10, regime: "Thinned to 80 sq ft in year 5" },
    ]);
  });

  test("is neither grown to an age nor given a rotation", () => {
    expect(() => plot.grow(to(25))).toThrow(/row 1 has no age, .* year: 20/);
    expect(() => economics(plot.grow({ for: 2 }), terms)).toThrow(/needs the age of each stand/);
  });
});

test("a series of cuts is valued over its horizon, with the stand that is left", () => {
  const forest = session("uneven").read(new URL("../../../models/uneven/uneven.sample.csv", import.meta.url).pathname);
  const one = forest.where({ stand: forest.rows[0].stand });
  const cuts = [0, 10].map((year) => ({ year, cutAbove: 25 }));
  const grown = one.grow({ to: { year: 20 }, regimes: { Selection: cuts } });
  const stands = grown.history().toStand().selected;
  const [first, second] = [5, 15].map((year) => stands.find((row) => row.year === year).removedVolume);
  const left = stands.at(-1).volume;
  const { best, warnings } = economics(grown, { prices: { volume: 40 }, costs: { thinning: 100 }, rate: 0.03 });
  const npv = 40 * first - 100 + (40 * second - 100) / 1.03 ** 10 + (40 * left) / 1.03 ** 20;
  expect([best, warnings, first > 0 && second > 0]).toMatchObject([
    [{ year: 20, standingValue: 40 * left, npv: expect.closeTo(npv, 6) }],
    [],
    true,
  ]);
});

describe("what a model says of a block", () => {
  const trees = (...plots) =>
    session("southern").enter(
      plots.flatMap(([species, dbh], i) => [
        { plot: `P${i}`, species: "LP", dbh: 8, trees: 90, age: 20 },
        { species, dbh, trees: 10 },
        {},
      ]),
    );

  test("names the row and the value that it refuses", () => {
    expect(() => trees(["LP", 9], ["LP", 500]).initialize()).toThrow(
      /refused rows 4-5 .* Row 5 has "500"\.\n.*onError: "skip"/,
    );
  });

  test("lists the plots that were skipped", () => {
    const { warnings, selected } = trees(["LP", 9], ...[501, 502, 503, 504].map((dbh) => ["LP", dbh])).initialize({
      onError: "skip",
    });
    expect([selected.length, warnings]).toEqual([
      2,
      [expect.stringMatching(/Skipped: P1 \(row 5: "501"\), .* P4 \(row 14: "504"\)\.$/)],
    ]);
  });

  test("becomes one warning for each kind, when it does not refuse", () => {
    expect(trees(["Baobab", 9], ["Baobab", 9]).initialize().warnings).toEqual([
      expect.stringMatching(/^"Baobab" in row 2 and 1 more block: .*other tree/i),
    ]);
  });
});
