import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { defineModel, session, validate } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { DISPLAY } from "../../../dist/src/api/show.js";
import { gyst } from "../../authoring/support.js";
import { scratch } from "../../support/tools.js";
import { expectDigits, linear, visits } from "./support.js";

const folder = scratch();
const model = linear();
const spans = ({ pairs }) => pairs.map(({ from, to }) => `${from}-${to}`);

// The errors are 1 and 3 in A, −1 in B, and 1 in C. The changes are 3, 6, 4 and 3.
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

describe("the statistics", () => {
  test("are those worked out on paper", () => {
    const [row] = validate(model, three).rows;
    expect(row).toMatchObject({
      column: "height",
      n: 4,
      plots: 3,
      meanObserved: 16,
      bias: 1,
      mae: 1.5,
      equivalence: "not shown",
    });
    // The plots' errors about the bias sum to 2, −2 and 0. With 2 degrees of freedom, t has a closed form.
    const [error, t] = [Math.sqrt(1.5 * 8) / 4, 0.9 * Math.sqrt(2 / 0.19)];
    const margin = (1.6 - 1) / error;
    const expected = {
      rmse: Math.sqrt(3),
      noChangeRmse: Math.sqrt(70 / 4),
      skill: 1 - 12 / 70,
      efficiency: 1 - 12 / 50,
      growthEfficiency: 1 - 12 / 6,
      biasError: error,
      smallestTolerance: (100 * (1 + t * error)) / 16,
      equivalenceP: 0.5 - margin / (2 * Math.sqrt(2 + margin ** 2)),
      slope: 36 / 30,
      // Of the 27 equally likely resamples, the extremes are all B and all A, and each has more than 2.5% of them.
      biasLow: -1,
      biasHigh: 2,
    };
    expectDigits(row, expected, 9);
  });

  test("come by length and by any column", () => {
    const measured = three.map((row) => ({ ...row, Soil: row.plot === "B" ? "sand" : "clay" }));
    const { groups, pairs } = validate(model, measured, { by: "soil" });
    expect(groups.map(({ by, group, n, bias }) => [by, group, n, +bias.toFixed(6)])).toEqual([
      ["length", "2", 2, 1],
      ["length", "3", 1, 3],
      ["length", "5", 1, -1],
      ["Soil", "clay", 3, 1.666667],
      ["Soil", "sand", 1, -1],
    ]);
    expect(pairs[2]).toMatchObject({
      plot: "B",
      heightStart: 8,
      heightObserved: 12,
      heightPredicted: 13,
      soil: "sand",
    });
  });

  test("for very many plots have intervals from the standard error", () => {
    const plots = Object.fromEntries(
      Array.from({ length: 2500 }, (_, i) => [
        `P${i}`,
        [
          [1, 5],
          [2, i % 2 ? 7 : 5],
        ],
      ]),
    );
    expect(validate(model, visits(plots)).rows[0].biasHigh).toBeCloseTo(1.96091 / Math.sqrt(2499), 6);
  });

  test("lead with a verdict, and keep names as text", () => {
    const result = validate(
      model,
      three.map((row) => ({ ...row, soil: "<b>" })),
      { by: "soil", tolerance: 0.25 },
    );
    expect(inspect(result)).toMatch(
      /^On 4 pairs of visits to 3 plots, over 2 to 5 years, linear has a bias within 25% for height\./,
    );
    expect(result.verdict).toMatch(/6\.3% too low/);
    expect(result.warnings).toEqual(["With only 3 plots, the intervals are too narrow."]);
    const [table, chart] = result[DISPLAY]();
    expect(table["text/html"]).toContain("&lt;b&gt;</td>");
    expect(chart["image/svg+xml"]).toContain("Observed");
    expect(validate(model, three.slice(0, 3)).rows[0]).toMatchObject({
      biasError: null,
      biasLow: null,
      equivalence: "not shown",
    });
  });
});

