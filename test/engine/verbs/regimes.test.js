import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { compare, defineModel, economics, GystError, session } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { cruise, distinct, linear, planted, pointsOf, to } from "../../analysis/stands.js";
import { GYST, scratch } from "../../support/tools.js";

const both = planted();
const creek = both.where({ stand: "Creek" });
const TERMS = { prices: { pulpwood: 10, chipNSaw: 20, sawtimber: 30 }, costs: { 0: 300, nitrogen: 1 }, rate: 0.05 };
const REGIMES = {
  "No thinning": [],
  "Thin once": [{ age: [12, 15], thinTo: [200, 300] }],
  "Keep open": [{ when: { basalArea: 130 }, thinToBasalArea: 80 }],
};
const pick = (rows, ...keys) => rows.map((row) => keys.map((key) => row[key]));

test("regimes equal the chain of grow, set and grow, in all three views", () => {
  const cells = fc.constantFrom(
    { thinTo: 300 },
    { thinTo: 150, nitrogen: 200 },
    { thinRows: 4 },
    { nitrogen: 100 },
    { siteIndex: 60 },
  );
  const regime = fc.uniqueArray(fc.tuple(fc.integer({ min: 10, max: 19 }), cells), {
    selector: ([age]) => age,
    maxLength: 3,
  });
  const starts = [both, both.toDistribution(), both.toTree()];
  const worth = (grown) => economics(grown, TERMS).rows.findLast(({ stand }) => stand === "Creek").npv;
  const property = (start, treatments, options) => {
    const chain = treatments
      .toSorted(([a], [b]) => a - b)
      .reduce((before, [age, set]) => before.grow(to(age)).set(set), start)
      .grow(to(20));
    const grown = start.grow(to(20, { regimes: treatments.map(([age, set]) => ({ age, ...set })), ...options }));
    expect([grown.selected, grown.warnings]).toEqual([chain.selected, []]);
    expect(worth(grown)).toBeCloseTo(worth(chain), 9);
  };
  const keeping = fc.constantFrom({}, { every: 4 }, { intermediate: false }, { overwrite: true });
  fc.assert(fc.property(fc.constantFrom(...starts), regime, keeping, property), { seed: 12, numRuns: 30 });
});

describe("a set of regimes", () => {
  const grown = both.grow(to(25, { regimes: REGIMES }));

  test("grows each stand once for each run, under its name and swept values", () => {
    expect(pick(compare(grown).rows.slice(6), "stand", "regime", "atAge", "thinTo")).toEqual([
      ["Creek", "No thinning", null, null],
      ["Creek", "Thin once", 12, 200],
      ["Creek", "Thin once", 12, 300],
      ["Creek", "Thin once", 15, 200],
      ["Creek", "Thin once", 15, 300],
      ["Creek", "Keep open", null, null],
    ]);
    expect(grown.where({ stand: "Creek", regime: "Thin once", atAge: 15, thinTo: 200, age: 25 }).selected).toEqual(
      creek.grow(to(15)).set({ thinTo: 200 }).grow(to(25)).selected,
    );
    expect(distinct(grown.where({ stand: "Creek", age: 25 }).plot({ kind: "lines" }), "series").slice(0, 2)).toEqual([
      "No thinning",
      "Thin once, At Age 12, Thin To 200",
    ]);
  });

  test("is compared, stand by stand, with the first regime or with a named one", () => {
    const bases = (options) =>
      compare(grown, options).rows.filter((row) => row.volumeDifference === 0 && row.regime !== "Keep open");
    expect(pick(bases(), "stand", "regime")).toEqual([
      ["Ridge", "No thinning"],
      ["Creek", "No thinning"],
    ]);
    expect(compare(grown, { baseline: "Keep open" }).rows[11].volumeDifference).toBe(0);
  });

  test("does not lend its name to a branch that leaves it part-way", () => {
    const nameOf = (age, cells) =>
      compare(grown.where({ stand: "Creek", atAge: 15, thinTo: 200, age }).set(cells).grow(to(30))).rows[0].regime;
    expect([nameOf(12, {}), nameOf(20, { nitrogen: 100 }), nameOf(25, { nitrogen: 100 })]).toEqual([
      undefined,
      "Thinned to 200 at 15, then 100 lb of nitrogen at 20",
      "Thin once, then 100 lb of nitrogen at 25",
    ]);
  });

  test("that is a plain list is named for what it does", () => {
    const { rows } = compare(creek.grow(to(20, { regimes: [{ age: [12, 15], thinTo: 250 }] })));
    expect(pick(rows, "regime")).toEqual([["Thinned to 250 at 12"], ["Thinned to 250 at 15"]]);
    expect(compare(creek.grow(to(20, { regimes: [{ age: 12, siteIndex: 60 }] }))).rows[0].regime).toBe(
      "Site Index 60 at 12",
    );
  });
});

