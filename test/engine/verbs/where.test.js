import { GystError, session } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { planted, to } from "../../analysis/stands.js";

const grown = planted().grow(to(20));
const pick = (rows, ...keys) => rows.map((row) => keys.map((key) => row[key]).join(" "));

// The plot's values are on its first row, which is an oak.
const cruise = () =>
  session("southern").enter(`
    Plot | Species | DBH | Trees | Age | Site index | Site species
    Wren | WO      | 9   | 20    | 25  | 90         | LP
         | LP      | 8   | 100   |     |            |
         | RM      | 4   | 50    |     |            |
         | LP      | 12  | 60    |     |            |`);
const PINES = [
  { plot: "Wren", species: "LP", dbh: 8, trees: 100, age: 25, siteIndex: 90, siteSpecies: "LP" },
  { species: "LP", dbh: 12, trees: 60 },
];

describe("where", () => {
  test("takes a value, a list, a range and several matches", () => {
    expect(pick(grown.where({ stand: "Creek", age: 15 }).selected, "stand", "age")).toEqual(["Creek 15"]);
    expect(pick(grown.where({ Stand: ["Ridge", "Elsewhere"], age: { from: 19 } }).selected, "age")).toEqual([
      "19",
      "20",
    ]);
    expect(pick(grown.where({ stand: "Ridge", age: 11 }, { stand: "Creek", age: 12 }).selected, "age")).toEqual([
      "11",
      "12",
    ]);
  });

  test("takes a row's initialized or varied copy in its place", () => {
    expect(grown.where({ stand: "Creek", age: 10 }).selected).toEqual([planted().rows[3]]);
    expect(grown.where({ stand: "Creek", age: 10, original: true }).selected).toEqual([planted().rows[1]]);
    expect(
      pick(
        planted()
          .vary({ trees: [400, 500] })
          .where({ stand: "Creek" }).selected,
        "trees",
      ),
    ).toEqual(["400", "500"]);
  });

  test("knows varied values and regimes after the model has cleared their cells", () => {
    const swept = grown.vary({ thinTo: [null, 200] }).grow(to(22));
    expect(pick(swept.where({ thinTo: 200, age: 22 }).selected, "stand")).toEqual(["Ridge", "Creek"]);
    expect(swept.where({ regime: "Thinned to 200 at 20", age: 22 }).selected).toEqual(
      swept.where({ thinTo: 200, age: 22 }).selected,
    );
    expect(swept.where({ thinTo: null, age: 22 }).selected).toEqual(grown.grow(to(22)).selected);
  });

  test("finds a plot's value on every row of its block", () => {
    expect(pick(cruise().where({ plot: "Wren", age: 25, dbh: { from: 9 } }).selected, "dbh")).toEqual(["9", "12"]);
    expect(cruise().where({ species: "RM", wholeBlock: true, count: 1 }).selected).toHaveLength(4);
  });

  test.each([
    [{ stand: "Creak" }, /has stand "Creak"\. The values of stand are "Ridge", "Creek"\. Did you mean "Creek"/],
    [{ stand: "Creek", age: 25 }, /With stand "Creek", the values of age are 10, 11, .* 20\./],
    [{ regime: "Thinned" }, /values of regime are "Untreated"/],
    [{ stnad: "Creek" }, /Did you mean "stand"/],
    [{ age: { above: 5 } }, /no option "above"/],
    [{ age: 15, count: 1 }, /has 2 rows with age 15, and this code was written for 1/],
    [{ rowNumber: 1, stand: "Creek" }, /Row 1 .* does not have stand "Creek"/],
    [undefined, /where was given nothing/],
  ])("says what there is when %j is not", (match, message) => {
    expect(() => grown.where(match)).toThrow(GystError);
    expect(() => grown.where(match)).toThrow(message);
  });
});

test("edit, insert and remove take values, and leave the selection where it was", () => {
  const edited = grown.edit({ stand: "Creek", age: 15 }, { thinTo: 250 });
  expect([
    edited.selected,
    pick(
      edited.rows.filter(({ thinTo }) => thinTo),
      "stand",
      "age",
    ),
  ]).toEqual([grown.selected, ["Creek 15"]]);
  expect(pick(grown.remove({ stand: "Ridge", age: { from: 11 } }).selected, "stand")).toEqual(["Creek"]);
  expect(grown.insert({ stand: "Creek", age: 11 }).select(16).selected).toEqual(grown.select(15).selected);
  expect(() => grown.edit({ stand: "Creek" })).toThrow(/needs the rows to find and the cells to set/);
});

describe("a filtered plot stays one plot, with its site and age", () => {
  const project = (trees) => trees.initialize().grow({ for: 2 }).toStand().selected;

  test.each([
    ["where", () => cruise().where({ species: "LP" })],
    ["select", () => cruise().select((row) => row.species === "LP")],
    ["remove by a test", () => cruise().remove((row) => row.species !== "LP")],
    ["remove by values", () => cruise().remove({ species: ["WO", "RM"] })],
    [
      "vary",
      () =>
        cruise()
          .where({ species: "LP" })
          .vary({ planted: [null] }),
    ],
    ["overwrite", () => cruise().where({ species: "LP" }).initialize({ overwrite: true })],
  ])("through %s", (_, filter) => {
    expect(project(filter())).toEqual(project(session("southern").enter(PINES)));
  });
});

test("a treatment left in a row that was not grown is warned of, once", () => {
  const wrong = grown.edit({ stand: "Creek", age: 15 }, { thinTo: 250 }).grow(to(21));
  expect(wrong.warnings).toEqual([expect.stringMatching(/still waiting .*Thin To 250 in row 19 \(Creek at age 15\)/)]);
  expect(wrong.grow(to(22)).warnings).toEqual([]);
  expect(grown.where({ stand: "Creek", age: 15 }).set({ thinTo: 250 }).grow(to(21)).warnings).toEqual([]);
});

test("a unit in a column's name is converted wherever a column is named", () => {
  // A square metre per hectare is 4.356 square feet per acre, and 20 m is 65.617 ft.
  const name = "Basal area (sq m/ha)";
  const one = planted().where({ stand: "Creek" });
  const changed = [
    one.set({ [name]: 25 }),
    one.vary({ [name]: [25] }),
    one.edit({ 4: { [name]: 25 } }),
    one.edit({ stand: "Creek" }, { [name]: 25 }),
  ];
  for (const { selected } of changed) expect(selected[0].basalArea).toBe(108.9);
  expect(changed[0].where({ [name]: { from: 24.9, to: 25.1 } }).selected).toHaveLength(1);
  expect(one.grow({ to: { "height (m)": 20 } }).selected).toEqual(one.grow({ to: { height: 65.617 } }).selected);
  expect(() => one.plot("height (m)")).toThrow(/model's own units/);
});