describe("pairs", () => {
  test("start from the previous visit, the first, or all, in any order of rows", () => {
    const measured = visits({
      A: [
        [15, 19],
        [10, 10],
        [20, 22],
        [12, 13],
      ],
    });
    expect(spans(validate(model, measured))).toEqual(["10-12", "12-15", "15-20"]);
    expect(spans(validate(model, measured, { from: "first" }))).toEqual(["10-12", "10-15", "10-20"]);
    expect(validate(model, measured, { from: "all" }).pairs).toHaveLength(6);
  });

  test("take the nearest whole year, and interpolate a fixed step", () => {
    const measured = [
      { plot: "A", year: 2001.2, age: 10, height: 10 },
      { plot: "A", year: 2008.5, height: 20 },
    ];
    expect(validate(model, measured).pairs[0]).toMatchObject({ length: 7.3, projectedLength: 7, heightPredicted: 17 });
    const doubling = linear({ stand_grow: (row) => ({ ...row, age: row.age + 5, height: row.height * 2 }) });
    const result = validate(doubling, measured);
    expect(result.pairs[0].heightPredicted).toBeCloseTo(20 + (2 / 5) * 20, 9);
    expect(result.warnings.join()).toMatch(/interpolated/);
  });

  test("set the model's step, and split a long interval evenly", () => {
    const steps = [];
    const stepping = defineModel({
      dsc: "[stand]\nPlot, char\nAge, int, , p\nHeight, float, 1, p\nStep, int",
      columns: { stand: { step: { max: 10 } } },
      stand_grow: (row) => steps.push(row.step) && { ...row, age: row.age + row.step },
    });
    validate(
      stepping,
      visits({
        A: [
          [10, 5],
          [33, 9],
        ],
      }),
    );
    expect(steps).toEqual([8, 8, 7]);
  });

  test("with a cut are left out, unless the thinning is given", () => {
    const rows = (given) =>
      visits({
        A: [
          [10, 10, { trees: 900 }],
          [15, 15, { trees: 500 }],
          [15, 15, { trees: 900, ...given }],
          [20, 20, { trees: 500 }],
        ],
      });
    expect(validate(model, rows()).pairs.map(({ treesStart, treesObserved }) => [treesStart, treesObserved])).toEqual([
      [900, 900],
      [500, 500],
    ]);
    expect(validate(model, rows(), { from: "first" }).skipped).toMatchObject([
      { from: 10, to: 20, cause: expect.stringMatching(/cut/) },
    ]);
    expect(
      validate(model, rows({ thinTo: 500 }), { from: "first" }).pairs.map(({ treesPredicted }) => treesPredicted),
    ).toEqual([900, 500]);
    const marked = visits({
      A: [
        [10, 10, { cut: "no" }],
        [12, 12, { cut: "yes" }],
        [14, 14],
      ],
    });
    expect(spans(validate(model, marked))).toEqual(["12-14"]);
  });

  test("that the model refuses are counted, and a blank drops only its column", () => {
    const result = validate(
      model,
      visits({
        A: [
          [10, 89],
          [15, 95],
        ],
        B: [
          [10, 5, { trees: 9 }],
          [11, null, { trees: 9 }],
          [12, 6],
        ],
        C: [
          [1, 2],
          [2, 3],
        ],
      }),
    );
    expect(result.skipped).toMatchObject([{ plot: "A", cause: "The model refused it (code 1): Too tall." }]);
    expect(result.warnings[0]).toMatch(/^Skipped 1 of 4 pairs \(plot A from age 10\)/);
    expect(result.rows.find(({ column }) => column === "trees").n).toBe(1);
  });

  test("have ingrowth subtracted where it is given, and a warning where it is not", () => {
    const rows = (more) =>
      visits({
        A: [
          [10, 10, { trees: 500 }],
          [15, 15, { trees: 620, ...more }],
        ],
      });
    expect(validate(model, rows({ ingrowthTrees: 130 })).pairs[0]).toMatchObject({
      treesObserved: 490,
      treesIngrowth: 130,
    });
    expect(validate(model, rows({ ingrowthTrees: 130 }), { ingrowth: false }).pairs[0].treesObserved).toBe(620);
    expect(validate(model, rows()).warnings[0]).toMatch(/number of trees rises in 1 pair/);
  });

  test("have a warning where ingrowth is subtracted and the model has its own", () => {
    const seeding = linear({ stand_grow: (row) => ({ ...row, age: row.age + 1, trees: row.trees + 20 }) });
    const rows = [
      { plot: "A", age: 10, trees: 500 },
      { plot: "A", age: 15, trees: 600, ingrowthTrees: 100 },
    ];
    expect(validate(seeding, rows).warnings[0]).toMatch(/ingrowth of its own.*ingrowth: false/);
    expect(validate(seeding, rows, { ingrowth: false }).warnings.join()).not.toMatch(/ingrowth/);
  });

  test("that start after a treatment have a warning, unless they give the model's state", () => {
    const stand = { plot: "V", species: "spruce", siteIndex: 17 };
    const rows = (at40, later) =>
      [35, 40, 45, 50, 55].map((age) => ({
        ...stand,
        age,
        trees: 1500,
        basalArea: 35,
        ...(age === 40 && at40),
        ...(age > 40 && later),
      }));
    const said = (...args) => validate("norway", ...args).warnings.filter((text) => /treated before/.test(text));
    const thinning = { thinToBasalArea: 26 };
    const state = { shareLeft: 0.74, thinnedHeight: 17, thinnedAge: 40 };
    expect(said(rows(thinning))).toEqual([expect.stringMatching(/^In 2 of 4 pairs \(first in plot V from age 45\)/)]);
    expect(said(rows({ cut: "yes" }))).toEqual([expect.stringMatching(/^In 3 of 3 pairs/)]);
    expect(said(rows(state))).toEqual([expect.stringMatching(/^In 2 of 4 pairs/)]);
    expect([said(rows()), said(rows(thinning), { from: "first" }), said(rows(thinning, state))]).toEqual([[], [], []]);
  });

  test("are projected as a session would, with nothing from the later visit", () => {
    const start = { stand: "A", age: 12, trees: 600, height: 38, basalArea: 110 };
    const grown = session("loblolly")
      .enter([start])
      .initialize()
      .grow({ to: { age: 19 } }).selected[0];
    const [pair] = validate("loblolly", [
      start,
      { stand: "A", age: 19, siteIndex: 90, trees: 500, height: 70, basalArea: 150 },
    ]).pairs;
    expect([pair.treesPredicted, pair.heightPredicted, pair.basalAreaPredicted]).toEqual([
      grown.trees,
      grown.height,
      grown.basalArea,
    ]);
  });

  test("keep the settings that only a plot's first visit gives", () => {
    const settings = { region: "PUCP", siteIndex: 70 };
    const rows = [10, 15, 20].map((age) => ({ stand: "A", age, trees: 600 - age, basalArea: 8 * age }));
    const repeated = validate(
      "loblolly",
      rows.map((row) => ({ ...row, ...settings })),
    ).pairs;
    expect(validate("loblolly", rows.with(0, { ...rows[0], ...settings })).pairs).toEqual(repeated);
    const soil = linear({
      dsc: "[stand]\nPlot, char\nAge, int, , p\nHeight, float, 1, p\nTrees, int\nThin To, int\nSoil, int",
    });
    expect(validate(soil, three.with(0, { ...three[0], soil: 3 })).warnings[0]).toMatch(/leave soil blank/);
  });

  test("in years suit a model in months", () => {
    const measured = [
      { plot: 1, year: 2020, age: 24, siteIndex: 25, basalArea: 9 },
      { plot: 1, year: 2022, basalArea: 15 },
    ];
    const expected = Math.exp(Math.log(9) / 2 + (1.883471 + 0.05012873 * 25) / 2);
    expect(validate("eucalyptus", measured).pairs[0].basalAreaPredicted).toBeCloseTo(expected, 4);
  });
});

