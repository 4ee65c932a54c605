// Invented tallies and tree lists.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { stateOf } from "../../../dist/src/api/session.js";
import { pasteAt } from "../../support/paste.js";
import { file, pathTo } from "../support.js";
import { area, loblolly, round, southern, totals } from "./support.js";

const read = (text, options) => southern.read(file(text), options);
const basalAreas = (got) => totals(got).map(([name, , basalArea]) => [name, basalArea]);
const counts = (got) => totals(got).map(([name, trees]) => [name, trees]);

const TALLY = "Stand,Point,Species,DBH,Count\nRidge,1,LP,10,2\n,,SU,3,1\n,2,LP,12,\n,3,none,,\nCreek,1,LP,14,3";

describe("a tally", () => {
  it("is expanded for a prism, with points that have no trees or no row", () => {
    expect(basalAreas(read(TALLY, { cruise: { baf: 15 } }))).toEqual([
      ["Ridge", 20],
      ["Creek", 45],
    ]);
    expect(basalAreas(read(TALLY, { cruise: { baf: 15, plots: 5 } }))).toEqual([
      ["Ridge", 12],
      ["Creek", 9],
    ]);
  });

  it("is expanded for fixed plots, with a smaller one under a limit", () => {
    const cruise = { plotArea: 0.1, smallPlotArea: 0.01, smallBelow: 10 };
    expect(counts(read(TALLY, { cruise }))).toEqual([
      ["Ridge", round((20 + 100 + 10) / 3)],
      ["Creek", 30],
    ]);
  });

  it("may be metric, and may give its design in columns", () => {
    const metric = "Point,Species,DBH\n1,LP,25.4\n2,LP,30";
    expect(basalAreas(read(metric, { cruise: { baf: 2 }, units: "metric" }))).toEqual([[null, round(2 * 4.356)]]);
    expect(counts(read("Stand,Species,DBH (cm),Plot area (m2)\nA,LP,20,400\nA,LP,22,"))).toEqual([
      ["A", round(50 * 0.4046856)],
    ]);
    expect(() => read(metric.replace("DBH", "dbh_cm"), { cruise: { baf: 2 } })).toThrow(
      /prism factor or plot area states none/,
    );
  });

  it("gives a block to each numbered plot, and one of zero to each that has no row", () => {
    const text = "Plot,Species,DBH,Site Index\n1,LP,10,80\n1,LP,12,80\n3,LP,9,80";
    const got = read(text, { cruise: { baf: 10, plots: 3 } });
    expect(basalAreas(got)).toEqual([
      ["1", 20],
      ["3", 10],
      ["empty 1", 0],
    ]);
    expect(got.selected.at(-1)).toMatchObject({ trees: 0, siteIndex: 80 });
    const named = "Plot,Species,DBH\nRidge,LP,10\nRidge,LP,12\nCreek,LP,9";
    expect(basalAreas(read(named, { cruise: { baf: 10, plots: 2 } }))).toEqual([
      ["Ridge", 10],
      ["Creek", 5],
    ]);
  });

  it("takes a row of units for no plot, and doubts a blank point, a slip of the capitals, or a missing design", () => {
    const got = read("Stand,Point,Species,DBH,BAF\n,,,,(m2/ha)\nA,1,LP,10,2\nA,2,LP,10,2");
    expect(basalAreas(got)).toEqual([["A", round(2 * 4.356)]]);
    const { warnings } = read("Stand,Point,Species,DBH,BAF\nA,,LP,10,10\nA,2,LP,10,10\na,3,LP,10,10");
    expect(warnings.slice(1)).toEqual([
      expect.stringContaining('blank in "Point"'),
      expect.stringContaining("capitals"),
    ]);
    expect(read("Stand_ID,Tree_Count,Species,DBH\nA,4,LP,10\nA,3,LP,12").warnings[1]).toContain("look like counts");
  });

  it("is not divided by the plots that keep leaves out", () => {
    const cruise = { baf: 10, plots: 3 };
    expect(basalAreas(read("Plot,Species,DBH\n1,LP,10\n3,LP,9", { cruise, keep: { Plot: 1 } }))).toEqual([["1", 10]]);
    const named = "Plot,Plots,BAF,Species,DBH\nRidge,2,10,LP,10\nCreek,4,10,LP,9";
    expect(basalAreas(read(named, { keep: { Plot: "Creek" } }))).toEqual([["Creek", 2.5]]);
    expect(read(TALLY, { cruise, keep: { Point: 1 } }).warnings[1]).toMatch(
      /the 3 of cruise were taken to be those that remain/,
    );
  });

  it("is the same when it is entered, pasted, or has no header", () => {
    const expected = [
      ["Ridge", 20],
      ["Creek", 45],
    ];
    expect(basalAreas(southern.enter(TALLY, { cruise: { baf: 15 } }))).toEqual(expected);
    expect(basalAreas(southern.enter([{ species: "LP", dbh: 10 }], { cruise: { baf: 15, plots: 3 } }))).toEqual([
      [null, 5],
    ]);
    expect(basalAreas(read("A,LP,10\nA,LP,12", { header: false, cruise: { baf: 10 } }))).toEqual([["A", 20]]);
    expect(basalAreas(loblolly.enter(TALLY, { cruise: { baf: 15 }, columns: { Species: null } }))).toEqual(expected);
    const state = stateOf(southern);
    const { columns, rows } = pasteAt(state, "Stand\tPoint\tSpecies\tDBH\tBAF\nA\t1\tLP\t10\t10\nA\t2\tLP\t10\t10", 0);
    expect(columns.map((at) => state.model.views.tree[at].key)).toEqual(["plot", "species", "dbh", "trees"]);
    expect(rows[1]).toEqual(["A", "LP", 10, round(5 / area(10), 6)]);
  });

  it.each([
    ["Species,DBH,TPA\nLP,10,50", { baf: 10 }, /"TPA" already gives trees per acre/],
    [TALLY, { baf: 10, plots: 2 }, /rows name 3 plots, but cruise says 2/],
    [TALLY, { plotArea: 10 }, /10 ac is too large/],
    [TALLY, { baf: 10, plotArea: 0.1 }, /both baf and plotArea/],
    [TALLY, { baf: 10, smallBelow: 5 }, /both its area and its dbh limit/],
    [TALLY, { baf: -1 }, /baf is -1/],
    ["Species,DBH\nLP,", { baf: 10 }, /row 2: .* needs a dbh/],
  ])("is refused where it cannot be right (%#)", (text, cruise, message) =>
    expect(() => read(text, { cruise })).toThrow(message),
  );

  it("is not expanded twice, and is doubted where it is not expanded at all", () => {
    expect(counts(read("Stand,Species,DBH,BAF,TPA\nA,LP,10,10,18"))).toEqual([["A", 18]]);
    expect(read(`Plot,Species,DBH,Trees\n${"A,LP,10,1\n".repeat(6)}`).warnings).toEqual([
      expect.stringContaining("look like counts"),
    ]);
    expect(read(TALLY).warnings.join()).toMatch(/gives no number of trees/);
  });

  it("has a basal area of the factor times the mean count, in any order of its rows", () => {
    const tree = fc.record({
      point: fc.integer({ min: 1, max: 6 }),
      dbh: fc.integer({ min: 1, max: 40 }),
      isDead: fc.boolean(),
    });
    const holds = (trees, baf) => {
      const rows = trees.map(({ point, dbh, isDead }) => `A,${point},LP,${dbh},${isDead ? "dead" : "live"}`);
      const got = southern.enter(`Stand,Point,Species,DBH,Status\n${rows.join("\n")}`, { cruise: { baf } });
      const points = new Set(trees.map(({ point }) => point)).size;
      expect(totals(got, 6)[0][2]).toBeCloseTo((baf * trees.filter(({ isDead }) => !isDead).length) / points, 3);
    };
    fc.assert(fc.property(fc.array(tree, { minLength: 1 }), fc.constantFrom(5, 10, 20), holds), {
      seed: 3,
      numRuns: 50,
    });
  });
});

