// A run's worth comes from what each step recorded. The land values were worked out apart from this project's code, for
// a loblolly stand of site index 70 with 600 trees at age 10.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { compare, defineModel, economics, GystError, open, session } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { ROOT, scratch } from "../support/tools.js";
import { cruise, distinct, linear, pointsOf, to } from "./stands.js";

const TERMS = {
  prices: { pulpwood: 10, chipNSaw: 20, sawtimber: 30 },
  costs: { 0: 300, annual: 8, nitrogen: 1 },
  rate: 0.05,
};
const loblolly = session("loblolly");
const start = loblolly.enter([{ siteIndex: 70, age: 10, trees: 600 }]).initialize();
const at15 = start.grow(to(15));
const ends = (grown) => grown.where({ age: 30 });
const at30 = (grown, key = "lev", terms = TERMS) =>
  economics(grown, terms).rows.flatMap((row) => (row.age === 30 ? row[key] : []));
const money = (...values) => values.map((value) => expect.closeTo(value, 1));
const folder = scratch();
const reopened = (saved, options) => open(saved.save(join(folder, "s.gst")) && join(folder, "s.gst"), options);
const reread = (written, empty = loblolly, name = "t.csv") =>
  written.write(join(folder, name)) && empty.read(join(folder, name));

describe("a treatment is charged to the runs that used it, and to no other", () => {
  test("when it is typed into the history of another", () => {
    const both = ends(
      start
        .grow(to(30))
        .edit({ 7: { nitrogen: 200 } })
        .select(7)
        .grow(to(30)),
    );
    expect(economics(both, TERMS).best.map(({ regime, lev }) => [regime, lev])).toEqual([
      ["Untreated", ...money(447.75)],
      ["200 lb of nitrogen at 15", ...money(341.73)],
    ]);
  });

  test("after save and open", () => {
    const both = ends(start.grow(to(30)).select(7).set({ nitrogen: 200 }).grow(to(30)));
    expect(at30(reopened(both))).toEqual(money(423.25, 313.86));
  });

  test("when its cell is set again for the next branch", () => {
    const both = at15.set({ nitrogen: 100 }).grow(to(30)).select(7).set({ nitrogen: 200 }).grow(to(30));
    expect(at30(ends(both))).toEqual(money(368.55, 313.86));
  });

  test("when its cell is cleared for the next branch", () => {
    const both = at15.set({ nitrogen: 200 }).grow(to(30)).select(7).set({ nitrogen: null }).grow(to(30));
    expect(at30(ends(both))).toEqual(money(313.86, 423.25));
  });

  test("when it is typed on a later row of a block", () => {
    const trees = start
      .toTree()
      .edit({ 5: { nitrogen: 200 } })
      .grow(to(30));
    const [free, paid] = [0, 1].map((nitrogen) => at30(trees, "npv", { ...TERMS, costs: { nitrogen } })[0]);
    expect(free - paid).toBeCloseTo(200 / 1.05 ** 10, 9);
  });

  test("and one with no cost is warned of", () => {
    const { warnings } = economics(at15.set({ nitrogen: 200, thinTo: 250 }).grow(to(35)), {
      ...TERMS,
      costs: { 0: 300 },
    });
    expect(warnings.filter((text) => text.includes("no cost"))).toEqual([
      expect.stringMatching(/^Nitrogen was applied/),
    ]);
  });

  test("with no call of the model, so that a session is worth the same where its model is missing", () => {
    const thinned = linear()
      .grow(to(2))
      .set({ thin: 5 })
      .grow(to(6, { intermediate: false }));
    const { rows } = economics(reopened(thinned), { prices: { volume: 1 }, rate: 0 });
    expect(rows.at(-1)).toMatchObject({ age: 6, thinningRevenue: 5, npv: 60 });
  });
});

describe("a run keeps its names", () => {
  test("through two sweeps of one column", () => {
    const twice = at15
      .vary({ thinTo: [300, 400] })
      .grow(to(20))
      .vary({ thinTo: [null, 150] })
      .grow(to(25));
    expect(compare(twice).rows.map(({ earlierThinTo, thinTo, regime }) => [earlierThinTo, thinTo, regime])).toEqual([
      [300, null, "Thinned to 300 at 15"],
      [300, 150, "Thinned to 300 at 15, then thinned to 150 at 20"],
      [400, null, "Thinned to 400 at 15"],
      [400, 150, "Thinned to 400 at 15, then thinned to 150 at 20"],
    ]);
  });

  test("and takes the value that the model was given", () => {
    const labels = (grown) => compare(grown.grow(to(12))).rows.map(({ siteIndex }) => siteIndex);
    expect(labels(start.vary({ siteIndex: [55] }).vary({ siteIndex: [65, 75] }))).toEqual([65, 75]);
    expect(labels(start.vary({ siteIndex: [55, 75] }).edit({ siteIndex: 75 }, { siteIndex: 80 }))).toEqual([55, 80]);
  });

  test("in a legend, where it was made by typing into a row", () => {
    const both = ends(start.grow(to(30)).where({ age: 15 }).set({ thinTo: 250 }).grow(to(30)));
    expect(distinct(both.plot(), "series")).toEqual(["Untreated", "Thinned to 250 at 15"]);
  });

  test("in a written file, at the right", () => {
    at15
      .vary({ thinTo: [null, 200] })
      .grow(to(16))
      .write(join(folder, "sweep.csv"));
    const lines = readFileSync(join(folder, "sweep.csv"), "utf8")
      .trim()
      .split("\n")
      .map((line) => line.split(",").slice(start.columns.length));
    expect([lines[0], lines.at(-2), lines.at(-1).slice(0, 4)]).toEqual([
      ["Regime", "Varied Thin To (trees/ac)", "GYST Row", "GYST From", "GYST Record"],
      ["Untreated", "", "10", "8", ""],
      ["Thinned to 200 at 15", "200.00", "11", "9"],
    ]);
  });
});

