import { join } from "node:path";
import { open, session } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { hooks } from "../../dist/src/engine/hooks.js";
import { scratch } from "../support/tools.js";
import { cruise, distinct, linear, planted, pointsOf, reference, REFERENCE_THINNING, to } from "./stands.js";

const at = (points, age) => points.filter(([x]) => x === age).map(([, y]) => y);
const ages = (points) => points.map(([x]) => x);
const near = (...values) => values.map((value) => expect.closeTo(value, 1));

describe("a line", () => {
  test("has one point for each kept age, though the stand was entered, varied and initialized at the first", () => {
    const grown = reference("LCP")
      .grow(to(10))
      .vary({ region: ["LCP"] })
      .initialize()
      .grow(to(25, { every: 5 }));
    const points = pointsOf(grown.plot("basalArea"));
    expect(ages(points)).toEqual([5, 6, 7, 8, 9, 10, 15, 20, 25]);
    expect(points.slice(5).map(([, y]) => y)).toEqual(near(77.47, 116.65, 139.36, 152.34));
  });

  test("follows only its own branch of a session", () => {
    const both = linear()
      .grow(to(4))
      .select((row) => row.age === 2)
      .set({ thin: 5 })
      .grow(to(3));
    expect(pointsOf(both.plot())).toEqual([
      [0, 0],
      [1, 10],
      [2, 20],
      [2, 15],
      [3, 25],
    ]);
    expect(pointsOf(both.select(5).plot())).toEqual([
      [0, 0],
      [1, 10],
      [2, 20],
      [3, 30],
      [4, 40],
    ]);
  });

  test("is the same when its history is selected too", () => {
    const grown = planted().grow(to(15));
    expect(grown.history().plot().spec).toEqual(grown.plot().spec);
  });

  test("starts from what is left of overwritten rows", () => {
    expect(
      ages(
        pointsOf(
          linear()
            .grow(to(3, { overwrite: true }))
            .plot(),
        ),
      ),
    ).toEqual([1, 2, 3]);
  });

  test("of a varied copy starts from the copy's own predictions", () => {
    const chart = planted()
      .select(3)
      .vary({ siteIndex: [55, 75] })
      .grow(to(12))
      .plot("height");
    // 75 * ((1 - exp(-0.014452 * 10)) / 0.30323) ^ 0.8216
    expect(at(pointsOf(chart, "Site Index 75"), 10)).toEqual(near(38.47));
  });

  test("joins entered measurements of one plot", () => {
    const chart = session("eucalyptus").enter("Plot,Age,Volume\n1,40,60\n2,30,35\n1,28,20\n2,42,80").plot();
    expect(pointsOf(chart, "Plot 1")).toEqual([
      [28, 20],
      [40, 60],
    ]);
    expect(pointsOf(chart, "Plot 2")).toEqual([
      [30, 35],
      [42, 80],
    ]);
  });
});

describe("a thinning is a vertical drop at the age of the cut", () => {
  const waiting = () => reference("PUCP").grow(to(15)).set(REFERENCE_THINNING);

  test.each([
    ["made by grow", () => waiting().grow(to(25))],
    ["made by initialize", () => waiting().initialize().grow(to(25))],
    ["whose report every dropped", () => waiting().grow(to(25, { every: 5 }))],
    ["with no steps kept", () => waiting().grow(to(25, { intermediate: false }))],
    [
      "in a saved session",
      () => {
        const path = join(scratch(), "thinned.gst");
        waiting()
          .grow(to(25, { every: 5 }))
          .save(path);
        return open(path);
      },
    ],
  ])("%s", (_, make) => {
    const points = pointsOf(make().plot("basalArea"));
    expect(at(points, 15)).toEqual(near(108.4, 58.69));
    expect(at(points, 25)).toEqual(near(106.54));
    expect(new Set(ages(points)).size).toBe(points.length - 1);
  });

  test("and its removal is plotted there, once", () => {
    expect(pointsOf(waiting().grow(to(20)).plot("removedWeight"))).toEqual([[15, expect.closeTo(57.86 - 31.14, 1)]]);
  });

  test("twice in a run", () => {
    const twice = linear()
      .grow(to(2))
      .set({ thin: 5 })
      .grow(to(3))
      .set({ thin: 5 })
      .grow(to(6, { every: 3 }));
    expect(pointsOf(twice.plot()).slice(2)).toEqual([
      [2, 20],
      [2, 15],
      [3, 25],
      [3, 20],
      [6, 50],
    ]);
  });

  test("in a model that cannot thin without growing", () => {
    const grown = linear({ initializes: false })
      .grow(to(2))
      .set({ thin: 5 })
      .grow(to(6, { every: 4 }));
    expect(pointsOf(grown.plot()).slice(2)).toEqual([
      [2, 20],
      [2, 15],
      [6, 55],
    ]);
  });

  test("but not in a branch that was grown before the thinning was set", () => {
    const unthinned = linear()
      .grow(to(2))
      .grow(to(6, { every: 4 }));
    const both = unthinned
      .select(3)
      .set({ thin: 5 })
      .grow(to(6, { every: 4 }))
      .select((row) => row.age === 6);
    const chart = both.plot();
    expect(pointsOf(chart, "Untreated").slice(2)).toEqual([
      [2, 20],
      [6, 60],
    ]);
    expect(pointsOf(chart, "Thin 5 at 2").slice(2)).toEqual([
      [2, 20],
      [2, 15],
      [6, 55],
    ]);
  });
});

describe("tree lists", () => {
  const thinned = () => cruise().set({ thinToBasalArea: 50 }).grow({ for: 4, every: 2 });

  test("are followed through their stand summary", () => {
    const points = pointsOf(thinned().plot("basalArea"), "A");
    expect(ages(points)).toEqual([20, 20, 30, 40]);
    expect(at(points, 20)).toEqual(near(0.005454154 * (64 * 150 + 25 * 100 + 144 * 80), 50));
    expect(at(points, 40)).toEqual([thinned().toStand().selected[0].basalArea]);
  });

  test("give the same lines when the user has summed every block", () => {
    expect(thinned().history().toStand().plot("qmd").spec).toEqual(thinned().plot("qmd").spec);
  });

  test("are left as they were, with no warning", () => {
    const grown = thinned();
    const [before, warn, warnings] = [grown.provenance, hooks.warn, []];
    hooks.warn = (warning) => warnings.push(warning);
    expect(distinct(grown.plot({ x: "age" }), "series")).toEqual(["A", "B"]);
    hooks.warn = warn;
    expect([grown.provenance, grown.stand.rowCount, warnings]).toEqual([before, 0, []]);
  });

  test("carry on the line of the stand that they were made from", () => {
    const chart = planted().grow(to(12)).toDistribution().toTree().grow(to(14)).plot("qmd");
    expect(ages(pointsOf(chart, "Creek"))).toEqual([10, 11, 12, 13, 14]);
  });
});

describe("series are named", () => {
  test("by what was done to them", () => {
    const regimes = linear()
      .grow(to(5))
      .select(3, 5)
      .vary({ thin: [5] })
      .grow(to(8));
    expect(distinct(regimes.plot(), "series")).toEqual(["Thin 5 at 2", "Thin 5 at 4"]);
  });

  test("by the row that was entered, when they have no name", () => {
    const grown = session("loblolly").enter("SI,Age,TPA\n55,10,600\n75,10,600").grow(to(12));
    expect(distinct(grown.plot(), "series")).toEqual(["From Row 1", "From Row 2"]);
  });
});
