// Inventories as they come: missing values, unknown codes, and what the library says of them.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { southern } from "./southern-support.js";
import { blockCaller, expectNear, last } from "./support.js";

const call = blockCaller("southern", "tree");
const pines = (cells) =>
  southern.enter([
    { species: "LP", dbh: 6, height: 42, crownRatio: 40, trees: 300, ...cells },
    { species: "LP", dbh: 8, height: 50, crownRatio: 45, trees: 200 },
  ]);
const grown = (s, steps) => last(s.grow({ for: steps }).toStand());

describe("a site index", () => {
  test("with no species is every species' index, as in FVS", () => {
    const start = pines({ age: 15, siteIndex: 90 });
    expectNear(grown(start, 4), { topHeight: 79 }, { absolute: 0.5 });
    expect(grown(start.initialize(), 4)).toEqual(grown(start.set({ siteSpecies: "LP" }), 4));
  });

  test("of a species that cannot be a site species is that species' alone, as in FVS", () => {
    const hickory = { siteSpecies: "HI", siteIndex: 90 };
    expect(grown(pines(hickory), 2)).toEqual(grown(pines({ siteSpecies: "WO", siteIndex: 70 }), 2));
    expect(grown(pines(hickory).set({ species: "HI" }), 2)).toEqual(
      grown(pines({ siteIndex: 90 }).set({ species: "HI" }), 2),
    );
  });
});

test("with no age, the age and MAI stay blank, and the plot grows as with one", () => {
  expect(grown(pines(), 2)).toEqual({ ...grown(pines({ age: 15 }), 2), age: null, mai: null, year: 10 });
  const toAge = () => {
    const [warning] = pines().grow({ to: { age: 25 }, limit: 10 }).warnings;
    if (warning) throw new Error(warning);
  };
  expect(toAge, "Growing to an age must fail or warn, not count from 0").toThrow(/age/i);
});

describe("a crown", () => {
  const tree = (cells) => southern.enter([{ species: "LP", dbh: 10, height: 60, trees: 100, ...cells }]);

  test.each([{ crownRatio: 1 }, { crownPercent: 5 }, { crownPercent: 5, crownRatio: 40 }])("of %j is 5%%", (cells) => {
    const twice = tree(cells).initialize().initialize();
    expect(last(twice).crownRatio).toBe(5);
    for (const start of [tree(cells), twice]) {
      expectNear(grown(start, 2), { topHeight: 68, basalArea: 78 }, { absolute: 0.5 });
    }
  });

  test("percent does not hold the crown still, or hide a later crown ratio", () => {
    expect(grown(tree({ crownPercent: 60 }), 6)).toEqual(grown(tree({ crownRatio: 60 }), 6));
    const edited = tree({ crownPercent: 60 }).initialize().set({ crownRatio: 30 });
    expect(last(edited.initialize()).crownRatio).toBe(30);
  });
});

