import { defineModel, session } from "gyst-kernel";
import { describe, expect, it } from "vitest";
import { stateOf } from "../../dist/src/api/session.js";
import { pasteAt } from "../support/paste.js";
import { file, stands, trees } from "./support.js";

const [loblolly, southern, lodgepole] = ["loblolly", "southern", "lodgepole"].map((name) => session(name));

describe("a remark in a header's brackets", () => {
  it.each([
    "Age (BH)",
    "Age (yr, breast height)",
    "Age (at 4.5 ft)",
    "Height (Lorey)",
    "Trees (trees/rai)",
    "Nitrogen (lb urea/ac)",
  ])("%s is queried", (header) =>
    expect(session("douglas").enter(`${header}\n60`).warnings.join()).toContain(`"${header}" was read as`),
  );

  it.each([
    "Age (total)",
    "Age (years)",
    "Height (measured)",
    "SI (ft, base age 50)",
    "SI (H50)",
    "BA (G)",
    "Trees (no./ac)",
  ])("%s is not", (header) =>
    expect(session("douglas").enter(`${header}\n60`).warnings.join()).not.toContain("was read as"),
  );
});

it("a remark is queried in code as it is in a table", () => {
  const stand = session("douglas").enter([{ siteIndex: 125, age: 35, trees: 250, qmd: 10 }]);
  const urea = "Nitrogen (lb urea/ac)";
  const steps = [
    stand.set({ [urea]: 200 }),
    stand.vary({ [urea]: [200] }),
    stand.grow({ for: 1, regimes: [{ age: 35, [urea]: 200 }] }),
    stand.grow({ to: { "Age (BH)": 40 } }),
  ];
  for (const { warnings } of steps) expect(warnings).toContainEqual(expect.stringContaining("was read as"));
});

it("does not offer January's column for a year's rain", () => {
  const { warnings } = session("threepg").enter("Age | Rain (mm)\n2 | 900");
  expect(warnings.join()).toContain('no column for "Rain (mm)"');
  expect(warnings.join()).not.toContain("rain1");
});

describe("a labelled unit", () => {
  it.each([
    ["SI (m)\n20", "siteIndex", 65.62],
    ["BA_m2_ha\n25", "basalArea", 108.9],
    ["Trees per hectare\n1000", "trees", 404.69],
    ["TPH\n1000", "trees", 404.69],
    ["Age\nmonths\n120", "age", 10],
    ["Green weight (tonnes/ac)\n100", "greenWeight", 110.23],
    ["Volume (ccf/ac)\n12", "volume", 1200],
  ])("in %j is converted, with a note", (text, key, value) => {
    const got = loblolly.read(file(text));
    expect([got.rows[0][key], got.warnings]).toEqual([value, [expect.stringMatching(/^data.csv: converted/)]]);
  });

  it("is converted in a list of objects, in pasted text, and in a column that an option chose", () => {
    expect(stands.enter([{ "Site index (m)": 20 }]).rows[0].siteIndex).toBe(65.6);
    expect(pasteAt(stateOf(stands), "Stand\tSI (m)\nA\t20", 0).rows).toEqual([["A", 65.6]]);
    expect(trees.read(file("Diam_cm\n25.4"), { columns: { Diam_cm: "dbh" } }).rows[0].dbh).toBe(10);
    expect(lodgepole.enter([{ TPA: 404.68564 }]).rows[0].trees).toBeCloseTo(1000, 1);
  });

  it("outranks the option units, which speaks for the rest", () => {
    const got = southern.enter([{ DBH_in: 10, Height: 20, TPA: 100, Age: 30, "Site Index (ft)": 80 }], {
      units: "metric",
    });
    expect(got.rows[0]).toMatchObject({ dbh: 10, height: 65.617, trees: 100, age: 30, siteIndex: 80 });
    expect(() => southern.stand.enter([{ boardFeet: 5 }], { units: "metric" })).toThrow(/no metric counterpart/);
  });

  it("is refused where no factor is true", () => {
    expect(() => southern.stand.enter([{ "Board feet (cu m/ha)": 5 }])).toThrow(/cannot be converted/);
    const bases = "Stand,SI,Base age\nA,60,25\nB,85,50";
    expect(() => loblolly.read(file(bases))).toThrow(/row 3, column "Base age": the site index has base age 50/);
    expect(loblolly.read(file(bases), { keep: { "Base age": 25 } }).rows.map(({ stand }) => stand)).toEqual(["A"]);
  });

  it("keeps the grid from writing the model's unit under the header of another", () => {
    const tableOf = (text) => stateOf(stands.enter(text)).steps[0].table;
    expect([tableOf("SI (m)\n20"), tableOf("SI (ft)\n60")]).toEqual([undefined, "SI (ft)\n60"]);
  });
});

describe("doubt", () => {
  const fitted = session(
    defineModel({
      name: "fitted",
      dsc: "[stand]\nAge^(yr), int\nTrees, int",
      columns: { stand: { age: { usual: [5, 35] }, trees: { usual: [100, 900] } } },
      stand_grow: (row) => row,
    }),
  );

  it("about unusual values is one warning, in enter, set, edit and vary", () => {
    const start = fitted.enter("Age | Trees\n5 | 900\n40 | 500\n50 | 50");
    expect(start.warnings).toEqual([
      expect.stringMatching(
        /^"Age" is usually 5 to 35, but is 40 \(The table, row 2\), and 1 more; "Trees" is usually 100 to 900/,
      ),
    ]);
    for (const changed of [start.set({ age: 36 }), start.edit({ 1: { age: 36 } }), start.vary({ age: [10, 36] })]) {
      expect(changed.warnings).toEqual([expect.stringContaining("is usually 5 to 35, but is 36")]);
    }
    expect(start.set({ age: 35 }).warnings).toEqual([]);
  });

  it.each([
    [loblolly, "SI | Age | Height\n65 | 25 | 20", /20 ft at age 25 contradicts a site index of 65/],
    [
      loblolly,
      "Trees | BA | QMD\n500 | 25 | 6.5",
      /basal area is 25 sq ft\/ac, but the trees and their QMD give 115.2/,
    ],
    [southern, "Species | DBH | Trees\nLP | 25 | 600", /basal area of 2,045 sq ft\/ac.*units: "metric"/],
  ])("is said of values at odds (%#)", (start, table, warning) => {
    expect(start.enter(table).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it("is not said of ordinary tables", () => {
    expect(
      loblolly.enter("SI | Age | Height | Trees | BA | QMD\n65 | 6 | 18 | 600 | 30 | 3\n55 | 35 | 68 | 200 | 131 | 11")
        .warnings,
    ).toEqual([]);
    const plot = "Plot,Species,DBH,Height,TPA,Age\nA,LP,12,70,60,30\nA,WO,30,25,2,\nA,RM,1,9,300,30";
    expect(southern.read(file(plot)).warnings).toEqual([]);
  });

  it("suggests no column that only has some letters in common", () => {
    const [warning] = southern.read(file("DBH,SUBP,TreeNo,Damage,Total Ht,Speceis\n5.5,1,1,x,30,LP")).warnings;
    expect(warning).toContain(
      '"SUBP", "TreeNo" (did you mean "treeId"?), "Damage", "Total Ht" (did you mean "height"?), "Speceis" (did you mean "species"?)',
    );
    expect(loblolly.read(file("SI,date\n60,x")).warnings[0]).not.toContain("did you mean");
  });
});