describe("when", () => {
  test("falls due each time that the column is at or above its value", () => {
    const grown = linear().grow(to(7, { regimes: [{ when: { volume: 30 }, thin: 20 }] }));
    expect(pointsOf(grown.plot()).map(([, volume]) => volume)).toEqual([0, 10, 20, 30, 10, 20, 30, 10, 20, 30]);
  });

  test("reads a block through its stand summary", () => {
    let chain = cruise().where({ plot: "A" });
    for (let step = 0; step < 5; step++) {
      chain = (chain.toStand().selected[0].basalArea >= 150 ? chain.set({ thinToBasalArea: 110 }) : chain).grow({
        for: 1,
      });
    }
    const grown = cruise()
      .where({ plot: "A" })
      .grow({ for: 5, regimes: [{ when: { basalArea: 150 }, thinToBasalArea: 110 }] });
    expect([grown.selected, compare(grown).rows[0].regime]).toEqual([
      chain.selected,
      expect.stringMatching(/^Thinned to 110/),
    ]);
  });
});

describe("an age between two steps", () => {
  test("shortens a step, and the later steps keep their ages", () => {
    const plot = cruise().where({ plot: "A" });
    const grown = plot.grow(to(35, { regimes: [{ age: 23, thinToBasalArea: 80 }] }));
    const chain = plot
      .set({ step: 3 })
      .grow(to(23))
      .set({ step: 2, thinToBasalArea: 80 })
      .grow(to(25))
      .set({ step: null })
      .grow(to(35));
    expect([grown.selected, grown.warnings]).toEqual([chain.selected, []]);
    expect(pointsOf(grown.plot("basalArea")).map(([age]) => age)).toEqual([20, 23, 23, 25, 30, 35]);
  });

  test("falls on the next step, with a warning, in a library that declares nothing and cannot shorten one", () => {
    const stand_grow = ({ age, volume, take }) => ({ age: age + 5, volume: volume + 50 - take });
    const old = session(
      defineModel({ dsc: "[stand]\nAge, int, , p\nVolume, float, 1, p\nTake, float, 1", stand_grow }),
    );
    const grown = old.enter([{ age: 0, volume: 0 }]).grow(to(15, { regimes: [{ age: 7, take: 30 }] }));
    expect(compare(grown).rows).toMatchObject([{ volume: 120, regime: "Take 30 at 10" }]);
    expect(grown.warnings).toEqual([expect.stringMatching(/treatment at age 7 fell on the next step/)]);
  });
});

test("a treatment that never falls due, or whose age a stand has passed, is warned of", () => {
  const older = creek.grow(to(14)).select(3, 8);
  const { warnings } = older.grow(
    to(16, { regimes: { Early: [{ age: 12, thinTo: 300 }], Late: [{ age: 30, thinTo: 300 }] } }),
  );
  expect(warnings.toSorted()).toEqual([
    expect.stringMatching(/regime "Early", the treatment at age 12 was left out, .* already past that: Creek\./),
    expect.stringMatching(/regime "Late", the treatment at age 30 never fell due .*: Ridge and 1 more run\./),
  ]);
});

test("a warning about several regimes of one stand counts runs, and names its row once", () => {
  const { warnings } = creek
    .grow(to(20))
    .grow({ ...to(15), regimes: [{ when: { basalArea: 500 }, thinTo: [100, 150, 200, 250] }] });
  expect(warnings[0]).toMatch(/^4 runs \(row \d+\): not grown to age 15/);
});

