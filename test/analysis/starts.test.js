// Where a run starts decides how its cuts are dated and discounted, and whether it is a plot of its own.
import { join } from "node:path";
import { inspect } from "node:util";
import { bands, defineModel, economics, open, session } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/tools.js";

const folder = scratch();
const written = (grown, empty) => {
  grown.write(join(folder, "runs.csv"));
  return empty.read(join(folder, "runs.csv"));
};

describe.each([null, 0, 5])("a spacing in a row whose age of %s the model moves to 14", (age) => {
  const douglas = session("douglas");
  const start = douglas.enter([{ siteIndex: 125, trees: 900, thinTo: 300, age }]);
  const to = { age: 40 };
  const [{ removedVolume }] = start.initialize().selected;
  const saved = (grown) => {
    grown.save(join(folder, "runs.gst"));
    return open(join(folder, "runs.gst"));
  };

  test.each([
    ["grown at once", () => start.grow({ to })],
    ["initialized first", () => start.initialize().grow({ to })],
    ["overwritten", () => start.grow({ to, overwrite: true, intermediate: false })],
    ["written", () => written(start.grow({ to }), douglas)],
    ["saved", () => saved(start.grow({ to }))],
  ])("is paid for and sold at 14, when %s", (_, make) => {
    const [{ volume }] = start.grow({ to }).selected;
    const { rows } = economics(make(), { prices: { volume: 2 }, costs: { thinning: 50 }, rate: 0.04 });
    expect(rows.at(-1)).toMatchObject({
      regime: "Thinned to 300 at 14",
      npv: expect.closeTo((2 * removedVolume - 50) / 1.04 ** 14 + (2 * volume) / 1.04 ** 40, 1),
    });
  });
});

describe("a series of cuts", () => {
  const uneven = session("uneven");
  const standAt = (year) =>
    uneven.enter([
      { stand: "A", year, species: "spruce", dbh: 17.5, trees: 400, siteIndex: 17, latitude: 60 },
      { stand: "A", year, species: "spruce", dbh: 27.5, trees: 150 },
    ]);
  const start = standAt(null);
  const late = { to: { year: 30 }, regimes: { Late: [{ year: 20, cutAbove: 25 }] } };
  const terms = { prices: { volume: 40 }, rate: 0.03 };
  const yields = start.grow(late).history().toStand().selected;
  const [cut, left] = [yields.find(({ removedVolume }) => removedVolume > 0).removedVolume, yields.at(-1).volume];

  test.each([
    ["with every step", () => start.grow(late)],
    ["overwritten", () => start.grow({ ...late, overwrite: true })],
    ["with its last step alone", () => start.grow({ ...late, overwrite: true, intermediate: false })],
    ["from a table of its end", () => written(start.initialize().grow(late).toStand(), uneven.stand)],
  ])("is discounted to year 0, %s", (_, make) => {
    const value = economics(make(), terms);
    expect(value.best).toMatchObject([{ npv: expect.closeTo((40 * cut) / 1.03 ** 20 + (40 * left) / 1.03 ** 30, 0) }]);
    expect(inspect(value)).toContain("Discounted to year 0");
  });

  test("is discounted to a later year if it was entered there, and then not ranked in silence", () => {
    const later = standAt(10).grow({ to: { year: 30 } });
    const [{ volume }] = later.toStand().selected;
    expect(economics(later, terms).best).toMatchObject([{ npv: expect.closeTo((40 * volume) / 1.03 ** 20, 0) }]);
    expect(economics({ later, sooner: start.grow(late) }, terms).warnings.join()).toContain("from 0 to 10");
    expect(economics(later, { ...terms, costs: { 0: 500 } }).warnings.join()).toContain("year 0 is before the start");
    const again = written(later, uneven);
    expect(economics(again, terms).warnings.join()).toContain("give start: YEAR");
    expect(() => economics(again, { ...terms, start: 15 })).toThrow(/since year 10/);
    const stated = economics(again, { ...terms, start: 10 });
    expect([stated.warnings, stated.best[0].npv]).toEqual([[], expect.closeTo((40 * volume) / 1.03 ** 20, 0)]);
  });

  test("in calendar years says when its start is lost", () => {
    const model = defineModel({
      dsc: "[stand]\nYear, int, , p\nVolume, float, 1, p",
      columns: { stand: { year: { role: "year" } } },
      stand_grow: (row) => ({ year: row.year + 1, volume: row.volume + 10 }),
    });
    const entered = session(model).enter([{ year: 2025, volume: 100 }]);
    expect(economics(entered.grow({ for: 3 }), terms).warnings).toEqual([]);
    expect(economics(entered.grow({ for: 3, overwrite: true }), terms).warnings.join()).toContain("to year 2026");
  });

  test("cannot choose its trees by a cell of a regime, or lose the others in silence", () => {
    const regimes = [{ year: 0, species: "birch", cutPercent: 50 }];
    expect(() => start.grow({ for: 1, regimes })).toThrow(/cannot choose trees by species/);
    const some = start.where({ dbh: 17.5 }).set({ cutPercent: 30 });
    const drawn = bands(some, { grow: { for: 1 }, inputs: { siteIndex: { sd: 1 } }, draws: 20 });
    for (const { warnings } of [some.grow({ for: 1 }), some.initialize(), some.vary({ cutPercent: [10, 20] }), drawn])
      expect(warnings).toEqual([expect.stringContaining("as if the others were not there")]);
    expect(some.select(() => true).grow({ for: 1 }).warnings).toEqual([]);
  });
});

