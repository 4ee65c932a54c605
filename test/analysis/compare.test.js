import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { compare, GystError, session } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/tools.js";
import { cruise, distinct, linear, planted, pointsOf, reference, REFERENCE_THINNING, to } from "./stands.js";

const pick = ({ rows }, ...keys) => rows.map((row) => keys.map((key) => row[key]));
const lodgepole = () =>
  session("lodgepole")
    .enter([{ siteIndex: 15, age: 50, trees: 2000 }])
    .initialize();

function thinning() {
  const at15 = reference("PUCP").grow(to(15));
  return { unthinned: at15.grow(to(25)), thinned: at15.set(REFERENCE_THINNING).grow(to(25, { every: 5 })) };
}

describe("end states", () => {
  test("come with their differences from the first scenario, or from a named one", () => {
    const [unthinned, thinned] = compare(thinning()).rows;
    expect(unthinned).toMatchObject({ scenario: "unthinned", stand: "Check", age: 25, basalAreaDifference: 0 });
    expect(thinned.basalArea).toBeCloseTo(106.54, 1);
    expect(thinned.basalAreaDifference).toBeCloseTo(106.54 - 151.56, 1);
    expect(compare(thinning(), { baseline: "thinned" }).rows[0].greenWeightDifference).toBeCloseTo(121.36 - 86.26, 1);
  });

  test("total a removal column over the run", () => {
    expect(pick(compare(thinning(), { columns: "removedWeight" }), "removedWeight")).toEqual([
      [0],
      [expect.closeTo(57.86 - 31.14, 1)],
    ]);
  });

  test("say what stopped each run", () => {
    const one = planted().select(3);
    const result = compare({
      a: one.grow(to(20)),
      b: one.grow({ maximize: "mai" }),
      c: one.grow({ for: 3 }),
      d: one.grow(to(30, { limit: 2 })),
      e: one.grow(to(50)),
      f: one.grow(to(5)),
      g: one,
      h: one.grow(to(20)).select(7),
    });
    expect(pick(result, "stopped", "age")).toEqual([
      ["reached age 20", 20],
      ["reached the highest mai", 28],
      ["grown for 3 steps", 13],
      ["hit the step limit on the way to age 30", 12],
      ["the model refused to go on to age 50", 40],
      ["already at age 5 or beyond", 10],
      ["not grown", 10],
      ["selected part-way", 13],
    ]);
  });

  test("of tree lists are their stand summaries", () => {
    const grown = cruise().grow({ for: 2 });
    const expected = grown.toStand().selected.map(({ plot, volume }) => [plot, volume]);
    expect(pick(compare({ grown }), "plot", "volume")).toEqual(expected);
  });
});

describe("the baseline", () => {
  const stands = (...rows) =>
    linear()
      .remove(1)
      .enter(rows.map(([stand, volume]) => ({ stand, age: 1, volume })));

  test("is matched stand by stand, in any order, and a stand that it lacks is reported", () => {
    const result = compare({ a: stands(["N", 10], ["S", 20]), b: stands(["S", 25], ["N", 11], ["W", 7]) });
    expect(pick(result, "stand", "volumeDifference").slice(2)).toEqual([
      ["S", 5],
      ["N", 1],
      ["W", null],
    ]);
    expect(result.warnings).toEqual([expect.stringMatching(/no run of the same stand.* 1 run/)]);
  });

  test("can be a level of a sweep", () => {
    const swept = linear()
      .vary({ volume: [100, 200], thin: [null, 30] })
      .grow({ for: 1 });
    expect(
      pick(compare(swept, { baseline: { thin: null } }), "variedVolume", "thin", "volume", "volumeDifference"),
    ).toEqual([
      [100, null, 110, 0],
      [100, 30, 80, -30],
      [200, null, 210, 0],
      [200, 30, 180, -30],
    ]);
  });
});

describe("the chart", () => {
  test("overlays each scenario's own history", () => {
    const at2 = linear().grow(to(2));
    const { chart } = compare({ a: at2.grow(to(3)), b: at2.set({ thin: 5 }).grow(to(4)) });
    expect(pointsOf(chart, "a").slice(2)).toEqual([
      [2, 20],
      [3, 30],
    ]);
    expect(pointsOf(chart, "b").slice(2)).toEqual([
      [2, 20],
      [2, 15],
      [3, 25],
      [4, 35],
    ]);
  });

  test("gives each of several stands a panel", () => {
    const { chart } = compare(
      { a: planted().grow(to(12)), b: planted().grow(to(14)), c: planted().grow(to(16)) },
      { x: "height" },
    );
    expect([distinct(chart, "panel"), distinct(chart, "series")]).toEqual([
      ["Ridge", "Creek"],
      ["a", "b", "c"],
    ]);
    expect(chart.svg).toContain("Height (ft)");
  });

  test("breaks a panel's long name into lines, and loses none of it", () => {
    const names = ["north", "south"].map((end) => `The long compartment by the creek behind the old mill, ${end} end`);
    const stands = session("loblolly").enter(names.map((stand) => ({ stand, siteIndex: 60, age: 10, trees: 600 })));
    const { svg } = compare({ a: stands.grow(to(12)), b: stands.grow(to(14)), c: stands.grow(to(16)) }).chart;
    const lines = [...svg.matchAll(/<tspan[^>]*>([^<]*)/g)].map(([, line]) => line).join("|");
    for (const end of ["north", "south"])
      expect(lines).toContain(`The long compartment by the creek behind the|old mill|${end} end`);
  });
});