describe("a species", () => {
  const speciesOf = (species) => call("tree_ini", [{ species, dbh: 8, trees: 5 }]).output?.split("\t")[1];

  test.each([
    ["827", "WK"],
    ["131.0", "LP"],
    ["068", "JU"],
    ["831", "WK"],
    ["quph", "WK"],
    ["Quercus phellos", "WK"],
    ["Pinus taeda L.", "LP"],
    ["Carya spp.", "HI"],
    ["Chestnut Oak", "CO"],
    ["131.5", "OT"],
    ["0", "OT"],
    ["Pinus nova", "OT"],
  ])("%j grows as %s", (name, code) => expect(speciesOf(name)).toBe(code));

  test("may be any text, alone or in a list", () => {
    const piece = fc.constantFrom(
      "LP",
      "red maple",
      "Pinus",
      "spp.",
      "131",
      "9999999999",
      " ",
      ",",
      ";",
      ".",
      "-",
      "é",
    );
    const text = fc.array(piece, { maxLength: 40 }).map((pieces) => pieces.join(""));
    const property = fc.property(text, (name) => {
      expect(speciesOf(name) ?? "").toMatch(/[^ -]/.test(name) ? /^[A-Z]{2}$/ : /^$/);
      expect([0, 29]).toContain(call("tree_ini", [{ species: "LP", dbh: 8, trees: 5, multSpecies: name }]).code);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

test("a seedling needs no dbh", () => {
  expect(last(southern.enter([{ species: "RM", height: 2, trees: 300 }]).initialize()).dbh).toBe(0.1);
});

test("a sapling that is taller than its height curve ever gets still grows", () => {
  const { dbh } = last(southern.enter([{ species: "BT", dbh: 2.5, height: 80, trees: 50 }]).grow({ for: 1 }));
  const pole = last(southern.enter([{ species: "BT", dbh: 3, height: 80, trees: 50 }]).grow({ for: 1 }));
  expect((dbh - 2.5) / (pole.dbh - 3)).toBeCloseTo(1, 0);
});

test("a plot with no trees counts as zero", () => {
  const stand = grown(southern.enter([{ plot: "Bare", trees: 0, age: 3 }]), 1);
  expect(stand).toMatchObject({ plot: "Bare", age: 8, trees: 0, basalArea: 0, volume: 0, carbon: 0, topHeight: null });
});

describe("remarks", () => {
  const block = (cells) =>
    [5, 6, 7].map((dbh, i) => ({ plot: "A", species: "LP", dbh, trees: 50, ...(i === 1 && cells) }));

  test.each([
    [1, { species: "" }],
    [2, { dbh: 130.5 }],
    [3, { height: 400 }],
    [4, { crownRatio: 140 }],
    [5, { trees: "" }],
    [6, { age: -1 }],
    [7, { siteSpecies: "LPP" }],
    [8, { siteIndex: 5 }],
    [9, { ecounit: "M332" }],
    [10, { planted: 2 }],
    [11, { slope: 300 }],
    [12, { aspect: 400 }],
    [13, { step: 11 }],
    [14, { thinToBasalArea: 0 }],
    [14, { thinTo: 0 }],
    [14, { thinToSdi: -1, thinSpecies: "LP" }],
    [14, { thinTarget: 0.5, thinMeasure: "ba" }],
    [15, { forestType: "pine" }],
    [16, { latitude: 60 }],
    [16, { longitude: -120.5 }],
    [16, { elevation: 12000 }],
    [17, { volumeEquation: "Smalian" }],
    [18, { raisedSdiMax: 0 }],
    [18, { growthScale: 0 }],
    [19, { plot: "B" }],
    [21, { crownPercent: 0.55 }],
    [22, { pastDbh: -2 }],
    [23, { growthYears: 0 }],
    [24, { thinMeasure: "cords", thinTarget: 5 }],
    [24, { thinMeasure: "ba", thinTo: 80 }],
    [25, { thinTarget: 70, thinMeasure: "fraction" }],
    [25, { thinOrder: "below", thinTarget: 0.5, thinMeasure: "fraction" }],
    [26, { thinOrder: "rows" }],
    [27, { thinEfficiency: 80 }],
    [28, { thinMaxDbh: 4, thinMinDbh: 6 }],
    [28, { multMinDbh: -1 }],
    [29, { thinSpecies: "LP XX" }],
    [29, { multSpecies: "Quercus alab" }],
    [30, { multDds: 120 }],
  ])("name the row and value of refusal %i: %j", (code, cells) => {
    expect(call("tree_grow", block(cells))).toMatchObject({ code, remarks: [[code, 2, `${Object.values(cells)[0]}`]] });
  });

  const tooFast = [4, 5, 6, 7, 8].map((pastDbh) => ({ species: "DW", dbh: pastDbh + 9, pastDbh, trees: 2 }));
  test.each([
    [[101, 2, "7331"], block({ species: "7331" })],
    [[102, 2, "HI"], block({ siteSpecies: "400" })],
    [[103, 2, "140"], block({ siteSpecies: "LP", siteIndex: 140 })],
    [[104, 2, "-71.6"], block({ longitude: -71.6 })],
    [[105, 2, "0"], block({ age: 0 })],
    [[106, 2, "40"], block({ crownRatio: 40, crownPercent: 20 })],
    [[107, 2, "161"], block({ forestType: "161" })],
    [[108, 0, ""], block({ trees: 3000 })],
    [[109, 0, ""], block({ thinSpecies: "LP", thinTo: 0 })],
    [[110, 0, ""], block({ thinOrder: "above" })],
    [[111, 0, ""], block({ dbhGrowth: 1 })],
    [[112, 0, "DW"], tooFast],
  ])("warn with %j once, and not at later steps", (remark, rows) => {
    for (const first of ["tree_ini", "tree_grow"]) {
      let result = call(first, rows);
      expect(result).toMatchObject({ code: 0, remarks: [remark] });
      for (const entry of ["tree_grow", "tree_grow", "tree_to_stand"]) {
        result = call(entry, result.output);
        expect(result).toMatchObject({ code: 0, remarks: [] });
      }
    }
  });

  test("warn again when the value is changed later", () => {
    const { output } = call("tree_grow", block({ siteSpecies: "HI" }));
    expect(call("tree_grow", output.replaceAll("\tHI\t", "\tDW\t")).remarks).toEqual([[102, 1, "DW"]]);
  });

  test("warn of a site index that is set after white oak was assumed", () => {
    const grown = call("tree_grow", call("tree_ini", block()).output).output;
    const changed = call("tree_grow", grown.replaceAll("\tWO\t70.0\t", "\tWO\t90.0\t"));
    expect(changed.remarks).toEqual([[113, 1, "90"]]);
    expect(call("tree_grow", changed.output).remarks).toEqual([]);
    expect(call("tree_grow", grown.replaceAll("\tWO\t70.0\t", "\tLP\t90.0\t")).remarks).toEqual([]);
  });

  test("are not made of a sound plot", () => {
    expect(call("tree_ini", block({ siteSpecies: "827", siteIndex: 80, species: "999" })).remarks).toEqual([]);
  });
});