test("cuts after the best step are no part of a run that is grown to a peak", () => {
  const grown = linear().grow({
    maximize: "volume",
    regimes: [
      { age: 1, thin: 5 },
      { age: 3, thin: 20 },
    ],
    every: 2,
  });
  expect(compare(grown, { columns: "cut" }).rows).toMatchObject([{ age: 3, cut: 5 }]);
});

const many = Array.from({ length: 1100 }, (_, i) => 100 + i);
test.each([
  [[{ age: 15, thinToo: 200 }], /no column "thinToo".*Did you mean "thinTo"/],
  [[{ age: 8, thinTo: 200 }], /Age 8 has passed: the youngest stand is already at 10/],
  [[{ age: 12.5, thinTo: 200 }], /No stand can be at age 12.5/],
  [[{ age: 400, thinTo: 200 }], /Age 400 is out of range/],
  [[{ age: 15, nitrogen: [100, 9000] }], /Nitrogen 9000 is out of range/],
  [[{ thinTo: 200 }], /has no time/],
  [[{ age: 15 }], /sets no cell/],
  [[{ age: 15, thinTo: [] }], /list for thinTo is empty/],
  [[{ when: { girth: 3 }, thinTo: 200 }], /no column "girth"/],
  [{ age: 15, thinTo: 200 }, /list of treatments in brackets/],
  [
    [
      { age: 12, thinTo: many },
      { age: 20, thinTo: many },
    ],
    /1,210,000 runs/,
  ],
])("a wrong regime is refused by name before anything grows (%#)", (regime, message) => {
  const call = () => both.grow(to(25, { regimes: { Fine: [], Mine: regime } }));
  expect(call).toThrow(GystError);
  expect(call).toThrow(/^In the regime "Mine": /);
  expect(call).toThrow(message);
});

describe("gyst run --regimes", () => {
  const cwd = scratch();
  writeFileSync(join(cwd, "stands.csv"), "Stand,SI,Age,Trees\nRidge,55,10,600\nCreek,75,10,600\n");
  const run = (table, ...flags) => {
    writeFileSync(join(cwd, "regimes.csv"), table);
    const args = [
      "run",
      "loblolly",
      "stands.csv",
      "--initialize",
      "--to",
      "age=25",
      "--regimes",
      "regimes.csv",
      ...flags,
    ];
    return spawnSync(process.execPath, [GYST, ...args], { cwd, encoding: "utf8" });
  };

  test("writes the runs that a notebook grows, and they are worth the same when read", () => {
    const table =
      "Regime,Age,When basal area,Thin To,Thin To Basal Area\nNo thinning,,,,\nThin once,12; 15,,200 300,\nKeep open,,130,,80\n";
    expect(run(table, "--every", "5", "-o", "out.csv").status).toBe(0);
    const worth = (grown) => pick(economics(grown, TERMS).rows, "stand", "regime", "atAge", "thinTo", "age", "npv");
    expect(worth(session("loblolly").read(join(cwd, "out.csv")))).toEqual(
      worth(both.grow(to(25, { regimes: REGIMES, every: 5 }))),
    );
  });

  test("names the row of a wrong treatment", () => {
    const { status, stderr } = run("Regime,Age,Thin To\nA,12,300\n,20,lots\n");
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/regimes.csv, row 3: In the regime "A": .*"lots" is not a number/),
    ]);
  });
});

describe("a trigger at the first step", () => {
  const typed = () => session("loblolly").enter([{ siteIndex: 70, age: 20, trees: 600 }]);
  const regimes = [{ when: { basalArea: 130 }, thinTo: 100 }];
  const isThinned = (start) => start.grow({ for: 1, regimes }).rows.at(-1).trees <= 100;

  test("sees a stand that was never initialized", () => {
    expect(typed().initialize().rows.at(-1).basalArea).toBeGreaterThan(130);
    expect(isThinned(typed())).toBe(true);
  });

  test("sees the stand after a thinning that waits in its row", () => {
    const start = typed().initialize().set({ thinToBasalArea: 80 });
    expect(start.grow({ for: 1, regimes }).rows.at(-1).trees).toBe(start.grow({ for: 1 }).rows.at(-1).trees);
  });
});