describe("different models", () => {
  test("compare on the columns that they share in like units", () => {
    const result = compare({ plantation: planted().select(3), natural: cruise() });
    expect(result.columns.map(({ key }) => key).slice(2, 8)).toEqual([
      "stopped",
      "age",
      "trees",
      "basalArea",
      "qmd",
      "volume",
    ]);
    expect(pick(result, "stand", "treesDifference")).toEqual([
      ["Ridge", 0],
      ["A", -270],
      ["B", -280],
    ]);
    expect(result.warnings).toContain(
      "MAI is in tons/ac/yr in loblolly but in cu ft/ac/yr in southern, so it is left out.",
    );
  });

  test.each([
    [
      () => compare({ a: planted(), b: lodgepole() }),
      /Volume is in cu ft\/ac in loblolly but in cu m\/ha in lodgepole/,
    ],
    [() => compare({ a: planted(), b: cruise() }, { columns: "mai" }), /units differ: MAI/],
    [() => compare({ a: linear(), b: linear({ unit: "months" }) }), /Age is in yr in linear but in months/],
    [
      () => compare({ a: planted(), b: cruise() }, { columns: "sawtimber" }),
      /no column "sawtimber" in the Stand view of southern/,
    ],
  ])("are refused with the reason (%#)", (call, message) => expect(call).toThrow(message));

  test("may spell a unit differently", () => {
    const inUnit = (unit) =>
      linear({ dsc: `[stand]\nStand, char\nAge, int, , p\nVolume^(${unit}), float, 1, p\nCut, float, 1` });
    expect(compare({ a: inUnit("cf/ac"), b: inUnit("cu ft/ac") }, { columns: "volume" }).rows).toHaveLength(2);
    expect(() => compare({ a: inUnit("cf/ac"), b: inUnit("m3/ac") }, { columns: "volume" })).toThrow(/units differ/);
    expect(compare({ a: lodgepole(), b: linear() }).rows[1].volume).toBe(0);
  });
});

describe("the result", () => {
  const result = () => compare({ "<b>": linear().grow(to(2)), b: linear().grow(to(3)) }, { columns: "volume" });

  test("shows as a table and then a chart, with names as text", () => {
    const [table, chart] = result()[Symbol.for("Jupyter.display")]();
    expect(table["text/html"]).toMatch(/Differences from &lt;b&gt;.*<td>\+10\.0<\/td>/s);
    expect(chart["image/svg+xml"]).toContain("&lt;b&gt;");
    expect(inspect(result())).toBe(table["text/plain"]);
  });

  test("still shows its table when there is nothing to draw", () => {
    const outputs = compare({ entered: planted().select(1) }, { columns: "qmd" })[Symbol.for("Jupyter.display")]();
    expect(outputs.map((bundle) => bundle["text/plain"])).toEqual([expect.stringMatching(/Ridge.*nothing to plot/s)]);
  });

  test("shows part of a long table, and holds all of it", () => {
    const many = compare(
      linear()
        .vary({ volume: Array.from({ length: 500 }, (_, i) => i) })
        .grow({ for: 1 }),
    );
    expect([many.rows.length, inspect(many)]).toEqual([500, expect.stringContaining("440 more rows")]);
  });

  test("is written with units", () => {
    const path = join(scratch(), "result.csv");
    result().write(path);
    expect(readFileSync(path, "utf8").trim().split(/\r?\n/)).toEqual([
      "Scenario,Stand,Stopped,Age (yr),Volume (m3/ha),Difference in Age (yr),Difference in Volume (m3/ha)",
      "<b>,A,reached age 2,2,20.0,0,0.0",
      "b,A,reached age 3,3,30.0,1,10.0",
    ]);
  });
});

test.each([
  [() => compare(), /compare was given no sessions/],
  [() => compare([planted()]), /given a list\. Write it like compare\(\{/],
  [() => compare({ a: planted().rows }), /scenario "a" is a list, not a session/],
  [() => compare({ a: session("loblolly") }), /none are selected .* in the scenario "a"/],
  [() => compare(planted(), planted()), /one object/],
  [() => compare({ a: planted() }, { baseline: "b" }), /none has scenario "b" \(there are "a"\)/],
  [() => compare({ a: planted() }, { baseline: { thinTo: 1 } }), /baseline names "thinTo"/],
  [() => compare({ a: planted() }, { column: "qmd" }), /Did you mean "columns"/],
])("a slip says what to do (%#)", (call, message) => {
  expect(call).toThrow(GystError);
  expect(call).toThrow(message);
});
