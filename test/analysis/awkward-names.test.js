// Names that mean something to JavaScript, Vega or XML must work like any other.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bands, compare, defineModel, economics, fit, GystError, open, session, validate } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { thrownBy } from "../support/fixtures.js";
import { lacks, scratch, which } from "../support/tools.js";

const folder = scratch();
const DISPLAY = Symbol.for("Jupyter.display");
const INHERITED = Object.getOwnPropertyNames(Object.prototype);

/** An invented model with a column, a treatment, a removal or a parameter of this name. */
function modelWith({ column = "girth", treatment = "feed", removal = "felled", parameter = "rate" }) {
  const own = (row, key) => (Object.hasOwn(row, key) ? row[key] : null);
  const grow = (row, { parameters }) => ({
    ...row,
    age: row.age + 1,
    [column]: own(row, column) + parameters[parameter] + own(row, treatment),
    [treatment]: null,
    [removal]: null,
    cleared: own(row, treatment),
  });
  const roles = {
    stand: { role: "name" },
    age: { role: "age" },
    [treatment]: { role: "treatment" },
    cleared: { role: "removal" },
  };
  return defineModel({
    name: "invented",
    dsc: `[stand]\nStand, char\nAge^(yr), int, , p\n${column}, float, 2, p\n${treatment}, float, 1\n${removal}, float, 2\nCleared, float, 2`,
    columns: { stand: { ...roles, [column]: { role: "product", removal } } },
    parameters: { [parameter]: 2 },
    stand_grow: grow,
  });
}

const saved = (thing, method, name) => (thing[method](join(folder, name)), join(folder, name));
const textOf = (...args) => readFileSync(saved(...args), "utf8");
const shown = (thing) => [thing[DISPLAY]()].flat().map((bundle) => bundle["text/html"]);
const drawn = ({ svg }) => [...svg.matchAll(/>([^<]+)</g)].map(([, text]) => text.trim());

/** Random draws are seeded by their column's name, so only the kinds of their results can be compared. */
const shapeOf = (row) => Object.entries(row).map(([key, value]) => [key, Number.isFinite(value)]);