describe("results from before a change", () => {
  test.each([
    [(grown) => grown.vary({ siteIndex: [55, 75] }), /Site Index was changed after the model had made the last row/],
    [(grown) => grown.set({ trees: 100 }), /^Trees was changed after/],
    [(grown) => grown.vary({ thinTo: [200, 300] }), /Thin To is still waiting in the last row/],
  ])("are warned of (%#)", (change, warning) => {
    expect(compare(change(at15)).warnings).toEqual([expect.stringMatching(warning)]);
    expect(economics(change(at15), TERMS).warnings).toContainEqual(expect.stringMatching(warning));
    expect(compare(change(at15).initialize()).warnings).toEqual([]);
  });

  test("count as they stand in rows that are selected", () => {
    const defective = linear().grow(to(3)).history().set({ volume: 7 });
    expect(pointsOf(defective.plot()).map(([, volume]) => volume)).toEqual([7, 7, 7, 7]);
  });
});

test("a calendar year is never an age", () => {
  const dsc = "[stand]\nYear, int, , p\nVolume, float, 1, p";
  const grown = (year, columns) =>
    session(defineModel({ dsc, columns, stand_grow: (row) => ({ year: row.year + 1, volume: row.volume + 10 }) }))
      .enter([{ year, volume: 100 }])
      .grow({ for: 2 });
  const terms = { prices: { volume: 1 }, rate: 0.1 };
  expect(() => economics(grown(2025), terms)).toThrow(/"Year" is 2025, which is a calendar year and not an age/);
  expect(economics(grown(0), terms).rows[1]).toMatchObject({ age: 2, npv: expect.closeTo(120 / 1.21, 9) });
  expect(economics(grown(2025, { stand: { year: { role: "year" } } }), terms).best).toMatchObject([
    { year: 2027, standingValue: 120, npv: expect.closeTo(120 / 1.21, 9) },
  ]);
});

describe("a written table", () => {
  const thinned = at15.set({ thinTo: 250 }).grow(to(30));

  test.each(["t.csv", "t.xlsx"])("dates a cut at the age when it was made (%s)", (name) => {
    const again = reread(thinned, loblolly, name);
    expect([at30(again, "npv"), again.warnings]).toEqual([money(402.2), []]);
  });

  const plainLines = (grown) => {
    grown.write(join(folder, "t.csv"));
    return readFileSync(join(folder, "t.csv"), "utf8")
      .split("\n")
      .map((line) => line.split(",").slice(0, start.columns.length).join());
  };
  const readLines = (lines) =>
    writeFileSync(join(folder, "t.csv"), lines.join("\n")) ?? loblolly.read(join(folder, "t.csv"));
  const named = loblolly
    .enter([{ stand: "A", siteIndex: 70, age: 10, trees: 600 }])
    .initialize()
    .grow(to(15));

  test.each([1, 5])("does so with no history columns too, with every %i steps kept", (every) => {
    expect(at30(readLines(plainLines(named.set({ thinTo: 250 }).grow(to(30, { every })))), "npv")).toEqual(
      money(402.2),
    );
  });

  test("is not valued if its branches cannot be told apart", () => {
    const lines = plainLines(named.vary({ thinTo: [null, 250] }).grow(to(20)));
    expect(() => economics(readLines(lines), TERMS)).toThrow(/nothing tells which other rows are of the same run/);
  });

  test("is not valued if the rows with its cut were taken out", () => {
    thinned.write(join(folder, "t.csv"));
    const cutShort = readLines(readFileSync(join(folder, "t.csv"), "utf8").split("\n").toSpliced(1, 10));
    expect(cutShort.warnings).toEqual([expect.stringMatching(/row 2: the row that it was grown from is not above it/)]);
    expect(() => economics(cutShort, TERMS)).toThrow(/rows that it was grown from are missing/);
  });

  test("has no history columns where names and ages say it all", () => {
    named.write(join(folder, "t.csv"));
    expect(readFileSync(join(folder, "t.csv"), "utf8")).not.toContain("GYST");
    expect(economics(reread(named), TERMS).rows).toEqual(economics(named, TERMS).rows);
  });

  test("keeps the cuts of a tree list, as trees or summed into stands", () => {
    const grown = cruise().set({ thinToBasalArea: 50 }).grow({ for: 4, every: 2 });
    const worth = (runs) =>
      economics(runs, { prices: { volume: 2 }, rate: 0.05 }).rows.map(({ plot, age, npv }) => [plot, age, npv]);
    expect(worth(reread(grown, session("southern")))).toEqual(worth(grown));
    expect(worth(reread(grown.history().toStand(), session("southern").stand))).toEqual(worth(grown));
  });
});