describe("lists of trees", () => {
  const tree = (plot, year, id, dbh, trees, status = "live") => ({
    plot,
    year,
    tree: id,
    status,
    species: "LP",
    dbh,
    trees,
  });
  const measured = [
    [tree("A", 2000, 1, 4, 75), tree("A", 2000, 2, 10, 6), tree("A", 2000, 3, 12, 6)],
    [
      tree("A", 2005, 4, 2, 75),
      tree("A", 2005, 2, 11, 6),
      tree("A", 2005, 1, 5.5, 6),
      tree("A", 2005, 3, null, null, "dead"),
    ],
    [
      tree("B", 2000, 1, 8, 6),
      tree("B", 2000, 2, 9, 6),
      tree("B", 2005, 1, 9, 6),
      tree("B", 2005, 2, null, null, "cut"),
    ],
    [tree("C", 2000, 1, 8, 6), tree("C", 2005, 1, null, null, "dead")],
  ].flat();

  test("are scored on the starting cohort, and by tree", () => {
    const { pairs, trees, skipped } = validate("southern", measured);
    expect(pairs).toMatchObject([
      { plot: "A", treesStart: 87, treesObserved: 81, treesIngrowth: 75 },
      { plot: "C", treesObserved: 0 },
    ]);
    expect(pairs[0].basalAreaObserved).toBeCloseTo(0.005454154 * (75 * 5.5 ** 2 + 6 * 11 ** 2), 5);
    expect(skipped).toMatchObject([{ plot: "B" }]);
    const start = measured.slice(0, 3).map(({ species, dbh, trees }) => ({ species, dbh, trees }));
    const grown = session("southern").enter(start).initialize().grow({ for: 1 }).selected;
    expect(trees.map(({ tree, dbhObserved, dbhPredicted }) => [tree, dbhObserved, dbhPredicted])).toEqual([
      ["1", 5.5, grown[0].dbh],
      ["2", 11, grown[1].dbh],
    ]);
  });

  test("are followed by position in a model that cannot name a tree", () => {
    const start = [7, 5, 6].map((dbh) => ({ stand: "A", age: 12, siteIndex: 65, dbh, trees: 150 }));
    const later = start.map((row, i) => ({ ...row, tree: i, age: 16, dbh: row.dbh + 1 })).reverse();
    const { trees } = validate("loblolly", [...start.map((row, i) => ({ ...row, tree: i })), ...later]);
    const grown = session("loblolly").tree.enter(start).initialize().set({ step: 4 }).grow({ for: 1 }).selected;
    expect(trees.map(({ dbhStart, dbhPredicted }) => [dbhStart, dbhPredicted])).toEqual(
      start.map(({ dbh }, i) => [dbh, grown[i].dbh]),
    );
  });

  test("in FIA's layout are paired by plot, subplot and tree", () => {
    const path = join(folder, "TREE.csv");
    const lines = [
      "1,2010,1,1,1,131,8,6.018",
      "1,2010,2,1,1,131,10,6.018",
      "2,2015,1,1,1,131,9,6.018",
      "2,2015,2,1,2,131,10,6.018",
    ];
    writeFileSync(
      path,
      [
        "STATECD,COUNTYCD,PLOT,CONDID,PLT_CN,INVYR,SUBP,TREE,STATUSCD,SPCD,DIA,TPA_UNADJ",
        ...lines.map((line) => `13,5,77,1,${line}`),
      ].join("\n"),
    );
    const { pairs, trees } = validate("southern", path);
    expect(pairs).toMatchObject([{ length: 5, treesStart: 12.036, treesObserved: 6.018 }]);
    expect(trees).toMatchObject([{ dbhStart: 8, dbhObserved: 9 }]);
  });

  describe("in a model with ingrowth, whose years count from the start", () => {
    const visit = (time, diameters) =>
      diameters.map((dbh, i) => ({
        plot: 1,
        ...time,
        tree: i + 1,
        species: "spruce",
        dbh,
        trees: 100,
        siteIndex: 17,
        latitude: 60,
      }));
    const [first, later] = [
      [12.5, 17.5, 22.5, 22.5, 27.5, 32.5],
      [14, 19, 24, 24, 29, 34, 6],
    ];

    test.each([
      [{ year: 0 }, { year: 5 }],
      [{ year: 2010 }, { year: 2015 }],
      [{ date: "2010-06-01" }, { date: "2015-07-01" }],
    ])("keep the new trees on both sides, from %j", (from, to) => {
      const { pairs, warnings } = validate("uneven", [...visit(from, first), ...visit(to, later)]);
      const start = first.map((dbh) => ({ species: "spruce", dbh, trees: 100, siteIndex: 17, latitude: 60 }));
      const [grown] = session("uneven").enter(start).grow({ for: 1 }).toStand().selected;
      expect(pairs).toMatchObject([{ projectedLength: 5, treesObserved: 700 }]);
      expect(Math.floor(pairs[0].from)).toBe(from.year ?? 2010);
      expectDigits(pairs[0], { treesPredicted: grown.trees, basalAreaPredicted: grown.basalArea }, 4);
      expect(warnings[0]).toMatch(/ingrowth included/);
    });

    test("keep them even where more trees die than grow in", () => {
      const seeding = defineModel({
        dsc: "[tree]\nPlot, char\nYear, int, , p\nTree, int\nDBH^(cm), float, 1\nTrees^(trees/ha), float, 1",
        tree_grow: (rows) =>
          [...rows.map((row) => ({ ...row, trees: 90 })), { dbh: 6, trees: 10 }].map((row) => ({ ...row, year: 5 })),
      });
      const rows = [...visit({ year: 0 }, first), ...visit({ year: 5 }, later)];
      const { pairs, trees } = validate(seeding, rows);
      expect([pairs[0].treesObserved, pairs[0].treesPredicted, trees.length]).toEqual([700, 550, 6]);
    });
  });

  test("with one number twice are refused", () => {
    expect(() => validate("southern", [...measured, tree("A", 2005, 2, 7, 6)])).toThrow(
      /row 14: in plot "A", tree "2" is listed twice/,
    );
  });
});