/** What each use gives, or its error. */
function uses(names) {
  const { column = "girth", treatment = "feed", parameter = "rate", stand = "Ridge", regime = "Fed", title } = names;
  const model = modelWith(names);
  const rows = [stand, "Creek"].map((name, i) => ({ stand: name, age: 1, [column]: 10 + i }));
  const start = () => session(model).enter(rows);
  const grown = () => start().grow({ for: 3 });
  const regimes = () => start().grow({ for: 3, regimes: { [regime]: [{ age: 2, [treatment]: [1, 2] }], Left: [] } });
  const varied = () =>
    start()
      .vary({ [column]: [5, 6] })
      .grow({ for: 2 });
  const fed = () =>
    grown()
      .set({ [treatment]: 3 })
      .grow({ for: 1 });
  const measured = rows.flatMap((row, i) =>
    [0, 1, 2].map((n) => ({ ...row, age: 1 + n, [column]: 10 + n * n + i * n })),
  );
  const terms = { prices: { [column]: 10 }, costs: { 0: 5, [treatment]: 2 }, rate: 0.05 };
  const all = {
    blank: () => session(model).enter([{ stand, age: 1 }]).rows,
    typed: () => session(model).enter(`Stand | Age | ${column}\n${stand} | 1 | 10`).rows,
    grown: () => [grown().rows, shown(grown()), grown().provenance.parameters],
    to: () => start().grow({ to: { [column]: 15 } }).selected,
    where: () =>
      grown()
        .where({ stand, age: 2 })
        .edit({ stand, age: 3 }, { [column]: 1 }).rows,
    whereRegime: () => regimes().where({ regime }).selected,
    format: () => shown(grown().format({ widths: { age: 50 }, alignments: { [column]: "left" } })),
    parameter: () =>
      session(model, { parameters: { [parameter]: 3 } })
        .enter(rows)
        .grow({ for: 1 }).selected,
    compare: () => [regimes, varied, fed].map((runs) => [compare(runs()).rows, shown(compare(runs()))]),
    named: () => compare({ [regime]: grown(), Other: fed() }).rows,
    economics: () => [regimes, varied, fed].map((runs) => economics(runs(), terms).rows),
    uncosted: () => shown(economics(fed(), { ...terms, costs: { 0: 5 } })),
    summarize: () =>
      grown()
        .history()
        .summarize({ by: ["stand", "age"] }).rows,
    csv: () => [regimes, varied].map((runs) => textOf(runs(), "write", "a.csv")),
    readBack: () =>
      ["a.csv", "a.xlsx"].map((name) => compare(session(model).read(saved(regimes().history(), "write", name))).rows),
    gst: () => [regimes, varied, fed].map((runs) => compare(open(saved(runs(), "save", "a.gst"), { model })).rows),
    validate: () => validate(model, measured, { columns: [column], by: "stand" }).rows,
    fit: () => fit(model, measured, { parameters: [parameter], columns: [column] }).rows,
    bands: () =>
      bands(start(), { grow: { for: 2 }, inputs: { [column]: { sd: 1 } }, draws: 20, seed: 1 }).rows.map(shapeOf),
    chart: () => [grown, regimes].map((runs) => drawn(runs().plot(column, { title }))),
    heatMap: () => drawn(regimes().plot(column, { title, kind: "heatmap" })),
  };
  const outcome = (use) => {
    try {
      return JSON.stringify(use());
    } catch (error) {
      return `Failed: ${error.stack
        .split("\n")
        .slice(0, error instanceof GystError ? 1 : 3)
        .join()}`;
    }
  };
  return Object.fromEntries(Object.entries(all).map(([name, use]) => [name, outcome(use)]));
}

/** The same uses with an ordinary name of the same length are the expected values. */
function expectOrdinary(places, name) {
  const plain = `${name.slice(0, -1)}q`;
  const [found, expected] = [name, plain].map((each) => uses(Object.fromEntries(places.map((place) => [place, each]))));
  expect(Object.values(expected).filter((text) => text.startsWith("Failed"))).toEqual([]);
  const same = (text) => text.replace(new RegExp(`${plain}|${name}`, "gi"), "NAME");
  for (const use of Object.keys(expected)) expect.soft(same(found[use]), use).toBe(same(expected[use]));
}