describe("a tree list", () => {
  it("is the mean of its plots where a block holds several, and says how to add them instead", () => {
    const text = "Stand,Plot,Age,DBH,TPA\nA,1,15,6,400\nA,2,15,7,200";
    const got = loblolly.tree.read(file(text));
    expect([counts(got), got.warnings[1]]).toEqual([
      [["A", 300]],
      expect.stringContaining('{ columns: { "Plot": null } }'),
    ]);
    expect(counts(loblolly.tree.read(file(text), { columns: { Plot: null } }))).toEqual([["A", 600]]);
  });

  it("may be split by strata, which divide the plots, or by species, which share them", () => {
    const text = "Stratum,Plot,Species,DBH,TPA\nWet,1,LP,10,100\nWet,1,SU,8,60\nWet,2,LP,10,50\nDry,3,LP,9,30";
    expect(counts(read(text, { by: "Stratum" }))).toEqual([
      ["Wet", 105],
      ["Dry", 30],
    ]);
    expect(counts(read(text, { by: "Species" }))).toEqual([
      ["LP", 60],
      ["SU", 20],
    ]);
    expect(counts(read(text, { keep: { Stratum: "wet" } }))).toEqual([
      ["1", 160],
      ["2", 50],
    ]);
    expect(counts(read(text, { keep: { Species: "SU" } }))).toEqual([
      ["1", 60],
      ["2", 0],
      ["3", 0],
    ]);
  });

  it("keeps the plot's values and name when the row that has them is left out", () => {
    const text =
      "Plot,Age,Status,Species,DBH,TPA\nA,30,dead,WO,20,5\n,,live,LP,10,100\nB,40,live,LP,9,80\n,,live,LP,8,10";
    expect(read(text).rows[0]).toMatchObject({ plot: "A", age: 30, species: "LP" });
    expect(counts(read(text, { keep: { Plot: "B" } }))).toEqual([["B", 90]]);
    expect(counts(read(text, { keep: { Age: 40 } }))).toEqual([["B", 90]]);
    expect(read(text.replace("Age", "Crew"), { keep: { Crew: 40 } }).warnings.join()).toMatch(
      /only the first row of each plot/,
    );
  });

  it("never joins visits, whether a year, a date or an age tells them apart", () => {
    const visits = (header, [a, b, c, d]) =>
      counts(
        read(
          `Plot,${header},Tree,Species,DBH,TPA\nA,${a},1,LP,6,10\nA,${b},1,LP,7,20\nA,${c},2,LP,6,30\nA,${d},2,LP,7,40`,
        ),
      );
    expect(visits("Year", [2010, 2015, 2010, 2015])).toEqual([
      ["A 2010", 40],
      ["A 2015", 60],
    ]);
    expect(visits("Date", ["5/1/2010", "6/3/2015", "5/2/2010", "6/3/2015"])).toEqual([
      ["A 2010", 40],
      ["A 2015", 60],
    ]);
    expect(visits("Age", [10, 15, 10, 15])).toEqual([
      ["A at age 10", 40],
      ["A at age 15", 60],
    ]);
  });

  it("is not split by its trees' own ages, but is doubted", () => {
    const got = read("Plot,Species,DBH,TPA,Age,SI\nA,WO,24,3,120,70\nA,LP,9,180,25,70\nA,LP,10,120,26,80");
    expect(counts(got)).toEqual([["A", 303]]);
    expect(got.warnings).toEqual([
      expect.stringMatching(/disagree on "Age \(yr\)" \(120, then 25 in row 3\); "Site Index/),
    ]);
  });

  it("says which words for a status it does not know", () => {
    const text = "Plot,Status,Species,DBH,TPA\nA,L,LP,10,100\nA,Snag,LP,10,10\nA,2,LP,10,1";
    expect([counts(read(text)), read(text).warnings[1]]).toEqual([
      [["A", 101]],
      expect.stringContaining('"Status" has "2"'),
    ]);
    expect(counts(read(text, { keep: { Status: "L" } }))).toEqual([["A", 100]]);
  });

  it("counts a plot that has only its name as empty", () => {
    expect(
      read("Plot,Species,DBH,TPA\nP1,LP,10,100\nP2,,,")
        .toStand()
        .selected.map(({ trees }) => trees),
    ).toEqual([100, 0]);
  });

  it("is split into its plots when it is pasted", () => {
    const { rows, warnings } = pasteAt(stateOf(southern), "Plot\tDBH\nA\t10\nA\t11\nB\t12", 0);
    expect([rows, warnings]).toEqual([
      [
        ["A", 10],
        ["A", 11],
        [null, null],
        ["B", 12],
      ],
      [],
    ]);
  });

  it("is read back as it was written", () => {
    const got = read(TALLY, { cruise: { baf: 15 } })
      .initialize()
      .grow({ for: 2 });
    got.write(pathTo("grown.csv"));
    expect(southern.read(pathTo("grown.csv")).rows).toEqual(got.rows);
  });
});

describe("a stand table", () => {
  it("may have codes for headers, blanks, totals and another unit", () => {
    const got = read("Stand,DBH,LP,SP,WO (trees/ha),Total\nA,6,40,,10,50\nA,8,30,5,-,35\nTotal,,70,5,10,85");
    expect(got.rows.map(({ species, dbh, trees }) => [species, dbh, round(trees)])).toEqual([
      ["LP", 6, 40],
      ["WO", 6, 4],
      ["LP", 8, 30],
      ["SP", 8, 5],
    ]);
  });

  it("does not lose a class whose dbh is blank", () => {
    expect(read("DBH,LP,SU\n,4,1\n12,3,0").rows.map(({ trees }) => trees)).toEqual([4, 1, 3]);
  });

  it("may be a tally sheet", () => {
    expect(basalAreas(read("DBH,Loblolly pine,Sweetgum\n10,4,1\n12,3,0", { cruise: { baf: 10, plots: 2 } }))).toEqual([
      [null, 40],
    ]);
  });

  it("is not taken for a list of trees with other measurements", () => {
    expect(read("DBH,Volume,Weight\n6,3,200\n8,7,400").rows.map(({ species }) => species)).toEqual([null, null]);
  });
});