test.each([0, 2008])("a cut in a plot that has an age is discounted by its year, from %s", (year) => {
  const southern = session("southern");
  const grown = southern
    .enter([{ plot: "A", siteIndex: 80, age: 44, year, species: "LP", dbh: 11, trees: 200 }])
    .initialize()
    .grow({ for: 3, regimes: { Cut: [{ year: year + 5, thinToBasalArea: 80 }] } });
  const yields = grown.history().toStand().selected;
  const [cut, left] = [yields.find(({ removedVolume }) => removedVolume > 0).removedVolume, yields.at(-1).volume];
  for (const runs of [grown, written(grown, southern)]) {
    const { best } = economics(runs, { prices: { volume: 1 }, rate: 0.04, age: "year" });
    expect(best).toMatchObject([{ npv: expect.closeTo(cut / 1.04 ** 5 + left / 1.04 ** 15, 1) }]);
  }
});

test("a price may be named by its own unit", () => {
  const grown = session("douglas")
    .enter([{ siteIndex: 125, age: 49, trees: 250, qmd: 13 }])
    .grow({ for: 1 });
  for (const name of [
    "Scribner ($/MBF)",
    "Scribner (MBF/ac)",
    "Scribner ($/1000 bf)",
    "Scribner (USD per thousand board feet)",
  ]) {
    const [{ harvestRevenue }] = economics(grown, { prices: { [name]: 600 }, rate: 0.04 }).best;
    expect(harvestRevenue).toBeCloseTo(0.6 * grown.selected[0].scribner, 6);
  }
  const terms = { prices: { volume: 1 }, rate: 0.04 };
  expect(() => economics(grown, { ...terms, costs: { "Nitrogen ($/ac)": 200 } })).toThrow(/cannot be per ac/);
  expect(() => economics(grown, { ...terms, prices: { "Scribner ($ per thousand)": 600 } })).toThrow(/converted/);
});

describe("a summary", () => {
  const douglas = session("douglas");
  const stands = douglas
    .enter([
      { stand: "A", origin: "natural", siteIndex: 120, age: 40, trees: 300, qmd: 11 },
      { stand: "B", origin: "planted", siteIndex: 120, age: 40, trees: 250, qmd: 13 },
      { stand: "C", origin: "planted", siteIndex: 120, age: 40, trees: 200, qmd: 14 },
    ])
    .initialize();

  test("does not take the ages of a written stand for so many plots", () => {
    const again = written(stands.grow({ for: 2 }), douglas).grow({ to: { age: 45 } });
    const { rows, warnings } = again.summarize();
    expect(rows.map(({ plots = 1 }) => plots).filter((plots) => plots > 3)).toEqual([]);
    expect(warnings.join()).toContain('Several rows of "A", at different ages');
  });

  test("divides the tract among groups of whole stands, and not among their ages", () => {
    const { rows } = stands.summarize({ by: ["origin"], area: 90 });
    expect(rows.map(({ treesTotal }) => Math.round(treesTotal))).toEqual([30 * 300, 30 * (250 + 200)]);
    const history = stands.grow({ for: 1 }).history();
    const totalsAt40 = (by) =>
      history
        .summarize({ by, area: 90 })
        .rows.filter(({ age }) => age === 40)
        .map(({ treesTotal }) => Math.round(treesTotal));
    expect([totalsAt40(["age"]), totalsAt40(["origin", "age"])]).toEqual([[22_500], [9000, 13_500]]);
  });

  test("divides it at each time, although the stands move from class to class", () => {
    const history = stands.grow({ for: 20 }).history();
    const { rows } = history.summarize({ classes: { qmd: 2 }, by: ["age"], area: 90 });
    for (const age of [40, 60]) {
      const total = (some, key) => some.filter((row) => row.age === age).reduce((sum, row) => sum + row[key], 0);
      expect(total(rows, "volumeTotal")).toBeCloseTo(30 * total(history.selected.slice(3), "volume"), 3);
    }
  });

  test("says why a product has no mean", () => {
    const young = douglas.enter(
      [{ age: 20 }, { age: 50, qmd: 13 }].map((own) => ({ siteIndex: 120, trees: 300, ...own })),
    );
    expect(young.initialize().summarize().warnings.join()).toMatch(/no mean of .*scribner/);
  });
});