test.each([
  [
    [
      { plot: "A", height: 5 },
      { plot: "A", height: 6 },
    ],
    {},
    /has no age or year/,
  ],
  [
    visits({
      A: [
        [10, 5],
        [null, 6],
      ],
    }),
    {},
    /row 2: the age is blank/,
  ],
  [visits({ A: [[10, 5]], B: [[12, 6]] }), {}, /2 plots, and none was measured twice/],
  [
    visits({
      A: [
        [10, 5, { trees: 7 }],
        [10, 6, { trees: 7 }],
      ],
    }),
    {},
    /rows 1 and 2: plot "A" has two visits at age 10/,
  ],
  [[2001, 2005].map((year) => ({ plot: "A", year, height: 5 })), {}, /has no age, and the model needs one/],
  [three, { columns: ["volume"] }, /no column "volume" in linear/],
  [three, { columns: ["trees"] }, /no measurements of "trees"/],
  [three, { by: "soil" }, /no column "soil" to group by/],
  [three, { form: "first" }, /no option "form"\. Did you mean "from"/],
  [[], {}, /list of measurements is empty/],
  [undefined, {}, /validate was given no measurements/],
])("bad input %# gets a plain error", (measured, options, message) => {
  expect(() => validate(model, measured, options)).toThrow(message);
});

test("gyst validate reads an untidy file in other units, and writes a table", () => {
  const rows = ["Trial 7", "Plot;Age;SI;G (sq ft/ac)", "A;24;25;43,56", ";48;;87,12", "B;24;25;43,56", ";48;;87,12"];
  writeFileSync(join(folder, "plots.csv"), rows.join("\n"));
  const args = ["validate", "eucalyptus", "plots.csv", "--parameter", "a0=2", "--parameter", "a1=0.04"];
  const { stdout, status } = gyst(folder, [...args, "-o", "pairs.csv", "--table", "pairs"]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^On 2 pairs of visits to 2 plots, over 24 months/)]);
  const values = readFileSync(join(folder, "pairs.csv"), "utf8").split("\n")[1].split(",").slice(-3).map(Number);
  expectDigits(values, [10, 20, Math.sqrt(10) * Math.exp(1.5)], 5);
  expect(gyst(folder, [...args, "-o", "plots.csv"]).stderr).toMatch(/would replace plots.csv/);
  expect(gyst(folder, [...args, "--from", "last"]).status).toBe(2);
});