describe("stored sessions", () => {
  // Each holds the stand of this file, grown to 30 as it is and again with 200 lb of nitrogen and a thinning at 15.
  test.each(["version-1-branches.gst", "version-2.gst"])("%s opens whole, has its worth, and grows on", (name) => {
    const old = open(join(ROOT, "test", "fixtures", "gst", name));
    const fresh = ends(
      start
        .grow(to(30))
        .select(7)
        .set({ nitrogen: 200, thinTo: 250 })
        .grow(to(30, { every: 5 })),
    );
    expect(old.rows).toEqual(fresh.rows);
    expect(at30(old)).toEqual([...money(423.25), at30(fresh)[1]]);
    expect(at30(reopened(old))).toEqual(at30(old));
    expect(old.grow({ for: 1 }).selected).toEqual(fresh.grow({ for: 1 }).selected);
  });

  test("a version 1 session is not written with a history that lacks its treatments", () => {
    const old = open(join(ROOT, "test", "fixtures", "gst", "version-1-branches.gst"));
    expect(() => economics(reread(old.select({ from: 1 }).grow({ for: 1 })), TERMS)).toThrow(
      /nothing tells which other rows/,
    );
  });

  test("a damaged record gives a usable session or one of our errors, even with a right checksum", () => {
    const bytes = readFileSync(join(ROOT, "test", "fixtures", "gst", "version-2.gst"));
    const [from, to] = [bytes.indexOf('{"action":"enter"'), bytes.indexOf('{"rows"')];
    const property = (at, value) => {
      const body = Buffer.from(bytes.subarray(0, -32)).fill(value, at, at + 1);
      writeFileSync(join(folder, "bad.gst"), Buffer.concat([body, createHash("sha256").update(body).digest()]));
      try {
        expect(economics(open(join(folder, "bad.gst")), TERMS).best.length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(GystError);
      }
    };
    fc.assert(fc.property(fc.noBias(fc.integer({ min: from, max: to })), fc.oneof(fc.nat(12), fc.nat(255)), property), {
      seed: 2,
      numRuns: 150,
    });
  });
});

test("a run is worth the same alone, among branches, after edits, with steps dropped, saved, and written", () => {
  const cells = fc.record(
    {
      thinTo: fc.constantFrom(200, 300),
      nitrogen: fc.constantFrom(100, 200),
      thinRows: fc.constant(4),
      siteIndex: fc.constantFrom(60, 80),
    },
    { requiredKeys: [] },
  );
  const leg = fc.record({
    cells,
    years: fc.integer({ min: 1, max: 6 }),
    how: fc.constantFrom("set", "vary", "initialize"),
  });
  const keeping = fc.constantFrom({}, { every: 3 }, { intermediate: false }, { overwrite: true });
  const meddling = fc.record({
    row: fc.nat(40),
    cells: fc.oneof(cells, fc.constant({ thinTo: null, nitrogen: null, pulpwood: 999 })),
    grows: fc.boolean(),
  });
  const terms = { ...TERMS, prices: { ...TERMS.prices, volume: 0.1 } };
  const follow = (legs, options) =>
    legs
      .reduce((before, { cells, years, how }) => {
        const lists = Object.fromEntries(Object.entries(cells).map(([key, value]) => [key, [value]]));
        const treated = how === "vary" && Object.keys(cells).length > 0 ? before.vary(lists) : before.set(cells);
        return (how === "initialize" ? treated.initialize() : treated).grow({ for: years, ...options });
      }, start)
      .set({ stand: "Mine" });
  const worth = (runs) =>
    new Map(economics(runs, terms).rows.flatMap(({ stand, age, npv }) => (stand === "Mine" ? [[age, npv]] : [])));

  const property = (legs, options, others) => {
    const alone = worth(follow(legs, {}));
    let busy = follow(legs, options);
    const last = busy.rowCount;
    for (const { row, cells, grows } of last > 1 ? others : []) {
      const number = 1 + (row % (last - 1));
      busy = busy.edit({ [number]: cells });
      if (grows) busy = busy.select(number).grow({ for: 2 });
    }
    const mine = busy.where({ stand: "Mine" });
    const leaves = busy.select((row, number) => number >= last);
    for (const version of [mine, leaves, reopened(mine), reread(mine).where({ stand: "Mine" })]) {
      const found = worth(version);
      expect([...found.keys()].at(-1)).toBe([...alone.keys()].at(-1));
      for (const [age, npv] of found) expect(npv).toBeCloseTo(alone.get(age), 6);
    }
  };
  fc.assert(
    fc.property(fc.array(leg, { minLength: 1, maxLength: 3 }), keeping, fc.array(meddling, { maxLength: 3 }), property),
    {
      seed: 1849,
      numRuns: Number(process.env.RUNS ?? 40),
    },
  );
});