describe("a name that every object inherits", () => {
  test.each(["constructor", "__proto__", "toString", "if"])("%s is a stand, a regime and a title", (name) => {
    expectOrdinary(["stand", "regime", "title"], name);
  });

  describe.each(["column", "treatment", "removal", "parameter"])("is a %s", (place) => {
    test("constructor", () => expectOrdinary([place], "constructor"));
  });

  const grown = session(modelWith({}))
    .enter([{ stand: "Ridge", age: 1, girth: 10 }])
    .grow({ for: 2 });

  test("is drawn as a title", () => {
    for (const title of INHERITED) expect(drawn(grown.plot("girth", { title }))).toContain(title);
  });

  const terms = { prices: { girth: 1 }, rate: 0.05 };
  const csv = saved(grown, "write", "plain.csv");
  test.each(
    Object.entries({
      "grow's option": (key) => grown.grow({ for: 1, ...key }),
      "grow's target": (key) => grown.grow({ to: key }),
      "a treatment": (key) => grown.grow({ for: 1, regimes: [{ age: 3, ...key }] }),
      "a trigger": (key) => grown.grow({ for: 1, regimes: [{ when: key, feed: 1 }] }),
      set: (key) => grown.set(key),
      vary: (_, name) => grown.vary({ [name]: [1, 2] }),
      where: (key) => grown.where(key),
      options: (key) => grown.options(key),
      format: (key) => grown.format(key),
      "a width": (_, name) => grown.format({ widths: { [name]: 50 } }),
      "plot's option": (key) => grown.plot("girth", key),
      "plot's column": (_, name) => grown.plot(name),
      "plot's kind": (_, name) => grown.plot("girth", { kind: name }),
      "compare's option": (key) => compare(grown, key),
      "compare's baseline": (_, name) => compare(grown, { baseline: name }),
      "a price": (key) => economics(grown, { ...terms, prices: key }),
      "a cost": (key) => economics(grown, { ...terms, costs: key }),
      "summarize's group": (_, name) => grown.summarize({ by: [name] }),
      "a class": (key) => grown.summarize({ classes: key }),
      "a parameter": (key) => session("eucalyptus", { parameters: key }),
      "a model": (_, name) => session(name),
      "a view": (_, name) => defineModel({ dsc: `[${name}]\nAge, int`, stand_ini: (row) => row }),
      "a column's type": (_, name) => defineModel({ dsc: `[stand]\nAge, ${name}`, stand_ini: (row) => row }),
      "read's option": (key) => grown.read(csv, key),
      "read's columns": (_, name) => grown.read(csv, { columns: { Age: name } }),
      "read's keep": (key) => grown.read(csv, { keep: key }),
      "read's cruise": (key) => grown.read(csv, { cruise: key }),
      "an encoding": (_, name) => grown.read(csv, { encoding: name }),
      "an uncertain input": (_, name) => bands(grown, { grow: { for: 1 }, inputs: { [name]: { sd: 1 } } }),
    }),
  )("is refused by name as %s", (_, use) => {
    for (const name of INHERITED) {
      const error = thrownBy(() => use({ [name]: 1 }, name));
      expect.soft(error, error.stack).toBeInstanceOf(GystError);
      expect.soft(error.message).toContain(name);
    }
  });

  test("is a header that is left out, with a warning", () => {
    for (const name of INHERITED) {
      writeFileSync(join(folder, "c.csv"), `Stand,Age,${name}\nRidge,1,7`);
      const { rows, warnings } = session(modelWith({})).read(join(folder, "c.csv"), { columns: { Stand: "stand" } });
      expect(rows).toEqual([{ stand: "Ridge", age: 1, girth: null, feed: null, felled: null, cleared: null }]);
      expect(warnings.join()).toContain(name);
    }
  });
});

const python = which("python3") ?? which("python");

describe.skipIf(lacks(python, "Install Python."))("a character that XML forbids", () => {
  const codes = [...Array(32).keys(), 0xd800, 0xdfff, 0xfffe, 0xffff];
  const every = `a${codes.map((code) => `${String.fromCharCode(code)}.`).join("")}<&"]]>`;
  const PARSE = `import sys, zipfile, xml.dom.minidom as dom
path = sys.argv[1]
book = zipfile.is_zipfile(path) and zipfile.ZipFile(path)
parts = [book.read(name) for name in book.namelist()] if book else [open(path, "rb").read()]
print(sum(1 for part in parts if dom.parseString(part)))`;
  const partsIn = (path) => Number(execFileSync(python, ["-c", PARSE, path]));
  const start = session(modelWith({})).enter([{ stand: "a\uffff\ufffe", age: 1, girth: 10 }]);
  const runs = compare(
    { [every]: start.grow({ for: 2 }), ["🌲".repeat(90)]: start.grow({ for: 3 }) },
    { title: every },
  );

  test("leaves a chart well formed", () => {
    expect(runs.chart.svg.isWellFormed()).toBe(true);
    expect(partsIn(saved(runs.chart, "save", "a.svg"))).toBe(1);
    expect(textOf(runs.chart, "save", "a.png")).toContain("PNG");
  });

  test("leaves a workbook well formed, and is read back from it", () => {
    expect(partsIn(saved(runs, "write", "b.xlsx"))).toBe(6);
    expect(session(modelWith({})).read(saved(start, "write", "b.xlsx")).rows).toEqual(start.rows);
  });
});
